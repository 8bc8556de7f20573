import { FLOATING_SHIFT, type Sampling } from './bus.js';
import { type Extremes, M } from './extremes.js';
import { type Frame, UNTIMED } from './frame.js';
import { laneBits } from './host-bits.js';
import type { Payload } from './payload.js';

/** Hears of each output transition: the edge that launched it, that edge's number, and the delay. */
interface DelayListener {
  add(launchNs: number, edge: number, delayNs: number): void;
  endFrame(): void;
}

/** Assumed until the capture shows the real delay. It is on the long side, since late is likelier than early. */
const USUAL_DELAY_NS = 9;
/** How much earlier than the clock a lane may arrive through the probes, beyond one sample. */
const SKEW_NS = 2;
/** No chip is slower than this; a lane that leaves z later than that was launched by a later edge. */
const LONGEST_DELAY_NS = 15;
const MEMORY = 8;
const MOST_TRANSITIONS = 4096;

/**
 * Reads the bits that the chip drives. Each is launched by one clock edge and is valid, after a delay, until about the
 * next launch: well past the rising edge on a fast bus. A change near a launch is given to the bit that puts it
 * closer to the delay seen so far.
 */
export class ChipBits {
  private listener: DelayListener | null = null;
  /** The mean delay of the latest transitions, and how many it rests on. */
  private meanDelayNs = 0;
  private learned = 0;
  private level = 0;
  private nextRowNs = Number.NaN;
  /** The frame's transitions, three numbers each, kept until it is known that the chip really made them. */
  private transitions = new Float64Array(0);
  private used = 0;

  constructor(
    private readonly sampling: Sampling,
    private readonly extremes: Extremes,
  ) {}

  listen(listener: DelayListener): void {
    this.listener = listener;
    this.transitions = new Float64Array(3 * MOST_TRANSITIONS);
  }

  /**
   * Reads beats `from` to `to - 1`, where beat n is launched by `edges[n]` and ended by `edges[n + 1]`. Beats from
   * `timedTo` on aren't measured. `opening` says that the chip wasn't driving before the first.
   */
  read(
    frame: Frame,
    edges: Int32Array,
    from: number,
    to: number,
    timedTo: number,
    width: number,
    opening: boolean,
    payload: Payload,
  ): void {
    if (from >= to) return;
    const { timesNs, words, endRow, laneChanges } = frame;
    const { sampleNs } = this.sampling;
    const { extremes, transitions } = this;
    const listener = edges === frame.falls ? this.listener : null;
    const shift = width === 1 ? 1 : 0;
    const lanes = ((1 << width) - 1) << shift;
    const mask = laneBits(lanes);
    const floating = lanes << FLOATING_SHIFT;
    const earlyNs = Math.max(1.5 * sampleNs, SKEW_NS);
    let at = frame.changeFrom(opening ? this.open(frame, edges, from, floating) : this.resume(frame));
    let row = laneChanges[at];
    let { level, meanDelayNs } = this;
    for (let beat = from; beat < to; beat++) {
      // No bit reaches past the launch after the next, so a change beyond that leaves this bit as it is.
      if (beat + 1 < to && row > edges[beat + 2]) {
        payload.add(level & mask, shift, width);
        continue;
      }
      const launchNs = timesNs[edges[beat]];
      const nextNs = timesNs[edges[beat + 1]];
      const periodNs = nextNs - launchNs;
      const fine = sampleNs > 0 && periodNs > 3.5 * sampleNs;
      const usualNs = this.learned > 0 ? meanDelayNs : Math.min(USUAL_DELAY_NS, periodNs / 2);
      const earliestNs = fine ? -earlyNs : -sampleNs / 2;
      const boundaryNs =
        edges[beat + 1] === endRow
          ? this.lastBoundaryNs(frame, launchNs, earliestNs)
          : nextNs + Math.max(usualNs - periodNs / 2, earliestNs);
      let lastNs = Number.NaN;
      for (; row < endRow && timesNs[row] < boundaryNs; row = laneChanges[++at]) {
        const word = words[row];
        let changed = (word ^ level) & mask;
        if (changed === 0) continue;
        // A lane that goes back within one sample was noise.
        if (fine && timesNs[row + 1] - timesNs[row] < 1.4 * sampleNs) changed &= ~(words[row + 1] ^ word);
        level ^= changed;
        if (changed === 0 || word & (UNTIMED | floating) || beat >= timedTo) continue;
        const held = Number.isNaN(lastNs) && !(opening && beat === from);
        lastNs = timesNs[row];
        if (held) extremes.least(M.tCLQX, lastNs - launchNs, launchNs);
      }
      payload.add(level & mask, shift, width);
      if (Number.isNaN(lastNs)) continue;
      const delayNs = lastNs - launchNs;
      extremes.most(M.tCLQV, delayNs, launchNs);
      if (opening && beat === from) continue;
      if (listener !== null && this.used < transitions.length) {
        transitions[this.used++] = launchNs;
        transitions[this.used++] = beat + frame.dropped;
        transitions[this.used++] = delayNs;
      }
      if (sampleNs === 0) continue;
      if (this.learned < MEMORY) this.learned++;
      meanDelayNs += (Math.min(delayNs, Math.max(LONGEST_DELAY_NS, sampleNs)) - meanDelayNs) / this.learned;
    }
    this.level = level;
    this.meanDelayNs = meanDelayNs;
    this.nextRowNs = timesNs[row];
  }

  /** Tells the listener of the frame's transitions, if the chip was `driving` the lanes. */
  endFrame(driving: boolean): void {
    const { listener, transitions, used } = this;
    this.used = 0;
    if (!driving || used === 0 || listener === null) return;
    for (let at = 0; at < used; at += 3) listener.add(transitions[at], transitions[at + 1], transitions[at + 2]);
    listener.endFrame();
  }

  /**
   * Where a bit ends that no clock edge ends. Any bit has settled some time after its launch, and what comes after both
   * that and the host's sampling is no part of it. The lanes may also seem to let go just before /CS rises.
   */
  private lastBoundaryNs(frame: Frame, launchNs: number, earliestNs: number): number {
    const { extremes } = this;
    const { sampleNs } = this.sampling;
    const slowestNs = extremes.has(M.tCLQV) ? extremes.valuesNs[M.tCLQV] : 0;
    const settledNs = launchNs + Math.max(LONGEST_DELAY_NS, 1.5 * slowestNs) + 1.5 * sampleNs;
    const sampledNs = frame.riseNs(frame.totalClocks - 1) + sampleNs / 2;
    return Math.min(Math.max(settledNs, Math.min(sampledNs, frame.endNs + earliestNs)), frame.endNs - sampleNs / 2);
  }

  private open({ timesNs, words, endRow }: Frame, edges: Int32Array, first: number, floating: number): number {
    const launch = edges[first];
    const periodNs = timesNs[edges[first + 1]] - timesNs[launch];
    this.level = words[launch - 1];
    if (this.sampling.sampleNs > 0) return launch;
    // A simulation shows its delay outright, in when the lanes leave z.
    let row = launch;
    while (row < endRow && words[row] & floating) row++;
    const delayNs = timesNs[row] - timesNs[launch];
    this.meanDelayNs = row < endRow && delayNs < LONGEST_DELAY_NS && delayNs > 0.9 * periodNs ? delayNs : 0;
    this.learned = 1;
    return launch;
  }

  private resume({ timesNs, endRow }: Frame): number {
    let row = 1;
    while (row < endRow && timesNs[row] < this.nextRowNs) row++;
    return row;
  }
}
