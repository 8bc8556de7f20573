import { expect, it } from 'vitest';
import { Peaks } from '../../src/analog/peaks.js';

it('keeps a peak and its time however many bins come, in bounded memory', () => {
  const peaks = new Peaks();
  for (let timeNs = 0; timeNs < 100_000; timeNs++)
    peaks.add(timeNs, timeNs, Float64Array.of(timeNs === 1234 ? 9 : timeNs % 3));
  expect(peaks.count).toBeLessThanOrEqual(8192);
  const bin = peaks.highest(1000, 2000);
  expect([peaks.value(bin), peaks.atNs(bin)]).toEqual([9, 1234]);
  expect(peaks.value(peaks.highest(1234, 100_000))).toBe(2);
  peaks.forget(99_990);
  expect([peaks.count, peaks.fromNs(0)]).toEqual([10, 99_990]);
});
