import { CaptureError } from '../../errors.js';
import { formatDuration, tidy } from '../../units.js';
import { BLOCK_ROWS } from '../analyzer.js';
import { slotOf, widthOf } from '../dump/design.js';
import { LEVEL_OF_BYTE, type Levels, NO_LEVEL, UNKNOWN } from '../text/levels.js';
import type { ChangeBlock } from './change-block.js';
import { damaged } from './fields.js';
import type { Hierarchy } from './hierarchy.js';

const NONE = -1;
const WHEEL_SIZE = 1 << 16;
/** The levels of a single bit other than 0 and 1, by their codes. The last code is not in use. */
const OTHER_LEVELS = Int32Array.from(Buffer.from('xzhuwl-?'), (letter) => LEVEL_OF_BYTE[letter]);

/**
 * Merges the signals' chains of changes into rows. A change says how many entries of the table of times it lies after
 * the last, so each chain waits on a wheel, in the list for the entry at which it is next due.
 */
export class ChangeMerger {
  nowNs = Number.NEGATIVE_INFINITY;
  private bytes = Buffer.alloc(0);
  private place = '';
  private timeCount = 0;
  /** The entry of the block's table that comes next. */
  private entry = 0;
  private readonly wheel = new Int32Array(WHEEL_SIZE).fill(NONE);
  // These are by handle.
  private readonly signals: Int32Array;
  private readonly links: Int32Array;
  private readonly positions: Int32Array;
  private readonly ends: Int32Array;
  private readonly dueEntries: Int32Array;
  /** The varint that opened the change that is due. */
  private readonly codes: Int32Array;

  /** `offTimesNs` are the times of $dumpoff, the last first. */
  constructor(
    private readonly hierarchy: Hierarchy,
    private readonly levels: Levels,
    private readonly offTimesNs: number[],
    private readonly onUndriven: () => void,
  ) {
    this.signals = Int32Array.from(hierarchy.signals);
    const list = (): Int32Array => new Int32Array(this.signals.length);
    [this.links, this.positions, this.ends, this.dueEntries, this.codes] = [list(), list(), list(), list(), list()];
  }

  /** Takes the values that were set before the first time. */
  open(block: ChangeBlock, timeNs: number): void {
    const { sizes, signals } = this.hierarchy;
    const values = block.openingValues(sizes);
    this.place = block.place;
    this.nowNs = timeNs;
    for (let handle = 0, at = 0; at < values.length; at += sizes[handle++]) {
      // A writer starts every signal as x, which says nothing about what drives it.
      const isUnset = values.subarray(at, at + widthOf(signals[handle])).every((letter) => letter === 0x78);
      if (!isUnset) this.setLetters(signals[handle], values, at);
    }
  }

  load(block: ChangeBlock): void {
    this.place = block.place;
    this.timeCount = block.times.count;
    this.entry = 0;
    const chains = block.chains(this.hierarchy.signals, (size) => {
      // Blocks differ a little in size, and the room to spare costs nothing until it is used.
      if (size > this.bytes.length) this.bytes = Buffer.allocUnsafe(Math.ceil(size * 1.5));
      return this.bytes;
    });
    for (const { handle, start, end } of chains) {
      this.positions[handle] = start;
      this.ends[handle] = end;
      this.wait(handle, this.nextDue(handle, 0));
    }
  }

  /** Goes through the block's next times from `at`, until there are rows enough to hand on. Gives where it stopped. */
  play(timesNs: Float64Array, at: number): number {
    const { wheel, links, dueEntries, levels } = this;
    let next = at;
    for (; next < timesNs.length && levels.writer.count < BLOCK_ROWS; next++) {
      this.advance(timesNs[next]);
      const entry = this.entry++;
      let handle = wheel[entry & (WHEEL_SIZE - 1)];
      wheel[entry & (WHEEL_SIZE - 1)] = NONE;
      while (handle !== NONE) {
        const following = links[handle];
        let due = dueEntries[handle];
        for (; due === entry; due = this.nextDue(handle, entry)) this.change(handle);
        this.wait(handle, due);
        handle = following;
      }
    }
    return next;
  }

  private advance(timeNs: number): void {
    const { nowNs, offTimesNs } = this;
    if (timeNs < nowNs) {
      throw new CaptureError(
        `in ${this.place} of the FST, time runs backwards by ${formatDuration(nowNs - timeNs)}, from ` +
          `${tidy(nowNs)} ns to ${tidy(timeNs)} ns. Have the test bench dump each time once, in order`,
      );
    }
    if (timeNs > nowNs) this.levels.commit(nowNs);
    this.nowNs = timeNs;
    while (offTimesNs.length > 0 && offTimesNs[offTimesNs.length - 1] <= timeNs) {
      offTimesNs.pop();
      this.levels.forget();
    }
  }

  private wait(handle: number, due: number): void {
    if (due === NONE) return;
    this.dueEntries[handle] = due;
    this.links[handle] = this.wheel[due & (WHEEL_SIZE - 1)];
    this.wheel[due & (WHEEL_SIZE - 1)] = handle;
  }

  /** Reads the varint that opens a chain's next change. Its low bits hold a single bit's level, or a vector's form. */
  private nextDue(handle: number, entry: number): number {
    const { bytes } = this;
    const end = this.ends[handle];
    let at = this.positions[handle];
    if (at === end) return NONE;
    let code = 0;
    for (let shift = 0, byte = 128; byte >= 128; shift += 7) {
      if (at === end || shift > 28) throw this.brokenChain();
      byte = bytes[at++];
      code |= (byte & 127) << shift;
    }
    this.positions[handle] = at;
    this.codes[handle] = code;
    const due = entry + (code >>> (widthOf(this.signals[handle]) > 1 ? 1 : code & 1 ? 4 : 2));
    if (due >= this.timeCount) throw damaged(this.place, 'a change lies after its last time');
    return due;
  }

  private change(handle: number): void {
    const signal = this.signals[handle];
    const code = this.codes[handle];
    const width = widthOf(signal);
    if (width === 1) {
      if (code & 1) this.setLevel(slotOf(signal), OTHER_LEVELS[(code >> 1) & 7]);
      else this.levels.set(slotOf(signal), (code >> 1) & 1);
      return;
    }
    const at = this.positions[handle];
    this.positions[handle] += code & 1 ? width : (width + 7) >> 3;
    if (this.positions[handle] > this.ends[handle]) throw this.brokenChain();
    if (code & 1) this.setLetters(signal, this.bytes, at);
    else this.setBits(signal, at);
  }

  /** A vector of only 0 and 1 has eight bits to a byte, from the highest bit of each. */
  private setBits(signal: number, start: number): void {
    for (let left = widthOf(signal), at = start; left > 0; left -= 8) {
      const count = Math.min(left, 8);
      this.levels.setBits(slotOf(signal) + left - count, count, this.bytes[at++] >> (8 - count));
    }
  }

  private setLetters(signal: number, bytes: Buffer, start: number): void {
    const width = widthOf(signal);
    for (let bit = 0; bit < width; bit++) {
      this.setLevel(slotOf(signal) + bit, LEVEL_OF_BYTE[bytes[start + width - 1 - bit]]);
    }
  }

  private setLevel(slot: number, level: number): void {
    if (level === NO_LEVEL) throw damaged(this.place, 'a value is no logic level');
    if (level >= UNKNOWN) this.onUndriven();
    this.levels.set(slot, level);
  }

  private brokenChain(): Error {
    return damaged(this.place, "a signal's changes end in the middle of one");
  }
}
