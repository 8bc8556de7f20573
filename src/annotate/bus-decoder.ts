import type { BusBlock, Sampling } from '../demux/bus.js';
import { Framer } from '../demux/framer.js';
import { lanesOf, PinMapper, type Wiring } from '../demux/pin-mapper.js';
import type { EdgeBlock } from '../ingest/capture.js';
import { Judge } from '../timing/judge.js';
import { Annotator, type Listener, type Purpose } from './annotator.js';
import type { Identity } from './identity.js';
import { Modes, type StartState } from './modes.js';
import { Shadow } from './shadow.js';

/** What a decoder needs besides the wiring and the opening state. */
export interface Setup {
  readonly sampling: Sampling;
  /** Is copied, not changed. */
  readonly identity: Identity;
  readonly volts: number | undefined;
  readonly dummyClocks: ReadonlyMap<number, number>;
  readonly rpmcKey: Uint8Array | undefined;
}

/** The whole path from a capture's rows to transactions, for one wiring. */
export class BusDecoder {
  readonly shadow: Shadow;
  readonly annotator: Annotator;
  onEdges: ((block: BusBlock) => void) | undefined;
  private readonly framer: Framer;
  private mapper: PinMapper;

  constructor(wiring: Wiring, start: StartState, setup: Setup, purpose: Purpose, listener: Listener) {
    const { sampling } = setup;
    const identity = setup.identity.copy();
    const modes = new Modes(start, identity.command(start.continuous ?? -1), setup.dummyClocks);
    const judge = new Judge(identity, sampling, setup.volts, purpose === 'view');
    this.shadow = new Shadow(identity, modes, judge, lanesOf(wiring), setup.rpmcKey);
    this.annotator = new Annotator(this.shadow, sampling, purpose, listener);
    this.framer = new Framer(this.annotator, sampling);
    this.mapper = new PinMapper(wiring);
  }

  push(block: EdgeBlock): void {
    this.feed(this.mapper.map(block));
  }

  /** Takes in lanes that were found late. The next block must begin by restating every bank. */
  rewire(wiring: Wiring): void {
    this.feed(this.mapper.flush());
    this.mapper = new PinMapper(wiring);
    this.shadow.lanes = lanesOf(wiring);
  }

  /** Gives out the last whole frame, for when a live capture pauses. */
  flush(): void {
    this.feed(this.mapper.flush());
    this.framer.flush();
  }

  end(endNs: number): void {
    this.feed(this.mapper.flush());
    this.framer.end(endNs);
  }

  private feed(block: BusBlock): void {
    if (block.count === 0) return;
    this.onEdges?.(block);
    this.framer.push(block);
  }
}
