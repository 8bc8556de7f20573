import { HIGH, LEVEL_OF_BYTE, LOW, NO_LEVEL } from '../levels.js';

export type Radix = 2 | 8 | 10 | 16 | 'ascii';

const ESCAPES = new Map(Object.entries({ '\\t': 9, '\\n': 10, '\\r': 13, "' '": 32, COMMA: 44 }));
const DIGITS = { 2: /^[01]+$/, 8: /^[0-7]+$/, 10: /^-?\d+$/, 16: /^[\da-f]+$/i };
const PREFIXES = { 2: '0b', 8: '0o', 10: '', 16: '0x' };

const RADIX_NAMES: readonly (readonly [RegExp, Radix])[] = [
  [/^hex(?:adecimal)?$/i, 16],
  [/^(?:dec(?:imal)?|unsigned|signed)$/i, 10],
  [/^bin(?:ary)?$/i, 2],
  [/^oct(?:al)?$/i, 8],
  [/^ascii$/i, 'ascii'],
];

/** As Saleae and Vivado name them. */
export const namedRadix = (name = ''): Radix | null =>
  RADIX_NAMES.find(([numberParts]) => numberParts.test(name.replace(/^radix - /i, '')))?.[1] ?? null;

/** Besides the letters of a VCD: the numbers and truth values that a spreadsheet or a script makes of a level. */
export function levelOf(cell: string): number {
  if (cell.length === 1) return LEVEL_OF_BYTE[cell.charCodeAt(0)] ?? NO_LEVEL;
  if (/^(?:0(?:[.,]0*)?(?:e[+-]?0+)?|low?|false|falsch|faux|falso)$/i.test(cell)) return LOW;
  return /^(?:1(?:[.,]0*)?(?:e[+-]?0+)?|hi(?:gh)?|true|wahr|vrai|verdadero|vero)$/i.test(cell) ? HIGH : NO_LEVEL;
}

export const isMeasurement = (cell: string): boolean =>
  /^[-+]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[-+]?\d+)? ?[mµu]?[VA]?$/i.test(cell);

/** Saleae's ASCII radix: a printable character bare, a few by name, and the rest as a quoted number. */
function asciiValue(cell: string): number | null {
  if (cell.length === 1) return cell.charCodeAt(0) < 0x7f ? cell.charCodeAt(0) : null;
  const number = /^'(\d{1,10})'$/.exec(cell)?.[1];
  return number ? Number(number) : (ESCAPES.get(cell) ?? null);
}

/** A cell that names its own radix, as in `0x9F`, `0b 1001 1111` or `'159' (0x9F)`, overrides the column's. */
export function integerOf(cell: string, radix: Radix): bigint | null {
  if (cell.length > 256) return null;
  const hex = /^0x([\da-f]+)$|\(0x([\da-f]+)\)$/i.exec(cell);
  if (hex) return BigInt(`0x${hex[1] ?? hex[2]}`);
  if (radix === 'ascii') {
    const value = asciiValue(cell);
    return value === null ? null : BigInt(value);
  }
  const digits = radix === 2 ? cell.replace(/^0b|[ _]/gi, '') : cell;
  return DIGITS[radix].test(digits) ? BigInt(PREFIXES[radix] + digits) : null;
}

/** The radix that the cells' spelling proves; null where all are plain digits. */
export function evidentRadix(cells: string[]): Radix | null {
  const used = cells.filter(Boolean);
  if (used.some((cell) => /0x[\da-f]/i.test(cell))) return 16;
  if (used.some((cell) => /^0b[ 01_]{4}/i.test(cell))) return 2;
  if (used.some((cell) => cell.length > 1 && asciiValue(cell) !== null)) return 'ascii';
  if (used.every((cell) => /^(?:-?\d+|x+|z+)$/i.test(cell))) return null;
  return used.every((cell) => /^[\da-fxz]+$/i.test(cell)) ? 16 : 'ascii';
}

/** Whether a cell may be a number in some radix. */
export const isWord = (cell: string): boolean =>
  integerOf(cell, 16) !== null || integerOf(cell, 2) !== null || integerOf(cell, 'ascii') !== null;
