import { formatTime } from '../../export/text/time.js';
import type { Decoded } from '../../transaction.js';
import { formatDuration } from '../../units.js';
import type { Interval, TimeWindow } from '../state/state.js';
import { shownInterval, type ViewContext } from '../state/view-context.js';
import { columnAt, shownWindow } from '../state/window.js';
import { DOT, measurement, transactionTitle } from './formatting.js';
import { GUTTER_WIDTH, shownPins, traceWidth } from './panes.js';
import { phaseRuler } from './ruler.js';
import { block, Canvas, gap, type Line, left, paneBorder, paragraph, span, type TextStyle } from './text.js';
import { sampleColumns, trace, WIRES } from './traces.js';

const TICK_COLUMNS = 11;
const UNITS = [
  [1e9, 's'],
  [1e6, 'ms'],
  [1e3, 'µs'],
  [1, 'ns'],
] as const;

/** With the digits that tell it from the ticks beside it. */
function offsetText(offsetNs: number, stepNs: number): string {
  if (offsetNs === 0) return '0';
  const [factor, unit] = UNITS.find(([least]) => Math.abs(offsetNs) >= least) ?? UNITS[UNITS.length - 1];
  const decimals = Math.max(0, Math.ceil(Math.log10(factor / stepNs) - 1e-9));
  return `${offsetNs > 0 ? '+' : ''}${(offsetNs / factor).toFixed(decimals)} ${unit}`;
}

/** Ticks at round times from the selected frame's start. */
function timeAxis(window: TimeWindow, originNs: number, width: number): Canvas {
  const leastNs = window.columnNs * TICK_COLUMNS;
  const decade = 10 ** Math.floor(Math.log10(leastNs));
  const stepNs = decade * ([1, 2, 5].find((factor) => factor * decade >= leastNs) ?? 10);
  const axis = new Canvas(width);
  const first = Math.ceil((window.startNs - originNs) / stepNs);
  for (let tick = first, free = 0; tick <= first + width / TICK_COLUMNS; tick++) {
    const column = columnAt(window, originNs + tick * stepNs);
    const text = `╵${offsetText(tick * stepNs, stepNs)}`;
    if (column < free || column + text.length > width) continue;
    axis.put(column, text, 'dim');
    free = column + text.length + 1;
  }
  return axis;
}

/** Brackets a stretch of columns and labels it: inside if there is room, else on the side that has more. */
function drawBracket(canvas: Canvas, from: number, to: number, text: string, style: TextStyle, reach = to): void {
  if (reach < 0 || from >= canvas.width) return;
  canvas.fill(to, reach, '┄', 'dim');
  if (reach > to) canvas.put(reach, '┤', 'dim');
  canvas.fill(from, to, '─', style);
  canvas.put(from, '├', style);
  canvas.put(to, from === to ? '│' : '┤', style);
  const [first, end] = [Math.max(0, from + 1), Math.min(canvas.width, to)];
  const label = ` ${text} `;
  if (label.length <= end - first) canvas.put(first + Math.floor((end - first - label.length) / 2), label, style);
  else if (reach + label.length < canvas.width) canvas.put(reach + 1, label, style);
  else if (from >= label.length) canvas.put(from - label.length, label, style);
  else canvas.put(Math.max(0, canvas.width - label.length), label, style);
}

function drawGuide(rows: readonly Canvas[], column: number, style: TextStyle): void {
  for (const row of rows) {
    const under = row.at(column);
    if (under !== undefined) row.put(column, under === ' ' ? '┊' : under, style);
  }
}

/** A dotted tail shows how far a time that is too short should have reached. */
function drawInterval(canvas: Canvas, rows: readonly Canvas[], window: TimeWindow, interval: Interval): void {
  const { startNs, endNs, limit, unit, style } = interval;
  const [from, to] = [columnAt(window, startNs), columnAt(window, endNs)];
  const owed = style === 'error' && unit === 'ns' && limit !== null ? columnAt(window, startNs + limit) : to;
  drawBracket(canvas, from, to, measurement(interval) ?? '', style, Math.max(to, owed));
  drawGuide(rows, from, style);
  drawGuide(rows, to, style);
}

function measuringLine(context: ViewContext, rows: readonly Canvas[], window: TimeWindow, width: number): Canvas {
  const { edgeNs, markNs } = context.state;
  const canvas = new Canvas(width);
  const interval = shownInterval(context);
  if (interval && markNs === null) drawInterval(canvas, rows, window, interval);
  if (markNs !== null) drawGuide(rows, columnAt(window, markNs), 'warning');
  if (edgeNs === null) return canvas;
  drawGuide(rows, columnAt(window, edgeNs), 'warning');
  if (markNs !== null) {
    const [from, to] = [Math.min(markNs, edgeNs), Math.max(markNs, edgeNs)];
    drawBracket(canvas, columnAt(window, from), columnAt(window, to), formatDuration(to - from), 'warning');
  }
  canvas.put(columnAt(window, edgeNs), '▲', 'warning');
  return canvas;
}

function title(context: ViewContext, transaction: Decoded, window: TimeWindow): Line {
  const { edgeNs, columns, view } = context.state;
  const place =
    edgeNs === null
      ? span(`0 = ${formatTime(transaction.startNs)}`, 'dim')
      : span(`edge at ${formatTime(edgeNs)}`, 'warning');
  const scale = span(`${formatDuration(window.columnNs * traceWidth(context))} across`, 'dim');
  const name = view === 'wave' ? transactionTitle(transaction) : [span('Waveform', 'bold')];
  return paneBorder(name, [place, DOT, scale], columns);
}

/** The end of a channel's name tells it from its neighbours: `tb.dq[0]` is `dq[0]`. */
function channelLabel(channel: string, pinName: string): string {
  const tail = channel.replace(/^.*[. ](?=\D)/, '').replace(/^Channel[ _]?/i, 'Ch ');
  if (tail.toUpperCase() === pinName) return '';
  return tail.length < GUTTER_WIDTH - 1 ? tail : `…${tail.slice(3 - GUTTER_WIDTH)}`;
}

export function wavePane(context: ViewContext, transaction: Decoded, height: number): Line[] {
  const { loaded, state } = context;
  const pins = shownPins(loaded);
  if (pins.length === 0) {
    const why = 'This file is a table of bytes, and holds no edges. Export the raw channels to see the waveform.';
    return block(
      [paneBorder(transactionTitle(transaction), [], state.columns), ...paragraph(why, state.columns, [gap(2)])],
      height,
    );
  }
  const width = traceWidth(context);
  const window = shownWindow(context, transaction);
  const columns = sampleColumns(loaded, window, width);
  const traces = pins.map((pin) => trace(pin, columns));
  const measures = measuringLine(context, traces.flat(), window, width);
  const row = (canvas: Canvas, name = '', style: TextStyle = null): Line => [
    gap(1),
    ...left(name, GUTTER_WIDTH - 2, style),
    gap(1),
    ...canvas.toLine(),
  ];
  const wires = pins.flatMap((pin, at) => [
    row(traces[at][0], WIRES[pin].name, 'bold'),
    row(traces[at][1], channelLabel(loaded.reports?.info.channels[pin] ?? '', WIRES[pin].name), 'dim'),
  ]);
  const [names, values] = phaseRuler(loaded, window, width);
  const above = [title(context, transaction, window), row(names), row(values)];
  const below = [row(measures), row(timeAxis(window, transaction.startNs, width))];
  const fitting = Math.max(0, Math.floor((height - above.length - below.length) / 2));
  return block([...above, ...wires.slice(0, 2 * fitting), ...below], height);
}
