import fc from 'fast-check';
import { expect, test } from 'vitest';
import { openCapture } from '../../../src/ingest/open.js';
import { burstySamples, plainRows, read, refusal, sigrok, sigrokMembers, zip } from '../fixtures.js';

const DATA = { 'logic-1-1': [1, 1, 0, 2, 2] };

test('reads version 2, with its time base and its end', async () => {
  expect(await read(sigrok(DATA))).toMatchObject({
    format: 'sigrok-session',
    channels: ['0:CS#', '1:CLK'],
    timeBase: { origin: 'analyzer', periodNs: 10, tickNs: 0 },
    rows: [
      [0, '10'],
      [20, '00'],
      [30, '01'],
    ],
    endNs: 50,
    notices: [],
    progress: 1,
  });
});

test('reads version 1: one member, stored first, and spaced or indented keys', async () => {
  const metadata =
    '[device 1]\r\ncapturefile = logic-1\nunitsize = 1\nsamplerate = 25 MHz\n probe1 = A\\sB\nprobe3 = C#\n';
  const { channels, rows } = await read(zip({ 'logic-1': [1, 4], version: '1', metadata }, 0));
  expect(channels).toEqual(['0:A B', '2:C#']);
  expect(rows).toEqual([
    [0, '10'],
    [40, '01'],
  ]);
});

test('joins members in numeric order', async () => {
  const numbers = [10, 2, 1, 11, 3, 4, 5, 6, 7, 8, 9];
  const { rows } = await read(sigrok(Object.fromEntries(numbers.map((n) => [`logic-1-${n}`, [n >= 10 ? 1 : 0]]))));
  expect(rows).toEqual([
    [0, '00'],
    [90, '10'],
  ]);
});

test('counts every one of a run of equal members', async () => {
  const members = [
    [0, 1],
    [0, 1],
    [0, 1],
    [1, 1],
    [1, 1],
    [1, 2],
  ];
  const capture = await read(sigrok(Object.fromEntries(members.map((bytes, n) => [`logic-1-${n + 1}`, bytes]))));
  expect(capture).toMatchObject({ rows: plainRows(members.flat(), 1, [0, 1]), endNs: 120, progress: 1 });
});

test('gives no row for a bit with no name, and no channel for a name with no bit', async () => {
  const capture = await read(sigrok({ 'logic-1-1': [1, 5, 0x81, 0] }, { probe9: 'beyond' }));
  expect(capture).toMatchObject({ channels: ['0:CS#', '1:CLK'], rowCount: 2 });
});

test.each([
  ['24 MHz', 125],
  ['2.4 MHz', 1250],
  ['12.500000 MHz', 240],
  ['2 mHz', 1500],
])('at %s the fourth sample is at exactly %d ns', async (samplerate, timeNs) => {
  const { rows } = await read(sigrok({ 'logic-1-1': [0, 0, 0, 1] }, { samplerate }));
  expect(rows[1][0]).toBe(timeNs);
});

test('takes the rate from the options only where the session has none', async () => {
  const bare = sigrok(DATA, { samplerate: undefined });
  expect(await refusal(bare)).toMatch(/no sample rate.*--sample-rate/);
  expect((await read(bare, { sampleRateHz: 1e6 })).endNs).toBe(5000);
  expect((await read(sigrok(DATA), { sampleRateHz: 1e6 })).endNs).toBe(50);
});

test('says when the last sample is not whole', async () => {
  const { notices, endNs } = await read(sigrok(DATA, { unitsize: 2 }));
  expect(endNs).toBe(20);
  expect(notices).toMatchObject([{ rule: 'capture/truncated', severity: 'warning' }]);
});

test.each([
  [sigrok({ ...DATA, 'logic-1-3': [0] }), /byte \d+: member logic-1-2 is missing/],
  [sigrok({ 'logic-1-2': [0] }), /member logic-1-1 is missing/],
  [sigrok({}), /no logic samples/],
  [sigrok({ 'logic-1-1': [] }), /no logic samples/],
  [sigrok({}, { capturefile: undefined, unitsize: undefined, 'total analog': 2 }), /no logic samples/],
  [sigrok(DATA, { unitsize: 0 }), /unitsize/],
  [sigrok(DATA, { probe1: undefined, probe2: undefined }), /no logic channel/],
  [sigrok(DATA, { samplerate: 'fast\x1b' }), /"fast\\x1b"/],
  [zip({ ...sigrokMembers(DATA), version: '3' }), /version 3.*sigrok-cli/],
])('refuses %#', async (file, message) => {
  expect(await refusal(file)).toMatch(message);
});

test('the fast scan equals a plain one, at any width and wherever members end', async () => {
  const sessions = fc.constantFrom(1, 2, 3, 4, 8, 16).chain((unitsize) =>
    fc.record({
      unitsize: fc.constant(unitsize),
      bits: fc.uniqueArray(fc.nat(unitsize * 8 - 1), { minLength: 1, maxLength: 70, size: 'max' }),
      few: fc.boolean(),
      cuts: fc.array(fc.nat(12_000 * unitsize), { maxLength: 4 }),
      seed: fc.nat(),
    }),
  );
  const property = fc.asyncProperty(sessions, async ({ unitsize, bits, few, cuts, seed }) => {
    const named = bits.slice(0, few ? 2 : undefined).sort((a, b) => a - b);
    const bytes = burstySamples(12_000, unitsize, seed);
    const edges = [0, ...cuts, ...cuts.map((cut) => cut + 1), bytes.length].sort((a, b) => a - b);
    const members = edges.slice(1).map((end, n) => [`logic-1-${n + 1}`, bytes.subarray(edges[n], end)]);
    const probes = Object.fromEntries(named.map((bit) => [`probe${bit + 1}`, `D${bit}`]));
    const keys = { unitsize, probe1: undefined, probe2: undefined, ...probes };
    const { rows, endNs } = await read(sigrok(Object.fromEntries(members), keys, seed % 2));
    expect(rows).toEqual(plainRows(bytes, unitsize, named));
    expect(endNs).toBe(120_000);
  });
  await fc.assert(property, { seed: 1, numRuns: 50 });
});

test('a dense member of several chunks comes in bounded blocks, and loses no row', async () => {
  const samples = 2_500_000;
  const { capture } = await openCapture(sigrok({ 'logic-1-1': Buffer.alloc(samples, Buffer.from([0, 1, 3])) }));
  let rows = 0;
  let wrong = 0;
  for await (const { count, timesNs, words } of capture.blocks) {
    expect(count).toBeLessThan(70_000);
    for (let row = 0; row < count; row++, rows++) {
      if (timesNs[row] !== rows * 10 || words[row] !== [0, 1, 3][rows % 3]) wrong++;
    }
  }
  expect({ rows, wrong }).toEqual({ rows: samples, wrong: 0 });
});
