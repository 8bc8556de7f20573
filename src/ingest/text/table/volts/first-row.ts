import { isMeasurement } from '../cells.js';
import { isTime } from '../time-cell.js';

const SETTING =
  /^(?:(?:vertical|horizontal|probe|trigger|filter|gating|record|zero|sample|waveform|point|fast ?frame) ?[a-z]{3}|y ?(?:offset|position|zero)|clipping|labels?$|x(?:-axis)?$|[a-z][\w ]{0,30}:$)/i;

/** Tektronix TDS and LeCroy's spreadsheet format keep their settings in three columns left of the first samples. */
export const SETTINGS_COLUMNS = 3;

export const hasSettingsBeside = (cells: string[]): boolean =>
  /^record length$/i.test(cells[0]) &&
  !isMeasurement(cells[2] ?? '') &&
  isTime(cells[SETTINGS_COLUMNS] ?? '') &&
  isMeasurement(cells[SETTINGS_COLUMNS + 1] ?? '');

/** A line such as `Vertical Offset,0,0,0`, which is not a damaged row of levels. */
export const isSetting = (cells: string[]): boolean => cells[0]?.length > 1 && SETTING.test(cells[0]);

/** The first rows of oscilloscopes that don't look like a time and its values. */
export function isOddSampleRow(cells: string[], above: string[]): boolean {
  if (hasSettingsBeside(cells)) return true;
  if (cells.filter(Boolean).length !== 1 || !isMeasurement(cells[0])) return false;
  // Keysight leaves the cells empty until a channel begins; others write one channel and no times.
  if (above.length > 0) return above.slice(-2).some((line) => /^\W?x-axis|\btInc ?=/i.test(line));
  return /\.\d{3}|\de[-+]\d/i.test(cells[0]);
}

/** A time and readings, beside a note or a mark for a missing one. */
export const isAnnotatedRow = (cells: string[]): boolean =>
  isMeasurement(cells[0]) &&
  cells.filter((cell) => cell !== '' && !isMeasurement(cell)).length === 1 &&
  cells.filter((cell) => isMeasurement(cell) && /\d[.,]\d/.test(cell)).length > 1;
