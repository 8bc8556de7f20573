import { FLOATING_SHIFT, type Sampling } from './bus.js';
import { type FrameEdges, UNTIMED } from './frame-edges.js';
import { laneBits } from './host-bits.js';
import { Interval, type WorstIntervals } from './intervals.js';
import { COARSE_SAMPLES, earlyNsOf, type LaunchTies, LONGEST_DELAY_NS } from './launch-ties.js';
import type { OutputDelays } from './output-delays.js';
import type { Payload } from './payload.js';
import { REMEMBERED, SteadyBits } from './steady-bits.js';

/** Assumed until the capture shows the real delay. It is on the long side, since late is likelier than early. */
const USUAL_DELAY_NS = 9;
const MEMORY = 8;
/** The beats that are read one at a time before the quick way is tried, or tried again. */
const CAREFUL_BEATS = 64;

export type SteadyDelays = Pick<SteadyBits, 'leastNs' | 'mostNs'>;

/**
 * Reads the bits that the chip drives. Each is launched by one clock edge and is valid, after a delay, until about the
 * next launch: well past the rising edge on a fast bus. A change near a launch is given to the bit that puts it
 * closer to the delay seen so far.
 */
export class ChipBits {
  /** The mean delay of the latest transitions, and how many it rests on. */
  private meanDelayNs = 0;
  private learned = 0;
  /** The same, as this frame began. */
  private readonly before = { meanDelayNs: 0, learned: 0 };
  private level = 0;
  private nextRowNs = Number.NaN;
  private readonly steady: SteadyBits | null;

  constructor(
    private readonly sampling: Sampling,
    private readonly intervals: WorstIntervals,
    private readonly delays: OutputDelays,
    private readonly ties: LaunchTies,
    takesShortcuts: boolean,
  ) {
    this.steady = takesShortcuts ? new SteadyBits(sampling, intervals) : null;
  }

  /**
   * Reads beats `from` to `to - 1`, where beat n is launched by `edges[n]` and ended by `edges[n + 1]`. Beats from
   * `timedTo` on aren't measured. `opening` says that the chip wasn't driving before the first.
   */
  read(
    frame: FrameEdges,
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
    const { intervals } = this;
    const delays = edges === frame.falls ? this.delays : null;
    const shift = width === 1 ? 1 : 0;
    const lanes = ((1 << width) - 1) << shift;
    const mask = laneBits(lanes);
    const floating = lanes << FLOATING_SHIFT;
    const earlyNs = earlyNsOf(this.sampling);
    this.ties.study(frame, edges, from, to, lanes, opening && width === 1);
    const { tieNs } = this;
    let at = frame.changeFrom(opening ? this.open(frame, edges, from, floating) : this.resume(frame));
    let row = laneChanges[at];
    let { level } = this;
    // The last beats may end with the frame, or lie past what the chip drives.
    const steadyTo = delays && !frame.isFiltered ? Math.min(to, timedTo) - 2 : 0;
    let steadyFrom = from + CAREFUL_BEATS;
    for (let beat = from; beat < to; beat++) {
      if (beat === steadyFrom && beat + CAREFUL_BEATS < steadyTo) {
        const isInStep = at === frame.changeFrom(edges[beat]) && ((level ^ words[edges[beat] - 1]) & mask) === 0;
        if (isInStep) {
          const end = this.skipSteady(frame, beat, steadyTo, mask, tieNs);
          payload.addBefore(words, edges, beat + 1, end + 1, mask, shift, width);
          beat = end;
          at = frame.changeFrom(edges[beat]);
          row = laneChanges[at];
          level = words[edges[beat] - 1];
        }
        steadyFrom = beat + CAREFUL_BEATS;
      }
      // No bit reaches past the launch after the next, so a change beyond that leaves this bit as it is.
      if (beat + 1 < to && row > edges[beat + 2]) {
        payload.add(level & mask, shift, width);
        continue;
      }
      const launchNs = timesNs[edges[beat]];
      const nextNs = timesNs[edges[beat + 1]];
      const periodNs = nextNs - launchNs;
      const fine = sampleNs > 0 && periodNs > COARSE_SAMPLES * sampleNs;
      const usualNs = this.learned > 0 ? this.meanDelayNs : Math.min(USUAL_DELAY_NS, periodNs / 2);
      const earliestNs = fine ? -earlyNs : -sampleNs / 2;
      const boundaryNs =
        edges[beat + 1] === endRow
          ? this.lastBoundaryNs(frame, launchNs, earliestNs)
          : nextNs + (fine || sampleNs === 0 ? Math.max(usualNs - periodNs / 2, earliestNs) : tieNs);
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
        if (held) intervals.least(Interval.tCLQX, lastNs - launchNs, launchNs);
      }
      payload.add(level & mask, shift, width);
      if (Number.isNaN(lastNs)) continue;
      const delayNs = lastNs - launchNs;
      intervals.most(Interval.tCLQV, delayNs, launchNs);
      if (opening && beat === from) continue;
      delays?.add(launchNs, beat + frame.dropped, delayNs);
      this.learn(delayNs);
    }
    this.level = level;
    this.nextRowNs = timesNs[row];
  }

  /** What a doubtful frame seemed to show of the delay must not bend the frames after it. Nor need one that `repeats`. */
  endFrame(doubtful: boolean, repeats: boolean): void {
    const { before } = this;
    this.ties.endFrame(doubtful || repeats);
    if (doubtful) this.learned = this.meanDelayNs = 0;
    else if (repeats) {
      this.learned = before.learned;
      this.meanDelayNs = before.meanDelayNs;
    }
    before.learned = this.learned;
    before.meanDelayNs = this.meanDelayNs;
  }

  /** The delays that are steady from a launch on; null unless the bits so far took in just the changes before it. */
  steadyDelays(launchNs: number, wordBefore: number, lanes: number): SteadyDelays | null {
    const isInStep = this.nextRowNs >= launchNs && ((this.level ^ wordBefore) & laneBits(lanes)) === 0;
    if (!this.steady || !this.delays.isFull || !isInStep) return null;
    this.steady.allow(this.meanDelayNs, this.tieNs);
    return this.steady;
  }

  /** Goes on from a later launch, after steady beats whose latest changes had these delays. */
  skipTo(launchNs: number, wordBefore: number, delaysNs: readonly number[]): void {
    this.level = wordBefore;
    this.nextRowNs = launchNs;
    for (const delayNs of delaysNs) this.learn(delayNs);
  }

  /** The mean delay, in the steps at which it moves a bit's end past a sample. */
  get delayHalfSamples(): number {
    const { sampleNs } = this.sampling;
    return sampleNs > 0 ? Math.ceil((2 * this.meanDelayNs) / sampleNs) : 0;
  }

  /** Where a coarse beat ends, from the next launch. */
  private get tieNs(): number {
    return (this.ties.late ? 0.5 : -0.5) * this.sampling.sampleNs;
  }

  /** Learns from the steady beats from `from` on, and gives their end. */
  private skipSteady(frame: FrameEdges, from: number, to: number, mask: number, tieNs: number): number {
    const { steady } = this;
    if (!steady || !this.delays.isFull) return from;
    steady.allow(this.meanDelayNs, tieNs);
    const end = steady.endOf(frame, from, to, mask);
    for (let at = Math.max(steady.count - REMEMBERED, 0); at < steady.count; at++) this.learn(steady.delaysNs[at]);
    return end;
  }

  private learn(delayNs: number): void {
    const { sampleNs } = this.sampling;
    if (sampleNs === 0) return;
    if (this.learned < MEMORY) this.learned++;
    this.meanDelayNs += (Math.min(delayNs, Math.max(LONGEST_DELAY_NS, sampleNs)) - this.meanDelayNs) / this.learned;
  }

  /**
   * Where a bit ends that no clock edge ends. Any bit has settled some time after its launch, and what comes after both
   * that and the host's sampling is no part of it. The lanes may also seem to let go just before /CS rises.
   */
  private lastBoundaryNs(frame: FrameEdges, launchNs: number, earliestNs: number): number {
    const { intervals } = this;
    const { sampleNs } = this.sampling;
    const slowestNs = intervals.has(Interval.tCLQV) ? intervals.valuesNs[Interval.tCLQV] : 0;
    const settledNs = launchNs + Math.max(LONGEST_DELAY_NS, 1.5 * slowestNs) + 1.5 * sampleNs;
    const sampledNs = frame.riseNs(frame.totalClocks - 1) + sampleNs / 2;
    return Math.min(Math.max(settledNs, Math.min(sampledNs, frame.endNs + earliestNs)), frame.endNs - sampleNs / 2);
  }

  private open({ timesNs, words, endRow }: FrameEdges, edges: Int32Array, first: number, floating: number): number {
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

  private resume({ timesNs, endRow }: FrameEdges): number {
    let row = 1;
    while (row < endRow && timesNs[row] < this.nextRowNs) row++;
    return row;
  }
}
