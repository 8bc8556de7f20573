import { Cutter } from '../cutter/cutter.js';
import type { Sampling } from '../demux/bus.js';
import { Demuxer } from '../demux/demuxer.js';
import type { DelayListener } from '../demux/output-delays.js';
import { lanesOf, type Wiring } from '../demux/pin-mapper.js';
import type { MakeSelect } from '../demux/select-source.js';
import type { EdgeBlock } from '../ingest/capture.js';
import { ChipModel } from '../model/chip-model.js';
import type { Identity } from '../model/identity/identity.js';
import { Modes, type StartState } from '../model/modes/modes.js';
import type { Reading } from '../model/reading.js';
import { Judge } from '../timing/judge.js';
import { Annotator, type Listener, type Purpose } from './annotator.js';
import { Interpreter } from './interpreter.js';
import { LengthHints } from './length-hints.js';

/** What a decoder needs besides the wiring and the opening state. */
export interface Setup {
  readonly sampling: Sampling;
  /** Is copied, not changed. */
  readonly identity: Identity;
  readonly volts: number | undefined;
  readonly dummyClocks: ReadonlyMap<number, number>;
  readonly rpmcKey: Uint8Array | undefined;
  readonly noShortcuts?: boolean;
}

/** The whole path from a capture's rows to transactions, for one wiring. */
export class BusDecoder {
  readonly model: ChipModel;
  readonly annotator: Annotator;
  readonly demuxer: Demuxer<Reading>;
  private readonly captured: { lanes: number };

  constructor(
    wiring: Wiring,
    start: StartState,
    setup: Setup,
    purpose: Purpose,
    listener: Listener,
    delayListener: DelayListener | null = null,
  ) {
    const { sampling } = setup;
    const identity = setup.identity.copy();
    const modes = new Modes(start, identity, setup.dummyClocks);
    const judge = new Judge(identity, sampling, setup.volts, purpose === 'view');
    this.captured = { lanes: lanesOf(wiring) };
    this.model = new ChipModel(identity, modes, judge, this.captured, setup.rpmcKey);
    const hints = new LengthHints(this.model);
    this.annotator = new Annotator(this.model, hints, sampling, purpose, listener, delayListener);
    const extras = { phases: purpose === 'view', outputDelays: delayListener !== null, noShortcuts: setup.noShortcuts };
    judge.seesSelect = wiring.cs !== undefined;
    const cutter: MakeSelect = (sink) => new Cutter({ ...setup, identity }, start, lanesOf(wiring), sink);
    this.demuxer = new Demuxer(
      wiring,
      sampling,
      new Interpreter(this.model, hints),
      this.annotator,
      extras,
      wiring.cs ? undefined : cutter,
    );
  }

  push(block: EdgeBlock): void {
    this.demuxer.push(block);
  }

  /** Takes in lanes that were found late. The next block must begin by restating every bank. */
  rewire(wiring: Wiring): void {
    this.demuxer.rewire(wiring);
    this.captured.lanes = lanesOf(wiring);
  }

  /** Gives out the last whole frame, for when a live capture pauses. */
  flush(): void {
    this.demuxer.flush();
  }

  end(endNs: number): void {
    this.demuxer.end(endNs);
  }
}
