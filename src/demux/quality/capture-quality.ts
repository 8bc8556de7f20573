import type { Finding } from '../../findings.js';
import { IO0, type Sampling } from '../bus.js';
import type { Format } from '../format.js';
import type { FrameRecord } from '../frame.js';
import type { FrameEdges } from '../frame-edges.js';
import type { LaunchTies } from '../launch-ties.js';
import type { Payload } from '../payload.js';
import type { SelectSource } from '../select-source.js';
import { flag } from './flag.js';
import { Glitches } from './glitches.js';
import { GuessedCuts } from './guessed-cuts.js';
import { LaneFaults } from './lanes.js';
import { LostClocks } from './lost-clocks.js';

/** The faults of the capture itself, as against those of the board: marks each frame, and sums them up. */
export class CaptureQuality {
  readonly glitches = new Glitches();
  readonly lostClocks: LostClocks;
  readonly lanes: LaneFaults;
  private readonly cuts: GuessedCuts | undefined;

  constructor(sampling: Sampling, capturedLanes: number, select?: SelectSource) {
    this.cuts = select && new GuessedCuts(select);
    this.lostClocks = new LostClocks(sampling);
    this.lanes = new LaneFaults(capturedLanes);
  }

  /** Without /CS, each frame has its own doubt. */
  get guessesCuts(): boolean {
    return this.cuts !== undefined;
  }

  check(frame: FrameRecord<Format>, edges: FrameEdges, payload: Payload, ties: LaunchTies): void {
    if (frame.cutAtStart)
      flag(frame, 'capture/truncated', 'info', "The capture begins inside this frame, so it can't be decoded.");
    else if (frame.cutAtEnd)
      flag(frame, 'capture/truncated', 'info', 'The capture ends inside this frame, so it may be incomplete.');
    // With neither /CS nor IO0, one notice says that no command can be read.
    frame.dataUnreadable = (this.cuts && (this.lanes.captured & IO0) === 0) || this.lanes.check(frame, payload);
    // Without /CS, stray clocks are as likely to have come between frames.
    frame.doubtful = !(this.cuts && frame.format.form === 'stray') && this.lostClocks.check(frame, edges, ties);
    this.cuts?.check(frame);
  }

  /** `hasStillChannel` says that the capture has a channel which never moves and was given no pin. */
  notices(hasStillChannel: boolean): Finding[] {
    return [
      ...(this.cuts?.notices() ?? []),
      ...this.glitches.notices(),
      ...this.lostClocks.notices(),
      ...this.lanes.notices(hasStillChannel),
    ];
  }
}
