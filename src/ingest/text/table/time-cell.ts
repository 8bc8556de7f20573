import { LETTER_E, MINUS, PLUS, ZERO } from '../encoding.js';
import { POWERS_OF_TEN, shifted, unitExponent } from '../time-units.js';

const ISO_TIME = /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d:\d\d)(?:[.,](\d{1,15}))? ?(Z|[+-]\d\d(?::?\d\d)?)?$/i;
const NUMBER = /^([-+−]?)([\d.,]*\d[\d.,]*)(?:e([-+−]?\d{1,3}))?([^\d.,]*)$/i;
/** Blanks and apostrophes only ever group digits, as in `4.860 530 ms`, or set off the unit. */
const GROUPING = /(?<=\d)[\s'’_](?=\d{3})|\s+(?=[^\d\s])/g;
const GROUPED = /^[1-9]\d{0,2}([.,])\d{3}(?:\1\d{3})*$/;
/** Past 11 days a double no longer resolves a fraction of a nanosecond. */
const FAR_NS = 1e15;
/** A double holds every integer below this, and any 15 digits. */
export const EXACT_MANTISSA = 1e15;

export type DecimalMark = '.' | ',';

interface NumberParts {
  isNegative: boolean;
  /** With its decimal mark and any grouping by points or commas. */
  digits: string;
  exponent: number | null;
  unit: number | null;
}

export function splitNumber(cell: string): NumberParts | null {
  const match = cell.length <= 64 && NUMBER.exec(cell.replace(GROUPING, ''));
  if (!match) return null;
  const [, sign, digits, exponent, suffix] = match;
  const unit = suffix === '' ? null : unitExponent(suffix);
  if (suffix !== '' && unit === null) return null;
  return {
    isNegative: /[-−]/.test(sign),
    digits,
    exponent: exponent ? Number(exponent.replace('−', '-')) : null,
    unit,
  };
}

export const isIsoTime = (cell: string): boolean => ISO_TIME.test(cell);
export const isTime = (cell: string): boolean => isIsoTime(cell) || splitNumber(cell) !== null;

/** Reads the cells of one time column. The fields describe the last cell, so that reading allocates nothing. */
export class TimeCell {
  /** In nanoseconds, unless the column counts something else. */
  value = 0.5;
  /** The digits as one integer, whose last stands for 10^`step` ns. */
  mantissa = 0.5;
  step = 0;
  /** Written as in `1.39E-06`. */
  isScientific = false;
  /** What far-off times count from, in femtoseconds. */
  private originFs: bigint | null = null;
  private originMs: number | null = null;
  private originFractionNs = 0;
  private second = { text: '', ms: 0 };
  private readonly markByte: number;

  /** `unit` is the power of ten that turns a bare number into nanoseconds. A column of counts has no `mark`. */
  constructor(
    readonly unit: number,
    readonly mark: DecimalMark | null,
    firstCell: string,
  ) {
    this.markByte = mark?.charCodeAt(0) ?? -1;
    if (isIsoTime(firstCell)) this.originMs = Number.NaN;
    if (!this.read(firstCell) || Math.abs(this.value) < FAR_NS) return;
    this.originFs = 0n;
    this.read(firstCell);
  }

  /** Whether numbers count from the first row, being too large to keep their digits otherwise. */
  get isRebased(): boolean {
    return this.originFs !== null;
  }

  /** Whether a cell's number is all there is to its time. */
  get isPlain(): boolean {
    return this.originFs === null && this.originMs === null;
  }

  /** False if the cell is not a time. */
  read(cell: string): boolean {
    if (this.originMs !== null) return this.readIso(cell, this.originMs);
    const numberParts = splitNumber(cell);
    if (!numberParts) return false;
    const mark = this.mark ?? (GROUPED.test(numberParts.digits) && numberParts.exponent === null ? ' ' : /[.,]/);
    const [whole, fraction = '', extra] = numberParts.digits.split(mark);
    const digits = (GROUPED.test(whole) ? whole.replace(/[.,]/g, '') : whole) + fraction;
    if (extra !== undefined || !/^\d+$/.test(digits)) return false;
    const step = (numberParts.unit ?? this.unit) + (numberParts.exponent ?? 0) - fraction.length;
    const signed = numberParts.isNegative ? `-${digits}` : digits;
    const value = shifted(signed, step) + 0;
    if (!(Math.abs(value) < 1e24) || Math.abs(step) > 99) return false;
    this.value = this.originFs === null ? value : this.rebased(BigInt(signed), step, this.originFs);
    this.mantissa = Number(digits);
    this.step = step;
    this.isScientific = numberParts.exponent !== null && fraction !== '';
    return true;
  }

  /** Reads a plain number straight from bytes, as `read` would, and gives its end; -1 for anything else. */
  scan(bytes: Uint8Array, start: number): number {
    if (!this.isPlain) return -1;
    const isNegative = bytes[start] === MINUS;
    const first = isNegative ? start + 1 : start;
    let at = first;
    let mantissa = 0;
    let digit = bytes[at] - ZERO;
    for (; digit >>> 0 < 10; digit = bytes[++at] - ZERO) mantissa = mantissa * 10 + digit;
    if (at === first) return -1;
    let decimals = 0;
    if (digit + ZERO === this.markByte) {
      const fraction = ++at;
      for (digit = bytes[at] - ZERO; digit >>> 0 < 10; digit = bytes[++at] - ZERO) mantissa = mantissa * 10 + digit;
      decimals = at - fraction;
    }
    this.step = this.unit - decimals;
    this.isScientific = false;
    this.mantissa = mantissa;
    const digitsEnd = at;
    if (((digit + ZERO) | 0x20) === LETTER_E) {
      at = this.scanExponent(bytes, at + 1);
      this.isScientific = decimals > 0;
    }
    const { step } = this;
    if (step > 9 || step < -22) return -1;
    if (mantissa < EXACT_MANTISSA)
      this.value = step < 0 ? mantissa / POWERS_OF_TEN[-step] : mantissa * POWERS_OF_TEN[step];
    else if (step >= 0 || step < -6 || decimals < -step || !this.scanLong(bytes, first, digitsEnd)) return -1;
    if (isNegative) this.value = 0 - this.value;
    return at;
  }

  /** Logic 1.x writes 15 decimals, too many for a double from 1 s on; nanoseconds and their fraction each fit one. */
  private scanLong(bytes: Uint8Array, start: number, end: number): boolean {
    const fractionStart = end + this.step;
    let whole = 0;
    let fraction = 0;
    for (let at = start; at < fractionStart; at++) if (bytes[at] >= ZERO) whole = whole * 10 + (bytes[at] - ZERO);
    for (let at = fractionStart; at < end; at++) fraction = fraction * 10 + (bytes[at] - ZERO);
    this.value = whole + fraction / POWERS_OF_TEN[-this.step];
    return whole < EXACT_MANTISSA;
  }

  private scanExponent(bytes: Uint8Array, start: number): number {
    const first = bytes[start] === MINUS || bytes[start] === PLUS ? start + 1 : start;
    let at = first;
    let exponent = 0;
    for (; (bytes[at] - ZERO) >>> 0 < 10 && at < first + 3; at++) exponent = exponent * 10 + bytes[at] - ZERO;
    this.step += bytes[start] === MINUS ? -exponent : exponent;
    return at > first ? at : -1;
  }

  private rebased(digits: bigint, step: number, originFs: bigint): number {
    const scale = 10n ** BigInt(Math.abs(step + 6));
    const femtoseconds = step + 6 < 0 ? digits / scale : digits * scale;
    this.originFs = originFs || femtoseconds;
    return shifted(String(femtoseconds - this.originFs), -6);
  }

  /** The second and its fraction are kept apart, since together they have more digits than a double. */
  private readIso(cell: string, originMs: number): boolean {
    const match = ISO_TIME.exec(cell);
    if (!match) return false;
    const [, date, clock, fraction = '', zone = 'Z'] = match;
    const text = `${date}T${clock}${zone.length === 3 ? `${zone}:00` : zone}`;
    if (text !== this.second.text) this.second = { text, ms: Date.parse(text) };
    if (Number.isNaN(this.second.ms)) return false;
    this.mantissa = Number(fraction);
    this.step = 9 - fraction.length;
    const fractionNs = (this.mantissa * POWERS_OF_TEN[Math.max(this.step, 0)]) / POWERS_OF_TEN[Math.max(-this.step, 0)];
    if (Number.isNaN(originMs)) [this.originMs, this.originFractionNs] = [this.second.ms, fractionNs];
    this.value = Number.isNaN(originMs) ? 0 : (this.second.ms - originMs) * 1e6 + (fractionNs - this.originFractionNs);
    return true;
  }
}
