import { execFileSync } from 'node:child_process';
import { chmodSync, linkSync, lstatSync, mkdirSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { expect, test } from 'vitest';
import { FlashtraceError } from '../../src/errors.js';
import { writeWhole } from '../../src/export/output-file.js';
import { temporaryFolder } from '../support/folder.js';
import { canSymlink, isWindows } from '../support/platform.js';

test('replaces a file, keeps its permissions, and leaves nothing else behind', async () => {
  const path = temporaryFolder();
  chmodSync(path('out', 'old and longer'), 0o660);
  const listeners = process.listenerCount('SIGINT');
  await writeWhole(path('out'), ['a', '', Uint8Array.of(0x62)], []);
  expect(readFileSync(path('out'), 'utf8')).toBe('ab');
  if (!isWindows) expect(statSync(path('out')).mode & 0o777).toBe(0o660);
  expect(readdirSync(path())).toEqual(['out']);
  expect(process.listenerCount('SIGINT')).toBe(listeners);
});

test('an error halfway leaves the old file, and makes no new one', async () => {
  const path = temporaryFolder();
  function* failing() {
    yield 'half';
    throw new Error('cut');
  }
  await expect(writeWhole(path('out', 'old'), failing(), [])).rejects.toThrow('cut');
  await expect(writeWhole(path('new'), failing(), [])).rejects.toThrow('cut');
  expect(readdirSync(path())).toEqual(['out']);
  expect(readFileSync(path('out'), 'utf8')).toBe('old');
});

test('refuses the capture under any of its names', async () => {
  const path = temporaryFolder();
  const capture = path('capture', 'precious');
  linkSync(capture, path('hard'));
  const names = [capture, path('hard'), `${path()}/./capture`];
  if (canSymlink()) {
    symlinkSync('capture', path('soft'));
    names.push(path('soft'));
  }
  for (const name of names) {
    await expect(writeWhole(name, ['x'], [capture])).rejects.toThrow("won't overwrite");
  }
  expect(readFileSync(capture, 'utf8')).toBe('precious');
});

test.runIf(canSymlink())("refuses a file in a capture's folder, also through a link", async () => {
  const path = temporaryFolder();
  mkdirSync(path('export'));
  symlinkSync(path('export/digital_0.bin', 'precious'), path('link'));
  for (const name of ['export/digital_0.bin', 'link']) {
    await expect(writeWhole(path(name), ['x'], [path('export')])).rejects.toThrow("capture's folder");
  }
});

test.runIf(canSymlink())('writes through a link, and keeps it', async () => {
  const path = temporaryFolder();
  symlinkSync('target', path('link'));
  await writeWhole(path('link'), ['x'], []);
  expect(lstatSync(path('link')).isSymbolicLink()).toBe(true);
  expect(readFileSync(path('target'), 'utf8')).toBe('x');
});

test.skipIf(isWindows)('writes into a FIFO', async () => {
  const fifo = temporaryFolder()('fifo');
  execFileSync('mkfifo', [fifo]);
  const [text] = await Promise.all([readFile(fifo, 'utf8'), writeWhole(fifo, ['a', 'b'], [])]);
  expect(text).toBe('ab');
  expect(statSync(fifo).isFIFO()).toBe(true);
});

test.each([
  ['missing/out', /can't write .*missing.out: no such file or directory/],
  ['missing/', /is a folder/],
  ['', /is a folder/],
])('explains why %j cannot be written', async (name, message) => {
  const error = await writeWhole(temporaryFolder()(name), ['x'], []).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(FlashtraceError);
  expect(error.message).toMatch(message);
});
