/** The intervals that edges show, each under its usual datasheet symbol. */
export enum Interval {
  tCLH,
  tCLL,
  tSLCH,
  tCHSH,
  tSHCH,
  tCHSL,
  tDVCH,
  tCHDX,
  tCLQV,
  tCLQX,
  tSHQZ,
  tHLCH,
  tCHHH,
  tHHCH,
  tCHHL,
  tHHQX,
  tHLQZ,
}

export type IntervalName = keyof typeof Interval;
export const INTERVALS = Object.keys(Interval).filter((key): key is IntervalName => key.startsWith('t'));

/** The worst value of each interval in one frame. */
export class WorstIntervals {
  /** Bit n is set where interval n has a value. */
  seen = 0;
  readonly valuesNs = new Float64Array(INTERVALS.length);
  readonly startsNs = new Float64Array(INTERVALS.length);
  /** The fastest steady run of the clock: how many periods, how long they took, and when they began. */
  runPeriods = 0;
  runNs = Number.NaN;
  runStartNs = Number.NaN;
  /** The shortest that the period of any run can really have been. */
  leastPeriodNs = Number.POSITIVE_INFINITY;
  /** As sampled: the shortest period, and the longest pulse away from the clock's idle level. */
  shortestPeriodNs = Number.POSITIVE_INFINITY;
  longestPulseNs = Number.NaN;

  clear(): void {
    this.seen = this.runPeriods = this.longestPulseNs = 0;
    this.leastPeriodNs = this.shortestPeriodNs = Number.POSITIVE_INFINITY;
  }

  /** Takes what `other` measured, but not when. */
  copyValues(other: WorstIntervals): void {
    this.valuesNs.set(other.valuesNs);
    this.seen = other.seen;
    this.runPeriods = other.runPeriods;
  }

  has(interval: Interval): boolean {
    return (this.seen & (1 << interval)) !== 0;
  }

  /** Forgets the intervals whose bits are set. */
  drop(intervals: number): void {
    this.seen &= ~intervals;
  }

  /** Keeps the shortest. A value that isn't finite is no measurement. */
  least(interval: Interval, valueNs: number, startNs: number): void {
    if (!this.has(interval) || valueNs < this.valuesNs[interval]) this.set(interval, valueNs, startNs);
  }

  /** Keeps the longest. */
  most(interval: Interval, valueNs: number, startNs: number): void {
    if (!this.has(interval) || valueNs > this.valuesNs[interval]) this.set(interval, valueNs, startNs);
  }

  private set(interval: Interval, valueNs: number, startNs: number): void {
    if (!Number.isFinite(valueNs)) return;
    this.seen |= 1 << interval;
    this.valuesNs[interval] = valueNs;
    this.startsNs[interval] = startNs;
  }
}
