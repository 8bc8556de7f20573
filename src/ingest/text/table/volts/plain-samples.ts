import { BLOCK_SAMPLES, MAX_VOLTS } from '../../../analog/record.js';
import { CR, LETTER_E, LF, MINUS, PLUS, QUOTE, SPACE, ZERO } from '../../encoding.js';
import { MAX_LINE_BYTES } from '../../limits.js';
import type { TextInput } from '../../text-input.js';
import { POWERS_OF_TEN } from '../../time-units.js';
import { NO_COLUMN } from '../time-axis.js';
import type { SampleAxis } from './axis.js';
import type { SampleColumn } from './columns.js';
import { KnownCells } from './known-cells.js';
import type { SampleBuffer } from './sample-buffer.js';

/** What a cell is for, where it isn't the number of a column in the buffer. */
const TIME = -1;
const UNUSED = -2;

export interface SampleLayout {
  axis: SampleAxis;
  columns: SampleColumn[];
  /** The first rows. */
  rows: string[][];
}

/** The byte-level way through rows of plain numbers. */
export class PlainSamples {
  private readonly roles: Int32Array;
  private readonly exponents: Int32Array;
  /** The largest whole number that a column of levels may hold; 0 for volts. */
  private readonly mostLevels: Int32Array;
  private readonly known: KnownCells | null;
  /** The number that was read last: its digits as one integer, the power of ten of the last, and the two together. */
  private mantissa = 0.5;
  private step = 0;
  private size = 0.5;

  constructor(
    private readonly input: TextInput,
    private readonly delimiter: number,
    private readonly mark: number,
    width: number,
    { axis, columns, rows }: SampleLayout,
    private readonly buffer: SampleBuffer,
  ) {
    this.roles = new Int32Array(width).fill(UNUSED);
    this.exponents = new Int32Array(width);
    this.mostLevels = new Int32Array(width);
    for (const [at, { position, exponent, bits }] of columns.entries()) {
      this.roles[position] = at;
      this.exponents[position] = exponent;
      this.mostLevels[position] = 2 ** bits.length - 1;
    }
    this.known = KnownCells.of(columns, rows, delimiter, buffer.allValues);
    if (axis.column === NO_COLUMN) return;
    this.roles[axis.column] = TIME;
    this.exponents[axis.column] = axis.cell.unit;
  }

  /** Stops at the first row that isn't plain, or when the buffer is full. */
  scan(): void {
    const { input, buffer, roles, exponents, mostLevels, known, delimiter } = this;
    const { bytes, wholeEnd } = input;
    const { times, values } = buffer;
    const text = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const last = roles.length - 1;
    const otherColumns = values.length - 1;
    let { start } = input;
    let { count, lastTime, finestStep, mostDigits } = buffer;
    rows: while (start < wholeEnd && count < BLOCK_SAMPLES) {
      let at = start;
      let time = 0;
      let byte = 0;
      for (let position = 0; ; position++) {
        const role = roles[position];
        byte = bytes[at];
        while (byte === SPACE) byte = bytes[++at];
        const knownEnd = role === 0 && known !== null ? known.read(text, at, count) : -1;
        if (knownEnd >= 0) {
          at = knownEnd;
          position += otherColumns;
        } else if (role === UNUSED) {
          while (byte !== delimiter && byte !== LF && byte !== QUOTE) byte = bytes[++at];
        } else {
          const sign = byte === MINUS ? -1 : 1;
          const first = byte === MINUS || byte === PLUS ? at + 1 : at;
          at = this.readNumber(bytes, first, exponents[position]);
          if (at < 0) break rows;
          const { mantissa, step, size } = this;
          if (role === TIME) {
            if (!(size < 1e24) || step < -99) break rows;
            time = sign * size + 0;
            if (mantissa > mostDigits) mostDigits = mantissa;
            if (step < finestStep && mantissa > 0) finestStep = step;
          } else {
            const most = mostLevels[position];
            if (!(size <= MAX_VOLTS) || (most > 0 && (sign < 0 || (size & most) !== size))) break rows;
            values[role][count] = sign * size;
            if (at - first === known?.width) known.learn(text, first, size);
          }
        }
        byte = bytes[at];
        if (position === last) break;
        if (byte !== delimiter) break rows;
        at++;
      }
      while (byte === CR || byte === SPACE || byte === delimiter) byte = bytes[++at];
      if (byte !== LF || time < lastTime || at - start > MAX_LINE_BYTES) break;
      times[count++] = lastTime = time;
      start = at + 1;
    }
    input.line += count - buffer.count;
    input.start = start;
    buffer.count = count;
    buffer.lastTime = lastTime;
    buffer.finestStep = finestStep;
    buffer.mostDigits = mostDigits;
  }

  /** Reads a number with no sign, in units of 10^`exponent`, and gives its end; -1 if it isn't plain. */
  private readNumber(bytes: Uint8Array, first: number, exponent: number): number {
    let at = first;
    let byte = bytes[at];
    let mantissa = 0;
    let step = exponent;
    for (; (byte - ZERO) >>> 0 < 10; byte = bytes[++at]) mantissa = mantissa * 10 + (byte - ZERO);
    if (at === first) return -1;
    if (byte === this.mark) {
      const fraction = ++at;
      for (byte = bytes[at]; (byte - ZERO) >>> 0 < 10; byte = bytes[++at]) mantissa = mantissa * 10 + (byte - ZERO);
      step -= at - fraction;
    }
    if ((byte | 0x20) === LETTER_E) {
      const direction = bytes[++at];
      if (direction === MINUS || direction === PLUS) at++;
      const digits = at;
      let power = 0;
      for (byte = bytes[at]; (byte - ZERO) >>> 0 < 10; byte = bytes[++at]) power = (power * 10 + (byte - ZERO)) | 0;
      if (at === digits || at > digits + 3) return -1;
      step += direction === MINUS ? -power : power;
    }
    if (step > 9) return -1;
    this.mantissa = mantissa;
    this.step = step;
    if (step >= 0) this.size = mantissa * POWERS_OF_TEN[step];
    else this.size = step >= -22 ? mantissa / POWERS_OF_TEN[-step] : mantissa * 10 ** step;
    return at;
  }
}
