import { ALL_LANE_BITS, CLK, CLK_SHIFT, CS, CS_UNKNOWN } from './bus.js';
import { IdleBus } from './idle-bus.js';

/** Marks a row whose lane changes have no timing to judge. Inside a frame /CS is known, so its bit is free. */
export const UNTIMED = CS_UNKNOWN;

/** A longer frame is read in pieces of this many rows. */
export const PIECE_ROWS = 1 << 17;

/** A frame with more rows is likely to go on, and then pays for copying them in bulk. */
const LONG_ROWS = 2048;

/** The place of the first of `count` rising rows that is `row` or later. */
function firstFrom(rows: Int32Array, count: number, row: number): number {
  let low = 0;
  let high = count;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (rows[middle] < row) low = middle + 1;
    else high = middle;
  }
  return low;
}

/**
 * The edges of one /CS-low period, in reused arrays. Row 0 is the bus before /CS fell, row 1 the fall, and `endRow`
 * the rise. A very long frame is read in pieces, and then holds only its latest rows.
 */
export class FrameEdges {
  timesNs: Float64Array = new Float64Array(256);
  words: Uint16Array = new Uint16Array(256);
  /** Rows held; those after `endRow` are the first moments after /CS rose. */
  rows = 0;
  endRow = 0;
  /** False for a piece of a frame that goes on; `endRow` is then just its last row. */
  ended = false;
  /** The row of each rising clock edge, and of the falling edge after it (`endRow` if there is none). */
  rises: Int32Array = new Int32Array(256);
  falls: Int32Array = new Int32Array(256);
  /** The rows in which any lane changes, and then `endRow`. */
  laneChanges: Int32Array = new Int32Array(256);
  private laneChangeCount = 0;
  /** Clocks held. */
  clocks = 0;
  /** Some of the clock's pulses in these rows are not among them. */
  isFiltered = false;
  /** Clocks of earlier pieces. */
  dropped = 0;
  /** The bits of the bus word that changed while /CS was low. */
  moved = 0;
  startNs = Number.NaN;
  endNs = Number.NaN;
  /** The bus as /CS fell. */
  firstWord = 0;
  /** The capture doesn't show /CS fall, or rise. */
  cutAtStart = false;
  cutAtEnd = false;
  readonly idleBefore = new IdleBus();
  /** What the idle bus did next: the first clock, IO2 falling, and each lane going to z. NaN where it didn't. */
  nextClockNs = Number.NaN;
  io2FellNs = Number.NaN;
  readonly releasedNs = new Float64Array(4);
  private isIndexed = false;
  private both: Int32Array = new Int32Array(0);

  get totalClocks(): number {
    return this.dropped + this.clocks;
  }

  begin(wordBefore: number, timeNs: number, word: number): void {
    this.timesNs[0] = this.timesNs[1] = this.startNs = timeNs;
    this.words[0] = wordBefore;
    this.words[1] = this.firstWord = word;
    this.rows = 2;
    this.dropped = this.moved = 0;
    this.cutAtStart = (wordBefore & CS_UNKNOWN) !== 0;
    this.cutAtEnd = false;
  }

  /** Copies rows, up to and including the first that has a `stop` bit set, and gives the row after the last. */
  append(timesNs: Float64Array, words: Uint16Array, from: number, to: number, stop = 0): number {
    this.reserve(this.rows + to - from + 1);
    const { timesNs: ownTimes, words: ownWords } = this;
    let { rows } = this;
    let row = from;
    if (rows > LONG_ROWS) {
      while (row < to && (words[row] & stop) === 0) row++;
      ownTimes.set(timesNs.subarray(from, row), rows);
      ownWords.set(words.subarray(from, row), rows);
      rows += row - from;
    }
    while (row < to) {
      const word = words[row];
      ownTimes[rows] = timesNs[row++];
      ownWords[rows++] = word;
      if (word & stop) break;
    }
    this.rows = rows;
    return row;
  }

  /** Ends it at the last row, which is /CS rising if it is `complete`, or `leftRows` before. `index` finds its clocks. */
  end(complete: boolean, leftRows = 0): this {
    this.endRow = this.rows - 1 - leftRows;
    this.ended = complete;
    this.endNs = this.timesNs[this.endRow];
    this.isIndexed = false;
    return this;
  }

  /** Finds the clock edges and the lanes' changes, once. */
  index(): this {
    if (this.isIndexed) return this;
    const { words, rises, falls, laneChanges, endRow } = this;
    let clocks = 0;
    let fallCount = 0;
    let changeCount = 0;
    let moved = 0;
    let before = words[0];
    const first = words[1];
    // Each row is written to every list and kept only where it belongs, since a branch on sampled data is a coin toss.
    for (let row = 1; row < endRow; row++) {
      const word = words[row];
      const changed = word ^ before;
      before = word;
      moved |= word ^ first;
      rises[clocks] = falls[fallCount] = laneChanges[changeCount] = row;
      clocks = (clocks + (((changed & word) >> CLK_SHIFT) & 1)) | 0;
      // A falling edge counts only after a rising one.
      fallCount = (fallCount + ((~word >> CLK_SHIFT) & (clocks ^ fallCount) & 1)) | 0;
      changeCount = (changeCount + (-(changed & ALL_LANE_BITS) >>> 31)) | 0;
    }
    falls[fallCount] = laneChanges[changeCount] = endRow;
    this.laneChangeCount = changeCount;
    this.isIndexed = true;
    this.moved |= moved;
    this.clocks = clocks;
    this.isFiltered = false;
    if (this.ended && this.totalClocks % 2 === 1) this.settleOddClock();
    return this;
  }

  /** Whether a rising edge in the same row as /CS rising is the frame's own. */
  get endsOnClock(): boolean {
    const { words, endRow } = this;
    if ((words[endRow] & ~words[endRow - 1] & CLK) === 0) return false;
    return this.index().clocks > 0 && this.rises[this.clocks - 1] === endRow;
  }

  /** Finds the lanes' changes again after their levels were replaced, and leaves the clocks as they are. */
  indexLanes(): void {
    const { words, laneChanges, endRow } = this;
    let count = 0;
    if (this.dropped === 0) {
      this.firstWord = words[1];
      this.moved &= ~ALL_LANE_BITS;
    }
    for (let row = 1; row < endRow; row++) {
      this.moved |= (words[row] ^ words[1]) & ALL_LANE_BITS;
      if ((words[row] ^ words[row - 1]) & ALL_LANE_BITS) laneChanges[count++] = row;
    }
    laneChanges[count] = endRow;
    this.laneChangeCount = count;
  }

  /** Takes in the frame that follows, as if /CS had stayed low between them. */
  absorb(next: FrameEdges): void {
    for (let row = this.endRow; row < this.rows; row++) this.words[row] &= ~(CS | CS_UNKNOWN);
    this.append(next.timesNs, next.words, 1, next.rows);
    this.cutAtEnd = next.cutAtEnd;
  }

  /** Keeps only the clocks for which `keep` holds. */
  filterClocks(keep: (clock: number) => boolean): void {
    let kept = 0;
    for (let clock = 0; clock < this.clocks; clock++) {
      if (!keep(clock)) continue;
      this.rises[kept] = this.rises[clock];
      this.falls[kept++] = this.falls[clock];
    }
    this.isFiltered ||= kept < this.clocks;
    this.clocks = kept;
  }

  /** Forgets the rows before this clock. */
  dropBefore(clock: number): void {
    if (clock <= 0) return;
    const from = this.rises[clock] - 1;
    this.timesNs.copyWithin(0, from, this.rows);
    this.words.copyWithin(0, from, this.rows);
    this.rows -= from;
    this.dropped += clock;
  }

  /** Forgets all rows, and goes on from the bus just before this clock of the whole frame rises. */
  restart(clock: number, timeNs: number, word: number): void {
    this.timesNs[0] = timeNs;
    this.words[0] = word;
    this.rows = 1;
    this.dropped = clock;
    this.clocks = 0;
  }

  /** Forgets lane changes that no clock edge is next to, so that noise under a stopped clock can't fill memory. */
  thin(): void {
    const { timesNs, words } = this;
    let kept = 2;
    for (let row = 2; row < this.rows; row++) {
      const nearClock = row === this.rows - 1 || ((words[row] ^ words[kept - 1]) | (words[row] ^ words[row + 1])) & CLK;
      if (!nearClock) continue;
      timesNs[kept] = timesNs[row];
      words[kept++] = words[row] | UNTIMED;
    }
    this.rows = kept;
  }

  /** Takes the timing out of the lane changes at these times, which are in order. */
  untime(changesNs: readonly number[]): void {
    let row = 1;
    for (const timeNs of changesNs) {
      while (row < this.endRow && this.timesNs[row] < timeNs) row++;
      if (row < this.endRow && this.timesNs[row] === timeNs) this.words[row] |= UNTIMED;
    }
  }

  /** The rows of all clock edges, for double rate: rise 0, fall 0, rise 1 and so on. */
  bothEdges(): Int32Array {
    if (this.both.length < 2 * this.clocks) this.both = new Int32Array(2 * this.rises.length);
    for (let clock = 0; clock < this.clocks; clock++) {
      this.both[2 * clock] = this.rises[clock];
      this.both[2 * clock + 1] = this.falls[clock];
    }
    return this.both;
  }

  /** The place in `laneChanges` of the first change from this row on. */
  changeFrom(row: number): number {
    return firstFrom(this.laneChanges, this.laneChangeCount, row);
  }

  /** The first clock that falls in this row or later. */
  fallFrom(row: number): number {
    return firstFrom(this.falls, this.clocks, row);
  }

  /** When this clock of the whole frame rose; the frame's start or end for one that isn't held. */
  riseNs(clock: number): number {
    const held = clock - this.dropped;
    return held < 0 ? this.startNs : held >= this.clocks ? this.endNs : this.timesNs[this.rises[held]];
  }

  /** A rising edge in the same sample as a /CS edge may lie on either side of it. No command has an odd count. */
  private settleOddClock(): void {
    const { words, endRow } = this;
    if (words[endRow] & ~words[endRow - 1] & CLK) {
      this.rises[this.clocks] = this.falls[this.clocks] = endRow;
      this.clocks++;
    } else if (this.dropped === 0 && this.rises[0] === 1) this.filterClocks((clock) => clock > 0);
  }

  private reserve(rows: number): void {
    if (rows <= this.words.length) return;
    const { timesNs, words, rises, falls, laneChanges } = this;
    // Pages that are never written cost nothing, so a long frame gets room for a whole piece at once.
    const room = Math.max(2 * rows, rows > 4 * LONG_ROWS ? 2 * PIECE_ROWS : 0);
    this.timesNs = new Float64Array(room);
    this.timesNs.set(timesNs);
    this.words = new Uint16Array(room);
    this.words.set(words);
    this.rises = new Int32Array(room);
    this.rises.set(rises);
    this.falls = new Int32Array(room);
    this.falls.set(falls);
    this.laneChanges = new Int32Array(room);
    this.laneChanges.set(laneChanges);
  }
}
