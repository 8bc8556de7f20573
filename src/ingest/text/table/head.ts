import { formatCount } from '../../../units.js';
import { faultAt, notACapture } from '../faults.js';
import { NO_LEVEL } from '../levels.js';
import { MAX_PREAMBLE_LINES } from '../limits.js';
import type { TextInput } from '../text-input.js';
import { unitExponent } from '../time-units.js';
import { isMeasurement, isWord, levelOf, namedRadix } from './cells.js';
import { DIALECTS, type Dialect, isBlank, isComment, withoutEmptyTail } from './dialect.js';
import { type Line, Lookahead } from './lines.js';
import { isLogicLabel, timeColumnOf, unitInName } from './names.js';
import { listedChannels, preambleOf, rateIn } from './preamble.js';
import { isTime } from './time-cell.js';
import { isAnnotatedRow, isOddSampleRow, isSetting } from './volts/first-row.js';

const SAMPLE_ROWS = 200;

/** All that stands above a table's first row. The input is left at that row. */
export interface TableHead {
  dialect: Dialect;
  /** Titles, comments and the header, a line each. */
  preamble: string;
  /** The same lines as they are written. */
  above: string[];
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

/** For each dialect, the cells of the last two lines that are no comments. */
type HeaderCandidates = Map<Dialect, (string[] | null)[]>;

const isValue = (cell: string): boolean =>
  levelOf(cell) !== NO_LEVEL || isTime(cell) || isWord(cell) || isMeasurement(cell);
const isUnit = (cell: string): boolean => cell.length < 6 && unitExponent(cell.replace(/^[[(]|[\])]$/g, '')) !== null;
const isSubheader = (cells: string[]): boolean =>
  cells.some((cell) => /^radix\b/i.test(cell) || isUnit(cell)) || cells.every((cell) => /^-?$/.test(cell));
const isHeader = (cells: string[]): boolean => cells.length > 1 && timeColumnOf(cells) >= 0;
const isChannelLabel = (name: string): boolean => isLogicLabel(name) || /^(?:volt$|CH?\d)/i.test(name);

export const isSpiEvent = (cell: string): boolean => /^(?:enable|result|disable|error)$/i.test(cell);

/** The cells of a line that may be a header; null for a comment, unless it names a time column as numpy's do. */
function labelsIn(text: string, dialect: Dialect): string[] | null {
  const cells = dialect.split(text.replace(/^\s*(?:#|%|\/\/) ?(?=[\w"])/, '')) ?? dialect.splitBare(text);
  const isRemark = isComment(text) && (timeColumnOf(cells) < 0 || text.includes(': '));
  return isRemark ? null : withoutEmptyTail(cells);
}

function headerIn([before, last]: (string[] | null)[]): Pick<TableHead, 'names' | 'subheader'> {
  if (!last || !before) return { names: last, subheader: null };
  const isAlike = last.length === before.length;
  const isRadixRow = isAlike && last.every((cell) => namedRadix(cell) !== null);
  const isPair = isRadixRow || (isHeader(before) && (isSubheader(last) || (isAlike && !isHeader(last))));
  return isPair ? { names: before, subheader: last } : { names: last, subheader: null };
}

function isFirstRow(cells: string[], names: string[] | null): boolean {
  const filled = cells.filter(Boolean);
  if (filled.length < 2) return false;
  if (names && isHeader(names) && names.length <= cells.length && isTime(cells[timeColumnOf(names)] ?? '')) return true;
  return filled.some(isTime) && (filled.every(isValue) || filled.some(isSpiEvent) || isAnnotatedRow(cells));
}

/** A row with one bad cell must be refused as a row, not pass for a header or a comment. */
function isDamagedRow(cells: string[], names: string[] | null, { delimiter }: Dialect): boolean {
  const filled = cells.filter(Boolean);
  if (isHeader(cells) || isSubheader(filled) || isSetting(cells)) return false;
  const isUnderHeader =
    names && isHeader(names) && names.length === filled.length && names.some((name) => unitInName(name) !== null);
  if (isUnderHeader)
    return filled.filter((cell) => !isValue(cell)).length <= 1 && filled.some((cell) => /^\d/.test(cell));
  return delimiter !== ' ' && filled.length > 2 && filled.filter((cell) => !/^[01]$/.test(cell)).length <= 1;
}

/** A line above the first row is its header if it fits the row or names a time; otherwise it is a title. */
function fitHeader(names: string[] | null, row: string[], line: Line, number: number): string[] | null {
  const width = withoutEmptyTail(row).length;
  if (!names || names.length < 2) return null;
  if (names.length >= width && names.length <= row.length) return names;
  if (timeColumnOf(names) < 0 && !names.every(isLogicLabel)) return null;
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
  const labels: HeaderCandidates = new Map(DIALECTS.map((dialect) => [dialect, [null, null]]));
  let offset = 0;
  for (let line = await lines.next(); line; offset = line.next, line = await lines.next()) {
    if (lines.number > MAX_PREAMBLE_LINES) {
      throw notACapture(`its first ${formatCount(MAX_PREAMBLE_LINES, 'line')} hold no row of times and levels`);
    }
    if (isBlank(line.text)) continue;
    const head = headAt(line, lines.number, above, labels);
    if (!head) {
      above.push(line.text);
      for (const [dialect, [, last]] of labels) {
        const cells = labelsIn(line.text, dialect);
        if (cells) labels.set(dialect, [last, cells]);
      }
      continue;
    }
    input.skipTo(input.start + offset);
    const sampleOf: TableHead['sampleOf'] = (isWanted) => sampleRows(input, head.dialect, isWanted);
    let rows: Promise<string[][]> | undefined;
    const isRow = (cells: string[]): boolean => cells.some(isTime) && cells.length > 1 && !isComment(cells[0]);
    return { ...head, sampleOf, sample: () => (rows ??= sampleOf(isRow)) };
  }
  const hasHeader = [...labels].some(
    ([{ delimiter }, lastTwo]) =>
      delimiter !== ' ' && lastTwo.some((names) => names && (isHeader(names) || names.some(isChannelLabel))),
  );
  throw hasHeader ? cutBeforeRows(lines.number) : notACapture('it holds no row of times and levels');
}

/** The head that results if this line is the first row. */
function headAt(
  line: Line,
  number: number,
  above: string[],
  labels: HeaderCandidates,
): Omit<TableHead, 'sample' | 'sampleOf'> | null {
  for (const [dialect, lastTwo] of labels) {
    // A lone number has no delimiter, and is left to the last dialect.
    if (!line.text.includes(dialect.delimiter) && dialect.delimiter !== ' ') continue;
    const firstRow = dialect.split(line.text) ?? dialect.splitBare(line.text);
    const { names, subheader } = headerIn(lastTwo);
    const isOdd = isOddSampleRow(firstRow, above);
    if (!isOdd && !isFirstRow(firstRow, names) && !isDamagedRow(firstRow, names, dialect)) {
      // Cut at its blanks, a header such as `Time(s), 0, 1, 2` could pass for a row.
      if (isHeader(firstRow)) return null;
      continue;
    }
    const preamble = preambleOf(above);
    // sigrok's channels may be named 0, 1, 2…
    if (!names?.some(isLogicLabel) && listedChannels(preamble)?.join() === firstRow.join() && firstRow.length > 2)
      return null;
    const statedHz = rateIn(preamble);
    const fitted = isOdd ? null : fitHeader(names, firstRow, line, number);
    return { dialect, preamble, above, names: fitted, subheader, statedHz, firstRow, line: number };
  }
  return null;
}
