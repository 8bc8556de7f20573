import type { Finding, Severity } from '../../findings.js';
import { clamp } from '../../store/search.js';
import type { Decoded, Kind } from '../../transaction.js';
import { formatQuantity, hex, hexBytes } from '../../units.js';
import { gap, type Line, left, type Span, span, type TextStyle } from './text.js';

export const MARKS: Record<Severity, string> = { error: '✗', warning: '!', info: 'i' };
export const KIND_STYLES: Partial<Record<Kind, TextStyle>> = {
  read: 'info',
  program: 'write',
  erase: 'write',
  poll: 'dim',
};
export const DOT = span(' · ', 'dim');

const LABEL_WIDTH = 9;

export const mark = (severity: Severity | undefined): Span => (severity ? span(MARKS[severity], severity) : gap(1));
export const label = (text: string): Line => [gap(1), ...left(text, LABEL_WIDTH - 1, 'dim'), gap(1)];
export const spacedBytes = (bytes: Uint8Array): string => hexBytes(bytes).replace(/..(?!$)/g, '$& ');

export const ascii = (bytes: Uint8Array): string =>
  Array.from(bytes, (byte) => (byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : '.')).join('');

/** An opcode in brackets is in effect but was not on the wire. */
export const opcodeText = ({ opcode, continuous }: Decoded): string =>
  opcode === null ? '--' : continuous ? `(${hex(opcode).slice(0, 2)})` : hex(opcode);

export const transactionTitle = (transaction: Decoded): Line => [
  span(`#${transaction.index} `, 'dim'),
  span(`${opcodeText(transaction)} ${transaction.name}`, 'bold'),
];

/** `tSHSL2 30 ns, limit 50 ns`; null where nothing was measured. */
export function measurement(of: Pick<Finding, 'parameter' | 'measured' | 'limit' | 'unit'>): string | null {
  if (of.measured === null || of.unit === null) return null;
  const limit = of.limit === null ? '' : `, limit ${formatQuantity(of.limit, of.unit)}`;
  return `${of.parameter ?? 'measured'} ${formatQuantity(of.measured, of.unit)}${limit}`;
}

/** The first of `count` rows to show, so that the selected one is in the middle where it can be. */
export const firstShown = (selected: number, count: number, height: number): number =>
  clamp(selected - Math.floor(height / 2), 0, count - height);

/** Lines that are made only when they are shown. */
export interface LazyLines {
  length: number;
  slice(from: number, to: number): Line[];
}
