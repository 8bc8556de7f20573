import type { DelayEstimate } from '../report.js';
import { BATCH_EDGES, Batches } from './delay-batches.js';
import { biasBound, MOST_BIAS, SLACK_SAMPLES } from './phase-spread.js';

/** The first clocks with a transition that are kept; more would hardly narrow the interval. */
const CAPACITY = 65536;
/** The longest distance, in clocks, within a burst of eight. */
const MOST_LAG = 7;
const LEAST_PAIRS = 200;
/** Chi-squared with seven degrees of freedom exceeds this once in ten thousand times. */
const CHANCE_SCATTER = 30;

const mean = (values: number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;

/**
 * The mean delay where the clock comes in bursts too short to show their own period, as from a controller that
 * pauses after each byte. The period is then the mean over all bursts. It is measured at each distance of up to seven
 * clocks, because a clock locked at p/q gives exactly p/q at distance q, whatever phase its bursts start in.
 */
export class DelayBursts {
  private readonly fallsNs = new Float64Array(CAPACITY);
  /** Numbered on through the frames, each of which starts on a multiple of 8 and out of reach of the last. */
  private readonly clocks = new Float64Array(CAPACITY);
  private readonly edges = new Uint32Array(CAPACITY);
  private readonly sumsNs = new Float64Array(CAPACITY);
  private count = 0;
  private frameStart = 0;
  /** Which clocks of each eight have launched an edge, a bit for each. */
  private places = 0;

  constructor(private readonly samplePeriodNs: number) {}

  add(fallNs: number, clock: number, delayNs: number): void {
    if (this.count === CAPACITY) return;
    if (this.count === 0 || this.clocks[this.count - 1] !== this.frameStart + clock) {
      this.fallsNs[this.count] = fallNs;
      this.clocks[this.count++] = this.frameStart + clock;
      this.places |= 1 << (clock & 7);
    }
    this.edges[this.count - 1]++;
    this.sumsNs[this.count - 1] += delayNs;
  }

  endFrame(): void {
    if (this.count > 0) this.frameStart = 8 * Math.ceil(this.clocks[this.count - 1] / 8 + 1);
  }

  estimate(): DelayEstimate | null {
    if (this.places !== 0xff) return null;
    const period = mean(this.commonClocks().map(({ samples }) => samples));
    const { pairs, sums, steady } = this.pairUp(period);
    let low = Number.POSITIVE_INFINITY;
    let high = 0;
    for (let lag = 1; lag <= MOST_LAG; lag++) {
      if (pairs[lag] < LEAST_PAIRS) return null;
      // Three standard errors of a count that takes two neighbouring values.
      const doubt = 1.5 / Math.sqrt(pairs[lag]);
      low = Math.min(low, (sums[lag] / pairs[lag] - doubt) / lag);
      high = Math.max(high, (sums[lag] / pairs[lag] + doubt) / lag);
    }
    const bias = biasBound(low, high, pairs[1]);
    return bias <= MOST_BIAS ? this.batchesOf(steady).estimate(bias * this.samplePeriodNs) : null;
  }

  /**
   * A locked clock that pauses for about a sample between words looks like one that slips. But a slip can fall on any
   * clock of a byte, and a pause makes one of the eight stand out.
   */
  hidesPauses(): boolean {
    const clocks = this.commonClocks();
    const period = mean(clocks.map(({ samples }) => samples));
    const scatters = Array.from({ length: 8 }, (_, at) => {
      const lengths = clocks.filter(({ place }) => place === at).map(({ samples }) => samples);
      return lengths.length > 0 ? lengths.length * (mean(lengths) - period) ** 2 : 0;
    });
    const total = 8 * mean(scatters);
    const variance = mean(clocks.map(({ samples }) => (samples - period) ** 2));
    return total > CHANCE_SCATTER * variance && Math.max(...scatters) > total / 2;
  }

  private samplesBetween(from: number, to: number): number {
    return Math.round((this.fallsNs[to] - this.fallsNs[from]) / this.samplePeriodNs);
  }

  /** The single clocks of about the median length, each with its length in samples and its place among eight. */
  private commonClocks(): { samples: number; place: number }[] {
    const singles = [];
    for (let i = 1; i < this.count; i++) {
      if (this.clocks[i] - this.clocks[i - 1] !== 1) continue;
      singles.push({ samples: this.samplesBetween(i - 1, i), place: this.clocks[i] % 8 });
    }
    const median = Float64Array.from(singles, ({ samples }) => samples).sort()[singles.length >> 1];
    return singles.filter(({ samples }) => Math.abs(samples - median) <= 1);
  }

  /** By distance in clocks, the pairs of edges with no pause between them and their summed distance in samples. */
  private pairUp(period: number) {
    const { clocks } = this;
    const pairs = new Float64Array(MOST_LAG + 1);
    const sums = new Float64Array(MOST_LAG + 1);
    const steady = new Uint8Array(this.count);
    for (let from = 0; from < this.count; from++) {
      for (let to = from + 1; to < this.count; to++) {
        const lag = clocks[to] - clocks[from];
        const samples = this.samplesBetween(from, to);
        if (lag < 1 || lag > MOST_LAG || !(Math.abs(samples - lag * period) <= SLACK_SAMPLES)) break;
        pairs[lag]++;
        sums[lag] += samples;
        steady[from] = steady[to] = 1;
      }
    }
    return { pairs, sums, steady };
  }

  private batchesOf(steady: Uint8Array): Batches {
    const batches = new Batches();
    let edges = 0;
    let sumNs = 0;
    for (let i = 0; i < this.count; i++) {
      if (!steady[i]) continue;
      edges += this.edges[i];
      sumNs += this.sumsNs[i];
      if (edges < BATCH_EDGES) continue;
      batches.add(edges, sumNs);
      edges = 0;
      sumNs = 0;
    }
    return batches;
  }
}
