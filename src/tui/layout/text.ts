import type { Style } from '../../export/text/layout.js';
import { printable } from '../../units.js';

export type TextStyle = Style | null;

export interface Span {
  readonly text: string;
  readonly style: TextStyle;
  readonly inverse: boolean;
}

export type Line = readonly Span[];

/** The one way for text to reach the screen, so that no control character can. */
export const span = (text: string, style: TextStyle = null, inverse = false): Span => ({
  text: printable(text),
  style,
  inverse,
});

const BEYOND_NARROW = /[^\x20-\u02ff\u2010-\u2027\u2190-\u22ff\u2500-\u25fc\u2800-\u28ff]/;
const ZERO_WIDTH = /[\p{Mn}\p{Me}\p{Cf}]/u;
const DOUBLE_WIDTH =
  /[\p{Emoji_Presentation}\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff00-\uff60\u{20000}-\u{3fffd}]/u;

const cellsOf = (character: string): number => (ZERO_WIDTH.test(character) ? 0 : DOUBLE_WIDTH.test(character) ? 2 : 1);

const textWidth = (text: string): number =>
  BEYOND_NARROW.test(text) ? [...text].reduce((sum, character) => sum + cellsOf(character), 0) : text.length;

export const widthOf = (line: Line): number => line.reduce((sum, { text }) => sum + textWidth(text), 0);
export const plain = (line: Line): string => line.map(({ text }) => text).join('');
export const gap = (width: number): Span => span(' '.repeat(Math.max(0, width)));

function truncate(text: string, width: number): string {
  if (!BEYOND_NARROW.test(text)) return text.slice(0, width);
  let room = width;
  return [...text]
    .filter((character) => {
      room -= cellsOf(character);
      return room >= 0;
    })
    .join('');
}

/** Cuts a line that is too long, and shows that it was cut. */
export function clip(line: Line, width: number): Line {
  if (widthOf(line) <= width) return line;
  const kept: Span[] = [];
  let room = width - 1;
  for (const part of width > 0 ? line : []) {
    if (textWidth(part.text) > room) return [...kept, { ...part, text: `${truncate(part.text, room)}…` }];
    kept.push(part);
    room -= textWidth(part.text);
  }
  return kept;
}

/** Exactly this wide. */
function padTo(line: Line, width: number): Line {
  const clipped = clip(line, width);
  return [...clipped, gap(width - widthOf(clipped))];
}

export const left = (text: string, width: number, style: TextStyle = null): Line => padTo([span(text, style)], width);
export const right = (text: string, width: number, style: TextStyle = null): Line => [
  span(text.padStart(width), style),
];

/** One part at each end of the line; the left gives way. */
export const justify = (start: Line, end: Line, width: number): Line => [...padTo(start, width - widthOf(end)), ...end];

export const joined = (parts: readonly Line[], between: Span): Line =>
  parts.flatMap((part, position) => (position === 0 ? part : [between, ...part]));

/** A pane's upper border, with its title and a note at the right. */
export function paneBorder(title: Line, note: Line, width: number): Line {
  const end = note.length > 0 ? [gap(1), ...note, span(' ─', 'dim')] : [];
  const start = clip([span('─ ', 'dim'), ...title], width - widthOf(end) - 1);
  return [...start, span(` ${'─'.repeat(Math.max(0, width - widthOf(start) - widthOf(end) - 1))}`, 'dim'), ...end];
}

/** A row of a table. The selected one has a pointer, so that it shows even without attributes. */
export function tableRow(line: Line, selected: boolean, width: number): Line {
  if (!selected) return [gap(1), ...clip(line, width - 1)];
  return padTo([span('›'), ...line], width).map(({ text }) => ({ text, style: null, inverse: true }));
}

/** Fills lines with whole items. `lead` opens the first, and the others hang under its end. */
export function wrapItems(items: readonly Line[], width: number, lead: Line = [], between = gap(1)): Line[] {
  const indent = gap(widthOf(lead));
  const lines: Span[][] = [];
  for (const item of items) {
    const line = lines.at(-1);
    if (line && widthOf(line) + between.text.length + widthOf(item) <= width) line.push(between, ...item);
    else lines.push([...(line ? [indent] : lead), ...item]);
  }
  return lines;
}

/** Breaks text at spaces, and inside a word that no line can hold. A number stays with its unit. */
export function paragraph(text: string, width: number, lead: Line = [], style: TextStyle = null): Line[] {
  const pieces = new RegExp(`.{1,${Math.max(1, width - widthOf(lead))}}`, 'gu');
  const words = printable(text)
    .split(/(?<!\d) | (?!(?:[nµm]?s|[kMG]?Hz|[kMG]S\/s|[KMG]iB|V)\b)/)
    .flatMap((word) => word.match(pieces) ?? []);
  return wrapItems(
    words.map((word) => [span(word, style)]),
    width,
    lead,
    span(' ', style),
  );
}

/** Exactly this many lines. */
export const block = (lines: readonly Line[], height: number): Line[] =>
  Array.from({ length: Math.max(0, height) }, (_, row) => lines[row] ?? []);

export const beside = (first: readonly Line[], width: number, second: readonly Line[]): Line[] =>
  first.map((line, row) => [...padTo(line, width), span(' │ ', 'dim'), ...(second[row] ?? [])]);

/** One line that is drawn on by column. What falls outside it is dropped. */
export class Canvas {
  private readonly cells: Span[];

  constructor(readonly width: number) {
    this.cells = new Array(Math.max(0, width)).fill(gap(1));
  }

  put(column: number, text: string, style: TextStyle = null, inverse = false): void {
    [...text].forEach((character, offset) => {
      const at = column + offset;
      if (at >= 0 && at < this.width) this.cells[at] = { text: character, style, inverse };
    });
  }

  /** One character, in a column that is known to exist. */
  set(column: number, character: string, style: TextStyle): void {
    this.cells[column] = { text: character, style, inverse: false };
  }

  fill(from: number, to: number, character: string, style: TextStyle = null): void {
    const first = Math.max(0, from);
    this.put(first, character.repeat(Math.max(0, Math.min(this.width, to) - first)), style);
  }

  at(column: number): string | undefined {
    return this.cells[column]?.text;
  }

  styleAt(column: number): TextStyle {
    return this.cells[column].style;
  }

  toLine(): Line {
    const runs: { text: string; style: TextStyle; inverse: boolean }[] = [];
    for (const cell of this.cells) {
      const run = runs.at(-1);
      if (run?.style === cell.style && run.inverse === cell.inverse) run.text += cell.text;
      else runs.push({ ...cell });
    }
    return runs.map(({ text, style, inverse }) => span(text, style, inverse));
  }
}
