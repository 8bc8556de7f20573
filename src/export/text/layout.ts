import type { Finding } from '../../findings.js';
import { bareHex, printable } from '../../units.js';

/** Reports are laid out for this many columns. */
export const PAGE_WIDTH = 100;
const LEAST_WRAP_WIDTH = 20;

const CODES = {
  bold: [1, 22],
  dim: [2, 22],
  error: [31, 39],
  good: [32, 39],
  warning: [33, 39],
  info: [36, 39],
  write: [35, 39],
} as const;

export type Style = keyof typeof CODES;
export type Paint = (style: Style | null, text: string) => string;

export const painter = (colour: boolean): Paint =>
  colour
    ? (style, text) => (style && text ? `\x1b[${CODES[style][0]}m${text}\x1b[${CODES[style][1]}m` : text)
    : (_, text) => text;

/** Breaks text at spaces into printable lines. `lead` opens the first, and the others hang under its end. */
export function wrap(text: string, lead = '', width = PAGE_WIDTH): string[] {
  const lines: string[] = [];
  let line = '';
  // A number stays with its unit.
  for (const word of printable(text).split(/ (?!(?:[nµm]?s|[kMG]?Hz|[kMG]S\/s|[KMG]iB|V)\b)/)) {
    if (line !== '' && lead.length + line.length + 1 + word.length > width) {
      lines.push(line);
      line = word;
    } else line = line === '' ? word : `${line} ${word}`;
  }
  return [...lines, line].map((each, i) => (i === 0 ? lead : ' '.repeat(lead.length)) + each);
}

/** A finding, after `lead`. Unless it `wraps`, as for a screen, it is one line, so that grep shows all of it. */
export function findingText({ severity, rule, message }: Finding, lead: string, paint: Paint, wraps: boolean): string {
  const label = `${severity} ${rule}:`;
  const text = `${label} ${message}`;
  return (wraps ? wrap(text, lead).join('\n') : lead + printable(text)).replace(label, paint(severity, label));
}

/** `Chip        W25Q128FV`: a labelled fact at the head of a report. */
export const field = (label: string, text: string): string[] => wrap(text, label.padEnd(12));

/** A heading over its lines, after a blank line; nothing if there are no lines. */
export const section = (heading: string, lines: readonly string[], paint: Paint): string[] =>
  lines.length === 0 ? [] : ['', paint('bold', heading), ...lines];

/**
 * Indented, aligned columns, a string for each row. `align` has an `l` or an `r` for each column.
 * A last column on the left wraps within itself, if it has the room.
 */
export function table(align: string, rows: readonly (readonly string[])[]): string[] {
  const cells = rows.map((row) => row.map(printable));
  const widths = [...align].map((_, i) => cells.reduce((most, row) => Math.max(most, row[i].length), 0));
  const last = align.length - 1;
  return cells.map((row) => {
    const padded = row.map((cell, i) => (align[i] === 'r' ? cell.padStart(widths[i]) : cell.padEnd(widths[i])));
    const lead = `  ${padded
      .slice(0, last)
      .filter(Boolean)
      .map((cell) => `${cell}  `)
      .join('')}`;
    return (
      lead.length + LEAST_WRAP_WIDTH > PAGE_WIDTH || align[last] === 'r'
        ? lead + padded[last]
        : wrap(row[last], lead).join('\n')
    ).trimEnd();
  });
}

/** A table under dim column names. */
export const namedTable = (
  align: string,
  names: readonly string[],
  rows: readonly (readonly string[])[],
  paint: Paint,
): string[] =>
  rows.length === 0 ? [] : table(align, [names, ...rows]).map((line, i) => (i === 0 ? paint('dim', line) : line));

const PREVIEW_BYTES = 8;
const BYTES = Array.from({ length: 256 }, (_, byte) => bareHex(byte));

export function previewBytes(data: ArrayLike<number>, mostBytes = PREVIEW_BYTES): string {
  const shown = data.length > mostBytes ? mostBytes - 1 : data.length;
  let text = '';
  for (let i = 0; i < shown; i++) text += i === 0 ? BYTES[data[i]] : ` ${BYTES[data[i]]}`;
  return shown < data.length ? `${text} …` : text;
}
