import { describeDoubt, formatLimit } from '../../export/text/describe.js';
import type { CheckReport, TimingRow, Verdict } from '../../report.js';
import { clamp } from '../../store/search.js';
import { formatCount, formatQuantity } from '../../units.js';
import type { ViewContext } from '../state/view-context.js';
import type { LoadedCapture } from '../store/loaded-capture.js';
import { eyePane, LEAST_EYE_ROWS } from './eye.js';
import { firstShown } from './formatting.js';
import { histogramLines } from './histogram.js';
import { DIVIDER_WIDTH } from './panes.js';
import {
  beside,
  block,
  gap,
  joined,
  type Line,
  left,
  paneBorder,
  paragraph,
  right,
  span,
  type TextStyle,
  tableRow,
} from './text.js';

/** From here on the eye diagram stands beside the histogram; in less, it takes its place for the output delay. */
const EYE_BESIDE_COLUMNS = 110;

/** In the order of the table. */
export const VERDICTS: Record<Verdict, { mark: string; style: TextStyle }> = {
  violated: { mark: '✗', style: 'error' },
  unresolved: { mark: '?', style: 'warning' },
  met: { mark: '✓', style: 'good' },
  'no-limit': { mark: ' ', style: null },
  'not-seen': { mark: ' ', style: 'dim' },
};

export const timingRows = ({ reports }: LoadedCapture): TimingRow[] =>
  Object.keys(VERDICTS).flatMap((verdict) => reports?.check.timing.filter((row) => row.verdict === verdict) ?? []);

/** Grows to the right of the limit with room to spare, and to the left without; full at the limit's own size. */
function marginBar({ margin, limit, verdict }: TimingRow, half: number): Line {
  if (margin === null || limit === null) return [gap(2 * half + 1)];
  const cells = margin === 0 ? 0 : clamp(Math.round((Math.abs(margin) / Math.abs(limit)) * half), 1, half);
  const bar = (verdict === 'unresolved' ? '░' : '■').repeat(cells);
  const { style } = VERDICTS[verdict];
  return [...right(margin < 0 ? bar : '', half, style), span('│', 'dim'), ...left(margin > 0 ? bar : '', half, style)];
}

function table(rows: readonly TimingRow[], selected: number, width: number, height: number): Line[] {
  const wide = width >= 110;
  const half = wide ? 8 : 4;
  const about = clamp(width - 2 * half - (wide ? 77 : 47), 0, 36);
  const cells = (texts: readonly string[], bar: Line, style: TextStyle, quiet: TextStyle): Line => {
    const [mark, name, description, limit, worst, verdict, margin, count, violations] = texts;
    const counts = [...right(count, 9, 'dim'), ...right(violations, 10, style)];
    const parts = [
      left(mark, 1, style),
      left(name, 7, quiet),
      left(description, about, quiet),
      right(limit, 10, quiet),
    ];
    parts.push(right(worst, 10, quiet), wide ? [...right(margin, 10, quiet), gap(1), ...bar] : bar);
    return joined([...parts, [...left(verdict, 10, style), ...(wide ? counts : [])]], gap(1));
  };
  const line = (row: TimingRow): Line => {
    const { mark, style } = VERDICTS[row.verdict];
    const value = (number: number | null, lead = '') =>
      number === null ? '' : lead + formatQuantity(number, row.unit);
    const texts = [
      mark,
      row.parameter,
      row.description,
      row.limit === null ? '' : formatLimit(row.bound, row.limit, row.unit),
    ];
    texts.push(value(row.worst), row.verdict.replace('-', ' '), value(row.margin, (row.margin ?? 0) > 0 ? '+' : ''));
    texts.push(...[row.count, row.violations].map((count) => (count > 0 ? formatCount(count) : '')));
    return cells(texts, marginBar(row, half), style, row.verdict === 'not-seen' ? 'dim' : null);
  };
  const titles = ['', 'Symbol', 'Parameter', 'Limit', 'Worst', 'Verdict', 'Margin', 'Seen', 'Broken'];
  const first = firstShown(selected, rows.length, height - 1);
  return [
    [gap(1), ...cells(titles, left(wide ? '' : '  Margin', 2 * half + 1, 'dim'), 'dim', 'dim')],
    ...rows.slice(first, first + height - 1).map((row, at) => tableRow(line(row), first + at === selected, width)),
  ];
}

function explanation(row: TimingRow, { tclqv_estimate: estimate }: CheckReport): string {
  const inNs = (ns: number) => formatQuantity(ns, 'ns');
  const broken = row.violations > 0 ? `, and broken in ${formatCount(row.violations)}` : '';
  const worst = row.index === null ? '' : `; the worst is #${row.index}`;
  return [
    row.count > 0 && `Measured in ${formatCount(row.count, 'transaction')}${broken}${worst}.`,
    row.verdict !== 'met' && row.verdict !== 'violated' && `No verdict: ${describeDoubt(row).replace(/\.$/, '')}.`,
    row.rule === 'timing/tCLQV' &&
      estimate !== null &&
      `The mean delay, with probe skew, is ${inNs(estimate.low_ns)} to ${inNs(estimate.high_ns)}.`,
  ]
    .filter(Boolean)
    .join(' ');
}

export function timingView({ state, loaded }: ViewContext, height: number): Line[] {
  const rows = timingRows(loaded);
  const selected = Math.min(state.timingRow, rows.length - 1);
  const row = rows[selected];
  if (!row || !loaded.reports) return [[], [span('  Nothing has been measured.')]];
  const { reports } = loaded;
  const { columns } = state;
  const isDelay = row.rule === 'timing/tCLQV';
  const delay = isDelay ? row : rows.find(({ rule }) => rule === 'timing/tCLQV');
  const isWide = columns >= EYE_BESIDE_COLUMNS;
  const eye = delay && (isDelay || isWide) ? reports.eye(delay) : null;
  const lowerRows = reports.volts ? Math.round(height * 0.65) : clamp(Math.round(height * 0.4), 0, 14);
  const tableRows = Math.min(rows.length + 1, height - lowerRows);
  const above = block(table(rows, selected, columns, tableRows), tableRows);
  const room = height - tableRows;
  const details = (width: number): Line[] => {
    const words = paragraph(explanation(row, reports.check), width, [gap(1)]);
    const place = [span(`${selected + 1}/${rows.length}`, 'dim')];
    return [
      paneBorder([span(row.parameter, 'bold'), span(` ${row.description}`)], place, width),
      ...words,
      ...histogramLines(row, reports.histogram(row), width, Math.min(14, room - 1 - words.length)),
    ];
  };
  if (!delay || !eye || room < LEAST_EYE_ROWS) return [...above, ...details(columns)];
  const pane = (width: number, rows: number) =>
    eyePane(eye, delay, VERDICTS[delay.verdict].style, reports, width, rows);
  if (isWide) {
    const width = Math.round(columns * 0.62);
    return [...above, ...beside(pane(width, room), width, details(columns - width - DIVIDER_WIDTH))];
  }
  const words = paragraph(explanation(row, reports.check), columns, [gap(1)]).slice(0, room - LEAST_EYE_ROWS);
  return [...above, ...pane(columns, room - words.length), ...words];
}
