import { FLOATING_SHIFT, type Sampling } from './bus.js';
import { ChipBits, type SteadyDelays } from './chip-bits.js';
import type { FormatSource } from './format.js';
import type { FrameEdges } from './frame-edges.js';
import { hostLag, laneBits, launchSide, timeHostBits } from './host-bits.js';
import { Interval, type WorstIntervals } from './intervals.js';
import { LaunchTies } from './launch-ties.js';
import { dataLaneMask, type Layout } from './layout.js';
import { type Opening, OpeningView } from './opening.js';
import type { OutputDelays } from './output-delays.js';
import { Payload } from './payload.js';

/** Clocks at the end of a piece that are left for the next, so that every bit read has its whole window. */
const PIECE_MARGIN = 4;

/** Turns a frame's edges into fields, given its layout, and measures the intervals around their bits. */
export class FieldReader {
  readonly payload = new Payload();
  /** The view of the frame that is being read. */
  readonly opening = new OpeningView();
  /** Null where the frame ended first, or a lane was at x. */
  address: number | null = null;
  mode: number | null = null;
  /** How many rows before a clock edge the host's bit is read. */
  lag: number;
  readonly ties: LaunchTies;
  /** When the first bit that a read's pieces have left was launched. */
  nextLaunchNs = Number.NaN;
  private readonly chipBits: ChipBits;
  /** The next clock of the whole frame to read data from. */
  private dataClock = 0;

  constructor(
    private readonly sampling: Sampling,
    private readonly intervals: WorstIntervals,
    private readonly delays: OutputDelays,
    takesShortcuts: boolean,
  ) {
    this.ties = new LaunchTies(sampling.sampleNs);
    this.chipBits = new ChipBits(sampling, intervals, delays, this.ties, takesShortcuts);
    this.lag = hostLag(sampling);
  }

  /** What it has learned of the bus, as far as that decides which bit an edge belongs to. */
  get habits(): readonly unknown[] {
    return [this.lag, this.ties.late, this.chipBits.delayHalfSamples];
  }

  view(frame: FrameEdges): Opening {
    return this.opening.of(frame, this.lag);
  }

  /** Follows a host that launches its bits on the rising edge. Where the edges can't tell, a known opcode does. */
  followHost(frame: FrameEdges, formats: FormatSource): void {
    const side = frame.cutAtStart ? null : launchSide(frame, this.sampling);
    if (side !== 'either') {
      this.lag = side ?? this.lag;
      return;
    }
    const reads = () => formats.lookUp(this.view(frame).bits(0, 8, 1) ?? -1) !== null;
    if (reads()) return;
    this.lag ^= 1;
    if (!reads()) this.lag ^= 1;
  }

  /** Reads the address and the mode bits, and measures them and the opcode. */
  readHeader(frame: FrameEdges, layout: Layout): void {
    const { opcodeEnd, addressEnd, modeEnd, addressLanes, beatsPerClock } = layout;
    const opening = this.view(frame);
    this.payload.clear();
    this.delays.clear();
    this.dataClock = layout.dataStart;
    this.nextLaunchNs = Number.NaN;
    this.address = addressEnd > opcodeEnd ? opening.bits(opcodeEnd, addressEnd, addressLanes, beatsPerClock) : null;
    this.mode = modeEnd > addressEnd ? opening.bits(addressEnd, modeEnd, addressLanes, beatsPerClock) : null;
    this.timeHost(frame, 0, opcodeEnd, layout.opcodeLanes, layout.opcodeBeats);
    this.timeHost(frame, opcodeEnd, modeEnd, addressLanes, beatsPerClock);
  }

  /** Reads the payload as far as the frame allows, and gives the first of its clocks that is still needed. */
  readData(frame: FrameEdges, layout: Layout): number {
    const { beatsPerClock: beats, dataLanes } = layout;
    const from = this.dataClock - frame.dropped;
    const to = frame.ended ? frame.clocks : frame.clocks - PIECE_MARGIN;
    if (from >= to) return 0;
    const opening = this.dataClock === layout.dataStart;
    this.dataClock = to + frame.dropped;
    if (layout.direction === 'read') {
      const edges = beats === 1 ? frame.falls : frame.bothEdges();
      const timedTo = (layout.dataStart - frame.dropped) * beats + (layout.drivenBytes * 8) / dataLanes - 1;
      this.chipBits.read(frame, edges, from * beats - 1, to * beats - 1, timedTo, dataLanes, opening, this.payload);
      this.nextLaunchNs = frame.timesNs[edges[to * beats - 1]];
    } else {
      const edges = beats === 1 ? frame.rises : frame.bothEdges();
      const mask = laneBits((1 << dataLanes) - 1);
      for (let beat = from * beats; beat < to * beats; beat++) {
        this.payload.add(frame.words[edges[beat] - this.lag] & mask, 0, dataLanes);
      }
      if (layout.direction === 'write') this.timeHost(frame, from, to, dataLanes, beats);
    }
    return to - PIECE_MARGIN;
  }

  steadyDelays(wordBefore: number, lanes: number): SteadyDelays | null {
    return this.chipBits.steadyDelays(this.nextLaunchNs, wordBefore, lanes);
  }

  /** Passes over steady clocks whose bits are in the payload already, and gives the next clock to read. */
  skipTo(clocks: number, launchNs: number, wordBefore: number, delaysNs: readonly number[]): number {
    this.chipBits.skipTo(launchNs, wordBefore, delaysNs);
    this.nextLaunchNs = launchNs;
    this.dataClock += clocks;
    return this.dataClock;
  }

  /** Measures how long after /CS rose the chip's lanes went to z, where they did. */
  measureRelease(frame: FrameEdges, layout: Layout): void {
    const driven = dataLaneMask(layout) & ~(frame.words[frame.endRow - 1] >> FLOATING_SHIFT);
    let firstNs = Number.POSITIVE_INFINITY;
    for (let lane = 0; lane < 4; lane++) {
      if ((driven & (1 << lane)) === 0 || !Number.isFinite(frame.releasedNs[lane])) continue;
      firstNs = Math.min(firstNs, frame.releasedNs[lane]);
    }
    // The chip lets go of its lanes together; one that stays longer may be the host's by then.
    this.intervals.most(Interval.tSHQZ, firstNs - frame.endNs, frame.endNs);
  }

  endFrame(doubtful: boolean, repeats: boolean): void {
    this.chipBits.endFrame(doubtful, repeats);
  }

  private timeHost(frame: FrameEdges, from: number, to: number, width: number, beats: number): void {
    const edges = beats === 1 ? frame.rises : frame.bothEdges();
    const last = Math.min(to, frame.clocks) * beats;
    timeHostBits(frame, edges, frame.clocks * beats, from * beats, last, (1 << width) - 1, this.lag, this.intervals);
  }
}
