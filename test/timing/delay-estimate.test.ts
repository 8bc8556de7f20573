import { describe, expect, it } from 'vitest';
import { DelayEstimator } from '../../src/timing/delay-estimate.js';

const SAMPLE_NS = 10;

/** Samples a chip's output at 100 MS/s. `moves` says on which clocks the line changes; by default on half. */
function estimate({ clockMHz, delayNs = 4, frames = 40, clocks = 2048, seed = 1, jitterNs = 0, ...rest }) {
  let state = seed * 7919;
  const random = () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  const { moves = () => random() < 0.5, pauseNs = () => 0, gapClocks = () => 20 + Math.floor(random() * 50) } = rest;
  const sample = (ns) => Math.ceil(ns / SAMPLE_NS) * SAMPLE_NS;
  const estimator = new DelayEstimator(SAMPLE_NS);
  const periodNs = 1000 / clockMHz;
  let nowNs = random() * 1000;
  for (let frame = 0; frame < frames; frame++) {
    for (let clock = 32; clock < 32 + clocks; clock++) {
      nowNs += periodNs + pauseNs(clock);
      const fallNs = nowNs + (random() - 0.5) * jitterNs;
      if (moves(clock)) estimator.add(sample(fallNs), clock, sample(fallNs + delayNs) - sample(fallNs));
    }
    estimator.endFrame();
    nowNs += gapClocks() * periodNs;
  }
  return estimator.estimate();
}
const covers = (result, ns) => result.low_ns <= ns && ns <= result.high_ns;

describe('spread phases', () => {
  it.each([7.3728, 14.7456, 23.7, 27, 33, 41.3])('recover 4.0 ns at %d MHz', (clockMHz) => {
    const result = estimate({ clockMHz });
    expect(Math.abs(result.mean_ns - 4)).toBeLessThan(0.5);
    expect(covers(result, 4)).toBe(true);
    expect(result.high_ns - result.low_ns).toBeLessThan(2);
  });

  it('recover a delay that skew made negative, and one over a sample', () => {
    for (const delayNs of [-1.5, 12.5]) expect(estimate({ clockMHz: 23.7, delayNs }).mean_ns).toBeCloseTo(delayNs, 0);
  });

  it('are found in short frames, and in a clock that slips slowly past a lock', () => {
    expect(estimate({ clockMHz: 23.7, clocks: 64, frames: 500 }).mean_ns).toBeCloseTo(4, 0);
    expect(estimate({ clockMHz: 25.0025, clocks: 32768, frames: 3 }).mean_ns).toBeCloseTo(4, 0);
  });

  it('are found where the controller pauses after each byte', () => {
    const result = estimate({ clockMHz: 8.125, clocks: 64, frames: 1000, pauseNs: (clock) => (clock % 8 ? 0 : 30.8) });
    expect(Math.abs(result.mean_ns - 4)).toBeLessThan(0.5);
    expect(covers(result, 4)).toBe(true);
  });

  it('give an interval that covers the truth at least 95 times in 100', () => {
    const results = Array.from({ length: 400 }, (_, i) => {
      const delayNs = 1 + (i % 17) / 2;
      const clockMHz = i % 2 ? 8 + i * 0.1 : [10, 20, 25, 40][(i / 2) % 4] * (1 + i * 1e-5);
      const shape = i % 3 ? { clocks: 2048, frames: 4 } : { clocks: 128, frames: 60, gapClocks: () => 72 };
      const result = estimate({ clockMHz, delayNs, seed: i + 1, jitterNs: (i % 5) / 4, ...shape });
      return result && covers(result, delayNs);
    }).filter((covered) => covered !== null);
    expect(results.length).toBeGreaterThan(200);
    expect(results.filter(Boolean).length / results.length).toBeGreaterThanOrEqual(0.95);
  });
});

describe('no estimate', () => {
  it.each([10, 12.5, 20, 24, 25, 30, 100 / 3, 40])(
    'from a clock locked at %d MHz, with jitter or without',
    (clockMHz) => {
      for (let seed = 1; seed <= 10; seed++) {
        expect(estimate({ clockMHz, seed, frames: 8, jitterNs: seed % 2 ? 0 : 2 })).toBeNull();
      }
    },
  );

  it('from a clock too near a lock to slip within a frame', () => {
    expect(estimate({ clockMHz: 25.0002 })).toBeNull();
  });

  it.each([8, 32, 64])('from a locked clock that pauses every %d clocks', (every) => {
    for (const ns of [10, 20, 40, 130]) {
      expect(estimate({ clockMHz: 25, pauseNs: (clock) => (clock % every ? 0 : ns) })).toBeNull();
    }
    for (const clockMHz of [10, 20, 25, 30, 40]) {
      for (const clocks of [0.5, 1, 1.5, 2]) {
        const pauseNs = (clock) => (clock % every ? 0 : (clocks * 1000) / clockMHz);
        expect(estimate({ clockMHz, frames: 10, pauseNs }), `${clockMHz} MHz, ${clocks} clocks`).toBeNull();
      }
    }
  });

  it('from a repeated byte whose few moving clocks are locked', () => {
    const clockMHz = 1000 / 41.875;
    expect(estimate({ clockMHz })).not.toBeNull();
    expect(estimate({ clockMHz, moves: (clock) => clock % 8 < 2 })).toBeNull();
  });

  it('from too few edges', () => {
    expect(estimate({ clockMHz: 23.7, frames: 1, clocks: 1000 })).toBeNull();
    expect(new DelayEstimator(SAMPLE_NS).estimate()).toBeNull();
  });
});
