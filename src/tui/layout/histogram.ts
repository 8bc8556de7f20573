import type { Histogram } from '../../pipeline/analysis.js';
import type { TimingRow } from '../../report.js';
import { formatCount, formatQuantity } from '../../units.js';
import { BARS } from './header.js';
import { Canvas, gap, type Line, right } from './text.js';

/** The widest ratio of values that a linear axis shows well. */
const LINEAR_RATIO = 50;

function axisFor(least: number, most: number, width: number): { logarithmic: boolean; place(value: number): number } {
  const logarithmic = least > 0 && most / least > LINEAR_RATIO;
  const scale = logarithmic ? Math.log : (value: number) => value;
  const length = scale(most) - scale(least);
  const place = (value: number) =>
    Math.round((length > 0 ? (scale(value) - scale(least)) / length : 0.5) * (width - 1));
  return { logarithmic, place };
}

function labels(width: number, items: readonly (readonly [column: number, text: string])[]): Canvas {
  const canvas = new Canvas(width);
  const taken: [from: number, to: number][] = [];
  for (const [column, text] of items) {
    const from = Math.max(0, Math.min(width - text.length, column - Math.floor(text.length / 2)));
    if (taken.some(([start, end]) => from <= end && from + text.length >= start)) continue;
    canvas.put(from, text, text.startsWith('limit') ? 'bold' : 'dim');
    taken.push([from, from + text.length]);
  }
  return canvas;
}

/** Heights are logarithmic, so that one outlier shows beside a million good values. */
export function histogramLines(row: TimingRow, entries: Histogram, fullWidth: number, height: number): Line[] {
  if (entries.length === 0 || height < 3) return [];
  const gutter = formatCount(row.count).length + 1;
  const width = Math.max(1, Math.min(120, fullWidth - gutter - 3));
  const { limit, unit } = row;
  const [lowest, highest] = [entries[0].value, entries[entries.length - 1].value];
  const { logarithmic, place } = axisFor(Math.min(lowest, limit ?? lowest), Math.max(highest, limit ?? highest), width);
  const counts = new Array<number>(width).fill(0);
  const broken = new Set<number>();
  for (const { value, count } of entries) {
    counts[place(value)] += count;
    if (limit !== null && (row.bound === 'min' ? value < limit : value > limit)) broken.add(place(value));
  }
  const most = Math.max(...counts);
  const barRows = height - 2;
  const beyond = row.verdict === 'violated' ? 'error' : 'warning';
  const bars = Array.from({ length: barRows }, (_, line) => {
    const canvas = new Canvas(width);
    if (limit !== null) canvas.put(place(limit), '┊', 'dim');
    counts.forEach((count, column) => {
      const eighths = Math.ceil((Math.log1p(count) / Math.log1p(most)) * barRows * 8) - (barRows - 1 - line) * 8;
      if (eighths > 0) canvas.put(column, BARS[Math.min(8, eighths)], broken.has(column) ? beyond : 'info');
    });
    return [...right(line === 0 ? formatCount(most) : '', gutter, 'dim'), gap(1), ...canvas.toLine()];
  });
  const base = new Canvas(width);
  base.fill(0, width, '─', 'dim');
  if (limit !== null) base.put(place(limit), '▲', 'bold');
  const names = labels(width, [
    ...(limit === null ? [] : [[place(limit), `limit ${formatQuantity(limit, unit)}`] as const]),
    [place(lowest), formatQuantity(lowest, unit)],
    [place(highest), formatQuantity(highest, unit)],
    ...(logarithmic ? [[Math.round(width * 0.6), '(log scale)'] as const] : []),
  ]);
  return [...bars, ...[base, names].map((canvas) => [gap(gutter + 1), ...canvas.toLine()])];
}
