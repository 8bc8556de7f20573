import { formatQuantity, formatSampleRate } from '../../units.js';
import type { FrameEdges } from '../frame-edges.js';
import { allPulses, briefPulses } from './undersampling.js';

/** With two samples in its narrowest pulse a clock loses none, and its bits are read with room to spare. */
const SAMPLES_A_PULSE = 2;
/** Less than this would leave the same samples in most bits. */
const LEAST_GAIN = 1.5;
/** The frames of one stretch are pooled until they have this many lane pulses. */
const POOLED_PULSES = 2048;
/** Longer periods, in samples, are pauses, or belong to a clock that is all but in step with the samples. */
const LONGEST_PERIOD = 31;
/** From this many periods a sample on, a clock's alias is too slow to stand out among the lanes. */
const LEAST_UNSEEN = 5 / 6;

interface Estimate {
  /** Clock periods in one sample. */
  clocksASample: number;
  /** The lanes change as fast as samples can show, so the clock may be any faster. */
  atLeast: boolean;
  /** The narrower half's share of a period, where pulses were missed for being narrow. */
  duty: number;
  /** The sample rate that is needed, as a multiple of the capture's. */
  factor: number;
}

/** Up to two significant digits. */
function roundUp(value: number): number {
  const step = 10 ** (Math.floor(Math.log10(value)) - 1);
  return Math.ceil(value / step - 0.1) * step;
}

/**
 * Works out the real clock rate from doubtful frames, and from it the sample rate that is needed.
 *
 * A clock that seems to have f periods a sample may really have f, 1 - f, 1 + f or more. The lanes tell which: bits of
 * s samples, from 1 to 2, make (2 - s) / 2 of a busy lane's pulses one sample long, and none if s is more.
 */
export class NeededRate {
  private worst: Estimate | null = null;
  private pool = emptyPool();

  constructor(private readonly sampleNs: number) {}

  add(edges: FrameEdges, doubleRate: boolean, lost: boolean): void {
    const { pool, sampleNs } = this;
    const { timesNs, rises, falls, clocks } = edges;
    const samples = (from: number, to: number) => Math.round((timesNs[to] - timesNs[from]) / sampleNs);
    pool.frames++;
    pool.lost ||= lost;
    pool.pulses += allPulses(edges, sampleNs);
    pool.briefPulses += briefPulses(edges, 1.5 * sampleNs, sampleNs);
    if (doubleRate) pool.doubleRateFrames++;
    for (let clock = 1; clock < clocks; clock++) {
      const period = samples(rises[clock - 1], rises[clock]);
      if (period > LONGEST_PERIOD) continue;
      pool.periods[period]++;
      pool.highSamples[period] += samples(rises[clock - 1], falls[clock - 1]);
    }
    if (this.pool.pulses >= POOLED_PULSES) this.endStretch();
  }

  endStretch(): void {
    this.worst = this.highest();
    this.pool = emptyPool();
  }

  /** What the clock really does, and the advice, as a sentence each. */
  describe(): { clock: string; advice: string } {
    const rateHz = 1e9 / this.sampleNs;
    const { clocksASample, atLeast, duty, factor } = this.highest() ?? estimate(emptyPool());
    const megahertz = formatQuantity(Number(((clocksASample * rateHz) / 1e6).toPrecision(2)), 'MHz');
    const pulses = duty < 0.45 ? `, with pulses of only ${Math.round(100 * duty)}% of its period` : '';
    return {
      clock: `CLK runs at ${atLeast ? `${megahertz} or more` : `about ${megahertz}`} there${pulses}.`,
      advice: `Capture at ${formatSampleRate(roundUp(factor * rateHz))} or more, not ${formatSampleRate(rateHz)}, or slow the clock down.`,
    };
  }

  private highest(): Estimate | null {
    const latest = this.pool.frames > 0 ? estimate(this.pool) : null;
    return latest && latest.factor > (this.worst?.factor ?? 0) ? latest : this.worst;
  }
}

function emptyPool() {
  return {
    frames: 0,
    doubleRateFrames: 0,
    /** Some frame surely lost clocks. */
    lost: false,
    /** By their length in samples: how many clock periods there were, and the samples that they were high for. */
    periods: new Float64Array(LONGEST_PERIOD + 1),
    highSamples: new Float64Array(LONGEST_PERIOD + 1),
    /** The lanes' pulses, and those of one sample. */
    pulses: 0,
    briefPulses: 0,
  };
}

type Pool = ReturnType<typeof emptyPool>;

/** The clock as it looks, and the share of its periods that keep to that. Null if too little of it shows. */
function seenClock({
  periods,
  highSamples,
  frames,
}: Pool): { clocksASample: number; duty: number; steady: number } | null {
  const sum = (values: Float64Array, from = 0, to = LONGEST_PERIOD) =>
    values.subarray(from, to + 1).reduce((total, value) => total + value, 0);
  const count = sum(periods);
  if (count < frames) return null;
  const samples = periods.map((times, period) => times * period);
  const shortest = periods.findIndex((times) => times >= count / LONGEST_PERIOD);
  // A steady clock has periods of two lengths, and a missed pulse makes one of twice that.
  const high = sum(highSamples, shortest, 2 * shortest + 2) / sum(samples, shortest, 2 * shortest + 2);
  const clocksASample = sum(periods, shortest, shortest + 1) / sum(samples, shortest, shortest + 1);
  return { clocksASample, duty: Math.min(high, 1 - high), steady: sum(periods, shortest, shortest + 1) / count };
}

function estimate(pool: Pool): Estimate {
  // Now and then a garbled opcode is that of a double-rate command.
  const beatsPerClock = pool.doubleRateFrames > Math.max(pool.frames / 2, 1) ? 2 : 1;
  const rated = (clocksASample: number, duty: number, atLeast = false) => {
    const factor = Math.max((SAMPLES_A_PULSE * beatsPerClock * clocksASample) / duty, LEAST_GAIN);
    return { clocksASample, duty, atLeast, factor };
  };
  const clock = seenClock(pool);
  const seen = clock?.clocksASample ?? 0;
  const brief = pool.briefPulses / Math.max(pool.pulses, 1);
  // The share of brief pulses under a clock of 1 - seen. From one period a sample on, it stays at a half.
  const expected = 1 - 0.5 / (1 - seen);
  if (clock && (beatsPerClock === 2 || (!pool.lost && brief < expected / 2))) return rated(seen, 0.5);
  if (brief < Math.max(expected / 4, 0.01)) {
    // A clock that hardly shows, beside bits of two samples, is in step with every second sample.
    return clock && seen > 1 / 6 ? rated(seen, clock.duty) : rated(0.5, 0.5);
  }
  // An alias is as steady as its clock. What isn't may be a data line, taken for a clock that doesn't show at all.
  if (clock && clock.steady < 0.65 && brief > 0.12) return { ...rated(1, 0.5, true), clocksASample: LEAST_UNSEEN };
  if (expected > 0.4) return rated(1 - seen, 0.5, true);
  const slack = 1.5 / Math.sqrt(pool.pulses);
  return brief > Math.max((expected + 0.5) / 2, expected + slack) ? rated(1 + seen, 0.5, true) : rated(1 - seen, 0.5);
}
