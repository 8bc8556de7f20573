import { FLOATING_SHIFT, IO1, LANES, type Sampling } from './bus.js';
import { hasNarrowPulse, measureClock, measureSelect, removeClockGlitches } from './clock.js';
import { FieldReader } from './field-reader.js';
import type { Format, FormatSource } from './format.js';
import { type Frame, FrameRecord, type FrameStart } from './frame.js';
import type { FrameEdges } from './frame-edges.js';
import type { EdgeSink } from './framer.js';
import { cutOutHolds } from './hold.js';
import type { IdleBus } from './idle-bus.js';
import { WorstIntervals } from './intervals.js';
import { dataLaneMask, type Layout } from './layout.js';
import { measureLoneOutput } from './lone-output.js';
import { OpeningView } from './opening.js';
import { OutputDelays } from './output-delays.js';
import { NO_BYTES } from './payload.js';
import { extendDataPhase, phasesOf } from './phases.js';
import { PollRun, type Shape } from './poll-run.js';
import type { CaptureQuality } from './quality/capture-quality.js';
import { splitsOneFrame } from './select-glitch.js';
import type { SplitInputs } from './split/inputs.js';
import { checkDriven, floatingHeader } from './undriven.js';

export interface FrameSink<F extends Format> {
  /** Comes before the frame's format is asked for, which a /RESET pulse in the idle time may have changed. */
  begin(start: FrameStart): void;
  /** Says whether the chip acted on the frame, without which its payload says nothing about the lanes. */
  frame(frame: Frame<F>): boolean;
  /** Where that frame was a poll which only found the chip busy: when it did. NaN for any other. */
  busyAtNs(): number;
  /** Stays the same value for as long as that frame's command is judged by the same limits. */
  limitsInUse(): unknown;
  /**
   * Comes in place of `begin` and `frame` for another such poll, with the same fields and with `intervals` that
   * were judged before, in place of the frame's own. False if it has a finding.
   */
  repeat(frame: Frame<F>, busyAtNs: number, intervals: WorstIntervals): boolean;
}

/** The parts of a frame that cost time, and that few callers need. */
export interface Extras {
  readonly phases: boolean;
  readonly outputDelays: boolean;
  /** Every bit and frame is read the plain way, which the quick ways are tested against. */
  readonly noShortcuts?: boolean;
}

/** A frame's format isn't known until its header has been clocked, which none takes longer than this for. */
const HEADER_CLOCKS = 128;

/** Takes each frame's edges, whole or in pieces, through cleaning, measuring and reading. */
export class FrameReader<F extends Format> implements EdgeSink {
  readonly intervals = new WorstIntervals();
  private readonly record: FrameRecord<F>;
  readonly fields: FieldReader;
  readonly polls = new PollRun<F>(() => [this.sink.limitsInUse(), ...this.fields.habits]);
  private readonly nextOpening = new OpeningView();
  /** The format of the frame being read, from its first piece until it ends. */
  private format: F | null = null;
  /** The lanes that were at z in its opcode or address. */
  private floating = 0;

  constructor(
    private readonly sampling: Sampling,
    private readonly formats: FormatSource<F>,
    private readonly sink: FrameSink<F>,
    private readonly quality: CaptureQuality,
    private readonly extras: Extras,
    private readonly inputs: SplitInputs | null,
  ) {
    const delays = new OutputDelays(extras.outputDelays);
    this.fields = new FieldReader(sampling, this.intervals, delays, !extras.noShortcuts);
    this.record = new FrameRecord(this.fields.opening, this.intervals, delays);
  }

  joins(first: FrameEdges, second: FrameEdges): boolean {
    const { fields, formats } = this;
    const before = fields.view(first);
    const format = this.format ?? formats.formatOf(before);
    const next = this.nextOpening.of(second, fields.lag);
    const isCommand = (onBeat: boolean) => formats.couldFollow(next, before, format, onBeat);
    const joins = splitsOneFrame(first, format, second, this.sampling, isCommand);
    if (joins && first.totalClocks + second.clocks > 1) this.quality.glitches.add('select', first.endNs);
    return joins;
  }

  piece(edges: FrameEdges): number {
    if (this.format === null && edges.clocks < HEADER_CLOCKS) return 0;
    const { layout } = this.prepare(edges);
    const needed = this.fields.readData(edges, layout);
    this.quality.lostClocks.piece(edges, layout, this.intervals, this.fields.ties);
    return needed;
  }

  frame(edges: FrameEdges): void {
    // In volts, each edge has a doubt of its own.
    const shape = this.takesShortcuts && !this.sampling.edges ? this.polls.recall(edges) : null;
    if (shape) this.repeat(shape, edges.startNs, edges.endNs, edges.firstWord, edges.idleBefore);
    else this.read(edges.index());
  }

  /** Gives the sink the poll before once more, as it measures in this shape. */
  repeat(shape: Shape, startNs: number, endNs: number, firstWord: number, idleBefore: IdleBus): void {
    const { record } = this;
    record.startNs = startNs;
    record.endNs = endNs;
    record.idleBefore = idleBefore;
    record.firstWord = firstWord;
    record.moved = shape.moved;
    record.outputDelays.restore(shape.transitions, startNs);
    if (!this.sink.repeat(record, startNs + shape.busyAtNs, shape.intervals)) this.polls.end();
  }

  /** The layout of the frame that goes on, if that is a read of any length at single rate. */
  get longRead(): Layout | null {
    const layout = this.format?.layout;
    const isRead = layout?.direction === 'read' && layout.beatsPerClock === 1 && this.quality.lanes.captured !== IO1;
    return isRead && layout.drivenBytes === Number.POSITIVE_INFINITY ? layout : null;
  }

  get maySkim(): boolean {
    return this.takesShortcuts && (this.polls.isSettled || this.longRead !== null);
  }

  /** A split lane's answer isn't among the edges yet. */
  private get takesShortcuts(): boolean {
    const { noShortcuts, phases } = this.extras;
    return !noShortcuts && !phases && !this.quality.guessesCuts && !this.inputs;
  }

  private read(edges: FrameEdges): void {
    // A simulator's /CS often leaves x through 0, and a board's is low until it has power.
    if (edges.totalClocks === 0 && (edges.cutAtStart || edges.cutAtEnd)) return;
    const { fields, record, quality } = this;
    const format = this.prepare(edges);
    this.format = null;
    fields.readData(edges, format.layout);
    if (format.layout.direction === 'read' && !edges.cutAtEnd) fields.measureRelease(edges, format.layout);
    if (edges.dropped > 0) extendDataPhase(record.phases, edges, format.layout);
    FrameRecord.fill(record, edges, quality.lanes.captured);
    this.fillFields(format);
    checkDriven(record, this.floating, fields.payload);
    quality.check(record, edges, fields.payload, fields.ties);
    const { layout } = format;
    const lanes = layout.direction === 'read' && record.data.length > 0 ? dataLaneMask(layout) : 0;
    record.dataFloats = lanes !== 0 && (~fields.payload.allOf & (lanes << FLOATING_SHIFT)) === 0;
    if (this.sink.frame(record)) quality.lanes.watch(record, fields.payload);
    this.polls.add(record, this.sink.busyAtNs());
    fields.endFrame(record.doubtful, this.polls.isSettled);
  }

  /** Cleans and measures a frame or a piece. On the first piece, also asks for the format and reads the header. */
  private prepare(edges: FrameEdges): F {
    const { intervals, sampling, inputs } = this;
    if (this.format === null) {
      intervals.clear();
      this.sink.begin(edges);
    }
    if (sampling.edges) edges.untime(sampling.edges.releases(edges.timesNs[0], edges.endNs));
    if (hasNarrowPulse(edges, sampling)) {
      for (const atNs of removeClockGlitches(edges, sampling)) {
        this.quality.glitches.add('clock', atNs);
        this.polls.passOver();
      }
    }
    if (inputs?.showsHold ?? true)
      cutOutHolds(edges, this.fields.view(edges), this.format, this.formats, sampling, intervals);
    measureClock(edges, sampling, intervals);
    measureSelect(edges, intervals);
    if (this.quality.lanes.captured === IO1) measureLoneOutput(edges, sampling, intervals);
    if (this.format) inputs?.join(edges, this.format.layout);
    this.format ??= this.readHeader(edges);
    return this.format;
  }

  private readHeader(edges: FrameEdges): F {
    const { fields, formats } = this;
    fields.followHost(edges, formats);
    this.inputs?.noteAnswer(edges);
    const format = formats.formatOf(fields.view(edges));
    this.inputs?.join(edges, format.layout);
    fields.readHeader(edges, format.layout);
    this.floating = floatingHeader(fields.opening, format);
    if (this.extras.phases) this.record.phases = format.opcode === null ? [] : phasesOf(edges, format.layout);
    return format;
  }

  private fillFields(format: F): void {
    const { record, fields } = this;
    const { payload } = fields;
    const { form, layout } = format;
    record.format = format;
    record.fit = format.fit(record.clocks);
    record.address = fields.address;
    record.mode = record.sampledMode = fields.mode;
    record.dummyClocks = Math.max(Math.min(record.clocks, layout.dataStart) - layout.modeEnd, 0);
    record.data = form === 'command' || form === 'unknown' ? payload.take() : NO_BYTES;
    record.movedInData = payload.anyOf & ~payload.allOf & LANES;
  }
}
