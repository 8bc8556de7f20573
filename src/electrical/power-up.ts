import { LEAST, MOST, type SupplyTrace } from '../analog/supply-trace.js';
import type { Measurement } from '../timing/doubt.js';

/** Under these shares of its least supply a chip is surely reset, and a record that begins there shows a power-up. */
const OFF = 0.37;
const RISING = 0.6;
/** A reading is the mean of about this many samples. */
const READING_SAMPLES = 8;

/** Finds when the supply came up, which the chip's first waits run from. */
export class PowerUp {
  /** Counts the power-ups. */
  round = 0;
  /** When the supply last was off; an estimate for a record that begins on the ramp. */
  private offNs = Number.NaN;
  /** When it reached the chip's least: at the soonest, as measured, and at the latest. */
  private readonly reachedNs = [Number.NaN, Number.NaN, Number.NaN];
  private isRising = false;
  private last = { toNs: Number.NEGATIVE_INFINITY, volts: Number.NaN };
  private first = { atNs: 0, volts: 0 };

  constructor(
    private readonly trace: SupplyTrace,
    private readonly sampleNs: number,
  ) {}

  /** Reads the supply up to this time, and on to the top of a ramp that is under way. */
  follow(untilNs: number, leastVolts: number, tolerance: number): void {
    const { bins } = this.trace;
    const { reachedNs } = this;
    for (let bin = bins.find(this.last.toNs); bin < bins.count; bin++) {
      const [fromNs, toNs] = [bins.fromNs(bin), bins.toNs(bin)];
      if (toNs <= this.last.toNs) continue;
      if (fromNs > untilNs && !(this.isRising && Number.isNaN(reachedNs[1]))) return;
      const [least, most] = [-bins.value(bin, LEAST), bins.value(bin, MOST)];
      const isFirst = Number.isNaN(this.last.volts);
      if (isFirst) this.first = { atNs: fromNs, volts: least };
      if (least < leastVolts * (isFirst ? RISING : OFF)) {
        if (!this.isRising) this.round++;
        this.isRising = true;
        this.offNs = least < leastVolts * OFF ? (most < leastVolts * OFF ? toNs : fromNs) : Number.NaN;
        reachedNs.fill(Number.NaN);
      }
      for (let which = 0; which < 3 && this.isRising; which++) {
        const level = leastVolts + (which - 1) * tolerance;
        if (!Number.isNaN(reachedNs[which]) || most < level) continue;
        const gapNs = fromNs - this.last.toNs;
        const share = least < level ? which / 2 : (level - least) / (least - this.last.volts);
        const lengthNs = least < level ? toNs - fromNs : gapNs;
        reachedNs[which] = fromNs + (share || 0) * lengthNs + (which - 1) * READING_SAMPLES * this.sampleNs;
      }
      this.isRising &&= Number.isNaN(reachedNs[2]);
      if (Number.isNaN(this.offNs) && this.round === 1 && !Number.isNaN(reachedNs[1])) {
        const { atNs, volts } = this.first;
        this.offNs = atNs - ((reachedNs[1] - atNs) * volts) / (leastVolts - volts);
      }
      this.last = { toNs, volts: most };
    }
  }

  /**
   * The time since the supply reached the chip's least; null if no power-up was seen. Some chips count from a lower
   * level, which `mayStartSooner` allows for.
   */
  until(timeNs: number, mayStartSooner: boolean): Measurement | null {
    const [soonestNs, reachedNs, latestNs] = this.reachedNs;
    if (Number.isNaN(reachedNs)) return null;
    return {
      value: timeNs - reachedNs,
      low: Number.isNaN(latestNs) ? Number.NEGATIVE_INFINITY : timeNs - latestNs,
      high: timeNs - (mayStartSooner ? Math.min(this.offNs, soonestNs) : soonestNs),
      startNs: Math.min(reachedNs, timeNs),
      endNs: Math.max(reachedNs, timeNs),
    };
  }
}
