import type { Finding } from '../../../findings.js';
import type { Capture, ReadOptions } from '../../capture.js';
import { captureOf } from '../blocks.js';
import type { TextInput } from '../text-input.js';
import { ColumnFinder, channelsOf } from './columns.js';
import { withoutEmptyTail } from './dialect.js';
import { readHead, type TableHead } from './head.js';
import { IlaRows, isIla, isIlaMarker } from './ila-rows.js';
import { LevelRows } from './level-rows.js';
import { isSigrok, sigrokLayout } from './sigrok.js';
import { openSpiTable } from './spi/open-spi-table.js';
import { timeAxisOf } from './time-axis.js';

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
  const columns = await finder.find(sigrok?.names ?? levelNames(head, axis.column));
  const rows = new (isIla(head) ? IlaRows : LevelRows)(input, head, notices, axis, columns);
  return captureOf(input, rows, { format, channels: channelsOf(columns), timeBase: rows.timeline.timeBase, notices });
}

export async function openTable(input: TextInput, options: ReadOptions): Promise<Capture> {
  input.splitInto('line');
  const head = await readHead(input);
  return (await openSpiTable(input, head)) ?? openLevelTable(input, head, options);
}
