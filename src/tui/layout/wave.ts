import { formatTime } from '../../export/text/time.js';
import type { Decoded } from '../../transaction.js';
import { formatDuration } from '../../units.js';
import { type Scene, shownInterval } from '../state/scene.js';
import type { Interval, Window } from '../state/state.js';
import { columnAt, shownWindow } from '../state/window.js';
import { GUTTER_WIDTH, shownPins, traceWidth } from './panes.js';
import { DOT, measurement, transactionTitle } from './parts.js';
import { phaseRuler } from './ruler.js';
import { block, Canvas, gap, type Line, type Look, left, paragraph, rule, span } from './text.js';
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
function timeAxis(window: Window, originNs: number, width: number): Canvas {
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
function dimension(canvas: Canvas, from: number, to: number, text: string, look: Look, reach = to): void {
  if (reach < 0 || from >= canvas.width) return;
  canvas.fill(to, reach, '┄', 'dim');
  if (reach > to) canvas.put(reach, '┤', 'dim');
  canvas.fill(from, to, '─', look);
  canvas.put(from, '├', look);
  canvas.put(to, from === to ? '│' : '┤', look);
  const [first, end] = [Math.max(0, from + 1), Math.min(canvas.width, to)];
  const label = ` ${text} `;
  if (label.length <= end - first) canvas.put(first + Math.floor((end - first - label.length) / 2), label, look);
  else if (reach + label.length < canvas.width) canvas.put(reach + 1, label, look);
  else if (from >= label.length) canvas.put(from - label.length, label, look);
  else canvas.put(Math.max(0, canvas.width - label.length), label, look);
}

function guide(rows: readonly Canvas[], column: number, look: Look): void {
  for (const row of rows) {
    const under = row.at(column);
    if (under !== undefined) row.put(column, under === ' ' ? '┊' : under, look);
  }
}

/** A dotted tail shows how far a time that is too short should have reached. */
function drawInterval(canvas: Canvas, rows: readonly Canvas[], window: Window, interval: Interval): void {
  const { startNs, endNs, limit, unit, look } = interval;
  const [from, to] = [columnAt(window, startNs), columnAt(window, endNs)];
  const owed = look === 'error' && unit === 'ns' && limit !== null ? columnAt(window, startNs + limit) : to;
  dimension(canvas, from, to, measurement(interval) ?? '', look, Math.max(to, owed));
  guide(rows, from, look);
  guide(rows, to, look);
}

function measuringLine(scene: Scene, rows: readonly Canvas[], window: Window, width: number): Canvas {
  const { edgeNs, markNs } = scene.state;
  const canvas = new Canvas(width);
  const interval = shownInterval(scene);
  if (interval && markNs === null) drawInterval(canvas, rows, window, interval);
  if (markNs !== null) guide(rows, columnAt(window, markNs), 'warning');
  if (edgeNs === null) return canvas;
  guide(rows, columnAt(window, edgeNs), 'warning');
  if (markNs !== null) {
    const [from, to] = [Math.min(markNs, edgeNs), Math.max(markNs, edgeNs)];
    dimension(canvas, columnAt(window, from), columnAt(window, to), formatDuration(to - from), 'warning');
  }
  canvas.put(columnAt(window, edgeNs), '▲', 'warning');
  return canvas;
}

function title(scene: Scene, transaction: Decoded, window: Window): Line {
  const { edgeNs, columns, view } = scene.state;
  const place =
    edgeNs === null
      ? span(`0 = ${formatTime(transaction.startNs)}`, 'dim')
      : span(`edge at ${formatTime(edgeNs)}`, 'warning');
  const scale = span(`${formatDuration(window.columnNs * traceWidth(scene))} across`, 'dim');
  const name = view === 'wave' ? transactionTitle(transaction) : [span('Waveform', 'bold')];
  return rule(name, [place, DOT, scale], columns);
}

/** The end of a channel's name tells it from its neighbours: `tb.dq[0]` is `dq[0]`. */
function channelLabel(channel: string, pinName: string): string {
  const tail = channel.replace(/^.*[. ](?=\D)/, '').replace(/^Channel[ _]?/i, 'Ch ');
  if (tail.toUpperCase() === pinName) return '';
  return tail.length < GUTTER_WIDTH - 1 ? tail : `…${tail.slice(3 - GUTTER_WIDTH)}`;
}

export function wavePane(scene: Scene, transaction: Decoded, height: number): Line[] {
  const { model, state } = scene;
  const pins = shownPins(model);
  if (pins.length === 0) {
    const why = 'This file is a table of bytes, and holds no edges. Export the raw channels to see the waveform.';
    return block(
      [rule(transactionTitle(transaction), [], state.columns), ...paragraph(why, state.columns, [gap(2)])],
      height,
    );
  }
  const width = traceWidth(scene);
  const window = shownWindow(scene, transaction);
  const columns = sampleColumns(model, window, width);
  const traces = pins.map((pin) => trace(pin, columns));
  const measures = measuringLine(scene, traces.flat(), window, width);
  const row = (canvas: Canvas, name = '', look: Look = null): Line => [
    gap(1),
    ...left(name, GUTTER_WIDTH - 2, look),
    gap(1),
    ...canvas.toLine(),
  ];
  const wires = pins.flatMap((pin, at) => [
    row(traces[at][0], WIRES[pin].name, 'bold'),
    row(traces[at][1], channelLabel(model.reports?.info.channels[pin] ?? '', WIRES[pin].name), 'dim'),
  ]);
  const [names, values] = phaseRuler(model, window, width);
  const above = [title(scene, transaction, window), row(names), row(values)];
  const below = [row(measures), row(timeAxis(window, transaction.startNs, width))];
  const fitting = Math.max(0, Math.floor((height - above.length - below.length) / 2));
  return block([...above, ...wires.slice(0, 2 * fitting), ...below], height);
}
