import { type BusBlock, CLK, LANES, type Sampling } from '../demux/bus.js';

/** The clock was late for its next beat. `clock` is the first one after it, counted from the capture's start. */
export interface Rest {
  readonly clock: number;
  /** How much longer than a period it lasted. */
  readonly extraNs: number;
  readonly periodNs: number;
}

/** A clock that keeps its beat wanders by less than this, beyond one sample. */
const JITTER = 1.15;
/** Clocks that stay readable after their rows have been let go. */
const HISTORY = 16;

function grown<T extends Float64Array | Int32Array | Uint16Array | Uint8Array>(array: T, length: number): T {
  if (length <= array.length) return array;
  const larger = new (array.constructor as new (length: number) => T)(2 * length);
  larger.set(array);
  return larger;
}

/** The rows that wait for their frames to be known, with the host's bits at each rising edge and the clock's rests. */
export class HeldClocks {
  timesNs = new Float64Array(0);
  words = new Uint16Array(0);
  rows = 0;
  /** The clocks so far. */
  total = 0;
  rests: Rest[] = [];
  firstNs = Number.NaN;
  lastNs = Number.NaN;
  private riseRows = new Int32Array(0);
  private risesNs = new Float64Array(0);
  private lanes = new Uint8Array(0);
  /** The clock at the start of those arrays. */
  private base = 0;
  /** Rests have been looked for before this clock. */
  private searched = 0;
  private word = CLK;

  constructor(private readonly sampling: Sampling) {}

  add({ count, timesNs, words }: BusBlock): void {
    if (count === 0) return;
    if (Number.isNaN(this.firstNs)) this.firstNs = timesNs[0];
    this.lastNs = timesNs[count - 1];
    this.reserve(count);
    this.timesNs.set(timesNs.subarray(0, count), this.rows);
    this.words.set(words.subarray(0, count), this.rows);
    const { riseRows, risesNs, lanes } = this;
    // In a simulation, a flip-flop takes the value from before the edge.
    const takesOld = this.sampling.origin === 'simulator';
    let { word } = this;
    let held = this.total - this.base;
    for (let row = 0; row < count; row++) {
      if (words[row] & ~word & CLK) {
        riseRows[held] = this.rows + row;
        risesNs[held] = timesNs[row];
        lanes[held++] = (takesOld ? word : words[row]) & LANES;
      }
      word = words[row];
    }
    this.word = word;
    this.rows += count;
    this.total = this.base + held;
  }

  /** Finds the rests before each clock up to `to`, by the shorter of the periods on either side. */
  findRests(to: number): void {
    const { risesNs, base, total } = this;
    const slackNs = 1.1 * this.sampling.doubtNs;
    for (let clock = this.searched; clock < to; clock++) {
      const at = clock - base;
      const gapNs = risesNs[at] - (clock > 0 ? risesNs[at - 1] : this.firstNs);
      const beforeNs = clock > 1 ? risesNs[at - 1] - risesNs[at - 2] : Number.POSITIVE_INFINITY;
      const periodNs = clock + 1 < total ? Math.min(beforeNs, risesNs[at + 1] - risesNs[at]) : beforeNs;
      if (clock === 0 || gapNs > JITTER * periodNs + slackNs)
        this.rests.push({ clock, extraNs: Math.max(gapNs - periodNs, 0), periodNs });
    }
    this.searched = Math.max(this.searched, to);
  }

  riseNs(clock: number): number {
    return this.risesNs[clock - this.base];
  }

  /** Negative once the row has been let go. */
  rowOf(clock: number): number {
    return this.riseRows[clock - this.base];
  }

  /** The period that this clock ends, or the one before if that is shorter; 0 for the capture's first clock. */
  periodAt(clock: number): number {
    const periodNs = (each: number) => this.riseNs(each) - this.riseNs(each - 1);
    return clock > 1 ? Math.min(periodNs(clock), periodNs(clock - 1)) : clock > 0 ? periodNs(clock) : 0;
  }

  /** The host's bits on these clocks; null if they haven't all come. */
  bits(from: number, count: number, width = 1): number | null {
    if (from + count > this.total || from < this.base) return null;
    let value = 0;
    for (let at = from - this.base; at < from + count - this.base; at++)
      value = (value << width) | (this.lanes[at] & ((1 << width) - 1));
    return value;
  }

  /** The lanes that change more than once over these clocks, which a released line doesn't. */
  livelyLanes(from: number, to: number): number {
    const { lanes, base } = this;
    let once = 0;
    let twice = 0;
    for (let at = Math.max(from - base, 0) + 1; at < Math.min(to, this.total) - base; at++) {
      const changed = lanes[at] ^ lanes[at - 1];
      twice |= once & changed;
      once |= changed;
    }
    return twice;
  }

  /** Lets go of the first rows, and of the rests and clocks before this clock. */
  drop(rows: number, clock: number): void {
    this.timesNs.copyWithin(0, rows, this.rows);
    this.words.copyWithin(0, rows, this.rows);
    this.rows -= rows;
    const from = Math.max(clock - HISTORY - this.base, 0);
    for (const array of [this.riseRows, this.risesNs, this.lanes]) array.copyWithin(0, from, this.total - this.base);
    this.base += from;
    for (let at = 0; at < this.total - this.base; at++) this.riseRows[at] = Math.max(this.riseRows[at] - rows, -1);
    this.rests = this.rests.filter((rest) => rest.clock >= clock);
  }

  private reserve(count: number): void {
    const clocks = this.total - this.base + count;
    this.timesNs = grown(this.timesNs, this.rows + count);
    this.words = grown(this.words, this.rows + count);
    this.riseRows = grown(this.riseRows, clocks);
    this.risesNs = grown(this.risesNs, clocks);
    this.lanes = grown(this.lanes, clocks);
  }
}
