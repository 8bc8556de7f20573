import { Peaks } from './peaks.js';

/** What is measured of each edge, in ns. */
export enum Shape {
  /** From its first mark to the threshold, and on to its second. The marks are at 30% and 70%. */
  lead,
  tail,
  /** How much earlier, and later, than on the line between two samples the true crossing can be. */
  early,
  late,
  /** The deviation that noise gives its time. */
  jitter,
  /** `lead` and `tail` together, negated, so that its peak is the sharpest edge. */
  sharpness,
}
export const SHAPE_WIDTH = 6;

/** The falling side and the rising one, or the low and the high. */
const pair = (width?: number): readonly [Peaks, Peaks] => [new Peaks(width), new Peaks(width)];

/** What one line did besides switching. Volts are true ones, and are signed so that larger is worse. */
export class LineLog {
  /** The shapes of its falling and rising edges, a few to a bin. */
  readonly edges = pair(SHAPE_WIDTH);
  /** The same for each edge that was too slow to have been driven. */
  readonly releases = pair(SHAPE_WIDTH);
  /** How far it came back from low, and from high, without making an edge. */
  readonly dips = pair();
  /** How far it went under its low and over its high: at the peak, and for all of `TRANSIENT_NS`. */
  readonly spikes = pair();
  readonly swells = pair();
  private readonly all = [this.edges, this.releases, this.dips, this.spikes, this.swells].flat();

  forget(beforeNs: number): void {
    for (const peaks of this.all) peaks.forget(beforeNs);
  }
}
