import { formatTime } from '../../export/text/time.js';
import { clamp } from '../../store/search.js';
import type { Decoded } from '../../transaction.js';
import { formatCount, formatDuration, hexAddress } from '../../units.js';
import { type Row, rowAt, rowsAround } from '../state/rows.js';
import { shownIndex, type ViewContext } from '../state/view-context.js';
import { worstSeverity } from '../store/transactions.js';
import { ascii, KIND_STYLES, mark, opcodeText, spacedBytes } from './formatting.js';
import {
  block,
  gap,
  joined,
  type Line,
  left,
  paragraph,
  right,
  span,
  type TextStyle,
  tableRow,
  widthOf,
} from './text.js';

const LEAST_NAME = 18;
const LEAST_DATA = 14;
const ABBREVIATIONS = [
  ['Register', 'Reg'],
  ['Output', 'Out'],
  ['Security', 'Sec.'],
  ['Manufacturer', 'Mfr'],
  ['Continuous', 'Cont.'],
];

/** Names differ at their ends, which a plain cut would lose. */
const shortName = (name: string, width: number): string =>
  ABBREVIATIONS.reduce((text, [word, short]) => (text.length > width ? text.replace(word, short) : text), name);

/** The columns' widths. The index is left out where there is little room. */
interface Columns {
  index: number;
  time: number;
  name: number;
  lanes: number;
  address: number;
  size: number;
  data: number;
}

function columnsFor({ loaded }: ViewContext, shown: readonly Decoded[], width: number): Columns {
  const { startNs, endNs } = loaded.extent;
  const widest = (least: number, text: (transaction: Decoded) => string) =>
    Math.max(least, ...shown.map((transaction) => text(transaction).length));
  const time = Math.max(
    formatTime(startNs).length,
    formatTime(endNs).length,
    formatTime(Math.min(endNs, 1e9 - 1)).length,
  );
  const lanes = widest(5, (transaction) => transaction.lanes);
  const address = widest(7, (transaction) => hexAddress(transaction.address ?? 0));
  const size = widest(5, (transaction) => String(transaction.data.length));
  const free = width - (time + lanes + address + size + 14);
  const digits = String(loaded.transactions.size).length + 1;
  const index = free - digits >= LEAST_NAME + LEAST_DATA ? digits : 0;
  const rest = free - index;
  const name = clamp(Math.round(rest * 0.42), Math.min(LEAST_NAME, Math.max(8, rest - 8)), 28);
  return { index, time, name, lanes, address, size, data: rest - name };
}

function preview(data: Uint8Array, width: number): Line {
  const withText = width >= 36;
  const count = Math.max(1, withText ? Math.min(16, Math.floor((width - 3) / 4)) : Math.floor(width / 3));
  const bytes = data.subarray(0, count);
  const digits = spacedBytes(bytes) + (data.length > count ? '…' : '');
  return withText ? [...left(digits, count * 3 + 2), span(ascii(bytes), 'dim')] : [span(digits)];
}

function note(context: ViewContext, transaction: Decoded, row: Row, width: number): Line {
  const parts: Line[] = [];
  if (transaction.ignored) parts.push([span('[ignored]', 'warning')]);
  if (transaction.doubtful) parts.push([span('[doubtful]', 'warning')]);
  if (row.count > 1) parts.push([span(`×${formatCount(row.count)}`, 'bold')]);
  const room = width - parts.reduce((sum, part) => sum + widthOf(part) + 1, 0);
  const { summary } = transaction.meaning;
  if (summary !== '') parts.push([span(summary)]);
  else if (transaction.data.length > 0) parts.push(preview(transaction.data, room));
  if (row.count > 1) {
    const lasted = `for ${formatDuration(context.loaded.transactions.endsNs.at(row.last) - transaction.startNs)}`;
    if (widthOf(joined(parts, gap(1))) + lasted.length < width) parts.push([span(lasted, 'dim')]);
  }
  return joined(parts, gap(1));
}

function cells(columns: Columns, texts: readonly string[], style: TextStyle, quiet: TextStyle): Line {
  const [index, time, opcode, name, lanes, address, size] = texts;
  return joined(
    [
      [...(columns.index > 0 ? right(`${index} `, columns.index, 'dim') : []), ...right(time, columns.time, 'dim')],
      left(opcode.startsWith('(') ? opcode : ` ${opcode}`, 4, style),
      left(shortName(name, columns.name), columns.name, style),
      left(lanes, columns.lanes, 'dim'),
      left(address, columns.address, quiet),
      [...right(size, columns.size, quiet), gap(2)],
    ],
    gap(1),
  );
}

function rowLine(context: ViewContext, transaction: Decoded, row: Row, columns: Columns): Line {
  const { index, startNs, name, lanes, address, data, ignored, kind } = transaction;
  const texts = [
    String(index),
    formatTime(startNs),
    opcodeText(transaction),
    name,
    lanes,
    address === null ? '' : hexAddress(address),
    data.length === 0 ? '' : String(data.length),
  ];
  return [
    mark(worstSeverity(transaction.findings)),
    gap(1),
    ...cells(columns, texts, ignored ? 'dim' : (KIND_STYLES[kind] ?? null), ignored ? 'dim' : null),
    ...note(context, transaction, row, columns.data + 1),
  ];
}

/** Why there is no transaction to show. */
export function nothingShown({ state, loaded }: ViewContext, width: number): Line[] {
  let text = 'The capture holds no transaction. Check that /CS goes low in it, or name the pins with --map.';
  if (loaded.loading && loaded.transactions.size === 0)
    text = loaded.reports ? 'Reading…' : 'Looking for the flash bus…';
  else if (state.filtered.progress < 1) text = 'Searching…';
  else if (state.filtered.text !== '') text = 'No transaction matches the filter. / changes it, and Esc clears it.';
  else if (loaded.failure !== null) text = loaded.failure;
  return [[], ...paragraph(text, width, [gap(2)])];
}

export function listPane(context: ViewContext, width: number, height: number): Line[] {
  const index = shownIndex(context);
  if (index === null || height === 0) return block(nothingShown(context, width), height);
  const current = rowAt(context, index);
  const rows = rowsAround(context, current, height - 1);
  const shown = rows.map(({ first }) => context.loaded.transactions.get(first));
  const columns = columnsFor(context, shown, width);
  const titles = cells(columns, ['#', 'Time', 'Op', 'Command', 'Lanes', 'Address', 'Bytes'], 'dim', 'dim');
  const lines = rows.map((row, at) =>
    tableRow(rowLine(context, shown[at], row, columns), row.first === current.first, width),
  );
  return block([[gap(3), ...titles, span('Data', 'dim')], ...lines], height);
}
