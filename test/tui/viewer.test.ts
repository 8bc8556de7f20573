import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test, vi } from 'vitest';
import { CaptureError } from '../../src/errors.js';
import { analyze } from '../../src/pipeline/analyze.js';
import type { Decoded } from '../../src/transaction.js';
import { storyFile } from './support/captures.js';
import { decoded } from './support/decoded.js';
import { idleViewer, loadedViewer } from './support/view-context.js';

const story = storyFile();
const folder = mkdtempSync(join(tmpdir(), 'flashtrace-'));
afterAll(() => rmSync(folder, { recursive: true }));

/** Loads these batches in place of a capture's own. */
function loading(batches: AsyncIterable<Decoded[]>) {
  const user = idleViewer();
  const done = user.viewer.load(async (hooks) => {
    const analysis = await analyze(story, {}, hooks);
    hooks.onProgress?.(0.42);
    return Object.create(analysis, { batches: { value: batches } });
  });
  const shows = (text: string) => vi.waitFor(() => expect(user.text()).toContain(text), { timeout: 30_000 });
  return { ...user, done, shows };
}

describe('loading', () => {
  test('shows rows and progress before the end, and a filter and G take in later rows', async () => {
    let resume = () => {};
    const paused = new Promise<void>((resolve) => {
      resume = resolve;
    });
    const { press, shows, done } = loading(
      (async function* () {
        yield [decoded(0), decoded(1)];
        await paused;
        yield Array.from({ length: 3000 }, (_, n) => decoded(n + 2));
      })(),
    );
    await shows('Write Enable');
    expect(press(['/op:06'], 'enter')).toMatch(/loading 42%[\s\S]*2 of 2/);
    press('G');
    resume();
    await done;
    await shows('3,002 of 3,002');
    expect(press()).not.toContain('loading');
    expect(press('k')).toContain('#3000 06h');
  });

  test('a fault in mid-file keeps the rows and is shown', async () => {
    const { done, text } = loading(
      (async function* () {
        yield [decoded(0)];
        throw new CaptureError('line 90: time runs backwards');
      })(),
    );
    await done;
    expect(text()).toMatch(/Loading stopped: line 90: time runs backwards[\s\S]*Write Enable/);
  });

  test('a capture that gives nothing is refused with the reason', async () => {
    await expect(loadedViewer(new Uint8Array())).rejects.toThrow(/empty/);
  });
});

describe('export', () => {
  async function exporting(name: string, input: string | Uint8Array = story) {
    const user = await loadedViewer(input, { columns: 200 });
    const path = join(folder, name);
    user.press(['/op:eb'], 'enter', 'e', 'ctrl-u', [path], 'enter');
    const shows = (text: string) => vi.waitFor(() => expect(user.text()).toContain(text), { timeout: 30_000 });
    return { ...user, path, shows };
  }

  test('writes what is shown, in the format of the name', async () => {
    const { path, shows } = await exporting('reads.jsonl');
    await shows('Wrote 2 transactions');
    const lines = readFileSync(path, 'utf8').trim().split('\n');
    expect(lines.map((line) => JSON.parse(line))).toMatchObject([
      { index: 16, address: 0x1000, data: '48656c6c' },
      { index: 17, address: 0x200000, data: 'deadbeef', continuous: true },
    ]);
  });

  test('replaces a file only after a yes', async () => {
    writeFileSync(join(folder, 'old.csv'), 'precious');
    const { path, shows, press } = await exporting('old.csv');
    await shows('The file exists');
    press('enter', 'n', 'enter');
    await shows('The file exists');
    expect(readFileSync(path, 'utf8')).toBe('precious');
    press('y');
    await shows('Wrote 2');
    expect(readFileSync(path, 'utf8')).toContain('deadbeef');
  });

  test('never replaces the capture', async () => {
    const capture = join(folder, 'capture.txt');
    writeFileSync(capture, story);
    await (await exporting('capture.txt', capture)).shows('is an input');
  });

  test('a failure keeps the name, for mending', async () => {
    const { shows, path, calls } = await exporting('missing/reads.csv');
    await shows('no such file or directory');
    await shows(`Export to: ${path}`);
    expect(calls).toEqual([]);
    await (await exporting('reads.xls')).shows('End the name with one of');
  });
});
