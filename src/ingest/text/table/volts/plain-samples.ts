import { BLOCK_SAMPLES, MAX_VOLTS } from '../../../analog/record.js';
import { CR, LF, SPACE } from '../../encoding.js';
import { MAX_LINE_BYTES } from '../../limits.js';
import type { TextInput } from '../../text-input.js';
import { POWERS_OF_TEN } from '../../time-units.js';
import { NO_COLUMN } from '../time-axis.js';
import type { SampleAxis } from './axis.js';
import type { SampleColumn } from './columns.js';
import type { SampleBuffer } from './sample-buffer.js';

const [MINUS, PLUS, ZERO, LETTER_E, QUOTE] = [45, 43, 48, 101, 34];
/** What a cell is for, where it isn't the number of a column in the buffer. */
const TIME = -1;
const UNUSED = -2;

/** The byte-level way through rows of plain numbers. */
export class PlainSamples {
  private readonly roles: Int32Array;
  private readonly exponents: Int32Array;
  /** The largest whole number that a column of levels may hold; 0 for volts. */
  private readonly mostLevels: Int32Array;

  constructor(
    private readonly input: TextInput,
    private readonly delimiter: number,
    private readonly mark: number,
    width: number,
    { axis, columns }: { axis: SampleAxis; columns: SampleColumn[] },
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
    if (axis.column === NO_COLUMN) return;
    this.roles[axis.column] = TIME;
    this.exponents[axis.column] = axis.cell.unit;
  }

  /** Stops at the first row that isn't plain, or when the buffer is full. */
  scan(): void {
    const { input, buffer, roles, exponents, mostLevels, delimiter, mark } = this;
    const { bytes, wholeEnd } = input;
    const { times, values } = buffer;
    const last = roles.length - 1;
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
        if (role === UNUSED) {
          while (byte !== delimiter && byte !== LF && byte !== QUOTE) byte = bytes[++at];
        } else {
          const sign = byte === MINUS ? -1 : 1;
          if (byte === MINUS || byte === PLUS) byte = bytes[++at];
          const first = at;
          let mantissa = 0;
          let step = exponents[position];
          for (; (byte - ZERO) >>> 0 < 10; byte = bytes[++at]) mantissa = mantissa * 10 + (byte - ZERO);
          if (at === first) break rows;
          if (byte === mark) {
            const fraction = ++at;
            for (byte = bytes[at]; (byte - ZERO) >>> 0 < 10; byte = bytes[++at])
              mantissa = mantissa * 10 + (byte - ZERO);
            step -= at - fraction;
          }
          if ((byte | 0x20) === LETTER_E) {
            const direction = bytes[++at];
            if (direction === MINUS || direction === PLUS) at++;
            const digits = at;
            let power = 0;
            for (byte = bytes[at]; (byte - ZERO) >>> 0 < 10; byte = bytes[++at])
              power = (power * 10 + (byte - ZERO)) | 0;
            if (at === digits || at > digits + 3) break rows;
            step += direction === MINUS ? -power : power;
          }
          let size: number;
          if (step < 0) size = step >= -22 ? mantissa / POWERS_OF_TEN[-step] : mantissa * 10 ** step;
          else if (step <= 9) size = mantissa * POWERS_OF_TEN[step];
          else break rows;
          if (role === TIME) {
            if (!(size < 1e24) || step < -99) break rows;
            time = sign * size + 0;
            if (mantissa > mostDigits) mostDigits = mantissa;
            if (step < finestStep && mantissa > 0) finestStep = step;
          } else {
            const most = mostLevels[position];
            if (!(size <= MAX_VOLTS) || (most > 0 && (sign < 0 || (size & most) !== size))) break rows;
            values[role][count] = sign * size;
          }
        }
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
}
