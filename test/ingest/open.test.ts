import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readlinkSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { PassThrough, Readable } from 'node:stream';
import { constants, gunzipSync, gzipSync } from 'node:zlib';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { openCapture } from '../../src/ingest/open.js';
import { isWindows } from '../support/platform.js';
import { folder, pieces, read, refusal, sigrok } from './fixtures.js';

const HEADER = '$timescale 10 ns $end\n$var wire 1 ! A $end\n$var wire 1 " B $end\n$enddefinitions $end\n';
const vcd = (changes) =>
  Buffer.from(HEADER + Array.from({ length: changes }, (_, n) => `#${n} ${n & 1}! 0"\n`).join(''));
const rowsOf = (changes) => Array.from({ length: changes }, (_, n) => [n * 10, `${n & 1}0`]);
const SESSION = sigrok({ 'logic-1-1': [0, 1, 0] });
const saved = (bytes, name = 'capture.txt') => join(folder({ [name]: bytes }), name);

afterEach(() => vi.unstubAllEnvs());

describe.each([
  ['text', vcd(3)],
  ['a session', SESSION],
  ['gzipped text', gzipSync(vcd(3))],
  ['text gzipped in two parts', Buffer.concat([gzipSync(vcd(3).subarray(0, 50)), gzipSync(vcd(3).subarray(50))])],
  ['gzipped text with padding', Buffer.concat([gzipSync(vcd(3)), Buffer.alloc(40)])],
  ['a session gzipped twice', gzipSync(gzipSync(SESSION))],
])('%s', (_, bytes) => {
  const expected = { rows: rowsOf(3), notices: [] };

  test('from bytes, and from a file of any name', async () => {
    expect(await read(bytes)).toMatchObject({ ...expected, progress: 1 });
    expect(await read(saved(bytes))).toMatchObject({ ...expected, progress: 1 });
  });

  test.each([1, 7, 4096])('from a stream in pieces of %d', async (size) => {
    expect(await read(pieces(bytes, size))).toMatchObject(expected);
  });

  test.skipIf(isWindows)('from a named pipe', async () => {
    const path = join(folder(), 'pipe');
    execFileSync('mkfifo', [path]);
    const [capture] = await Promise.all([read(path), writeFile(path, bytes)]);
    expect(capture).toMatchObject(expected);
  });
});

test('a file of several chunks, plain or gzipped', async () => {
  const bytes = vcd(180_000);
  const expected = rowsOf(180_000).join();
  for (const file of [bytes, gzipSync(bytes, { level: 1 }), gzipSync(bytes, { level: 0 })]) {
    expect((await read(saved(file))).rows.join() === expected).toBe(true);
  }
});

describe('gzip', () => {
  const packed = gzipSync(vcd(5000));

  test('cut short gives all that precedes the cut, and one warning', async () => {
    for (const length of [900, 5001, packed.length - 3]) {
      const cut = packed.subarray(0, length);
      const lines = gunzipSync(cut, { finishFlush: constants.Z_SYNC_FLUSH }).toString().split('0"\n').length - 1;
      const { rows, notices } = await read(cut);
      expect(rows.slice(0, lines)).toEqual(rowsOf(lines));
      expect(notices).toMatchObject([{ rule: 'capture/truncated', severity: 'warning' }]);
    }
  });

  test('is refused when cut before any content, damaged or nested without end', async () => {
    expect(await refusal(packed.subarray(0, 12))).toMatch(/gzip file is cut short at byte 12/);
    expect(await refusal(Buffer.from(packed).fill(0, packed.length - 8, packed.length - 4))).toMatch(
      /damaged.*checksum/,
    );
    expect(await refusal([1, 2, 3, 4].reduce((bytes) => gzipSync(bytes), packed))).toMatch(/more than 4 times/);
  });
});

describe('a piped archive', () => {
  test('leaves no temporary file, even while it is open', async () => {
    const temporary = folder();
    vi.stubEnv('TMPDIR', temporary);
    const opened = await openCapture(pieces(SESSION, 100));
    expect(readdirSync(temporary)).toEqual([]);
    await opened.close();
  });

  test.skipIf(isWindows)('says when it has nowhere to go', async () => {
    vi.stubEnv('TMPDIR', join(folder(), 'absent'));
    expect(await refusal(pieces(SESSION, 100))).toMatch(/temporary file.*no such.*pass its path/);
  });
});

describe('stopping', () => {
  const reason = new Error('enough');

  test.each([
    ['before any byte', Buffer.alloc(0)],
    ['in text', vcd(3)],
    ['in gzip', gzipSync(vcd(3)).subarray(0, -8)],
    ['in an archive', SESSION.subarray(0, 100)],
  ])('an abort reaches a stream that stalls %s', async (_, bytes) => {
    const controller = new AbortController();
    async function* stalling() {
      yield bytes;
      setImmediate(() => controller.abort(reason));
      await new Promise(() => {});
    }
    await expect(read(stalling(), { signal: controller.signal })).rejects.toBe(reason);
  });

  test('an abort stops a file, before it opens or between blocks', async () => {
    const path = saved(sigrok({ 'logic-1-1': Buffer.alloc(200_000, Buffer.from([0, 1])) }));
    await expect(openCapture(path, { signal: AbortSignal.abort(reason) })).rejects.toBe(reason);
    const controller = new AbortController();
    const { capture } = await openCapture(path, { signal: controller.signal });
    const blocks = capture.blocks[Symbol.asyncIterator]();
    await blocks.next();
    controller.abort(reason);
    await expect(blocks.next()).rejects.toBe(reason);
  });

  test('rows come while a stream is still open, and closing ends the walk and the stream', async () => {
    const stream = new PassThrough();
    stream.write(vcd(3));
    const { capture, progress, close } = await openCapture(stream);
    let rows = 0;
    for await (const block of capture.blocks) {
      rows += block.count;
      setImmediate(close);
    }
    await close();
    expect(rows).toBeGreaterThan(0);
    expect([progress(), stream.destroyed]).toEqual([null, true]);
  });

  test.skipIf(!existsSync('/proc/self/fd'))('the file is closed after a walk, an early exit or a refusal', async () => {
    const path = folder({ good: SESSION, bad: sigrok({}) });
    const target = (fd) => (existsSync(`/proc/self/fd/${fd}`) ? readlinkSync(`/proc/self/fd/${fd}`) : '');
    const held = () => readdirSync('/proc/self/fd').filter((fd) => target(fd).startsWith(path)).length;
    const { capture } = await openCapture(join(path, 'good'));
    expect(held()).toBe(1);
    for await (const _ of capture.blocks) break;
    await read(join(path, 'good'));
    await refusal(join(path, 'bad'));
    expect(held()).toBe(0);
  });
});

describe('refusals', () => {
  test('a path that leads nowhere is named', async () => {
    expect(await refusal(join(folder(), 'boot.sr'))).toMatch(/boot\.sr: there is no such file/);
    expect(await refusal(join(saved(''), 'boot.sr'))).toMatch(/not a folder/);
  });

  test('a stream that fails, or gives strings', async () => {
    async function* failing() {
      yield vcd(3);
      throw new Error('unplugged');
    }
    expect(await refusal(failing())).toMatch(/failed after \d+ bytes: unplugged/);
    expect(await refusal(Readable.from(['text']))).toMatch(/must give bytes/);
  });

  test.each([
    [Buffer.from('GHDLwave\n').toString('hex'), /GHW.*--fst/],
    ['fd377a585a000004', /xz -dc/],
    ['28b52ffd0458', /zstd -dc/],
    [Buffer.from('BZh91AY&SY').toString('hex'), /bzip2 -dc/],
    ['04224d186440', /lz4 -dc/],
  ])('a file that starts %s is told how to convert', async (start, message) => {
    expect(await refusal(Buffer.from(start, 'hex'))).toMatch(message);
  });

  test('a closed format is known by its name, but only once its content has failed', async () => {
    expect(await refusal(saved(Buffer.alloc(64), 'sim.FSDB'))).toMatch(/fsdb2vcd/);
    expect((await read(saved(vcd(3), 'sim.fsdb'))).rows).toEqual(rowsOf(3));
  });
});
