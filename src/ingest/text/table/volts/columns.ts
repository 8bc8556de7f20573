import type { Finding } from '../../../../findings.js';
import { splitRange } from '../../channels.js';
import { assumed, faultAt, quoted } from '../../faults.js';
import { NO_LEVEL } from '../../levels.js';
import { isMeasurement, levelOf } from '../cells.js';
import { isBookkeeping } from '../columns.js';
import { withoutEmptyTail } from '../dialect.js';
import type { TableHead } from '../head.js';
import { timeColumnOf, unitInName } from '../names.js';
import { NO_COLUMN } from '../time-axis.js';
import { hasSettingsBeside, SETTINGS_COLUMNS } from './first-row.js';
import { type Labels, namesInSettings, type Settings } from './labels.js';
import { isOtherUnit, isOverRange, splitUnit, voltsExponent, voltsOf } from './units.js';

export interface SampleColumn {
  position: number;
  /** Empty where the table gives none. */
  name: string;
  /** The power of ten that turns its numbers into volts. */
  exponent: number;
  /** The logic channels that it holds, from the lowest bit; none if it holds volts. */
  bits: string[];
}

interface Candidate {
  position: number;
  name: string;
  unit: string;
  /** The filled cells of the first rows. */
  cells: string[];
}

const isLevel = (cell: string): boolean => levelOf(cell) !== NO_LEVEL;
/** A number that is neither a level nor a word of bits. */
export const isReading = (cell: string): boolean =>
  isMeasurement(cell.replace(/−/g, '-').replace(/\s/g, '')) && !isLevel(cell) && !/^-?\d+$|^[\da-f]+$/i.test(cell);

/** A mixed-signal oscilloscope writes a pod of channels, such as `D0-D7`, as one number. */
function podBits(name: string): string[] | null {
  const ends = /^D(\d\d?) ?- ?D(\d\d?)$/i.exec(name)?.slice(1).map(Number);
  const width = ends ? Math.abs(ends[0] - ends[1]) + 1 : 0;
  return ends && width <= 16 ? Array.from({ length: width }, (_, bit) => `D${Math.min(...ends) + bit}`) : null;
}

/** Works out which columns hold volts and which levels. */
export class SampleColumns {
  private readonly candidates: Candidate[] = [];
  /** The first column of times that disagree with the table's own. */
  private otherTimes: number | null = null;

  constructor(
    private readonly head: TableHead,
    { names, units }: Labels,
    private readonly settings: Settings,
    rows: string[][],
    timeColumn: number,
  ) {
    const width = Math.max(names.length, ...rows.map((row) => withoutEmptyTail(row).length));
    for (let position = 0; position < width; position++) {
      const label = names[position] ?? '';
      const cells = rows.map((row) => row[position] ?? '').filter(Boolean);
      if (position === timeColumn || (hasSettingsBeside(head.firstRow) && position % 6 < SETTINGS_COLUMNS)) continue;
      if (cells.length === 0 && (label === '' || /^(?:start|increment)$|=/i.test(label))) continue;
      const { name, unit } = splitUnit(label);
      const repeatsTimes = timeColumn !== NO_COLUMN && rows.every((row) => row[position] === row[timeColumn]);
      const isTime = !unit && timeColumnOf(['-', label]) === 1 && !isBookkeeping(label);
      if (isTime && !repeatsTimes) this.otherTimes ??= position;
      if (isTime || (repeatsTimes && label === '' && rows.length > 1)) continue;
      if (
        isBookkeeping(label) ||
        /peak detect$/i.test(label) ||
        (!unit && /[[(]/.test(label) && unitInName(label) !== null)
      )
        continue;
      this.candidates.push({ position, name, unit: units[position] || unit, cells });
    }
  }

  /** A unit alone doesn't make volts of a table that holds nothing but 0 and 1. */
  get holdsVolts(): boolean {
    const numeric = this.candidates.filter(({ name, unit }) => !splitRange(name) && !isOtherUnit(unit));
    if (numeric.some(({ cells }) => cells.filter(isReading).length * 2 > cells.length)) return true;
    const cells = numeric.flatMap((column) => column.cells);
    // One odd cell among levels is a damaged row.
    if (cells.filter(isReading).length > 2) return true;
    const declared = numeric.filter(({ unit }) => voltsExponent(unit) !== null);
    if (declared.length === 0) return false;
    return declared.some(({ cells }) => !cells.every(isLevel)) || !cells.some((cell) => levelOf(cell) === 1);
  }

  find(notices: Finding[]): SampleColumn[] {
    const { head, settings } = this;
    if (this.otherTimes !== null) {
      throw faultAt(
        head.line,
        `column ${this.otherTimes + 1} has times of its own. Save each channel in a file of its own, and pass their folder`,
      );
    }
    const usualUnit = settings.value(/^(?:vertical units?|yunits):?$/i);
    const columns: SampleColumn[] = [];
    for (const candidate of this.candidates) {
      const { position, name, cells } = candidate;
      const bits = podBits(name) ?? (this.holdsLevels(candidate) ? [name || `D${position}`] : []);
      const unit = candidate.unit || (this.candidates.length === 1 || !isOtherUnit(usualUnit) ? usualUnit : '');
      const isText = cells.filter((cell) => voltsOf(cell, 0) === null && !isOverRange(cell)).length * 2 > cells.length;
      if (bits.length === 0 && (isOtherUnit(unit) || isText || splitRange(name))) {
        const what = isOtherUnit(unit) ? `is in ${unit}, not volts` : 'holds neither volts nor one level';
        notices.push(assumed('info', `The column ${quoted(name)} ${what}, and was left out`));
      } else columns.push({ position, name, bits, exponent: bits.length > 0 ? 0 : (voltsExponent(unit) ?? 0) });
    }
    const listed = namesInSettings(settings);
    const analog = columns.filter(({ bits }) => bits.length === 0);
    for (const [at, column] of analog.entries()) {
      if (/^(?:value|volt(?:s|age)?|amplitude|y|)$/i.test(column.name))
        column.name = listed.length === analog.length ? listed[at] : '';
    }
    if (analog.length > 0) return columns;
    throw faultAt(head.line, 'no column holds volts or levels. Export the channels that probe the flash');
  }

  /** A column that starts with bare zeros is a quiet voltage, unless something marks it off from the others. */
  private holdsLevels({ name, unit, cells }: Candidate): boolean {
    if (voltsExponent(unit) !== null || cells.length === 0 || !cells.every(isLevel)) return false;
    if (/^(?:D|DIO|DIN|digital)[ _]?\d+$/i.test(name)) return true;
    if (cells.some((cell) => /[.,]/.test(cell))) return false;
    return (
      cells.some((cell) => cell !== '0') ||
      this.candidates.some((other) => other.unit !== '' || other.cells.some((cell) => /[.,]\d*0$/.test(cell)))
    );
  }
}
