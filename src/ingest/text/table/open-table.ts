import type { Finding } from '../../../findings.js';
import type { AnalogCapture } from '../../analog-capture.js';
import type { Capture, ReadOptions } from '../../capture.js';
import { captureOf } from '../blocks.js';
import type { TextInput } from '../text-input.js';
import { ColumnFinder, channelsOf, isWordName } from './columns.js';
import { withoutEmptyTail } from './dialect.js';
import { readHead, type TableHead } from './head.js';
import { IlaRows, isIla, isIlaMarker } from './ila-rows.js';
import { LevelRows } from './level-rows.js';
import { timeColumnOf } from './names.js';
import { isSigrok, sigrokLayout } from './sigrok.js';
import { openSpiTable } from './spi/open-spi-table.js';
import { timeAxisOf } from './time-axis.js';
import { isWaveFormsView, WaveFormsRows, withoutDecoded } from './waveforms-rows.js';

function formatOf(head: TableHead): string {
  if (isIla(head)) return 'vivado-ila-csv';
  if (/libsigrok4DSL|DSView/i.test(head.preamble)) return 'dsview-csv';
  if (isSigrok(head)) return 'sigrok-csv';
  if (/Digilent WaveForms/i.test(head.preamble)) return 'waveforms-csv';
  const [time = '', first = ''] = head.names ?? [];
  const isLogic1 = /^(?:time\[s\]|sample)$/i.test(time) && /^(?:channel \d|data\[)/i.test(first);
  return isLogic1 || /^time \[s\]$/i.test(time) ? 'saleae-csv' : 'csv';
}

/** The name of each column that may hold levels, and null for the others. */
function levelNames(head: TableHead, timeColumn: number): (string | null)[] {
  const { names, firstRow } = head;
  let count = 0;
  return (names ?? withoutEmptyTail(firstRow)).map((_, position) => {
    const name = names?.[position] ?? '';
    if (position === timeColumn || (isIla(head) && isIlaMarker(name))) return null;
    if (name === '' && (position < timeColumn || !firstRow[position])) return null;
    count++;
    return name || `Channel ${count - 1}`;
  });
}

async function openLevelTable(input: TextInput, head: TableHead, options: ReadOptions): Promise<Capture> {
  const notices: Finding[] = [];
  const format = formatOf(head);
  const sigrok = format === 'sigrok-csv' ? await sigrokLayout(head, options, notices) : null;
  const axis = sigrok?.axis ?? (await timeAxisOf(head, options, notices));
  const finder = new ColumnFinder(head, notices, isIla(head) ? 16 : null);
  const names = sigrok?.names ?? levelNames(head, axis.column);
  const [first, ...others] = names.filter((name) => name !== null);
  const mayBeDecoded = isWaveFormsView(head) && (others.length > 0 || !isWordName(first ?? ''));
  const columns = await finder.find(mayBeDecoded ? await withoutDecoded(names, head, notices) : names);
  const Rows = isIla(head) ? IlaRows : mayBeDecoded ? WaveFormsRows : LevelRows;
  const rows = new Rows(input, head, notices, axis, columns);
  return captureOf(input, rows, { format, channels: channelsOf(columns), timeBase: rows.timeline.timeBase, notices });
}

/** False where the first row shows that the table is of levels, so that a live stream of them is never held up. */
function mayHoldVolts(head: TableHead): boolean {
  if (isIla(head) || isWaveFormsView(head)) return false;
  const timeColumn = Math.max(0, timeColumnOf(head.names ?? []));
  const cells = withoutEmptyTail(head.firstRow).filter((_, position) => position !== timeColumn);
  const namesVolts = /\bm?v(?:olts?)?\b|CH\dV/i.test(head.above.slice(-2).join());
  return (
    namesVolts ||
    cells.some((cell) => /\d[.,]\d|\de[-+]|\d\s?m?V$/i.test(cell)) ||
    cells.every((cell) => /^0?$/.test(cell))
  );
}

export async function openTable(input: TextInput, options: ReadOptions): Promise<Capture | AnalogCapture> {
  input.splitInto('line');
  const head = await readHead(input);
  const bytes = await openSpiTable(input, head);
  if (bytes || !mayHoldVolts(head)) return bytes ?? openLevelTable(input, head, options);
  const { openVoltsTable } = await import('./volts/open-volts-table.js');
  return (await openVoltsTable(input, head, formatOf(head), options)) ?? openLevelTable(input, head, options);
}
