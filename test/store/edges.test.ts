import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CLK } from '../../src/demux/bus.js';
import { EdgeStore } from '../../src/store/edges.js';

const COUNT = 14_000;
// Steps of a picosecond, of a 24 MS/s sample, and of many seconds.
const step = fc.tuple(
  fc.constantFrom(0.001, 1e3 / 24, 2e3 / 24, 10, 7e9 / 1000),
  fc.constantFrom(CLK, CLK, CLK | 1, 2),
);
const steps = fc.sample(step, { seed: 3, numRuns: COUNT });
steps[5000] = [30e9, 8];
const timesNs = new Float64Array(COUNT);
const words = new Uint16Array(COUNT);
steps.forEach(([delayNs, change], n) => {
  timesNs[n] = (timesNs[n - 1] ?? -500) + delayNs;
  words[n] = (words[n - 1] ?? 0) ^ change;
});
const store = new EdgeStore();
for (let from = 0; from < COUNT; from += 3001) {
  const block = { timesNs: timesNs.subarray(from, from + 3001), words: words.subarray(from, from + 3001) };
  store.add({ ...block, count: block.words.length });
}
const edges = Array.from(words.keys());
const rises = edges.filter((n) => n > 0 && words[n] & ~words[n - 1] & CLK);

test('keeps every word, and every time to the picosecond', () => {
  expect(edges.map((n) => store.word(n))).toEqual([...words]);
  expect(Math.max(...edges.map((n) => Math.abs(store.timeNs(n) - timesNs[n])))).toBeLessThan(0.0006);
});

test('finds an edge by its time', () => {
  const spaced = edges.filter((n) => steps[n][0] > 1);
  expect(spaced.map((n) => store.firstFrom(timesNs[n]))).toEqual(spaced);
  expect(store.firstFrom(timesNs[COUNT - 1] + 1)).toBe(COUNT);
});

test('with slack, finds an edge no further off than that', () => {
  const slackNs = 2e9;
  const found = edges.map((n) => store.firstFrom(timesNs[n], slackNs));
  expect(found).toEqual(found.toSorted((a, b) => a - b));
  expect(new Set(found).size).toBeLessThan(COUNT * 0.7);
  const passedNs = found.map((edge, n) => Math.abs(timesNs[edge > n ? edge - 1 : edge] - timesNs[n]));
  expect(Math.max(...passedNs)).toBeLessThanOrEqual(slackNs + 1);
});

test('summarizes any stretch as a walk over its edges would', () => {
  const stretch = fc.tuple(
    fc.oneof(fc.integer({ min: 1, max: COUNT }), fc.constant(4096)),
    fc.oneof(fc.nat(4), fc.nat(COUNT)),
  );
  const check = fc.property(stretch, ([from, length]) => {
    const to = Math.min(COUNT, from + length);
    const bitsChanging = (times: number) =>
      [1, 2, 8, CLK]
        .filter((bit) => edges.slice(from, to).filter((n) => (words[n] ^ words[n - 1]) & bit).length >= times)
        .reduce((sum, bit) => sum | bit, 0);
    expect(store.activity(from, to)).toEqual({
      changed: bitsChanging(1),
      repeated: bitsChanging(2),
      word: words[to - 1],
    });
  });
  fc.assert(check, { seed: 1, numRuns: 100 });
});

test('numbers the rising clock edges', () => {
  const some = [...rises.keys()].filter((n) => n % 37 === 0 && steps[rises[n]][0] > 1);
  expect(some.map((n) => store.edgeOfRise(n))).toEqual(some.map((n) => rises[n]));
  expect(some.map((n) => store.risesBefore(timesNs[rises[n]]))).toEqual(some);
  expect(store.edgeOfRise(rises.length)).toBeNull();
});
