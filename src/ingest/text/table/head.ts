import { formatCount, parseRate } from '../../../units.js';
import { faultAt, notACapture } from '../faults.js';
import { NO_LEVEL } from '../levels.js';
import { MAX_PREAMBLE_LINES } from '../limits.js';
import type { TextInput } from '../text-input.js';
import { unitExponent } from '../time-units.js';
import { isMeasurement, isWord, levelOf } from './cells.js';
import { DIALECTS, type Dialect, isBlank, isComment, withoutEmptyTail } from './dialect.js';
import { type Line, Lookahead } from './lines.js';
import { timeColumnOf } from './names.js';
import { isTime } from './time-cell.js';

const SAMPLE_ROWS = 200;

/** All that stands above a table's first row. The input is left at that row. */
export interface TableHead {
  dialect: Dialect;
  /** Titles, comments and the header, a line each, without the quotes and padding that a spreadsheet adds. */
  preamble: string;
  names: string[] | null;
  /** A row under the header that gives each column's unit or radix. */
  subheader: string[] | null;
  /** The sample rate that the preamble states. */
  statedHz: number | null;
  firstRow: string[];
  line: number;
  /** The first rows. Waits for them, so it is asked only where one row doesn't settle a question. */
  sample(): Promise<string[][]>;
  /** The first rows of one kind, however many others lie between. */
  sampleOf(isWanted: (cells: string[]) => boolean): Promise<string[][]>;
}

const isValue = (cell: string): boolean =>
  levelOf(cell) !== NO_LEVEL || isTime(cell) || isWord(cell) || isMeasurement(cell);
const isSubheader = (cells: string[]): boolean =>
  /^radix\b/i.test(cells[0] ?? '') || cells.every((cell) => cell === '' || unitOrLevel(cell));
const unitOrLevel = (cell: string): boolean =>
  /^(?:-|v|volts?|logic|level|bits?)$/i.test(bare(cell)) || (cell.length < 6 && unitExponent(bare(cell)) !== null);
const bare = (cell: string): string => cell.replace(/^[[(]|[\])]$/g, '');

export const isSpiEvent = (cell: string): boolean => /^(?:enable|result|disable|error)$/i.test(cell);

/** The names in sigrok's comment `Channels (2/8): CS#, CLK`. */
export function listedChannels(preamble: string): string[] | null {
  const list = /Channels \(\d+\/\d+\): (.+)$/im.exec(preamble)?.[1];
  return list?.split(/[,;\t]/).map((name) => name.trim()) ?? null;
}

function headerAbove(above: string[], dialect: Dialect): Pick<TableHead, 'names' | 'subheader'> {
  const [last, before] = [above.at(-1), above.at(-2)].map((text) => {
    if (text === undefined) return null;
    const cells = dialect.split(text.replace(/^\s*(?:#|%|\/\/) ?(?=[\w"])/, '')) ?? dialect.splitBare(text);
    const isRemark = isComment(text) && (timeColumnOf(cells) < 0 || cells.some((cell) => cell.includes(': ')));
    return isRemark ? null : withoutEmptyTail(cells);
  });
  const isPair = last && before && before.length > 1 && timeColumnOf(before) >= 0 && isSubheader(last);
  return isPair ? { names: before, subheader: last } : { names: last, subheader: null };
}

function isFirstRow(cells: string[], names: string[] | null): boolean {
  const filled = cells.filter(Boolean);
  if (filled.length < 2) return false;
  const hasHeader = names !== null && names.length > 1 && names.length <= cells.length;
  if (hasHeader && isTime(cells[timeColumnOf(names)] ?? '')) return true;
  return filled.some(isTime) && (filled.every(isValue) || filled.some(isSpiEvent));
}

/** A line above the first row is its header if it fits the row or names a time; otherwise it is a title. */
function fitHeader(names: string[] | null, row: string[], line: Line, number: number): string[] | null {
  const width = withoutEmptyTail(row).length;
  if (!names || names.length < 2) return null;
  if (names.length >= width && names.length <= row.length) return names;
  if (timeColumnOf(names) < 0 && !names.every((name) => /^logic$/i.test(name))) return null;
  if (!line.isClosed) throw cutBeforeRows(number);
  if (names.length > width) return names;
  throw faultAt(
    number,
    `the row has ${width} cells, but the header has ${names.length}. ` +
      'If a comma is both the delimiter and the decimal mark, export the table again with decimal points',
  );
}

const cutBeforeRows = (line: number): Error =>
  faultAt(line, 'the table is empty, or cut short before its first whole row. Export it again');

async function sampleRows(
  input: TextInput,
  dialect: Dialect,
  isWanted: (cells: string[]) => boolean,
): Promise<string[][]> {
  const lines = new Lookahead(input);
  const rows: string[][] = [];
  while (rows.length < SAMPLE_ROWS) {
    const line = await lines.next();
    if (!line || (!line.isClosed && rows.length > 0)) break;
    const cells = dialect.split(line.text) ?? dialect.splitBare(line.text);
    if (isWanted(cells)) rows.push(cells);
  }
  return rows;
}

export async function readHead(input: TextInput): Promise<TableHead> {
  const lines = new Lookahead(input);
  const above: string[] = [];
  let offset = 0;
  for (let line = await lines.next(); line; offset = line.next, line = await lines.next()) {
    if (lines.number > MAX_PREAMBLE_LINES) {
      throw notACapture(`its first ${formatCount(MAX_PREAMBLE_LINES, 'line')} hold no row of times and levels`);
    }
    if (isBlank(line.text)) continue;
    const head = headAt(line, lines.number, above);
    if (!head) {
      above.push(line.text);
      continue;
    }
    input.skipTo(input.start + offset);
    const sampleOf: TableHead['sampleOf'] = (isWanted) => sampleRows(input, head.dialect, isWanted);
    let rows: Promise<string[][]> | undefined;
    const isRow = (cells: string[]): boolean => cells.some(isTime) && cells.length > 1 && !isComment(cells[0]);
    return { ...head, sampleOf, sample: () => (rows ??= sampleOf(isRow)) };
  }
  const hasHeader = DIALECTS.slice(0, -1).some((dialect) =>
    above.slice(-3).some((text) => {
      const names = dialect.splitBare(text.replaceAll('"', ''));
      return names.length > 1 && timeColumnOf(names) >= 0;
    }),
  );
  throw hasHeader ? cutBeforeRows(lines.number) : notACapture('it holds no row of times and levels');
}

/** The head that results if this line is the first row. */
function headAt(line: Line, number: number, above: string[]): Omit<TableHead, 'sample' | 'sampleOf'> | null {
  for (const dialect of DIALECTS) {
    if (!line.text.includes(dialect.delimiter)) continue;
    const firstRow = dialect.split(line.text) ?? dialect.splitBare(line.text);
    const { names, subheader } = headerAbove(above, dialect);
    if (!isFirstRow(firstRow, names)) continue;
    const preamble = above.map(unpadded).join('\n');
    // sigrok's channels may be named 0, 1, 2…
    if (names === null && listedChannels(preamble)?.join() === firstRow.join() && firstRow.length > 2) return null;
    const rate = /sampl(?:e|ing)[ _]?(?:rate|frequency)[\s:=,;]{1,8}(\d[\d.,]*(?:e[+-]?\d+)? ?[a-z/]*)/i.exec(preamble);
    const statedHz = parseRate(rate?.[1] ?? '');
    const fitted = fitHeader(names, firstRow, line, number);
    return { dialect, preamble, names: fitted, subheader, statedHz, firstRow, line: number };
  }
  return null;
}

function unpadded(text: string): string {
  let end = text.length;
  while (end > 0 && ' \t,;"'.includes(text[end - 1])) end--;
  return text.slice(0, end).replaceAll('"', '');
}
