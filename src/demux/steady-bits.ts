import { CLK, LANES, type Sampling } from './bus.js';
import { type FrameEdges, UNTIMED } from './frame-edges.js';
import { Interval, type WorstIntervals } from './intervals.js';
import { COARSE_SAMPLES, earlyNsOf } from './launch-ties.js';

/** The mean delay owes less than a rounding error to changes before the last so many. */
export const REMEMBERED = 400;

/**
 * Finds how far a read is steady: each change of the chip's lanes is the only one of its bit, at a delay that the frame
 * has shown before and that can only belong to the falling edge just before it. Most of a long read is, and its bits are
 * then simply the levels before each falling edge.
 */
export class SteadyBits {
  /** The delays of the changes in the steady beats. */
  delaysNs = new Float64Array(0);
  count = 0;
  private launches = new Int32Array(0);
  /** The delays that count as steady. */
  leastNs = 0;
  mostNs = 0;

  constructor(
    private readonly sampling: Sampling,
    private readonly intervals: WorstIntervals,
  ) {}

  /** Narrows the delays seen so far to those that lie between the boundaries of `ChipBits`, at any of the periods. */
  allow(meanDelayNs: number, tieNs: number): void {
    const { intervals, sampling } = this;
    const { valuesNs } = intervals;
    const seenNs = (interval: Interval) => (intervals.has(interval) ? valuesNs[interval] : Number.NaN);
    const periodNs = valuesNs[Interval.tCLH] + valuesNs[Interval.tCLL];
    const finePeriodNs = Math.max(periodNs, COARSE_SAMPLES * sampling.sampleNs);
    const slowestNs = seenNs(Interval.tCLQV);
    const boundaryNs = Math.max(meanDelayNs, slowestNs) - finePeriodNs / 2;
    this.leastNs = Math.max(seenNs(Interval.tCLQX), boundaryNs, periodNs < finePeriodNs ? tieNs : 0, 0);
    this.mostNs = Math.min(slowestNs, periodNs - 0.75 * sampling.sampleNs, finePeriodNs - 1.1 * earlyNsOf(sampling));
  }

  /** The end of the steady beats from `from` on, which is before `to`. `mask` has the chip's lanes. */
  endOf(frame: FrameEdges, from: number, to: number, mask: number): number {
    const { falls } = frame;
    const stopRow = this.walk(frame, falls[from], falls[to], mask);
    // What comes early in a beat may belong to the one before, so that one isn't steady either.
    const end = Math.max(frame.fallFrom(stopRow) - 1, from);
    while (this.count > 0 && this.launches[this.count - 1] >= falls[end]) this.count--;
    return end;
  }

  /** Gives the row of the falling edge before the first change that isn't steady. */
  private walk(frame: FrameEdges, fromRow: number, toRow: number, mask: number): number {
    const { timesNs, words, laneChanges } = frame;
    if (this.launches.length < laneChanges.length) {
      this.launches = new Int32Array(laneChanges.length);
      this.delaysNs = new Float64Array(laneChanges.length);
    }
    const { delaysNs, launches, leastNs, mostNs } = this;
    const undriven = UNTIMED | (mask & ~LANES);
    let count = 0;
    let lastLaunch = 0;
    let stopRow = toRow;
    for (let at = frame.changeFrom(fromRow), row = laneChanges[at]; row < toRow; row = laneChanges[++at]) {
      const word = words[row];
      if (((word ^ words[row - 1]) & mask) === 0) continue;
      let launch = row;
      while ((words[launch - 1] & ~words[launch] & CLK) === 0) launch--;
      const delayNs = timesNs[row] - timesNs[launch];
      if (launch === lastLaunch || word & undriven || !(delayNs >= leastNs && delayNs <= mostNs)) {
        stopRow = launch;
        break;
      }
      launches[count] = lastLaunch = launch;
      delaysNs[count++] = delayNs;
    }
    this.count = count;
    return stopRow;
  }
}
