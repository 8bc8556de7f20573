import type { Finding } from '../../../findings.js';
import type { ReadOptions } from '../../capture.js';
import { assumed, faultAt, quoted, requireRate } from '../faults.js';
import { NO_LEVEL } from '../levels.js';
import { levelOf } from './cells.js';
import type { TableHead } from './head.js';
import { bracketedIn, countsSamples, timeColumnOf, unitInName } from './names.js';
import { type DecimalMark, isIsoTime, splitNumber, TimeCell } from './time-cell.js';

export const NO_COLUMN = -1;
const SECONDS = 9;
/** `1,390` is a thousand and more in one country, and one and a bit in another. */
const EITHER_WAY = /^[1-9]\d{0,2}[.,]\d{3}$/;

/** Where a table's rows get their times. */
export interface TimeAxis {
  column: number;
  cell: TimeCell;
  /** Set where the table counts samples: their rate, and a row's sample from its cell and its position. */
  samples: { rateHz: number; indexOf(value: number, row: number): number } | null;
}

export const countCell = (): TimeCell => new TimeCell(0, null, '0');

export const rowAxis = (rateHz: number, column = NO_COLUMN): TimeAxis => ({
  column,
  cell: countCell(),
  samples: { rateHz, indexOf: (_, row) => row },
});

const cellsOf = async (head: TableHead, column: number): Promise<string[]> =>
  (await head.sample()).map((row) => row[column] ?? '');

function provenMark(cell: string): DecimalMark | null {
  const digits = splitNumber(cell)?.digits ?? '';
  const marks = digits.replace(/\d/g, '');
  if (marks === '' || (EITHER_WAY.test(digits) && !/e/i.test(cell))) return null;
  const isGrouping = marks.length > 1 && marks.at(-1) === marks[0];
  return (marks.at(-1) === '.') !== isGrouping ? '.' : ',';
}

async function decimalMarkOf(head: TableHead, column: number, notices: Finding[]): Promise<DecimalMark> {
  const first = head.firstRow[column] ?? '';
  if (isIsoTime(first)) return '.';
  const cells = provenMark(first) ? [first] : await cellsOf(head, column);
  const proven = cells.map(provenMark).find(Boolean);
  if (proven) return proven;
  const usual = head.dialect.delimiter === ';' ? ',' : '.';
  const doubtful = cells.find((cell) => EITHER_WAY.test(splitNumber(cell)?.digits ?? ''));
  if (doubtful === undefined) return usual;
  const mark = doubtful.includes('.') ? '.' : ',';
  if (mark === '.' && head.dialect.delimiter === ',') return mark;
  // Whole numbers beside it mean grouping, unless the writer drops zeros: then some fraction would be shorter.
  const isGrouping = cells.some((cell) => /^\d+$/.test(splitNumber(cell)?.digits ?? ''));
  const role = isGrouping ? 'separates thousands' : 'is a decimal mark';
  notices.push(assumed('warning', `In times such as ${quoted(doubtful)}, it was assumed that "${mark}" ${role}`));
  return (mark === '.') !== isGrouping ? '.' : ',';
}

/** The unit that the header or the cells give, as a power of ten; null if there is none. */
export async function statedUnit(head: TableHead, column: number): Promise<number | null> {
  const name = head.names?.[column] ?? '';
  const first = head.firstRow[column] ?? '';
  const named = unitInName(name) ?? unitInName(head.subheader?.[column] ?? '');
  if (named !== null || isIsoTime(first)) return named ?? SECONDS;
  const inCells =
    splitNumber(first)?.unit ??
    (await cellsOf(head, column)).map((cell) => splitNumber(cell)?.unit ?? null).find((unit) => unit !== null);
  if (inCells !== undefined) return inCells;
  if (bracketedIn(name) === undefined) return null;
  throw faultAt(head.line, `the unit of the column ${quoted(name)} is unknown. Write it as s, ms, us, ns or ps`);
}

/** The reader of a column that is known to hold times, in seconds unless it says otherwise. */
export async function timeCellOf(head: TableHead, column: number, notices: Finding[]): Promise<TimeCell> {
  const unit = (await statedUnit(head, column)) ?? SECONDS;
  const cell = new TimeCell(unit, await decimalMarkOf(head, column, notices), head.firstRow[column] ?? '');
  if (cell.isRebased) notices.push(assumed('info', 'The times are far from zero, so they count from the first row'));
  return cell;
}

async function findTimeColumn(head: TableHead): Promise<number> {
  const named = timeColumnOf(head.names ?? []);
  if (named >= 0) return named;
  const first = head.firstRow.findIndex(Boolean);
  return (await cellsOf(head, first)).every((cell) => levelOf(cell) !== NO_LEVEL) ? NO_COLUMN : first;
}

export async function timeAxisOf(head: TableHead, options: ReadOptions, notices: Finding[]): Promise<TimeAxis> {
  const column = await findTimeColumn(head);
  const rate = (lack: string): number => head.statedHz ?? requireRate(options, lack);
  if (column === NO_COLUMN) return rowAxis(rate('the table has no time column and states no sample rate'));
  const counting = (lack: string): TimeAxis => ({
    column,
    cell: countCell(),
    samples: { rateHz: rate(lack), indexOf: (value) => value },
  });
  if (countsSamples(head.names?.[column] ?? '')) return counting('the table has sample numbers, but no times');
  if ((await statedUnit(head, column)) !== null)
    return { column, cell: await timeCellOf(head, column, notices), samples: null };
  if ((await cellsOf(head, column)).every((cell) => /^-?\d+$/.test(cell))) {
    const axis = counting(
      'the times have no unit. Name it in the header, as in "Time [ns]", unless they count samples',
    );
    notices.push(assumed('warning', 'The times are whole numbers with no unit, and were taken as sample numbers'));
    return axis;
  }
  // Logic 1.x leaves out its header on request, and then writes seconds.
  const severity = head.names ? 'warning' : 'info';
  notices.push(
    assumed(severity, 'The times have no unit, and were taken as seconds. A header such as "Time [ms]" names another'),
  );
  return { column, cell: await timeCellOf(head, column, notices), samples: null };
}
