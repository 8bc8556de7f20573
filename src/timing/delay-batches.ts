import type { DelayEstimate } from '../report.js';

/** Neighbouring edges are correlated, so the scatter is taken between batches of this many. */
export const BATCH_EDGES = 64;
const LEAST_EDGES = 1000;
const LEAST_BATCHES = 16;

/** The sums over batches that give a mean and its variance. */
export class Batches {
  private count = 0;
  edges = 0;
  private sum = 0;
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

  /** Null if there are too few edges. `biasNs` bounds the error that no number of edges averages out. */
  estimate(biasNs: number): DelayEstimate | null {
    const { count, edges } = this;
    if (edges < LEAST_EDGES || count < LEAST_BATCHES) return null;
    const mean = this.sum / edges;
    const scatter = Math.max(0, this.sumSquared - 2 * mean * this.product + mean * mean * this.edgesSquared);
    // Student's t for 95%, to within 1% from 16 batches on.
    const t = 1.96 + 2.6 / (count - 1);
    const half = (t * Math.sqrt((scatter * count) / (count - 1))) / edges + biasNs;
    const toPs = (ns: number): number => Math.round(ns * 1000) / 1000;
    return { mean_ns: toPs(mean), low_ns: toPs(mean - half), high_ns: toPs(mean + half), edges };
  }
}
