import type { Finding } from '../../../../findings.js';
import { isSampleRate } from '../../../analyzer.js';
import type { ReadOptions } from '../../../capture.js';
import { assumed, faultAt, quoted, requireRate } from '../../faults.js';
import { unitExponent } from '../../time-units.js';
import type { TableHead } from '../head.js';
import { countsSamples, timeColumnOf } from '../names.js';
import { countCell, NO_COLUMN, rowAxis, statedUnit, type TimeAxis, timeCellOf } from '../time-axis.js';
import { TimeCell } from '../time-cell.js';
import type { Labels, Settings } from './labels.js';
import { splitUnit, voltsOf } from './units.js';

export interface SampleAxis extends TimeAxis {
  /** The time of sample 0, where the table counts samples. */
  startNs: number;
}

function nanosecondsIn(text = ''): number | null {
  const cell = new TimeCell(9, text.includes(',') ? ',' : '.', '0');
  return cell.read(text.replace(/^CH?\d:/i, '').trim()) ? cell.value : null;
}

/** Rigol gives the first time and the step in its header: under `Start` and `Increment`, or as `t0 = …, tInc = …`. */
function headerTime({ names, units }: Labels, key: RegExp): number | null {
  const at = names.findIndex((name) => key.test(name));
  return at < 0 ? null : nanosecondsIn(names[at].split('=')[1] ?? units[at]);
}

const INCREMENT = /^(?:increment$|tInc ?=)/i;
const START = /^(?:start$|t0 ?=)/i;

export function statedRate(head: TableHead, labels: Labels, settings: Settings): number | null {
  const stepNs = headerTime(labels, INCREMENT) ?? nanosecondsIn(settings.value(/^(?:sample interval|xinc):?$/i));
  const rateHz = stepNs === null ? head.statedHz : 1e9 / stepNs;
  return isSampleRate(rateHz) ? rateHz : null;
}

const isTimeUnit = (unit: string): boolean => /^sequence$/i.test(unit) || unitExponent(unit) !== null;

/** By its name or unit, or else the first column if it only ever rises. */
export function findTimeColumn({ names, units }: Labels, rows: string[][], options: ReadOptions): number {
  const named = timeColumnOf(names.map((name) => (splitUnit(name).unit ? '-' : name)));
  if (named >= 0) return named;
  if (/^x$/i.test(names[0] ?? '')) return 0;
  const marked = [units.findIndex(isTimeUnit), names.findIndex((name) => /^(?:x-axis|second|in .?s)$/i.test(name))];
  if (Math.max(...marked) >= 0) return Math.max(...marked);
  const first = rows[0].findIndex(Boolean);
  if (splitUnit(names[first] ?? '').unit || rows[0].filter(Boolean).length < 2) return NO_COLUMN;
  const values = rows.map((row) => voltsOf(row[first] ?? '', -9) ?? Number.NaN);
  // Rounded times repeat, but so do the steps of a rising supply; who gives a rate expects no times.
  const mayRepeat = !options.sampleRateHz;
  const rises = values.every(
    (value, at) => at === 0 || value > values[at - 1] || (mayRepeat && value === values[at - 1]),
  );
  return rises && (values.length === 1 || values[0] < values[values.length - 1]) ? first : NO_COLUMN;
}

export interface AxisFacts {
  labels: Labels;
  column: number;
  rows: string[][];
  statedHz: number | null;
  /** The writer is known to give seconds without saying so. */
  impliesSeconds: boolean;
}

export async function sampleAxisOf(
  head: TableHead,
  { labels, column, rows, statedHz, impliesSeconds }: AxisFacts,
  options: ReadOptions,
  notices: Finding[],
): Promise<SampleAxis> {
  const startNs = headerTime(labels, START) ?? 0;
  if (!statedHz && labels.names.some((name) => INCREMENT.test(name))) {
    throw faultAt(head.line - 1, 'the header gives no usable time between samples. Export the record again');
  }
  const rate = (lack: string): number => statedHz ?? requireRate(options, lack);
  if (column === NO_COLUMN)
    return { ...rowAxis(rate('the record has no time column and states no sample rate')), startNs };
  const labelled = { ...head, names: labels.names, subheader: labels.units };
  const hasUnit = (await statedUnit(labelled, column)) !== null;
  const unit = labels.units[column] ?? '';
  const isCount = /^sequence$/i.test(unit) || countsSamples(labels.names[column] ?? '');
  if (unit !== '' && !hasUnit && !isCount) {
    throw faultAt(head.line, `the unit of the times, ${quoted(unit)}, is unknown. Write it as s, ms, us, ns or ps`);
  }
  if (isCount || (!hasUnit && rows.length > 1 && rows.every((row) => /^-?\d+$/.test(row[column])))) {
    const rateHz = rate('the record has sample numbers or times with no unit, and states no sample rate');
    if (!isCount)
      notices.push(assumed('warning', 'The times are whole numbers with no unit, and were taken as sample numbers'));
    return { column, cell: countCell(), samples: { rateHz, indexOf: (value) => value }, startNs };
  }
  if (!hasUnit && !impliesSeconds) {
    notices.push(
      assumed('info', 'The times have no unit, and were taken as seconds. A header such as "Time [ms]" names another'),
    );
  }
  return { column, cell: await timeCellOf(labelled, column, notices), samples: null, startNs: 0 };
}
