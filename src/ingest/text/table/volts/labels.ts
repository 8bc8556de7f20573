import { unitExponent } from '../../time-units.js';
import { isMeasurement } from '../cells.js';
import { DIALECTS, isComment, withoutEmptyTail } from '../dialect.js';
import type { TableHead } from '../head.js';
import { hasSettingsBeside, isSetting, SETTINGS_COLUMNS } from './first-row.js';
import { unbracketed, voltsExponent } from './units.js';

/** What a table says of its columns. Both lists may be shorter than a row. */
export interface Labels {
  names: string[];
  units: string[];
}

const BLANKS = DIALECTS[DIALECTS.length - 1];

/** PicoScope's units, in any language. */
const isBracketed = (cells: string[]): boolean =>
  cells.length > 1 && cells.slice(1).every((cell) => /^[[(]/.test(cell));

const isUnitRow = (cells: string[]): boolean =>
  /^sequence$/i.test(cells[0]) ||
  cells.some((cell) => unitExponent(unbracketed(cell)) !== null) ||
  cells.every((cell) => cell === '' || voltsExponent(unbracketed(cell)) !== null) ||
  isBracketed(cells);

/** An instrument's settings: lines of a key and its values, above the samples or beside the first of them. */
export class Settings {
  private readonly rows: string[][];

  constructor(head: TableHead, firstRows: string[][]) {
    const { dialect, above, firstRow } = head;
    this.rows = hasSettingsBeside(firstRow) ? firstRows : above.map((line) => dialect.split(line) ?? []);
  }

  /** The cells of the first line with this key, the key included. */
  row(key: RegExp): string[] {
    return this.rows.find(([first]) => key.test(first)) ?? [];
  }

  value(key: RegExp): string {
    return this.row(key)[1] ?? '';
  }
}

/** The last two lines above the rows that have a cell for each column. */
function headerLines({ above, dialect, firstRow, names }: TableHead): string[][] {
  const width = withoutEmptyTail(firstRow).length;
  const lines = above.slice(-3).flatMap((line) => {
    if (isComment(line) || /^[-\s]*$/.test(line)) return [];
    const cells = line.includes(dialect.delimiter)
      ? dialect.split(line)
      : dialect.delimiter === '\t' && BLANKS.split(line);
    if (!cells || (isSetting(cells) && !/^x-axis|^sample ?num/i.test(cells[0]))) return [];
    return cells.length >= width && !isMeasurement(cells[0]) ? [withoutEmptyTail(cells)] : [];
  });
  return lines.length === 0 && names ? [names] : lines.slice(-2);
}

export function labelsOf(head: TableHead, settings: Settings): Labels {
  if (hasSettingsBeside(head.firstRow)) {
    // Each channel has six columns: three of settings, the time, the value and a spare.
    const valuesOf = (key: RegExp): string[] =>
      head.firstRow.map((_, at) => (at % 6 === SETTINGS_COLUMNS + 1 && settings.row(key)[at - SETTINGS_COLUMNS]) || '');
    const names = valuesOf(/^source$/i).map((name, at) => (at % 6 === SETTINGS_COLUMNS ? 'Time [s]' : name));
    return { names, units: valuesOf(/^vertical units?$/i) };
  }
  const lines = headerLines(head);
  const last = lines.at(-1) ?? [];
  const before = lines.length > 1 ? lines[0] : [];
  const hasTimeName = before[0] === '' || before.some((name) => /^(?:x|x-axis)$/i.test(name));
  const namesColumns = hasTimeName || isBracketed(last) || head.subheader !== null;
  const isPair = before.length > 0 && last.length > 0 && isUnitRow(last) && namesColumns;
  if (isPair) return { names: before, units: last.map(unbracketed) };
  // Keysight's Infiniium says whose times they are, where others give their unit.
  return { names: last.map((name) => name.replace(/^time tags\b.*/i, 'Time [s]')), units: [] };
}

/** Siglent heads every column `Volt`, and names the channels among its settings. */
export function namesInSettings(settings: Settings): string[] {
  const sources = withoutEmptyTail(settings.row(/^(?:source|channel name):?$/i)).slice(1);
  const scales = settings.row(/^vertical scale$/i).join();
  return sources.length > 0 ? sources : (scales.match(/\bCH?\d(?=:)/gi) ?? []);
}
