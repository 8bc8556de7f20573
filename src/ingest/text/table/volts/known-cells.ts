import { BLOCK_SAMPLES } from '../../../analog/record.js';
import { MINUS, PLUS, SPACE } from '../../encoding.js';
import type { SampleColumn } from './columns.js';

/** A cell's text is compared as three words of 32 bits. */
const KEY_BYTES = 12;

const maskOf = (bytes: number): number => (bytes >= 4 ? -1 : (1 << (8 * Math.max(0, bytes))) - 1);

/** One of 4,096 slots, by the top 12 bits of a hash. */
const slotOf = (first: number, second: number, third: number): number =>
  ((Math.imul(first, 0x9e3779b1) ^ Math.imul(second ^ (third << 4), 0x85ebca6b)) >>> 20) << 2;

/**
 * The volts of cells that were read before. A converter of 8 or 12 bits gives few values, and most instruments write
 * them all in one width, so finding a cell's text is quicker than reading its digits.
 */
export class KnownCells {
  /** Each slot is the three words of a text, and the bits of its volts as a 32-bit float. */
  private readonly slots = new Int32Array(4 * 4096);
  private readonly slotVolts = new Float32Array(this.slots.buffer);
  private readonly out: Int32Array;
  private readonly masks: Int32Array;

  /** `width` counts the bytes of a cell after its sign. `values` holds a block of each column, one after another. */
  private constructor(
    readonly width: number,
    private readonly delimiter: number,
    values: Float32Array,
  ) {
    this.out = new Int32Array(values.buffer);
    this.masks = Int32Array.of(maskOf(width), maskOf(width - 4), maskOf(width - 8));
    // Zero bytes hash to the first slot, and must not pass for what an empty one holds.
    this.slots[0] = 1;
  }

  /** Null unless the columns are volts side by side in one unit, whose first cells are short and of one width. */
  static of(columns: SampleColumn[], rows: string[][], delimiter: number, values: Float32Array): KnownCells | null {
    const [lead] = columns;
    const areAlike = columns.every(
      ({ position, exponent, bits }, at) =>
        position === lead.position + at && exponent === lead.exponent && bits.length === 0,
    );
    const cells = rows.flatMap((row) => columns.map(({ position }) => row[position])).filter(Boolean);
    const [width, ...others] = new Set(cells.map((cell) => cell.replace(/^[-+]/, '').length));
    return areAlike && others.length === 0 && width <= KEY_BYTES ? new KnownCells(width, delimiter, values) : null;
  }

  /** Reads every column's cell into a row of the values, and gives the end of the last; -1 if any is not known. */
  read(text: DataView, start: number, row: number): number {
    const { slots, out, masks, width, delimiter } = this;
    const firstMask = masks[0];
    const secondMask = masks[1];
    const thirdMask = masks[2];
    const stride = BLOCK_SAMPLES | 0;
    const placesEnd = out.length | 0;
    const lastStart = (text.byteLength - KEY_BYTES - 2) | 0;
    for (let at = start, place = row; at <= lastStart; at++) {
      // Noise about zero makes the sign a toss of a coin, so it gets no branch.
      const sign = text.getUint8(at);
      const isNegative = +(sign === MINUS);
      at += isNegative | +(sign === PLUS);
      const first = text.getInt32(at, true) & firstMask;
      const second = text.getInt32(at + 4, true) & secondMask;
      const third = text.getInt32(at + 8, true) & thirdMask;
      const slot = slotOf(first, second, third);
      if (((slots[slot] ^ first) | (slots[slot + 1] ^ second) | (slots[slot + 2] ^ third)) !== 0) break;
      out[place] = slots[slot + 3] | (isNegative << 31);
      at += width;
      place += stride;
      const next = text.getUint8(at);
      if (place >= placesEnd) return next === delimiter || next <= SPACE ? at : -1;
      if (next !== delimiter) break;
    }
    return -1;
  }

  /** Takes note of the cell whose digits start at `at`. */
  learn(text: DataView, at: number, volts: number): void {
    const { slots, masks } = this;
    if (at + KEY_BYTES > text.byteLength) return;
    const first = text.getInt32(at, true) & masks[0];
    const second = text.getInt32(at + 4, true) & masks[1];
    const third = text.getInt32(at + 8, true) & masks[2];
    const slot = slotOf(first, second, third);
    slots[slot] = first;
    slots[slot + 1] = second;
    slots[slot + 2] = third;
    this.slotVolts[slot + 3] = volts;
  }
}
