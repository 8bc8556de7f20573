import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SampleStore } from '../../src/store/samples.js';

/** The second column holds the volts. Blocks reuse their arrays, as a reader's do. */
function stored(count: number, timeOf: (n: number) => number, voltsOf: (n: number) => number, blockSize = 1500) {
  const store = new SampleStore();
  const [timesNs, volts] = [new Float64Array(blockSize), new Float32Array(blockSize)];
  for (let from = 0; from < count; from += blockSize) {
    for (let n = 0; n < blockSize; n++) {
      timesNs[n] = timeOf(from + n);
      volts[n] = voltsOf(from + n);
    }
    const columns = [new Float32Array(blockSize).fill(9), volts];
    store.add({ count: Math.min(blockSize, count - from), timesNs, volts: columns, logic: null });
  }
  return store;
}

const wave = (n: number) => 1.65 + 1.65 * Math.sin(n / 7);

test.each([
  ['even', (n: number) => n * 0.4 - 500],
  ['uneven', (n: number) => n + 0.4 * Math.sin(n)],
])('gives back any stretch of %s samples, with one beyond each end', (_, timeOf) => {
  const store = stored(3400, timeOf, wave);
  const stretch = fc.property(fc.integer({ min: 0, max: 3300 }), fc.integer({ min: 1, max: 98 }), (first, count) => {
    const { timesNs, volts } = store.curve(1, timeOf(first) + 0.01, timeOf(first + count) + 0.01, 100);
    const numbers = Array.from({ length: count + 2 }, (_, n) => first + n);
    expect(timesNs).toEqual(numbers.map((n) => expect.closeTo(timeOf(n), 6)));
    expect(volts).toEqual(numbers.map((n) => expect.closeTo(wave(n), 3)));
  });
  fc.assert(stretch, { seed: 3, numRuns: 60, examples: [[1000, 50]] });
});

test('from any distance, a spike of one sample keeps its height and its place', () => {
  // More than is kept in memory.
  const [count, spike, steps] = [4_300_000, 4_250_123, 200];
  const store = stored(
    count,
    (n) => n,
    (n) => (n === spike ? 5 : n === spike - 100 ? -1 : n % 2),
    50_000,
  );
  for (const lengthNs of [500, 5000, 90_000, 1e6, 2e7]) {
    const { timesNs, volts } = store.curve(1, spike - lengthNs / 2, spike + lengthNs / 2, steps);
    expect(volts.length).toBeLessThanOrEqual(4 * steps + 4);
    expect([Math.min(...volts), Math.max(...volts)]).toEqual([expect.closeTo(-1, 3), expect.closeTo(5, 3)]);
    const atNs = timesNs[volts.indexOf(Math.max(...volts))];
    expect(Math.abs(atNs - spike)).toBeLessThanOrEqual((2 * lengthNs) / steps);
  }
});

test('a missing sample breaks the line, and spoils no other', () => {
  const store = stored(
    5000,
    (n) => n,
    (n) => (n === 2 || n > 2000 ? Number.NaN : 3),
  );
  expect(store.curve(1, 0, 3, 10).volts).toEqual([3, 3, Number.NaN, 3]);
  expect(new Set(store.curve(1, 0, 1900, 10).volts)).toEqual(new Set([3]));
  expect(new Set(store.curve(1, 2100, 5000, 2).volts)).toEqual(new Set([Number.NaN]));
});
