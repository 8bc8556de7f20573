import { sameBytes } from '../bytes.js';
import type { Format } from './format.js';
import type { FrameRecord } from './frame.js';
import type { FrameEdges } from './frame-edges.js';
import { HashSlots } from './hash-slots.js';
import { WorstIntervals } from './intervals.js';

/** So many equal polls teach all that such polls can about the chip's delay. */
const LEARNING_POLLS = 32;
/** A shape is read the plain way this often, by when its clock rate is proven; or once, late in a run. */
const PLAIN_READINGS = 4;
const LATE_POLLS = 128;
const MOST_ROWS = 256;
/** Rows are compared to a 1,024th of a nanosecond, which fits 32 bits for 2 ms. */
const STEPS_PER_NS = 1024;
const LONGEST_NS = 2e6;

/** One way in which the sampler caught the poll, and what was measured of it. Its times count from /CS falling. */
export class Shape {
  readonly intervals = new WorstIntervals();
  transitions: Float64Array = new Float64Array(0);
  /** For each row, its word and its time. */
  rows = new Int32Array(0);
  hash = 0;
  moved = 0;
  busyAtNs = 0;
  readings = 0;
  isLearned = false;
  /** Changes when it no longer stands for the same poll. */
  version = 0;

  forget(): void {
    this.readings = 0;
    this.isLearned = false;
    this.version++;
  }
}

/**
 * A run of equal polls of a busy chip, which is most of any capture that writes. The sampler catches them in a few
 * hundred shapes, and a poll that repeats one edge for edge measures just the same.
 */
export class PollRun<F extends Format> {
  /** The shape that was last recalled or learned. */
  latest: Shape | null = null;
  private readonly shapes = new HashSlots<Shape>();
  /** What the shapes were read under. They hold for a later run under the same. */
  private basis: readonly unknown[] = [];
  private format: F | null = null;
  private data: Uint8Array = new Uint8Array(0);
  private length = 0;
  /** The latest frame's rows in the form of a shape's, and their hash; none if it can't be one. */
  private readonly rows = new Int32Array(2 * MOST_ROWS);
  private used = 0;
  private hash = 0;

  /** `surroundings` gives all else that the reading of a poll's edges, and their judging, rests on. */
  constructor(private readonly surroundings: () => readonly unknown[]) {}

  /** The run is so long that further polls should leave what was learned alone, so that a shape's reading holds. */
  get isSettled(): boolean {
    return this.length > LEARNING_POLLS;
  }

  /** The shape of the poll that these edges repeat, if they do. */
  recall(edges: FrameEdges): Shape | null {
    this.used = 0;
    if (!this.isSettled || !standsAlone(edges)) return null;
    this.outline(edges);
    const shape = this.shapes.get(this.hash);
    if (!shape?.isLearned || !this.matches(shape)) return null;
    this.latest = shape;
    return shape;
  }

  /** Takes a frame that was read the plain way. `busyAtNs` is NaN unless it was a poll that only found the chip busy. */
  add(frame: FrameRecord<F>, busyAtNs: number): void {
    if (Number.isNaN(busyAtNs)) this.end();
    else if (frame.format !== this.format || !sameBytes(frame.data, this.data)) {
      this.end();
      this.format = frame.format;
      this.data = frame.data;
    } else {
      if (this.used > 0) this.keep(frame, busyAtNs);
      if (this.length++ === LEARNING_POLLS) this.settle();
    }
  }

  /** The frame being read has a fault that is counted, so it can't stand for others. */
  passOver(): void {
    this.used = 0;
  }

  end(): void {
    this.format = null;
    this.length = 0;
  }

  private settle(): void {
    const basis = [this.format, this.data.join(), ...this.surroundings()];
    if (basis.some((part, at) => part !== this.basis[at])) for (const shape of this.shapes.items) shape?.forget();
    this.basis = basis;
  }

  private keep({ startNs, moved, intervals, outputDelays }: FrameRecord<F>, busyAtNs: number): void {
    const shape = this.shapes.get(this.hash) ?? new Shape();
    if (!this.matches(shape)) {
      if (shape.rows.length !== this.used) shape.rows = new Int32Array(this.used);
      for (let at = 0; at < this.used; at++) shape.rows[at] = this.rows[at];
      shape.hash = this.hash;
      shape.forget();
      this.shapes.set(shape);
    }
    if (++shape.readings < PLAIN_READINGS && this.length < LATE_POLLS) return;
    shape.isLearned = true;
    this.latest = shape;
    shape.moved = moved;
    shape.busyAtNs = busyAtNs - startNs;
    shape.intervals.copyValues(intervals);
    shape.transitions = outputDelays.save(startNs, shape.transitions);
  }

  private outline({ timesNs, words, endRow, startNs }: FrameEdges): void {
    const { rows } = this;
    let hash = 0;
    for (let row = 0; row <= endRow; row++) {
      const word = words[row];
      const steps = ((timesNs[row] - startNs) * STEPS_PER_NS + 0.5) | 0;
      rows[2 * row] = word;
      rows[2 * row + 1] = steps;
      hash = (Math.imul(hash, 31) + (word ^ steps)) | 0;
    }
    this.hash = hash;
    this.used = 2 * (endRow + 1);
  }

  private matches({ rows }: Shape): boolean {
    const { used, rows: own } = this;
    if (rows.length !== used) return false;
    for (let at = 0; at < used; at++) if (rows[at] !== own[at]) return false;
    return true;
  }
}

/** A short, whole frame, around which nothing happens that has a limit or a meaning of its own. */
function standsAlone(edges: FrameEdges): boolean {
  const { endRow, releasedNs } = edges;
  if (endRow >= MOST_ROWS || edges.rows > endRow + 1 || edges.dropped > 0 || edges.cutAtStart || edges.cutAtEnd)
    return false;
  for (let lane = 0; lane < 4; lane++) if (Number.isFinite(releasedNs[lane])) return false;
  return edges.endNs - edges.startNs < LONGEST_NS && Number.isNaN(edges.nextClockNs) && edges.idleBefore.isStill;
}
