import { once } from 'node:events';
import { createReadStream, readFileSync } from 'node:fs';
import { PassThrough, Readable } from 'node:stream';
import { describe, expect, it } from 'vitest';
import {
  CaptureError,
  check,
  DecoderError,
  decode,
  defineChip,
  FlashtraceError,
  OptionError,
} from '../../src/index.js';
import { bus, inChunks, sigrokSession, vcd } from '../support/waveform/index.js';

const DEMO = 'captures/short-deselect.vcd';

/** /CS is high for 30 ns after the program, where the W25Q128FV needs 50 (9.6). */
const traffic = () => bus().jedecId().writeEnable().program(0x1000, 'deadbeef').readStatus(0x03, { gapNs: 30 });
const capture = vcd(traffic());

const all = (input, options?) => Readable.from(decode(input, options)).toArray();
const failureOf = (promise) =>
  promise.then(
    () => null,
    (error) => error,
  );

describe('decode', () => {
  it('gives each frame with its fields and findings', async () => {
    const [id, enable, program, poll, ...rest] = await all(capture);
    expect(id).toMatchObject({ index: 0, opcode: 0x9f, data: 'ef4018', direction: 'read' });
    expect(enable).toMatchObject({ opcode: 0x06, address: null, findings: [] });
    expect(program).toMatchObject({ name: 'Page Program', address: 0x1000, data: 'deadbeef', clocks: 64 });
    expect(poll.findings).toMatchObject([{ rule: 'timing/tSHSL', severity: 'error', measured: 30, limit: 50 }]);
    expect(rest).toEqual([]);
  });

  it.each([DEMO, 'captures/quad-boot.sr'])('reads %s alike from a path, bytes and streams', async (path) => {
    const bytes = readFileSync(path);
    const expected = await all(path);
    expect(expected.length).toBeGreaterThan(10);
    const offset = Uint8Array.from([0, ...bytes]).subarray(1);
    for (const input of [offset, createReadStream(path), new Blob([bytes]).stream(), inChunks(bytes, 500)]) {
      expect(await all(input)).toEqual(expected);
    }
  });

  it('gives plain data that the caller may change', async () => {
    const polls = [];
    for await (const poll of decode(vcd(bus().jedecId().readStatus(0x02).readStatus(0x02)))) {
      polls.push(JSON.parse(JSON.stringify(poll)));
      expect(polls.at(-1)).toEqual(poll);
      Object.assign(poll.details, { mine: true });
    }
    expect(polls[2].details).toEqual(polls[1].details);
  });

  it('decodes a live stream as it arrives, and closes it when the loop is left', async () => {
    const text = Buffer.from(vcd(traffic().pollUntilReady(2).read(0x1000, 'deadbeef').readStatus(0))).toString();
    const cut = text.indexOf(`#${traffic().pollUntilReady(2).frames.at(-1).startNs * 1000}\n`);
    const stream = new PassThrough();
    stream.write(text.slice(0, cut));
    const opcodes = [];
    for await (const { opcode } of decode(stream)) {
      opcodes.push(opcode);
      if (opcode === 0x02) stream.write(text.slice(cut));
      if (opcode === 0x03) break;
    }
    expect(opcodes).toEqual([0x9f, 0x06, 0x02, 0x05, 0x05, 0x05, 0x05, 0x03]);
    expect(stream.destroyed).toBe(true);
  });

  it('gives what came before a fault in the file, and then throws', async () => {
    const broken = Buffer.concat([vcd(traffic().readStatus(0x03)), Buffer.from('#1\n0!\n#2\n')]);
    const opcodes = [];
    const walk = async () => {
      for await (const { opcode } of decode(broken)) opcodes.push(opcode);
    };
    await expect(walk()).rejects.toThrow(/line \d+/);
    expect(opcodes.slice(0, 4)).toEqual([0x9f, 0x06, 0x02, 0x05]);
  });
});

describe('check', () => {
  it('reports the chip, the findings and the timing table', async () => {
    const report = await check(capture);
    expect(report).toMatchObject({
      chip: { candidates: ['W25Q128FV', 'W25Q128JV'], source: 'id' },
      transactions: 4,
      totals: { error: 1 },
    });
    expect(report.findings).toMatchObject([{ index: 3, rule: 'timing/tSHSL' }]);
    expect(report.timing.find(({ parameter }) => parameter === 'tSHSL2')).toMatchObject({ verdict: 'violated' });
  });
});

describe('options', () => {
  it('chip, and ignore', async () => {
    const anonymous = vcd(bus().writeEnable().program(0, '00').readStatus(0x03, { gapNs: 30 }));
    expect((await check(anonymous, { chip: undefined })).totals.error).toBe(0);
    expect((await check(anonymous, { chip: 'w25q128fv' })).totals.error).toBe(1);
    expect((await check(anonymous, { chip: 'w25q128fv', ignore: ['timing'] })).totals.error).toBe(0);
  });

  it('vcc: Read Data of the W25Q64FV runs at 50 MHz from 3.0 V, and at 33 MHz below', async () => {
    const reads = vcd(bus({ periodNs: 25 }).jedecId('ef4017').read(0, 'a55a'));
    expect((await check(reads, { chip: 'W25Q64FV', vcc: 3.3 })).totals.error).toBe(0);
    expect((await check(reads, { chip: 'W25Q64FV', vcc: 2.7 })).counts).toEqual({ 'timing/fCLK': 1 });
  });

  it.each(['cs=CS2', { cs: 'CS2' }])('map as %j', async (map) => {
    const twoChips = vcd(traffic().jedecId('c22018', { select: 'CS2' }));
    expect(await all(twoChips, { map })).toMatchObject([{ data: 'c22018' }]);
  });

  it.each([100e6, '100MHz'])('sampleRate as %j', async (sampleRate) => {
    expect((await check(capture, { sampleRate })).resolution_ns).toBe(10);
  });

  it('start, and dummy', async () => {
    const read = vcd(bus().quadIoRead(0x123456, 'cafe', { continuous: true, dummyClocks: 8 }));
    const transactions = await all(read, { start: 'continuous=eb', dummy: 'eb=8' });
    expect(transactions).toMatchObject([{ continuous: true, address: 0x123456, data: 'cafe' }]);
  });

  it('decoders, which last for one call', async () => {
    const mine = defineChip({ name: 'Mine', extends: 'W25Q128FV', jedecIds: [0xef4018], timing: { tSHSL: 20 } });
    expect(await check(capture, { decoders: [mine] })).toMatchObject({ chip: { name: 'Mine' }, totals: { error: 0 } });
    expect(await check(capture)).toMatchObject({
      chip: { candidates: ['W25Q128FV', 'W25Q128JV'] },
      totals: { error: 1 },
    });
  });
});

describe('an abort', () => {
  const reason = new Error('enough');

  it.each([
    ['decode', all],
    ['check', check],
  ])('before %s throws its reason', async (_, call) => {
    await expect(call(DEMO, { signal: AbortSignal.abort(reason) })).rejects.toBe(reason);
  });

  it('in the loop lets no further transaction out', async () => {
    const controller = new AbortController();
    const transactions = decode(sigrokSession(traffic()), { signal: controller.signal });
    await transactions.next();
    controller.abort(reason);
    await expect(transactions.next()).rejects.toBe(reason);
  });

  it('ends the wait for a stalled stream, and closes it', async () => {
    const controller = new AbortController();
    const stream = new Readable({ read: () => void setImmediate(() => controller.abort(reason)) });
    await expect(check(stream, { signal: controller.signal })).rejects.toBe(reason);
    expect(stream.destroyed).toBe(true);
  });
});

describe('errors', () => {
  it.each([
    ['a missing file', 'nowhere.vcd', {}, CaptureError, /nowhere\.vcd/],
    ['no bytes', new Uint8Array(), {}, CaptureError, /empty/],
    ['a stream of text', Readable.from(['$date']), {}, CaptureError, /bytes/],
    ['no capture', undefined, {}, CaptureError, /must be a path/],
    ['a URL', new URL(import.meta.url), {}, CaptureError, /path as a string/],
    ['an unknown chip', capture, { chip: 'W25' }, OptionError, /W25Q128FV/],
    ['an unknown channel', capture, { map: 'cs=nope' }, OptionError, /nope/],
    ['a misspelt option', capture, { decoder: [] }, OptionError, /decoder is not an option.*decoders/],
    ['an option of the wrong type', capture, { ignore: 'timing' }, OptionError, /ignore must be an array/],
    ['a Map for a map', capture, { map: new Map([['cs', 'CS']]) }, OptionError, /plain object/],
    ['a chip in place of options', capture, 'W25Q128FV', OptionError, /must be an object/],
    ['a short key', capture, { rpmcKey: new Uint8Array(16) }, OptionError, /32/],
    ['a wrong field', capture, { decoders: [{ name: 'X', sizeBytes: 3 }] }, DecoderError, /sizeBytes/],
    ['a missing decoder', capture, { decoders: ['./nowhere.mjs'] }, DecoderError, /nowhere\.mjs/],
  ])('%s', async (_, input, options, type, message) => {
    const error = await failureOf(all(input, options));
    expect(error).toBeInstanceOf(type);
    expect(error).toBeInstanceOf(FlashtraceError);
    expect(error).toMatchObject({ name: type.name, message: expect.stringMatching(message) });
  });

  it('a stream that fails before it is read', async () => {
    const stream = new PassThrough();
    const cause = new Error('unplugged');
    const checking = check(stream, { decoders: ['docs/examples/acme25q32.mjs'] });
    stream.destroy(cause);
    expect(await failureOf(checking)).toMatchObject({ name: 'CaptureError', cause });
  });

  it('a wrong option closes the stream', async () => {
    const stream = createReadStream(DEMO);
    await Promise.all([once(stream, 'close'), expect(check(stream, { chip: 'W25' })).rejects.toThrow(OptionError)]);
  });
});
