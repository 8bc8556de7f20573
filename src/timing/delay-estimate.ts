import type { DelayEstimate } from '../report.js';

/** Neighbouring edges are correlated, so the scatter is taken between batches of this many. */
const BATCH_EDGES = 64;
const LEAST_EDGES = 1000;
const LEAST_BATCHES = 16;
/** How far, in samples, a steady clock's edge can be from where it is due: one for sampling, and some jitter. */
const SLACK_SAMPLES = 1.25;
/** A run counts only if uneven phases can move its mean by no more than this part of a sample. */
const MOST_BIAS = 0.12;
/** Locks at fractions with a larger denominator leave a bias below its inverse. */
const MOST_ORDER = 100;

/** The sums over batches that give a mean and its variance. */
class Batches {
  count = 0;
  edges = 0;
  sum = 0;
  private edgesSquared = 0;
  private product = 0;
  private sumSquared = 0;

  add(edges: number, sum: number): void {
    this.count++;
    this.edges += edges;
    this.sum += sum;
    this.edgesSquared += edges * edges;
    this.product += edges * sum;
    this.sumSquared += sum * sum;
  }

  merge(other: Batches): void {
    this.count += other.count;
    this.edges += other.edges;
    this.sum += other.sum;
    this.edgesSquared += other.edgesSquared;
    this.product += other.product;
    this.sumSquared += other.sumSquared;
  }

  clear(): void {
    this.count = this.edges = this.sum = this.edgesSquared = this.product = this.sumSquared = 0;
  }

  /** Of the mean, at 95%. The factor is Student's t to within 1% from 16 batches on. */
  halfWidth(): number {
    const mean = this.sum / this.edges;
    const scatter = Math.max(0, this.sumSquared - 2 * mean * this.product + mean * mean * this.edgesSquared);
    return ((1.96 + 2.6 / (this.count - 1)) * Math.sqrt((scatter * this.count) / (this.count - 1))) / this.edges;
  }
}

/**
 * How far, in samples, the mean over `clocks` clocks can be off, with a period of `low` to `high` samples. Near a
 * fraction p/q the phases form a comb of q teeth, which leaves up to 1/q; each time that the comb slips by a tooth
 * the error cancels, and an unfinished slip leaves at most a quarter of a whole one's.
 */
function biasBound(low: number, high: number, clocks: number): number {
  let squares = MOST_ORDER ** -2;
  for (let q = 1; q <= MOST_ORDER; q++) {
    const below = Math.floor(q * low);
    const slips = clocks * Math.max(0, Math.min(q * low - below, below + 1 - q * high));
    squares += (Math.min(1, 0.25 / slips) / q) ** 2;
    if (slips <= 0.25) break;
  }
  return Math.sqrt(squares);
}

/**
 * The mean output delay, finer than a sample. A sampled delay is right on average only if the clock's edges fall
 * evenly between samples, so edges are taken in runs of steady clock, and a run counts only if its period shows that.
 */
export class DelayEstimator {
  private readonly accepted = new Batches();
  /** The sum of each accepted edge's bias bound, in samples. */
  private bias = 0;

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
  /** The same over all recent runs that agree, which pins down the period where frames are short. */
  private sharedLow = 0;
  private sharedHigh = Number.POSITIVE_INFINITY;

  constructor(private readonly samplePeriodNs: number) {}

  /** A chip output's transition, `delayNs` after the falling edge of clock number `clock` of its frame. */
  add(fallNs: number, clock: number, delayNs: number): void {
    if (this.firstClock < 0 || (clock !== this.lastClock && !this.keepsPace(fallNs, clock))) {
      this.endFrame();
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
    if (this.firstClock < 0) return;
    this.endBatch();
    const bias = this.lastClock > this.firstClock ? this.runBias() : 1;
    if (bias <= MOST_BIAS) {
      this.accepted.merge(this.run);
      this.bias += bias * this.run.edges;
    }
    this.run.clear();
    this.firstClock = -1;
    this.places = 0;
  }

  /** Over the frames that have ended; null where too few edges are shown to be spread. */
  estimate(): DelayEstimate | null {
    const { count, edges, sum } = this.accepted;
    if (edges < LEAST_EDGES || count < LEAST_BATCHES) return null;
    const meanNs = sum / edges;
    const halfNs = this.accepted.halfWidth() + (this.bias / edges) * this.samplePeriodNs;
    const toPs = (ns: number): number => Math.round(ns * 1000) / 1000;
    return { mean_ns: toPs(meanNs), low_ns: toPs(meanNs - halfNs), high_ns: toPs(meanNs + halfNs), edges };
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

  private endBatch(): void {
    this.run.add(this.batchEdges, this.batchSumNs);
    this.batchEdges = 0;
    this.batchSumNs = 0;
  }

  private runBias(): number {
    const agrees = this.low <= this.sharedHigh && this.high >= this.sharedLow;
    const low = agrees ? Math.max(this.low, this.sharedLow) : this.low;
    const high = agrees ? Math.min(this.high, this.sharedHigh) : this.high;
    this.sharedLow = low;
    this.sharedHigh = high;
    const clocks = this.lastClock - this.firstClock;
    // A repeated byte, such as a status, moves the line on the same few clocks, whose phases alone then count.
    const stride = this.places === 0xff ? 1 : 8;
    return biasBound(stride * low, stride * high, clocks / stride);
  }
}
