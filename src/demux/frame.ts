import type { Finding } from '../findings.js';
import type { Phase } from '../transaction.js';
import type { Fit, Format } from './format.js';
import type { FrameEdges } from './frame-edges.js';
import type { IdleBus } from './idle-bus.js';
import type { WorstIntervals } from './intervals.js';
import type { Opening } from './opening.js';
import type { OutputDelays } from './output-delays.js';
import { NO_BYTES } from './payload.js';

/**
 * One /CS-low period as the demuxer hands it over: cleaned, with /HOLD cut out, its fields read and its intervals
 * measured. The record is reused, so only `format`, `data`, `phases` and the findings themselves may be kept.
 */
export type Frame<F extends Format = Format> = Readonly<FrameRecord<F>>;

/** What is known of a frame before its bits are read. */
export type FrameStart = Pick<Frame, 'startNs' | 'idleBefore' | 'moved'>;

export class FrameRecord<F extends Format> {
  startNs = Number.NaN;
  endNs = Number.NaN;
  /** The capture doesn't show /CS fall, or rise. */
  cutAtStart = false;
  cutAtEnd = false;
  /** The clocks that the chip heard. */
  clocks = 0;

  format!: F;
  fit: Fit = 'whole';
  /** Null where the frame ended first, or a lane was at x or z or wasn't captured. */
  address: number | null = null;
  mode: number | null = null;
  /** The mode bits as sampled, with a lane that wasn't captured as ones. */
  sampledMode: number | null = null;
  dummyClocks = 0;
  /** The payload's whole bytes. */
  data: Uint8Array = NO_BYTES;
  /** Empty unless the demuxer was asked for them. */
  phases: Phase[] = [];

  /** The lanes that were both high and low in the payload, as bits of a bus word. */
  movedInData = 0;
  /** The chip's lanes were at z all through the payload. */
  dataFloats = false;
  /** The host left some of its opcode, address or data at z; some of its data. */
  undriven = false;
  dataUndriven = false;
  /** Some of the fields were at x or z, or weren't captured, so they say nothing about the chip. */
  dataUnreadable = false;
  /** The capture is too coarse here for the fields to be trusted. */
  doubtful = false;
  /** It is doubtful only since, with no /CS, there is a less likely way to cut it. */
  isLikelyCut = false;
  /** The faults of the capture itself in this frame. */
  readonly findings: Finding[] = [];

  /** The bus word as /CS fell, and its bits that changed while /CS was low. */
  firstWord = 0;
  moved = 0;
  /** The bus word just before /CS rose. */
  lastWord = 0;
  /** Every captured lane was low in the middle of the frame. */
  allLanesLow = false;
  idleBefore!: IdleBus;
  /** When IO2, which is also /WP, first fell after the frame; NaN if it didn't. */
  io2FellNs = Number.NaN;

  private edges!: FrameEdges;

  /** `intervals` and `outputDelays` are measured as if the chip drove its lanes, which only its model can tell. */
  constructor(
    readonly opening: Opening,
    readonly intervals: WorstIntervals,
    readonly outputDelays: OutputDelays,
  ) {}

  /** When this clock rose; the frame's start or end for one that isn't held. */
  riseNs(clock: number): number {
    return this.edges.riseNs(clock);
  }

  /** Copies what the edges show with no format. */
  static fill(frame: FrameRecord<Format>, edges: FrameEdges, capturedLanes: number): void {
    frame.edges = edges;
    frame.startNs = edges.startNs;
    frame.endNs = edges.endNs;
    frame.cutAtStart = edges.cutAtStart;
    frame.cutAtEnd = edges.cutAtEnd;
    frame.clocks = edges.totalClocks;
    frame.firstWord = edges.firstWord;
    frame.moved = edges.moved;
    frame.lastWord = edges.words[edges.endRow - 1];
    frame.allLanesLow = (edges.words[edges.endRow >> 1] & capturedLanes) === 0;
    frame.idleBefore = edges.idleBefore;
    frame.io2FellNs = edges.io2FellNs;
    if (frame.findings.length > 0) frame.findings.length = 0;
  }
}
