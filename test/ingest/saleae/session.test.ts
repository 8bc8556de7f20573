import { describe, expect, test } from 'vitest';
import { read, refusal, sal, salChannel, salMembers, zip } from '../fixtures.js';

/** 05h is a run of 6 samples, and 41h 47h one of 200. The second block starts with no edge. */
const BLOCKS = [
  { start: 0, end: 206, level: 1, runs: [0x05, 0x41, 0x47] },
  { start: 206, end: 218, level: 0, runs: [0x05, 0x05] },
];
const STILL = [{ start: 0, end: 218, level: 1, runs: [0x41, 0x59] }];
const interval = (begin, end) => ({ captureProgress: { processedInterval: { begin, end } } });

describe.each([1, 2, 3, 4])('version %d', (version) => {
  const one = (blocks, header = {}, data = {}) => sal({ 0: salChannel(version, blocks, header) }, data);

  test('merges the channels and names them', async () => {
    const rowsSettings = [
      { type: 'hla' },
      { name: 'volts', channel: { type: 'Analog', deviceChannel: 3 } },
      { name: 'CLK', channel: { type: 'Digital', deviceChannel: 3 } },
    ];
    const file = sal({ 1: salChannel(version, STILL), 3: salChannel(version, BLOCKS) }, { rowsSettings });
    expect(await read(file)).toMatchObject({
      format: 'saleae-session',
      channels: ['1:Channel 1', '3:CLK'],
      timeBase: { periodNs: 10, tickNs: 0 },
      rows: [
        [0, '11'],
        [60, '10'],
        [2120, '11'],
      ],
      rowCount: 3,
      endNs: 2180,
      progress: 1,
    });
  });

  test('clips to the valid samples, or else to the processed interval', async () => {
    const clipped = { rows: [[100, '0']], endNs: 2100 };
    expect(await read(one(BLOCKS, { first: 10, last: 209 }, interval(0, 1)))).toMatchObject(clipped);
    expect(await read(one(BLOCKS, {}, interval(1e-7, 2.1e-6)))).toMatchObject(clipped);
    expect((await read(one(BLOCKS, {}, interval(-1e-6, 1)))).rows[0]).toEqual([0, '1']);
  });

  test('reads a run of more than 2^32 samples', async () => {
    const blocks = [{ start: 0, end: 2 ** 35 + 2, level: 0, runs: [0x41, 0x80, 0x80, 0x80, 0x80, 0x00, 0x00] }];
    expect((await read(one(blocks))).rows[1]).toEqual([(2 ** 35 + 1) * 10, '1']);
  });

  test('is x between blocks that do not meet', async () => {
    const { rows } = await read(one([STILL[0], { start: 300, end: 306, level: 1, runs: [0x05] }]));
    expect(rows).toEqual([
      [0, '1'],
      [2180, 'x'],
      [3000, '1'],
    ]);
  });

  test('reads a block that is longer than a chunk', async () => {
    const { rows } = await read(one([{ start: 0, end: 300_000, level: 0, runs: Buffer.alloc(300_000) }]));
    expect(rows).toHaveLength(300_000);
    expect(rows.every(([timeNs, level], n) => timeNs === n * 10 && level === String(n & 1))).toBe(true);
  });

  test.each([
    [[{ ...STILL[0], end: 219 }], /digital-0\.bin.*byte 51.*don't add up/],
    [[{ ...STILL[0], end: 217 }], /don't add up/],
    [[{ start: 0, end: 129, level: 0, runs: [0x41] }], /don't add up/],
    [[BLOCKS[1], BLOCKS[0]], /backwards/],
    [[], /no logic samples/],
  ])('refuses bad blocks %#', async (blocks, message) => {
    expect(await refusal(one(blocks))).toMatch(message);
  });
});

test('takes the number from deviceChannel where there is one', async () => {
  const meta = JSON.stringify({ binData: [{ type: 'Digital', deviceChannel: 9, file: './digital-0.bin' }] });
  const { channels } = await read(zip({ 'digital-0.bin': salChannel(3, STILL), 'meta.json': meta }));
  expect(channels).toEqual(['9:Channel 9']);
});

test('a channel of one empty block holds its level', async () => {
  const empty = salChannel(3, [{ start: 0, end: 0, level: 1, runs: [] }]);
  expect((await read(sal({ 0: empty, 1: salChannel(3, STILL) }))).rows).toEqual([[0, '11']]);
});

test.each([
  [sal({ 0: salChannel(5, STILL) }), /version 5.*Export Data/],
  [sal({ 0: salChannel(1, STILL).subarray(0, -1) }), /digital-0\.bin.*byte \d+.*cut short/],
  [sal({ 0: salChannel(1, STILL), 1: salChannel(1, STILL, { rate: 5e7 }) }), /digital-1\.bin.*sample rate/],
  [sal({ 0: salChannel(3, STILL, { rate: 0 }) }), /0 is no sample rate/],
  [zip(salMembers({ 0: undefined })), /digital-0\.bin, which is missing/],
  [zip({ 'meta.json': '{"binData":[{"type":"Analog"}]}' }), /only analog/],
  [zip({ 'meta.json': 'null' }), /no digital channel/],
  [zip({ 'meta.json': '{' }), /meta\.json is not JSON/],
  [sal({ 0: salChannel(1, STILL) }).subarray(0, 100), /cut short at byte 100/],
])('refuses %#', async (file, message) => {
  expect(await refusal(file)).toMatch(message);
});
