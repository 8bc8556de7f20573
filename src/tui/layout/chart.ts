import { timeTicks } from '../../export/text/time.js';
import { channelLabel } from '../../store/wires.js';
import type { TimeWindow } from '../state/state.js';
import { columnAt } from '../state/window.js';
import type { Strip } from './analog.js';
import { GUTTER_WIDTH } from './panes.js';
import { Canvas, gap, type Line, left, type TextStyle } from './text.js';

const TICK_COLUMNS = 11;

/** Ticks at round times from `originNs`. */
export function timeAxis(window: TimeWindow, originNs: number, width: number): Canvas {
  const axis = new Canvas(width);
  const fromNs = window.startNs - originNs;
  let free = 0;
  for (const tick of timeTicks(fromNs, fromNs + width * window.columnNs, window.columnNs * TICK_COLUMNS)) {
    const column = columnAt(window, originNs + tick.offsetNs);
    const text = `╵${tick.text}`;
    if (column < free || column + text.length > width) continue;
    axis.put(column, text, 'dim');
    free = column + text.length + 1;
  }
  return axis;
}

/** A line down the rows. Where it meets a trace, the trace takes its colour. */
export function drawGuide(rows: readonly Canvas[], column: number, style: TextStyle, character = '┊'): void {
  for (const row of rows) {
    const under = row.at(column);
    if (under === undefined) continue;
    const isLevel = row.styleAt(column) === 'dim' && under !== '.';
    row.set(column, under === ' ' || isLevel ? character : under, style);
  }
}

/** A strip with the pin's name, and under it the channel's, to its left. */
export const stripLines = ({ rows, notes }: Strip, pin: string, channel: string): Line[] => {
  const names = [pin, channelLabel(channel, pin, GUTTER_WIDTH - 2)];
  return rows.map((row, at) => [
    gap(1),
    ...left(names[at] ?? '', GUTTER_WIDTH - 2, at === 0 ? 'bold' : 'dim'),
    gap(1),
    ...row.toLine(),
    ...(notes[at] ?? []),
  ]);
};
