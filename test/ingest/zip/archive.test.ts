import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { Zip, ZipDeflate } from 'fflate';
import { describe, expect, test } from 'vitest';
import { CaptureError } from '../../../src/errors.js';
import { openCapture } from '../../../src/ingest/open.js';
import {
  burstySamples,
  pack,
  plainRows,
  read,
  refusal,
  sigrok,
  sigrokMembers,
  u16,
  u32,
  u64,
  zip,
} from '../fixtures.js';

const SAMPLES = burstySamples(9000, 1, 7);
const DATA = { 'logic-1-1': SAMPLES.subarray(0, 4000), 'logic-1-2': SAMPLES.subarray(4000) };
const ROWS = plainRows(SAMPLES, 1, [0, 1]);

const entryOf = (file, name) => file.lastIndexOf(name) - 46;
const endOf = (file) => file.length - 22;

function patched(change, level = 6) {
  const file = sigrok(DATA, {}, level);
  change(file);
  return file;
}

/** Sizes follow each member's data, as a writer that can't seek leaves them. */
function streamed(members) {
  const parts = [];
  const archive = new Zip((_, part) => parts.push(part));
  for (const [name, content] of Object.entries(members)) {
    const member = new ZipDeflate(name);
    archive.add(member);
    member.push(Buffer.from(content), true);
  }
  archive.end();
  return Buffer.concat(parts);
}

/** Moves every size and offset into its ZIP64 field (APPNOTE 4.3.14, 4.3.15, 4.5.3). */
function asZip64(file, statedCount = undefined) {
  const start = file.readUInt32LE(endOf(file) + 16);
  const entries = [];
  for (let at = start; at < endOf(file); at += 46 + file.readUInt16LE(at + 28)) {
    const entry = Buffer.from(file.subarray(at, at + 46 + file.readUInt16LE(at + 28)));
    const wide = [24, 20, 42].map((place) => u64(entry.readUInt32LE(place)));
    entry.fill(0xff, 20, 28).fill(0xff, 42, 46).writeUInt16LE(33, 30);
    entries.push(pack(entry, u16(0x5455), u16(1), [Buffer.alloc(1)], u16(1), u16(24), wide));
  }
  const directory = pack(entries);
  const count = u64(statedCount ?? entries.length);
  return pack(
    [file.subarray(0, start), directory],
    ['PK\x06\x06', u64(44), u16(45), u16(45), u32(0), u32(0), count, count, u64(directory.length), u64(start)],
    ['PK\x06\x07', u32(0), u64(start + directory.length), u32(1)],
    ['PK\x05\x06', Buffer.alloc(16, 0xff), u16(0)],
  );
}

const LAYOUTS = [
  ['deflated', sigrok(DATA)],
  ['stored', sigrok(DATA, {}, 0)],
  ['streamed', streamed(sigrokMembers(DATA))],
];

test.each([
  ...LAYOUTS,
  ['ZIP64', asZip64(sigrok(DATA))],
  ['commented', pack(sigrok(DATA).subarray(0, -2), u16(5), 'hello')],
])('reads a %s archive', async (_, file) => {
  expect(await read(file)).toMatchObject({ rows: ROWS, notices: [] });
});

test('reads a stored member that is longer than a chunk', async () => {
  const samples = Buffer.alloc(2_200_000).fill(1, 65_535).fill(2, 2_100_000);
  const { rows } = await read(sigrok({ 'logic-1-1': samples }, {}, 0));
  expect(rows).toEqual([
    [0, '00'],
    [655_350, '10'],
    [21_000_000, '01'],
  ]);
});

test.each([
  ['a wrong CRC', patched((file) => file[entryOf(file, 'logic-1-2') + 16]++), /byte \d+: member logic-1-2.*checksum/],
  ['a changed stored byte', patched((file) => file[file.indexOf('logic-1-2') + 99]++, 0), /logic-1-2.*checksum/],
  ['a changed deflated byte', patched((file) => file[file.indexOf('logic-1-1') + 20]++), /member logic-1-1/],
  ['a lost header', patched((file) => file[file.indexOf('logic-1-2') - 30]++), /logic-1-2 has no header/],
  ['a broken directory', patched((file) => file[entryOf(file, 'logic-1-1')]++), /byte \d+: entry 3 of its directory/],
  ['a misplaced directory', patched((file) => file[endOf(file) + 19]++), /impossible place/],
  ['a changed name', patched((file) => file[entryOf(file, 'logic-1-2') + 46]++), /mogic-1-2 has no header/],
  ['encryption', patched((file) => file[entryOf(file, 'logic-1-1') + 8]++), /logic-1-1.*encrypted/],
  ['another method', patched((file) => file.writeUInt16LE(14, entryOf(file, 'logic-1-1') + 10)), /method 14/],
  ['a name used twice', patched((file) => file.write('logic-1-1', entryOf(file, 'logic-1-2') + 46)), /second member/],
  ['shared data', patched((file) => file.writeUInt32LE(1, entryOf(file, 'logic-1-2') + 42)), /overlaps/],
  ['too many members', asZip64(sigrok(DATA), 250_001), /more than 250,000 members/],
  ['other content', zip({ 'notes\x1b.txt': 'hello' }), /not a sigrok.*notes\\x1b\.txt.*unpack/],
  ['no content', zip({}), /holds nothing/],
  ['a workbook', zip({ 'xl/workbook.xml': '' }), /spreadsheet/],
])('refuses %s', async (_, file, message) => {
  expect(await refusal(file)).toMatch(message);
});

test('refuses a description that inflates past its limit', async () => {
  expect(await refusal(zip({ metadata: Buffer.alloc(17 << 20) }, 1))).toMatch(/metadata is over the limit of 16 MiB/);
});

/** What is in use, whatever the collector has got round to. */
function heldBytes() {
  setFlagsFromString('--expose-gc');
  const collect = runInNewContext('gc');
  // Buffers are freed in the background, and the second run waits for that.
  collect();
  collect();
  return process.memoryUsage().arrayBuffers;
}

test('holds no more than a few chunks of a member that inflates a thousandfold', async () => {
  const samples = Buffer.alloc(48 << 20);
  samples[samples.length - 1] = 1;
  const { capture } = await openCapture(sigrok({ 'logic-1-1': samples }, {}, 1));
  const before = heldBytes();
  const seen = [];
  for await (const block of capture.blocks) {
    expect(heldBytes() - before).toBeLessThan(16 << 20);
    seen.push(...block.timesNs.subarray(0, block.count));
  }
  expect(seen).toEqual([0, (samples.length - 1) * 10]);
});

describe.each(LAYOUTS)('a %s archive that is cut short', (_, file) => {
  test('gives exactly what precedes the cut and a warning, or is refused', async () => {
    const dataStart = file.indexOf('logic-1-1');
    const ends = [];
    for (let length = 4; length < file.length; length += Math.ceil(file.length / 150)) {
      const result = await read(file.subarray(0, length)).catch((error) => error);
      if (result instanceof CaptureError && length < dataStart + 100) {
        expect(result.message).toMatch(`cut short at byte ${length}`);
        continue;
      }
      expect(result.rows).toEqual(ROWS.filter(([timeNs]) => timeNs < result.endNs));
      expect(result.notices).toMatchObject([{ rule: 'capture/truncated', severity: 'warning', at_ns: result.endNs }]);
      ends.push(result.endNs);
    }
    expect(ends).toEqual(ends.toSorted((a, b) => a - b));
    expect(ends.some((endNs) => endNs > 40_000 && endNs < 90_000)).toBe(true);
    expect(ends.at(-1)).toBe(90_000);
  });

  test('still has its whole members checked', async () => {
    const cut = Buffer.from(file.subarray(0, file.indexOf('logic-1-2') + 20));
    cut[cut.indexOf('logic-1-1') + 40] ^= 1;
    expect(await refusal(cut)).toMatch(/damaged.*logic-1-1/);
  });
});
