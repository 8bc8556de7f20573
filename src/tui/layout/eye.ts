import { formatLimit, formatMeasured } from '../../export/text/describe.js';
import type { TimingRow } from '../../report.js';
import type { Eye } from '../../store/eye.js';
import { formatCount } from '../../units.js';
import { columnAt } from '../state/window.js';
import type { Reports } from '../store/loaded-capture.js';
import { analogStrip, type Strip } from './analog.js';
import { drawGuide, stripLines, timeAxis } from './chart.js';
import { GUTTER_WIDTH, LEVELS_WIDTH } from './panes.js';
import { Canvas, gap, type Line, paneBorder, span, type TextStyle } from './text.js';

/** The title, the limit and the time axis. */
const FRAME_ROWS = 3;
export const LEAST_EYE_ROWS = FRAME_ROWS + 3;
/** With fewer rows for the two, the clock is left out. */
const CLOCKED_ROWS = 7;

/** The chip's bits over each other, under the clock that launched them, with the row's limit and its worst bit. */
export function eyePane(
  eye: Eye,
  row: TimingRow,
  style: TextStyle,
  { volts: view }: Reports,
  columns: number,
  height: number,
): Line[] {
  if (!view) return [];
  const width = columns - GUTTER_WIDTH - LEVELS_WIDTH;
  const window = { startNs: eye.startNs, columnNs: (eye.endNs - eye.startNs) / width };
  const room = height - FRAME_ROWS;
  const clock: Strip | null =
    eye.clock && room >= CLOCKED_ROWS
      ? analogStrip(view, window, {
          trace: eye.clock.trace,
          layers: [[eye.clock.curves, null]],
          width,
          height: Math.floor(room * 0.3),
        })
      : null;
  const output = analogStrip(view, window, {
    trace: eye.trace,
    layers: [
      [eye.bits, 'info'],
      [eye.worst && row.verdict !== 'met' ? [eye.worst] : [], style],
    ],
    width,
    height: room - (clock?.rows.length ?? 0),
  });
  const rows = [...(clock?.rows ?? []), ...output.rows];
  const marks = new Canvas(width);
  drawGuide(rows, columnAt(window, 0), 'dim');
  if (row.limit !== null) {
    const column = columnAt(window, row.limit);
    const label = `${row.parameter} ${formatLimit(row.bound, row.limit, row.unit)}`;
    drawGuide(rows, column, 'bold', '│');
    marks.put(column, '▲', 'bold');
    marks.put(column + 2 + label.length <= width ? column + 2 : column - 1 - label.length, label, 'bold');
  }
  const title = [span('Eye', 'bold'), span(` ${formatCount(eye.bits.length, 'bit')} from the chip`)];
  const worst = row.worst === null ? [] : [span(`worst ${formatMeasured(row.worst, row.doubt ?? 0, row.unit)}`, style)];
  return [
    paneBorder(title, worst, columns),
    ...(clock ? stripLines(clock, 'CLK', '') : []),
    ...stripLines(output, 'Output', eye.lanes),
    ...[marks, timeAxis(window, 0, width)].map((canvas) => [gap(GUTTER_WIDTH), ...canvas.toLine()]),
  ];
}
