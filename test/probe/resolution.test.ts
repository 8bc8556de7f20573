import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { findResolution } from '../../src/probe/resolution.js';

const analyzer = (tickNs, periodNs = null) => ({ origin: 'analyzer' as const, periodNs, tickNs });

/** Bursts of a clock that is unrelated to the analyzer's, sampled and then rounded as a file would. */
function sampledTimes({ rateHz, tickNs, halfSamples = 3.37, offsetNs = 0, idleNs = 5000, rows = 3000 }) {
  const periodNs = 1e9 / rateHz;
  let trueNs = 0;
  return Float64Array.from({ length: rows }, (_, i) => {
    trueNs += halfSamples * periodNs + (i % 80 === 0 ? idleNs * (1 + Math.sin(i) ** 2) : 0);
    const timeNs = offsetNs + Math.ceil(trueNs / periodNs) * periodNs;
    return tickNs ? Math.round(timeNs / tickNs) * tickNs : (timeNs / 1e9) * 1e9;
  });
}
const infer = (options) => findResolution(sampledTimes(options), analyzer(options.tickNs));

describe('the source', () => {
  const times = Float64Array.of(0, 50, 100);
  it.each([
    [{ origin: 'bytes', periodNs: 5, tickNs: 1 }, 1e8, { ns: null, doubtNs: 0, source: 'none' }],
    [analyzer(1, 5), 1e8, { ns: 10, doubtNs: 10, source: 'option' }],
    [analyzer(0.1, 0.8), undefined, { ns: 0.8, doubtNs: 0.8, source: 'stated' }],
    [analyzer(1, 2.5), undefined, { ns: 2.5, doubtNs: 3.5, source: 'stated' }],
    [analyzer(1000, 10), undefined, { ns: 10, doubtNs: 1010, source: 'stated' }],
    [
      { origin: 'simulator', periodNs: null, tickNs: 0.01 },
      undefined,
      { ns: 0.01, doubtNs: 0.01, source: 'timescale' },
    ],
  ])('of %j with the option %s', (timeBase, rateHz, expected) => {
    expect(findResolution(times, timeBase, rateHz)).toEqual(expected);
  });
});

describe('inference', () => {
  it.each([
    [1e6, 1, 1000],
    [12e6, 1, 1e9 / 12e6 + 1],
    [24e6, 1, 1e9 / 24e6 + 1],
    [24e6, 0.1, 1e9 / 24e6 + 0.1],
    [24e6, 10, 1e9 / 24e6 + 10],
    [24e6, 0, 1e9 / 24e6],
    [100e6, 1, 10],
    [100e6, 10, 10],
    [100e6, 1e-6, 10],
    [250e6, 1, 4],
    [400e6, 1, 3.5],
    [500e6, 1, 2],
    [500e6, 0, 2],
    [800e6, 1, 2.25],
    [1e9, 1, 1],
  ])('finds %d S/s rounded to %d ns', (rateHz, tickNs, doubtNs) => {
    for (const offsetNs of [0, -123456.3, 7e11]) {
      expect(infer({ rateHz, tickNs, offsetNs })).toEqual({ ns: 1e9 / rateHz, doubtNs, source: 'inferred' });
    }
  });

  it('finds a rate that is not round', () => {
    expect(infer({ rateHz: 73_728_123, tickNs: 1 }).ns).toBeCloseTo(13.5633, 3);
  });

  it('crosses idle gaps of seconds, and a bus far slower than the analyzer', () => {
    expect(infer({ rateHz: 24e6, tickNs: 1, idleNs: 3e9 }).ns).toBe(1e9 / 24e6);
    expect(infer({ rateHz: 500e6, tickNs: 0, halfSamples: 2500.37 }).ns).toBe(2);
  });

  it('takes no notice of repeated times, or of first and last rows off the grid', () => {
    const inner = [...sampledTimes({ rateHz: 50e6, tickNs: 1 })].flatMap((time) => [time, time]);
    expect(findResolution(Float64Array.of(3, 3, ...inner, inner.at(-1) + 7), analyzer(1)).ns).toBe(20);
  });

  it('allows for ties rounded to even', () => {
    const exact = sampledTimes({ rateHz: 400e6, tickNs: 0.5 });
    expect(
      findResolution(
        exact.map((t) => (t % 1 ? 2 * Math.round(t / 2) : t)),
        analyzer(1),
      ).ns,
    ).toBe(2.5);
  });

  it('heeds a late row that shows a finer grid', () => {
    const times = Float64Array.from({ length: 50_000 }, (_, i) => i * 50 + (i === 40_000 ? 10 : 0));
    expect(findResolution(times, analyzer(1)).ns).toBe(10);
  });

  it('falls back to the tick where there is no grid, or no times', () => {
    let time = 0;
    const times = Float64Array.from({ length: 2000 }, (_, i) => {
      time += 20 + 30 * Math.sin(i * i) ** 2;
      return Math.round(time * 10) / 10;
    });
    expect(findResolution(times, analyzer(0.1)).ns).toBe(0.1);
    expect(findResolution(new Float64Array(0), analyzer(1)).ns).toBe(1);
    expect(findResolution(Float64Array.of(5, 5), analyzer(1)).ns).toBe(1);
  });

  it('never has less doubt than the true period', () => {
    const capture = fc.record({
      rateHz: fc.oneof(
        fc.integer({ min: 1e6, max: 480e6 }),
        fc.integer({ min: 1, max: 830 }).map((n) => n * 1e6),
      ),
      tickNs: fc.constantFrom(0, 0.001, 0.1, 1),
      halfSamples: fc.integer({ min: 100, max: 8300 }).map((n) => n / 100),
      offsetNs: fc.integer({ min: -1e9, max: 1e9 }).map((n) => n / 7),
      idleNs: fc.constantFrom(0, 777, 1e6, 1e9),
      rows: fc.constantFrom(20, 300, 3000),
    });
    const property = fc.property(capture, (options) => {
      // Twenty rows can't tell 7.04 ns from 7 ns, hence the tenth of a tick.
      expect(infer(options).doubtNs).toBeGreaterThan((0.999 * 1e9) / options.rateHz - options.tickNs / 10);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });
});
