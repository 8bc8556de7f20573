import type { BusBlock } from './bus.js';

/** What a frame was taken for when it was cut. */
export interface Cut {
  /** `rest`: one in or beside it may be a pause or a cut. `no-rest`: it seems to hold a second command. */
  guess: 'rest' | 'no-rest' | null;
  /** Null for no known command. */
  readonly opcode: number | null;
  readonly opcodeLanes: number;
}

/** Stands in for a /CS that wasn't captured: takes bus words, and later gives them on with a /CS of its own making. */
export interface SelectSource {
  /** The captured lanes, as bits of a bus word. */
  lanes: number;
  push(block: BusBlock): void;
  /** Gives on all that it holds. `nowNs` is how far the capture is known to reach. */
  drain(nowNs?: number): void;
  /** Of the frame that starts then. Each is asked for once. */
  takeCut(startNs: number): Cut | undefined;
}

export type MakeSelect = (sink: (block: BusBlock) => void) => SelectSource;
