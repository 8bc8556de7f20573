import { FLOATING_SHIFT, type Sampling } from '../demux/bus.js';
import { hasNarrowPulse, measureClock, measureSelect, removeClockGlitches } from '../demux/clock.js';
import { M } from '../demux/extremes.js';
import { FieldReader } from '../demux/field-reader.js';
import type { Frame } from '../demux/frame.js';
import type { FrameSink } from '../demux/framer.js';
import { dataLaneMask } from '../demux/layout.js';
import { NO_BYTES } from '../demux/payload.js';
import { EdgeTiming } from '../timing/edge-timing.js';
import type { Decoded, Phase } from '../transaction.js';
import { executeCommand } from './execute.js';
import { phasesOf, StateViewer } from './inside.js';
import { Interpreter } from './interpreter.js';
import { LengthHints } from './length-hints.js';
import { Describer, NO_MEANING } from './meaning.js';
import { noteOddFrame, noteStuck } from './oddities.js';
import { honourHold, honourResetPin } from './pins.js';
import { Glitches } from './quality/glitches.js';
import { LaneFaults } from './quality/lanes.js';
import { LostClocks } from './quality/lost-clocks.js';
import { type Fit, fitOf, type Reading } from './reading.js';
import type { Shadow } from './shadow.js';
import { flag, isBlank } from './step.js';

const NO_PHASES: Phase[] = [];

/** A trial judges no edges, and a view also gets `Decoded.inside`. */
export type Purpose = 'trial' | 'log' | 'view';

/** Gets each transaction, with what it was read from. The frame is reused afterwards. */
export type Listener = (decoded: Decoded, reading: Reading, frame: Frame) => void;

/** Takes frames from the demuxer through the shadow chip and the timing rules, and gives transactions. */
export class Annotator implements FrameSink {
  readonly reader: FieldReader;
  readonly glitches = new Glitches();
  readonly lostClocks: LostClocks;
  readonly laneFaults: LaneFaults;
  readonly edgeTiming: EdgeTiming;
  private readonly interpreter: Interpreter;
  private readonly describer: Describer;
  private readonly hints: LengthHints;
  private readonly states: StateViewer | null;
  /** The frame being read, from its first piece until it ends. */
  private open: { reading: Reading; decoded: Decoded; phases: Phase[] } | null = null;
  private index = 0;
  private previousWasCommand = false;

  constructor(
    private readonly shadow: Shadow,
    private readonly sampling: Sampling,
    private readonly purpose: Purpose,
    private readonly emit: Listener,
  ) {
    const { identity, modes, judge } = shadow;
    this.reader = new FieldReader(sampling);
    this.lostClocks = new LostClocks(sampling);
    this.laneFaults = new LaneFaults(shadow);
    this.edgeTiming = new EdgeTiming(judge, identity, sampling);
    this.interpreter = new Interpreter(shadow, this.reader, sampling);
    this.describer = new Describer(identity);
    this.hints = new LengthHints(identity, modes);
    this.states = purpose === 'view' ? new StateViewer(shadow) : null;
  }

  joins(first: Frame, second: Frame): boolean {
    const joins = this.interpreter.joins(first, this.open?.reading ?? this.interpreter.read(first), second);
    if (joins && first.totalClocks + second.clocks > 1) this.glitches.add('select', first.endNs);
    return joins;
  }

  piece(frame: Frame): number {
    // A frame's layout isn't known until its header has been clocked.
    if (!this.open && frame.clocks < 128) return 0;
    return this.reader.readData(frame, this.advance(frame).reading.layout);
  }

  frame(frame: Frame): void {
    // A simulator's /CS often leaves x through 0, and a board's is low until it has power.
    if (frame.totalClocks === 0 && (frame.cutAtStart || frame.cutAtEnd)) return;
    const { reader } = this;
    const { reading, decoded, phases } = this.advance(frame);
    this.open = null;
    reader.readData(frame, reading.layout);
    this.fill(decoded, reading, frame);
    const fit = fitOf(reading.command, reading.layout, decoded.clocks);
    const murky = this.laneFaults.check(decoded, reading, reader.payload);
    this.lostClocks.check(decoded, reading, fit, frame, reader.extremes);
    this.tellShadow(decoded, reading, frame, fit, murky);
    if (this.purpose !== 'trial') this.judgeEdges(decoded, reading, frame);
    if (this.states) {
      const last = phases.at(-1);
      if (last?.name === 'data' && frame.dropped > 0)
        Object.assign(last, { endNs: frame.endNs, clocks: decoded.clocks - reading.layout.dataStart });
      decoded.inside = { phases, state: this.states.current(), busy: this.shadow.endedPeriod };
      this.shadow.endedPeriod = null;
    }
    this.emit(decoded, reading, frame);
  }

  private tellShadow(decoded: Decoded, reading: Reading, frame: Frame, fit: Fit, murky: boolean): void {
    const { shadow } = this;
    const { payload, mode } = this.reader;
    const { command, layout } = reading;
    if (decoded.doubtful) shadow.forget(decoded);
    else if (reading.meant) noteStuck(shadow, decoded, reading);
    if (command) {
      const lanes = layout.direction === 'read' && decoded.data.length > 0 ? dataLaneMask(layout) : 0;
      const floating = lanes !== 0 && (~payload.allOf & (lanes << FLOATING_SHIFT)) === 0;
      const answered = !murky && ((payload.anyOf ^ payload.allOf) & lanes) !== 0 && !isDrift(decoded.data);
      const step = { decoded, command, reading, frame, fit, answered, floating, murky };
      executeCommand(shadow, step, this.describer, mode);
      if (command.kind !== 'poll' && !decoded.doubtful && !decoded.ignored) {
        if (!murky) this.laneFaults.watch(decoded, layout, payload);
        this.hints.check(step);
      }
    } else if (!decoded.doubtful && !reading.meant) noteOddFrame(shadow, decoded, reading, frame);
    const seenWhole = decoded.clocks >= 2 && reading.form !== 'cut' && !decoded.doubtful;
    if (seenWhole && command?.effect !== 'enable-reset') shadow.resetEnabled = false;
  }

  /** Cleans and measures the clock of a frame or a piece; on the first, also reads the header. */
  private advance(frame: Frame): NonNullable<Annotator['open']> {
    const { reader, shadow, sampling } = this;
    const { extremes } = reader;
    const decoded = this.open?.decoded ?? blankTransaction(this.index++, frame.startNs);
    if (!this.open) {
      extremes.clear();
      honourResetPin(shadow, frame, decoded);
    }
    if (hasNarrowPulse(frame, sampling)) {
      for (const atNs of removeClockGlitches(frame, sampling)) this.glitches.add('clock', atNs);
    }
    honourHold(shadow, frame, this.open?.reading ?? null, reader, sampling);
    measureClock(frame, sampling, extremes);
    measureSelect(frame, extremes);
    if (this.open) return this.open;
    reader.followHost(frame, shadow.identity);
    let reading = this.interpreter.read(frame);
    if (this.hints.showsFourByteMode(reading, frame, decoded)) reading = this.interpreter.read(frame);
    reader.readHeader(frame, reading.layout);
    const phases = this.states && reading.opcode !== null ? phasesOf(frame, reading.layout) : NO_PHASES;
    this.open = { reading, decoded, phases };
    return this.open;
  }

  private fill(decoded: Decoded, reading: Reading, frame: Frame): void {
    const { reader } = this;
    const { layout } = reading;
    decoded.endNs = frame.endNs;
    decoded.clocks = frame.totalClocks;
    decoded.opcode = reading.opcode;
    decoded.name = reading.name;
    decoded.kind = reading.command?.kind ?? (reading.form === 'mode-reset' ? 'control' : 'unknown');
    decoded.lanes = layout.lanes;
    decoded.continuous = reading.continuous;
    decoded.address = reader.address;
    decoded.mode = reader.mode;
    decoded.dummyClocks = Math.max(Math.min(decoded.clocks, layout.dataStart) - layout.modeEnd, 0);
    decoded.direction = layout.direction;
    if (reading.command || reading.form === 'unknown') decoded.data = reader.payload.take();
    if (frame.cutAtStart)
      flag(decoded, 'capture/truncated', 'info', "The capture begins inside this frame, so it can't be decoded.");
    else if (frame.cutAtEnd)
      flag(decoded, 'capture/truncated', 'info', 'The capture ends inside this frame, so it may be incomplete.');
  }

  private judgeEdges(decoded: Decoded, reading: Reading, frame: Frame): void {
    const { reader } = this;
    const { extremes } = reader;
    const { command, layout } = reading;
    const previousEndNs = this.previousWasCommand && !frame.cutAtStart ? frame.lead.previousEndNs : Number.NaN;
    // A few stray clocks are as often noise, or a supply coming up, as something that the host did.
    this.previousWasCommand = !decoded.doubtful && reading.form !== 'stray';
    // Lanes that nothing drives drift, and lanes in a frame that wasn't understood may be anyone's.
    const driven =
      layout.direction === 'read' && command !== null && !decoded.ignored && !reading.meant && !isBlank(decoded.data);
    reader.chipBits.endFrame(driven && !decoded.doubtful);
    if (this.sampling.origin === 'bytes' || !this.previousWasCommand) return;
    if (driven && !frame.cutAtEnd) reader.measureRelease(frame, layout);
    if (!driven) extremes.drop(M.tCLQV, M.tCLQX);
    if (reading.opcode === null) extremes.drop(M.tDVCH, M.tCHDX);
    const qpiRead = command?.effect === 'read' && layout.lanes[0] === '4';
    const qpiDummyClocks = qpiRead ? layout.dataStart - layout.addressEnd : null;
    this.edgeTiming.frame(decoded, command, qpiDummyClocks, extremes, previousEndNs);
  }
}

/** One level and then another for good, as a floating line does under a pull resistor. */
function isDrift(data: Uint8Array): boolean {
  return data.length > 2 && data[1] >> 4 === (data[1] & 0xf) && isBlank(data.subarray(1), data[1]);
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
    range: null,
    ignored: false,
    doubtful: false,
    meaning: NO_MEANING,
    findings: [],
    inside: null,
  };
}
