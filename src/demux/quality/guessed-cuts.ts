import { type Finding, finding } from '../../findings.js';
import { formatCount } from '../../units.js';
import { IO0 } from '../bus.js';
import type { Format } from '../format.js';
import type { Frame, FrameRecord } from '../frame.js';
import { Interval } from '../intervals.js';
import type { Cut, SelectSource } from '../select-source.js';
import { flag } from './flag.js';

const SELECT_INTERVALS = [Interval.tSLCH, Interval.tCHSH, Interval.tSHCH, Interval.tCHSL, Interval.tSHQZ].reduce(
  (mask, interval) => mask | (1 << interval),
  0,
);

const WHY = {
  rest: 'a rest of the clock in or next to it may be either a pause or the end of a frame',
  unknown: "it begins with no known command, so it may be part of another frame, or another device's",
  length: "its length doesn't suit its command, so either a cut is wrong or the host's frame is",
  'no-rest': 'IO0 spells an opcode during its data, so /CS may have risen while the clock kept its beat',
  mode: "the chip's mode is uncertain here, so the frame may have been cut to the wrong command's length",
};

/** Ones on IO0 for this many clocks end any continuous read. */
const MODE_RESET_CLOCKS = 16;

function doubtAbout({ format, fit, clocks, cutAtEnd }: Frame, cut: Cut | undefined): keyof typeof WHY | null {
  const { form, opcode, layout } = format;
  // A lone edge is the clock going to its idle level.
  if (clocks < 2) return null;
  if (form === 'unknown') return 'unknown';
  if (cut?.guess) return cut.guess;
  if (form === 'cut' || form === 'unreadable') return null;
  if (form === 'stray') return 'length';
  if (form === 'mode-reset') return clocks > MODE_RESET_CLOCKS ? 'length' : null;
  if (cut?.opcode !== opcode || cut.opcodeLanes !== layout.opcodeLanes) return 'mode';
  // A host may stop a read anywhere after its mode bits.
  const isWhole = fit === 'whole' || (layout.direction === 'read' && clocks >= layout.modeEnd);
  return isWhole || (cutAtEnd && fit !== 'long') ? null : 'length';
}

/** Marks the frames whose ends are a guess, in a capture without /CS. */
export class GuessedCuts {
  private count = 0;

  constructor(private readonly source: SelectSource) {}

  /** Marks the frame if it is a guess, and forgets what was measured against the made-up /CS. */
  check(frame: FrameRecord<Format>): void {
    frame.intervals.drop(SELECT_INTERVALS);
    const cut = this.source.takeCut(frame.startNs);
    const guess = doubtAbout(frame, cut);
    frame.isLikelyCut = guess === 'rest' && !frame.doubtful && cut?.opcode === frame.format.opcode;
    if (guess === null) return;
    frame.doubtful = true;
    this.count++;
    const message = `This frame's ends are a guess: ${WHY[guess]}. It isn't judged. Probe /CS to be sure.`;
    flag(frame, 'capture/no-select', 'info', message);
  }

  notices(): Finding[] {
    const guessed = `${formatCount(this.count, 'frame is a guess', 'frames are guesses')}, and marked doubtful. `;
    const message =
      this.source.lanes & IO0
        ? `There is no /CS channel, so frames were cut where the clock rests. ${this.count > 0 ? guessed : ''}Faults of /CS and its timing can't be seen. Probe /CS to check them.`
        : "There is no /CS or IO0 channel, so commands can't be read and each burst of clocks is a frame. Only the clock and IO1's output delay are judged, by the chip's loosest limits. Probe IO0 and /CS for the rest.";
    return [finding('capture/no-select', 'info', null, message)];
  }
}
