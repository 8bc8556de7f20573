import fc from 'fast-check';
import { expect, test } from 'vitest';
import { burstySamples, dsview, plainRows, read, refusal } from '../fixtures.js';

const DATA = { 'L-0/0': [0b11110011], 'L-5/0': [0b10000000] };

test.each([
  ['as their folders', { probe5: 'CLK' }],
  ['without gaps', { probe1: 'CLK' }],
])('reads the earliest sample from bit 0, with probes numbered %s', async (_, keys) => {
  expect(await read(dsview(DATA, keys))).toMatchObject({
    format: 'dsview-session',
    channels: ['0:CS', '5:CLK'],
    timeBase: { periodNs: 10, tickNs: 0 },
    rows: [
      [0, '10'],
      [20, '00'],
      [40, '10'],
      [70, '11'],
    ],
    endNs: 80,
    progress: 1,
  });
});

test('stops at the stated count or at the last byte, whichever is first', async () => {
  const stated = (count) => read(dsview({ 'L-0/0': [0b00001111] }, { 'total samples': count }));
  expect(await stated(4)).toMatchObject({ rows: [[0, '1']], endNs: 40 });
  expect(await stated(1000)).toMatchObject({
    rows: [
      [0, '1'],
      [40, '0'],
    ],
    endNs: 80,
  });
});

test.each([
  [dsview(DATA, { 'device mode': 1 }), /analog/],
  [dsview({ data: [0] }), /version 1.*export/],
  [dsview({}), /no logic samples/],
  [dsview(DATA), /names 1 channels.*samples for 2/],
  [dsview({ 'L-0/0': [0], 'L-0/2': [0] }), /member L-0\/1 is missing/],
  [dsview({ ...DATA, 'L-0/1': [0] }, { probe5: 'CLK' }), /L-0\/ and L-5\/ hold unequal/],
  [dsview({ 'L-0/0': [0] }, { samplerate: undefined }), /--sample-rate/],
  [dsview({ 'L-0/0': [0] }).subarray(0, -30), /cut short at byte \d+/],
])('refuses %#', async (file, message) => {
  expect(await refusal(file)).toMatch(message);
});

async function expectPlain(bytes, unitBytes, channelCount, split) {
  const samples = bytes.length / unitBytes;
  const bits = Array.from({ length: channelCount }, (_, bit) => bit);
  const members = bits.flatMap((bit) => {
    const plane = new Uint8Array(samples / 8);
    for (let n = 0; n < samples; n++)
      plane[n >> 3] |= ((bytes[n * unitBytes + (bit >> 3)] >> (bit & 7)) & 1) << (n & 7);
    return [
      [`L-${bit}/0`, plane.subarray(0, split)],
      [`L-${bit}/1`, plane.subarray(split)],
    ];
  });
  const keys = Object.fromEntries(bits.map((bit) => [`probe${bit}`, bit]));
  const { rows } = await read(dsview(Object.fromEntries(members), keys));
  expect(rows.join(' ')).toBe(plainRows(bytes, unitBytes, bits).join(' '));
}

test('the word-wise scan and the merge equal a plain scan, for any number of channels', async () => {
  const property = fc.asyncProperty(fc.integer({ min: 1, max: 40 }), fc.nat(1000), fc.nat(), (channels, split, seed) =>
    expectPlain(burstySamples(8000, 5, seed), 5, channels, split),
  );
  await fc.assert(property, { seed: 2, numRuns: 20 });
});

test('loses no edge between blocks of rows', () =>
  expectPlain(Buffer.alloc(160_000, Buffer.from([0, 1, 3, 2, 2, 5, 6])), 1, 3, 777));
