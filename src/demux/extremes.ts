/** The intervals that edges show, each under its usual datasheet symbol. */
export enum M {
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

export type Measure = keyof typeof M;
export const MEASURES = Object.keys(M).filter((key): key is Measure => key.startsWith('t'));

/** The worst value of each interval in one frame. */
export class Extremes {
  /** Bit n is set where measure n has a value. */
  seen = 0;
  readonly valuesNs = new Float64Array(MEASURES.length);
  readonly startsNs = new Float64Array(MEASURES.length);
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

  has(measure: number): boolean {
    return (this.seen & (1 << measure)) !== 0;
  }

  drop(first: number, second: number): void {
    this.seen &= ~((1 << first) | (1 << second));
  }

  /** Keeps the shortest. A value that isn't finite is no measurement. */
  least(measure: number, valueNs: number, startNs: number): void {
    if (!this.has(measure) || valueNs < this.valuesNs[measure]) this.set(measure, valueNs, startNs);
  }

  /** Keeps the longest. */
  most(measure: number, valueNs: number, startNs: number): void {
    if (!this.has(measure) || valueNs > this.valuesNs[measure]) this.set(measure, valueNs, startNs);
  }

  private set(measure: number, valueNs: number, startNs: number): void {
    if (!Number.isFinite(valueNs)) return;
    this.seen |= 1 << measure;
    this.valuesNs[measure] = valueNs;
    this.startsNs[measure] = startNs;
  }
}
