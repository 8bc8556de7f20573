import { FLOATING_SHIFT, LANES, type Sampling, UNKNOWN_SHIFT } from './bus.js';
import { ChipBits } from './chip-bits.js';
import { Extremes, M } from './extremes.js';
import type { Frame } from './frame.js';
import { hostLag, laneBits, launchSide, timeHostBits } from './host-bits.js';
import { dataLaneMask, type Layout } from './layout.js';
import { Payload } from './payload.js';

/** Clocks at the end of a piece that are left for the next, so that every bit read has its whole window. */
const PIECE_MARGIN = 4;

/** Turns a frame's edges into fields, given its layout, and keeps its timing extremes. */
export class FieldReader {
  readonly extremes = new Extremes();
  readonly payload = new Payload();
  readonly chipBits: ChipBits;
  /** Null where the frame ended first, or a lane was at x. */
  address: number | null = null;
  mode: number | null = null;
  /** The next clock of the whole frame to read data from. */
  private dataClock = 0;
  private lag: number;

  constructor(private readonly sampling: Sampling) {
    this.chipBits = new ChipBits(sampling, this.extremes);
    this.lag = hostLag(sampling);
  }

  /** Follows a host that launches its bits on the rising edge. Where the edges can't tell, a known opcode does. */
  followHost(frame: Frame, known: { command(opcode: number): unknown }): void {
    const side = frame.cutAtStart ? null : launchSide(frame, this.sampling);
    if (side !== 'either') {
      this.lag = side ?? this.lag;
      return;
    }
    const reads = () => known.command(this.peek(frame, 0, 8, 1) ?? -1) !== undefined;
    if (reads()) return;
    this.lag ^= 1;
    if (!reads()) this.lag ^= 1;
  }

  /** The host's bits on these clocks, without measuring them; null if the frame is shorter or a lane is at x. */
  peek(frame: Frame, from: number, to: number, width: number, beatsPerClock = 1): number | null {
    if (to > frame.clocks) return null;
    const edges = beatsPerClock === 1 ? frame.rises : frame.bothEdges();
    const lanes = (1 << width) - 1;
    let value = 0;
    let anyOf = 0;
    for (let beat = from * beatsPerClock; beat < to * beatsPerClock; beat++) {
      const word = frame.words[edges[beat] - this.lag];
      value = (value << width) | (word & lanes);
      anyOf |= word;
    }
    return anyOf & (lanes << UNKNOWN_SHIFT) ? null : value >>> 0;
  }

  /** The lanes that are high at all of the first clocks, and those that are low at all of them. */
  steadyLanes(frame: Frame, clocks: number): { high: number; low: number } {
    let high = LANES;
    let low = LANES;
    for (let clock = Math.min(clocks, frame.clocks) - 1; clock >= 0; clock--) {
      const word = frame.words[frame.rises[clock] - this.lag];
      high &= word;
      low &= ~word;
    }
    return { high, low };
  }

  /** Reads the address and the mode bits, and measures them and the opcode. */
  readHeader(frame: Frame, layout: Layout): void {
    const { opcodeEnd, addressEnd, modeEnd, addressLanes, beatsPerClock } = layout;
    this.payload.clear();
    this.dataClock = layout.dataStart;
    this.address = addressEnd > opcodeEnd ? this.peek(frame, opcodeEnd, addressEnd, addressLanes, beatsPerClock) : null;
    this.mode = modeEnd > addressEnd ? this.peek(frame, addressEnd, modeEnd, addressLanes, beatsPerClock) : null;
    this.timeHost(frame, 0, opcodeEnd, layout.opcodeLanes, 1);
    this.timeHost(frame, opcodeEnd, modeEnd, addressLanes, beatsPerClock);
  }

  /** Reads the payload as far as the frame allows, and gives the first of its clocks that is still needed. */
  readData(frame: Frame, layout: Layout): number {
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

  /** Measures how long after /CS rose the chip's lanes went to z, where they did. */
  measureRelease(frame: Frame, layout: Layout): void {
    const driven = dataLaneMask(layout) & ~(frame.words[frame.endRow - 1] >> FLOATING_SHIFT);
    let firstNs = Number.POSITIVE_INFINITY;
    for (let lane = 0; lane < 4; lane++) {
      if ((driven & (1 << lane)) === 0 || !Number.isFinite(frame.releasedNs[lane])) continue;
      firstNs = Math.min(firstNs, frame.releasedNs[lane]);
    }
    // The chip lets go of its lanes together; one that stays longer may be the host's by then.
    this.extremes.most(M.tSHQZ, firstNs - frame.endNs, frame.endNs);
  }

  private timeHost(frame: Frame, from: number, to: number, width: number, beats: number): void {
    const edges = beats === 1 ? frame.rises : frame.bothEdges();
    const last = Math.min(to, frame.clocks) * beats;
    timeHostBits(frame, edges, frame.clocks * beats, from * beats, last, (1 << width) - 1, this.lag, this.extremes);
  }
}
