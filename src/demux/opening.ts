import { FLOATING_SHIFT, LANES, UNKNOWN_SHIFT } from './bus.js';
import { lateClocks } from './first-drive.js';
import { FrameEdges } from './frame-edges.js';
import type { Layout } from './layout.js';

/** A read-only view of a frame's first bits, as the chip would sample them. It is valid only during the call. */
export interface Opening {
  /** The clocks in view: all of the frame's, if it has `ended` and the view `hasStart`. */
  readonly clocks: number;
  readonly ended: boolean;
  /** False late in a very long frame, whose first clocks are no longer held. */
  readonly hasStart: boolean;
  /** The capture doesn't show /CS fall. */
  readonly cutAtStart: boolean;
  /** The bus word as /CS fell, and its bits that have changed since. */
  readonly firstWord: number;
  readonly moved: number;
  /** The bits on these clocks; null if the frame is shorter or a lane is at x. */
  bits(from: number, to: number, width: number, beatsPerClock?: number): number | null;
  /** The lanes that are at z on any of these clocks; none if the frame is shorter. */
  floatingLanes(from: number, to: number, width: number, beatsPerClock: number): number;
  /** The lanes that are high at all of the first clocks, and those that are low at all of them. */
  steadyLanes(clocks: number): { high: number; low: number };
  /** The clocks past this layout's gap for which a simulation shows the chip's lanes still at z. */
  lateClocks(layout: Layout): number;
}

const NO_EDGES = new FrameEdges();

export class OpeningView implements Opening {
  private edges = NO_EDGES;
  private lag = 0;

  /** Turns to a frame whose host bits are read `lag` rows before each clock edge. */
  of(edges: FrameEdges, lag: number): this {
    this.edges = edges;
    this.lag = lag;
    return this;
  }

  get clocks(): number {
    return this.edges.clocks;
  }

  get ended(): boolean {
    return this.edges.ended;
  }

  get hasStart(): boolean {
    return this.edges.dropped === 0;
  }

  get cutAtStart(): boolean {
    return this.edges.cutAtStart;
  }

  get firstWord(): number {
    return this.edges.firstWord;
  }

  get moved(): number {
    return this.edges.moved;
  }

  bits(from: number, to: number, width: number, beatsPerClock = 1): number | null {
    const { edges, lag } = this;
    if (to > edges.clocks) return null;
    const rows = beatsPerClock === 1 ? edges.rises : edges.bothEdges();
    const lanes = (1 << width) - 1;
    let value = 0;
    let anyOf = 0;
    for (let beat = from * beatsPerClock; beat < to * beatsPerClock; beat++) {
      const word = edges.words[rows[beat] - lag];
      value = (value << width) | (word & lanes);
      anyOf |= word;
    }
    return anyOf & (lanes << UNKNOWN_SHIFT) ? null : value >>> 0;
  }

  floatingLanes(from: number, to: number, width: number, beatsPerClock: number): number {
    const { edges, lag } = this;
    const lanes = (1 << width) - 1;
    if (to > edges.clocks || (((edges.words[0] | edges.firstWord | edges.moved) >> FLOATING_SHIFT) & lanes) === 0)
      return 0;
    const rows = beatsPerClock === 1 ? edges.rises : edges.bothEdges();
    let anyOf = 0;
    for (let beat = from * beatsPerClock; beat < to * beatsPerClock; beat++) anyOf |= edges.words[rows[beat] - lag];
    return (anyOf >> FLOATING_SHIFT) & lanes;
  }

  steadyLanes(clocks: number): { high: number; low: number } {
    const { edges, lag } = this;
    let high = LANES;
    let low = LANES;
    for (let clock = Math.min(clocks, edges.clocks) - 1; clock >= 0; clock--) {
      const word = edges.words[edges.rises[clock] - lag];
      high &= word;
      low &= ~word;
    }
    return { high, low };
  }

  lateClocks(layout: Layout): number {
    return lateClocks(this.edges, layout);
  }
}
