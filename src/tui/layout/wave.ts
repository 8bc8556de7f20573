import { formatTime } from '../../export/text/time.js';
import { curveOf, traceOf } from '../../store/traces.js';
import { pinName } from '../../store/wires.js';
import type { Decoded } from '../../transaction.js';
import { formatDuration } from '../../units.js';
import type { Interval, TimeWindow } from '../state/state.js';
import { shownInterval, type ViewContext } from '../state/view-context.js';
import { columnAt, shownWindow } from '../state/window.js';
import { analogStrip, type Strip } from './analog.js';
import { DOTS_ACROSS } from './braille.js';
import { drawGuide, stripLines, timeAxis } from './chart.js';
import { DOT, measurement, transactionTitle } from './formatting.js';
import { analogRows, GUTTER_WIDTH, shownPins, traceWidth } from './panes.js';
import { phaseRuler } from './ruler.js';
import { block, Canvas, gap, type Line, paneBorder, paragraph, span, type TextStyle } from './text.js';
import { trace, traceStyle } from './traces.js';

/** Brackets a stretch of columns and labels it: inside if there is room, else on a side, else without its limit. */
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
  else if (text.includes(', ')) drawBracket(canvas, from, to, text.split(', ')[0], style, reach);
  else canvas.put(Math.max(0, canvas.width - label.length), label, style);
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
  if (interval && markNs === null) {
    const { startNs, limit, unit } = interval;
    // In volts an edge has a slope, so where the limit cuts it is worth seeing.
    if (context.loaded.reports?.volts && unit === 'ns' && limit !== null)
      drawGuide(rows, columnAt(window, startNs + limit), 'bold', '│');
    drawInterval(canvas, rows, window, interval);
  }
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

/** A pin in volts where it was taken so, else as logic. */
function stripsOf({ loaded }: ViewContext, window: TimeWindow, width: number, height: number): Strip[] {
  const { startNs, columnNs } = window;
  const view = loaded.reports?.volts ?? null;
  const pins = shownPins(loaded);
  const hasLogic = pins.some((pin) => !traceOf(view, pin));
  const columns = hasLogic ? loaded.edges.columns(startNs, columnNs, width, loaded.extent.endNs) : [];
  return pins.map((pin) => {
    const analog = traceOf(view, pin);
    if (!view || !analog) return { rows: pin === 'vcc' ? [] : trace(pin, columns), notes: [] };
    const curve = curveOf(loaded.samples, analog, startNs, startNs + width * columnNs, width * DOTS_ACROSS);
    return analogStrip(view, window, { trace: analog, layers: [[[curve], traceStyle(pin)]], width, height });
  });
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
  const strips = stripsOf(context, window, width, analogRows(loaded, height));
  const measures = measuringLine(
    context,
    strips.flatMap(({ rows }) => rows),
    window,
    width,
  );
  const row = (canvas: Canvas): Line => [gap(GUTTER_WIDTH), ...canvas.toLine()];
  const above = [title(context, transaction, window), ...phaseRuler(loaded, window, width).map(row)];
  const below = [row(measures), row(timeAxis(window, transaction.startNs, width))];
  const wires: Line[] = [];
  for (const [at, pin] of pins.entries()) {
    if (above.length + wires.length + strips[at].rows.length + below.length > height) break;
    wires.push(...stripLines(strips[at], pinName(pin), loaded.reports?.info.channels[pin] ?? ''));
  }
  return block([...above, ...wires, ...below], height);
}
