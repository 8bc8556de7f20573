import { isBlank } from '../bytes.js';
import { IO1, type Sampling } from '../demux/bus.js';
import type { Frame, FrameStart } from '../demux/frame.js';
import type { FrameSink } from '../demux/frame-reader.js';
import { Interval, type WorstIntervals } from '../demux/intervals.js';
import type { DelayListener } from '../demux/output-delays.js';
import { NO_BYTES } from '../demux/payload.js';
import type { ChipModel } from '../model/chip-model.js';
import { execute, followModes } from '../model/execute.js';
import { noteForeign } from '../model/identity/foreign.js';
import { rangeOf } from '../model/memory/addresses.js';
import { noteOddFrame, noteStuck } from '../model/odd-frames.js';
import { watchesBusyOutput } from '../model/operations/busy-output.js';
import { honourResetPin } from '../model/power/control-pins.js';
import type { Reading } from '../model/reading.js';
import { withTarget } from '../model/registers/target.js';
import { EdgeTiming } from '../timing/edge-timing.js';
import type { Decoded } from '../transaction.js';
import { NO_MEANING } from '../transaction.js';
import type { LengthHints } from './length-hints.js';
import { Describer } from './meaning.js';
import { StateViewer } from './state-view.js';

/** A trial judges no edges, and a view also gets `Decoded.view`. */
export type Purpose = 'trial' | 'log' | 'view';

/** Gets each transaction, with the frame that it was read from. The frame is reused afterwards. */
export type Listener = (decoded: Decoded, frame: Frame<Reading>) => void;

const OUTPUT_INTERVALS = (1 << Interval.tCLQV) | (1 << Interval.tCLQX) | (1 << Interval.tSHQZ);
const INPUT_INTERVALS = (1 << Interval.tDVCH) | (1 << Interval.tCHDX);

/** Joins each whole frame and the model's verdict on it into a transaction, and hands its intervals to timing. */
export class Annotator implements FrameSink<Reading> {
  readonly edgeTiming: EdgeTiming;
  private readonly describer: Describer;
  private readonly states: StateViewer | null;
  /** The transaction of the frame that has begun. */
  private decoded = blankTransaction(-1, Number.NaN);
  private previousWasCommand = false;

  constructor(
    private readonly model: ChipModel,
    private readonly hints: LengthHints,
    private readonly sampling: Sampling,
    private readonly purpose: Purpose,
    private readonly emit: Listener,
    private readonly delayListener: DelayListener | null,
  ) {
    this.edgeTiming = new EdgeTiming(model.judge, model.identity, sampling, model.judge.bits, () => {
      const { gapColumn, qpiGap, dummyOverrides } = model.modes.settings;
      return (
        (gapColumn ?? qpiGap) === null &&
        dummyOverrides.size === 0 &&
        model.registers.field('dummyClocks') !== undefined
      );
    });
    this.describer = new Describer(model.identity);
    this.states = purpose === 'view' ? new StateViewer(model) : null;
  }

  begin(start: FrameStart): void {
    this.decoded = blankTransaction(this.decoded.index + 1, start.startNs);
    honourResetPin(this.model, start, this.decoded);
  }

  frame(frame: Frame<Reading>): boolean {
    const { decoded, model } = this;
    this.hints.reportAssumption(decoded);
    copyFields(frame, decoded);
    const actedOn = this.runModel(frame, decoded);
    if (this.purpose !== 'trial') this.judgeTiming(frame, decoded);
    if (frame.dataUndriven) Object.assign(decoded, { data: NO_BYTES, dataUndriven: true, meaning: NO_MEANING });
    if (this.states) {
      decoded.view = { phases: frame.phases, state: this.states.current(), busy: model.operations.takeEndedPeriod() };
    }
    this.emit(decoded, frame);
    return actedOn;
  }

  busyAtNs(): number {
    const { decoded } = this;
    const isPlain = decoded.kind === 'poll' && decoded.findings.length === 0 && !decoded.ignored && !decoded.doubtful;
    return isPlain ? this.model.operations.busyPollNs(decoded) : Number.NaN;
  }

  limitsInUse(): unknown {
    return this.edgeTiming.latestChecks;
  }

  repeat(frame: Frame<Reading>, busyAtNs: number, intervals: WorstIntervals): boolean {
    const { command, layout } = frame.format;
    const decoded = repetitionOf(this.decoded, frame.startNs, frame.endNs);
    this.decoded = decoded;
    this.model.operations.noteBusy(decoded, busyAtNs);
    if (this.purpose !== 'trial') {
      if (this.delayListener && !isBlank(decoded.data)) frame.outputDelays.replay(this.delayListener);
      if (this.sampling.origin !== 'bytes')
        this.edgeTiming.repeat(decoded, command, layout, intervals, frame.idleBefore.previousEndNs);
    }
    this.emit(decoded, frame);
    return decoded.findings.length === 0;
  }

  /** Says whether the frame was a command that the chip acted on. */
  private runModel(frame: Frame<Reading>, decoded: Decoded): boolean {
    const { model } = this;
    const { format: reading, fit, dataUnreadable, dataFloats, data } = frame;
    const { layout } = reading;
    const command = reading.command && withTarget(model, reading.command, decoded);
    let actedOn = false;
    if (!reading.isPoll) model.possibleWrite.settle(null);
    if (!decoded.doubtful && watchesBusyOutput(model, decoded, reading, frame)) return false;
    if (decoded.doubtful) model.forget(decoded);
    else if (reading.meant) noteStuck(model, decoded, reading);
    if (command) {
      const readData = layout.direction === 'read' && data.length > 0 && !dataUnreadable;
      const answered = readData && frame.movedInData !== 0 && !isDrift(data);
      const instruction = {
        decoded,
        command,
        reading,
        frame,
        fit,
        answered,
        floating: dataFloats,
        unreadable: dataUnreadable,
      };
      decoded.range = rangeOf(model, command, decoded);
      decoded.meaning = this.describer.describe(command, decoded);
      execute(model, instruction);
      if (frame.isLikelyCut) followModes(model, instruction);
      actedOn = !decoded.doubtful && !decoded.ignored;
      if (actedOn && !reading.isPoll) this.hints.check(frame, command, decoded);
    } else if (!decoded.doubtful && !reading.meant) noteOddFrame(model, decoded, reading, frame);
    if (!decoded.doubtful && !reading.meant) noteForeign(model, decoded, reading, frame);
    const seenWhole = decoded.clocks >= 2 && reading.form !== 'cut' && !decoded.doubtful;
    if (seenWhole && command?.effect !== 'enable-reset') model.power.cancelReset();
    return actedOn;
  }

  private judgeTiming(frame: Frame<Reading>, decoded: Decoded): void {
    const { format: reading, intervals } = frame;
    const { command, layout } = reading;
    const previousEndNs = this.previousWasCommand && !frame.cutAtStart ? frame.idleBefore.previousEndNs : Number.NaN;
    // A few stray clocks are as often noise, or a supply coming up, as something that the host did.
    this.previousWasCommand = !decoded.doubtful && reading.form !== 'stray';
    // Lanes that nothing drives drift, and lanes in a frame that wasn't understood may be anyone's.
    // In volts a drift is told from a bit, so the lanes that were probed can be timed without the others.
    const isPartial = this.sampling.edges !== undefined && frame.dataUnreadable && frame.movedInData !== 0;
    const isAnswered = isPartial || !isBlank(decoded.data);
    const driven = layout.direction === 'read' && command !== null && !decoded.ignored && !reading.meant && isAnswered;
    if (this.delayListener && driven && !decoded.doubtful) frame.outputDelays.replay(this.delayListener);
    if (this.sampling.origin === 'bytes' || !this.previousWasCommand) return;
    // With IO1 alone, the demuxer has told by itself where the chip drives it.
    if (!driven && this.model.captured.lanes !== IO1) intervals.drop(OUTPUT_INTERVALS);
    if (reading.opcode === null) intervals.drop(INPUT_INTERVALS);
    this.edgeTiming.frame(decoded, command, layout, intervals, previousEndNs);
  }
}

function copyFields(frame: Frame<Reading>, decoded: Decoded): void {
  const { format: reading, findings } = frame;
  decoded.endNs = frame.endNs;
  decoded.clocks = frame.clocks;
  decoded.opcode = reading.opcode;
  decoded.name = reading.name;
  decoded.kind = reading.command?.kind ?? (reading.form === 'mode-reset' ? 'control' : 'unknown');
  decoded.lanes = reading.layout.lanes;
  decoded.continuous = reading.continuous;
  decoded.address = frame.address;
  decoded.mode = frame.mode;
  decoded.dummyClocks = frame.dummyClocks;
  decoded.direction = reading.layout.direction;
  decoded.data = frame.data;
  decoded.doubtful = frame.doubtful;
  if (findings.length === 0) return;
  // Where the frame's bounds or its layout are a guess, so is which clocks the host had to drive.
  const isGuess = frame.doubtful || (reading.command !== null && !reading.supported);
  decoded.findings.push(...(isGuess ? findings.filter(({ rule }) => rule !== 'bus/undriven') : findings));
}

/** One level and then another for good, as a floating line does under a pull resistor. */
function isDrift(data: Uint8Array): boolean {
  return data.length > 2 && data[1] >> 4 === (data[1] & 0xf) && isBlank(data.subarray(1), data[1]);
}

/** Spelled out, since a spread takes several times as long, and most transactions of a long capture are made here. */
function repetitionOf(poll: Decoded, startNs: number, endNs: number): Decoded {
  return {
    index: poll.index + 1,
    startNs,
    endNs,
    clocks: poll.clocks,
    opcode: poll.opcode,
    name: poll.name,
    kind: poll.kind,
    lanes: poll.lanes,
    continuous: poll.continuous,
    address: poll.address,
    mode: poll.mode,
    dummyClocks: poll.dummyClocks,
    direction: poll.direction,
    data: poll.data,
    dataUndriven: false,
    range: poll.range,
    ignored: false,
    doubtful: false,
    meaning: poll.meaning,
    findings: [],
    view: null,
  };
}

function blankTransaction(index: number, startNs: number): Decoded {
  return {
    index,
    startNs,
    endNs: Number.NaN,
    clocks: 0,
    opcode: null,
    name: '',
    kind: 'unknown',
    lanes: '',
    continuous: false,
    address: null,
    mode: null,
    dummyClocks: 0,
    direction: 'none',
    data: NO_BYTES,
    dataUndriven: false,
    range: null,
    ignored: false,
    doubtful: false,
    meaning: NO_MEANING,
    findings: [],
    view: null,
  };
}
