import { type BusBlock, CLK, CS, CS_UNKNOWN, FLOATING_SHIFT, IO2, IO3, RESET, type Sampling } from './bus.js';
import { FrameEdges, PIECE_ROWS } from './frame-edges.js';
import type { IdleBus } from './idle-bus.js';

export interface EdgeSink {
  /** Says whether the short /CS pulse between two frames is a glitch. */
  joins(first: FrameEdges, second: FrameEdges): boolean;
  /** Reads what it can of a frame that goes on, and gives the first clock that it still needs. */
  piece(frame: FrameEdges): number;
  /** The frame may not be indexed yet. */
  frame(frame: FrameEdges): void;
}

/** The signs of lost clocks are read from a long frame's last piece, which therefore has at least these. */
const TAIL_ROWS = 1 << 12;
const STEP_ROWS = 1 << 11;
/** A /CS pulse of up to two samples may be a glitch. */
const GLITCH_SAMPLES = 2.4;
const LAST_BIT_NS = 20;

/** Cuts the bus into frames at /CS. Each is handed on once the next begins, since what follows it is part of it. */
export class Framer {
  private word = -1;
  private selected = false;
  /** The frame being filled, or while the bus is idle, the one that will be. */
  private current = new FrameEdges();
  private previous = new FrameEdges();
  private waiting = false;
  private readonly glitchNs: number;

  constructor(
    private readonly sink: EdgeSink,
    sampling: Sampling,
  ) {
    this.glitchNs = sampling.sampleNs * GLITCH_SAMPLES;
  }

  push({ count, timesNs, words }: BusBlock): void {
    if (count > 0 && this.word < 0) this.word = words[0] | CS | CS_UNKNOWN;
    let row = 0;
    while (row < count) {
      if (!this.selected) {
        this.idle(timesNs, words, row++);
        continue;
      }
      const most = Math.min(count, row + Math.max(Math.min(PIECE_ROWS - this.current.rows, STEP_ROWS), 1));
      row = this.current.append(timesNs, words, row, most, CS);
      this.word = words[row - 1];
      if (this.word & CS) this.close();
      else if (this.current.rows >= PIECE_ROWS) this.shorten(TAIL_ROWS);
    }
  }

  /** The frame that goes on, if /CS is low and the frame before has been handed on. */
  get openFrame(): FrameEdges | null {
    return this.selected && !this.waiting ? this.current : null;
  }

  /** The last frame has been handed on, and nothing that matters has happened since. */
  get isAtRest(): boolean {
    return !this.selected && !this.waiting && this.idleBus.isStill;
  }

  get idleBus(): IdleBus {
    return this.current.idleBefore;
  }

  /** Takes note of a frame that was read some other way, and of the bus's state after it. */
  restAfter(endNs: number, word: number): void {
    this.idleBus.clear(endNs);
    this.word = word;
  }

  /** Hands on the last whole frame without waiting for the next. */
  flush(): void {
    if (this.waiting) this.sink.frame(this.previous);
    this.waiting = false;
  }

  end(endNs: number): void {
    if (this.selected) {
      const last = this.current.timesNs[this.current.rows - 1];
      this.word |= CS | CS_UNKNOWN;
      this.current.append(Float64Array.of(Math.max(endNs, last)), Uint16Array.of(this.word), 0, 1);
      this.close();
    }
    this.flush();
  }

  private idle(timesNs: Float64Array, words: Uint16Array, row: number): void {
    const timeNs = timesNs[row];
    const word = words[row];
    const before = this.word;
    const { current, previous } = this;
    // Where /CS was unknown, time may be missing.
    const recent = this.waiting && (before & CS_UNKNOWN) === 0 && timeNs - previous.endNs < this.glitchNs;
    this.word = word;
    if (word & CS) {
      if (recent) previous.append(timesNs, words, row, row + 1);
      this.watch(timeNs, before, word);
      return;
    }
    this.watch(timeNs, before & ~CLK, word & ~CLK);
    if (!recent) this.flush();
    current.begin(before, timeNs, word);
    this.selected = true;
  }

  /** Notes what the limits and pins between frames need. */
  private watch(timeNs: number, before: number, word: number): void {
    const rose = word & ~before;
    const fell = before & ~word;
    const { previous } = this;
    const { idleBefore } = this.current;
    if (rose & CLK) {
      idleBefore.lastClockNs = timeNs;
      if (Number.isNaN(previous.nextClockNs)) previous.nextClockNs = timeNs;
    }
    if (rose & IO2) idleBefore.io2RoseNs = timeNs;
    if (fell & IO2 && Number.isNaN(previous.io2FellNs)) previous.io2FellNs = timeNs;
    if ((rose | fell) & RESET) notePulse(idleBefore.reset, timeNs, word & RESET);
    if ((rose | fell) & IO3) notePulse(idleBefore.io3, timeNs, word & IO3);
    if ((before ^ word) & ((0xf << FLOATING_SHIFT) | 0xf)) this.watchLanes(timeNs, before, word);
  }

  /** A lane counts as released only if going to z is the first thing that it does. */
  private watchLanes(timeNs: number, before: number, word: number): void {
    const { releasedNs, endNs } = this.previous;
    for (let lane = 0; lane < 4; lane++) {
      const floating = 1 << (FLOATING_SHIFT + lane);
      if (((before ^ word) & (floating | (1 << lane))) === 0 || releasedNs[lane] !== Number.POSITIVE_INFINITY) continue;
      if (word & floating) releasedNs[lane] = timeNs;
      // The chip may still launch the bit that the last falling edge asked for.
      else if (timeNs - endNs > LAST_BIT_NS) releasedNs[lane] = Number.NaN;
    }
  }

  private close(): void {
    this.current.cutAtEnd = (this.word & CS_UNKNOWN) !== 0;
    this.current.end(true);
    if (this.settle()) this.current.end(true);
    if (this.current.rows > PIECE_ROWS) {
      this.current.dropBefore(this.sink.piece(this.current.end(false, TAIL_ROWS).index()));
      this.current.end(true);
    }
    const done = this.current;
    this.current = this.previous;
    this.previous = done;
    this.selected = false;
    this.waiting = true;
    done.nextClockNs = done.io2FellNs = Number.NaN;
    for (let lane = 0; lane < 4; lane++) done.releasedNs[lane] = Number.POSITIVE_INFINITY;
    this.current.idleBefore.clear(done.cutAtEnd ? Number.NaN : done.endNs);
    this.watch(done.endNs, done.words[done.endRow - 1] | (done.endsOnClock ? CLK : 0), this.word);
  }

  /** Decides on the short pulse before the current frame, if there was one; true if the two became one. */
  private settle(): boolean {
    const { previous, current } = this;
    if (!this.waiting) return false;
    if (!this.sink.joins(previous.index(), current.index())) {
      this.flush();
      return false;
    }
    previous.absorb(current);
    this.current = previous;
    this.previous = current;
    this.waiting = false;
    return true;
  }

  /** Has the open frame read but for its last rows, and drops what that leaves behind. */
  shorten(leftRows: number): void {
    this.current.end(false);
    this.settle();
    const frame = this.current.end(false, leftRows);
    frame.dropBefore(this.sink.piece(frame.index()));
    if (frame.rows > PIECE_ROWS / 2) frame.thin();
  }
}

function notePulse(pulse: IdleBus['reset'], timeNs: number, high: number): void {
  if (high) pulse.roseNs = timeNs;
  else {
    pulse.fellNs = timeNs;
    pulse.roseNs = Number.NaN;
  }
}
