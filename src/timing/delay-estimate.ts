import type { DelayEstimate } from '../report.js';
import { BATCH_EDGES, Batches } from './delay-batches.js';
import { DelayBursts } from './delay-bursts.js';
import { biasBound, MOST_BIAS, SLACK_SAMPLES } from './phase-spread.js';

/** Where runs with a smaller share of the edges seem spread, they are the lucky few of a locked clock. */
const LEAST_SHARE = 1 / 3;

/**
 * The mean output delay, finer than a sample. A sampled delay is right on average only if the clock's edges fall
 * evenly between samples, so edges are taken in runs of steady clock, and a run counts only if its period shows that.
 * Where the runs are too short for it, they are pooled.
 */
export class DelayEstimator {
  private readonly accepted = new Batches();
  /** The sum of each accepted edge's bias bound, in samples. */
  private bias = 0;
  private allEdges = 0;

  private readonly bursts: DelayBursts;

  private readonly run = new Batches();
  private batchEdges = 0;
  private batchSumNs = 0;
  private firstNs = 0;
  private firstClock = -1;
  private lastNs = 0;
  private lastClock = 0;
  /** Which clocks of each eight have launched an edge in this run, a bit for each. */
  private places = 0;
  /** The bounds of this run's clock period, in samples. */
  private low = 0;
  private high = 0;

  constructor(private readonly samplePeriodNs: number) {
    this.bursts = new DelayBursts(samplePeriodNs);
  }

  /** A chip output's transition, `delayNs` after the falling edge of clock number `clock` of its frame. */
  add(fallNs: number, clock: number, delayNs: number): void {
    this.bursts.add(fallNs, clock, delayNs);
    if (this.firstClock < 0 || (clock !== this.lastClock && !this.keepsPace(fallNs, clock))) {
      this.endRun();
      this.firstNs = fallNs;
      this.firstClock = clock;
      this.low = 0;
      this.high = Number.POSITIVE_INFINITY;
    } else if (this.batchEdges >= BATCH_EDGES && clock !== this.lastClock) this.endBatch();
    this.lastNs = fallNs;
    this.lastClock = clock;
    this.places |= 1 << (clock & 7);
    this.batchEdges++;
    this.batchSumNs += delayNs;
  }

  endFrame(): void {
    this.endRun();
    this.bursts.endFrame();
  }

  /** Over the frames that have ended; null where too few edges are shown to be spread. */
  estimate(): DelayEstimate | null {
    if (this.bursts.hidesPauses()) return null;
    const { edges } = this.accepted;
    const isTypical = edges >= this.allEdges * LEAST_SHARE;
    return (isTypical && this.accepted.estimate((this.bias / edges) * this.samplePeriodNs)) || this.bursts.estimate();
  }

  /** Narrows the period by this edge, unless the clock has paused or changed its rate. */
  private keepsPace(fallNs: number, clock: number): boolean {
    const step = clock - this.lastClock;
    if (step < 0) return false;
    const clocks = clock - this.firstClock;
    const sinceFirst = Math.round((fallNs - this.firstNs) / this.samplePeriodNs);
    const sinceLast = Math.round((fallNs - this.lastNs) / this.samplePeriodNs);
    const low = Math.max(this.low, (sinceFirst - SLACK_SAMPLES) / clocks, (sinceLast - SLACK_SAMPLES) / step);
    const high = Math.min(this.high, (sinceFirst + SLACK_SAMPLES) / clocks, (sinceLast + SLACK_SAMPLES) / step);
    if (low > high) return false;
    this.low = low;
    this.high = high;
    return true;
  }

  private endRun(): void {
    if (this.firstClock < 0) return;
    this.endBatch();
    const bias = this.lastClock > this.firstClock ? this.runBias() : 1;
    if (bias <= MOST_BIAS) {
      this.accepted.merge(this.run);
      this.bias += bias * this.run.edges;
    }
    this.allEdges += this.run.edges;
    this.run.clear();
    this.firstClock = -1;
    this.places = 0;
  }

  private endBatch(): void {
    this.run.add(this.batchEdges, this.batchSumNs);
    this.batchEdges = 0;
    this.batchSumNs = 0;
  }

  private runBias(): number {
    const clocks = this.lastClock - this.firstClock;
    // A repeated byte, such as a status, moves the line on the same few clocks, whose phases alone then count.
    const stride = this.places === 0xff ? 1 : 8;
    return biasBound(stride * this.low, stride * this.high, clocks / stride);
  }
}
