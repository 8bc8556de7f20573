import type { Sampling } from './bus.js';
import type { FrameEdges } from './frame-edges.js';

/** No chip is slower than this; a lane that changes later than that was launched by a later edge. */
export const LONGEST_DELAY_NS = 15;
/** The longest tCLQV of the usual parts. */
const RATED_DELAY_NS = 8;
/** A beat shorter than this many samples is coarse. */
export const COARSE_SAMPLES = 3.5;
const SKEW_NS = 2;

/** How much earlier than the clock a lane may arrive, through the probes and the sampling. */
export const earlyNsOf = ({ sampleNs }: Sampling): number => Math.max(1.5 * sampleNs, SKEW_NS);

/** So many changes tell the chip's delay well enough; beyond twice as many the oldest fade. */
const ENOUGH = 64;
/** Of a long read, only so many changes are studied at a time. */
const MOST_STUDIED = 1024;

/**
 * At two or three samples a clock, a lane may change in the very sample of a launching edge. That is either a quick
 * chip's next bit or a slow chip's last, and a mean delay can't tell which: a clock in step with the samples biases it
 * by up to a sample. But one delay reads as only two numbers of samples, so a chip that is ever seen two samples late
 * is never seen at once, and the reverse. The changes that are no ties thus settle those that are.
 */
export class LaunchTies {
  /** Ties belong to the bit before the edge. */
  late = false;
  /** The frame has ties, and nothing settles them. */
  unsettled = false;
  /** The changes that surely came in their launch's sample, in the next, and later. */
  private atOnce = 0;
  private afterOne = 0;
  private afterMore = 0;
  /** The same, as of the last frame that could be trusted. */
  private readonly trusted = { atOnce: 0, afterOne: 0, afterMore: 0 };

  constructor(private readonly sampleNs: number) {}

  /** Looks over the chip's `lanes` in beats `from` to `to - 1`. `freeBefore` says that nobody drove them before. */
  study(frame: FrameEdges, edges: Int32Array, from: number, to: number, lanes: number, freeBefore: boolean): void {
    const { sampleNs } = this;
    if (sampleNs === 0 || sampleNs >= LONGEST_DELAY_NS) return;
    const { timesNs, words, laneChanges } = frame;
    const samples = (fromRow: number, toRow: number) => Math.round((timesNs[toRow] - timesNs[fromRow]) / sampleNs);
    const last = edges[to] === frame.endRow ? to - 1 : to;
    let shortest = Number.POSITIVE_INFINITY;
    for (let beat = from; beat < Math.min(last, from + ENOUGH); beat++)
      shortest = Math.min(shortest, samples(edges[beat], edges[beat + 1]));
    const coarse = shortest < COARSE_SAMPLES;
    if (!coarse && this.atOnce + this.afterOne + this.afterMore >= ENOUGH) return;
    let ties = 0;
    let beat = from;
    const first = frame.changeFrom(edges[from]);
    const lastRow = Math.min(edges[last], frame.endRow - 1);
    for (let at = first; at < first + MOST_STUDIED && laneChanges[at] <= lastRow; at++) {
      const row = laneChanges[at];
      while (beat < last && edges[beat + 1] <= row) beat++;
      if (((words[row] ^ words[row - 1]) & lanes) === 0 || (beat === from && !freeBefore)) continue;
      const delay = samples(edges[beat], row);
      if (delay === 0) {
        const before = beat === from ? Number.POSITIVE_INFINITY : samples(edges[beat - 1], row);
        if (before > shortest || (before - 1) * sampleNs >= LONGEST_DELAY_NS) this.atOnce++;
        else ties++;
      } else if (delay === 1) this.afterOne++;
      // On a fine clock, a change just before the next launch may be early through skewed probes.
      else if ((delay - 1) * sampleNs < LONGEST_DELAY_NS && (coarse || delay < shortest - 1)) this.afterMore++;
    }
    this.settle(coarse ? ties : 0, shortest);
  }

  /** A doubtful frame's changes were measured from the wrong edges, so its caller has them forgotten. */
  endFrame(forgets: boolean): void {
    const { trusted } = this;
    this.unsettled = false;
    if (forgets) {
      this.atOnce = trusted.atOnce;
      this.afterOne = trusted.afterOne;
      this.afterMore = trusted.afterMore;
      this.late = this.afterMore > this.atOnce;
    } else {
      trusted.atOnce = this.atOnce;
      trusted.afterOne = this.afterOne;
      trusted.afterMore = this.afterMore;
    }
  }

  private settle(ties: number, shortest: number): void {
    const { atOnce, afterOne, afterMore } = this;
    this.late = afterMore > atOnce;
    const early = shortest > 2 ? atOnce + afterOne : atOnce;
    const unseen = early + afterMore === 0 && (shortest - 1) * this.sampleNs < RATED_DELAY_NS;
    const torn = 8 * Math.min(atOnce, afterMore) > Math.max(atOnce, afterMore);
    this.unsettled ||= ties > 0 && (unseen || torn);
    if (atOnce + afterOne + afterMore < 2 * ENOUGH) return;
    // Rounded up, so that what was seen only now and then isn't lost in a long run of one delay.
    const fade = (count: number) => Math.ceil((count * ENOUGH) / (atOnce + afterOne + afterMore));
    this.atOnce = fade(atOnce);
    this.afterOne = fade(afterOne);
    this.afterMore = fade(afterMore);
  }
}
