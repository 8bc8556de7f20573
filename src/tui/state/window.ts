import { type EdgeStore, SAME_INSTANT_NS } from '../../store/edges.js';
import { clamp } from '../../store/search.js';
import type { Decoded } from '../../transaction.js';
import { traceWidth } from '../layout/panes.js';
import type { Interval, TimeWindow } from './state.js';
import { shownInterval, type ViewContext } from './view-context.js';

export const FINEST_COLUMN_NS = 0.005;
const MARGIN_COLUMNS = 2;
const CLOCKS_SAMPLED = 16;
/** A trace in volts takes this many times the columns of a logic one, to show its shape. */
const ANALOG_SCALE = 4;

export const columnAt = ({ startNs, columnNs }: TimeWindow, timeNs: number): number =>
  Math.floor((timeNs + SAME_INSTANT_NS - startNs) / columnNs);

/** A window that has this time in the middle of this column, where rounding can't move it to the next. */
export const windowWith = (timeNs: number, column: number, columnNs: number): TimeWindow => ({
  startNs: timeNs - (column + 0.5) * columnNs,
  columnNs,
});

/** When a frame's clock first rises, and the shortest that it commonly stays high or low. */
function clockOf(edges: EdgeStore, { startNs, clocks }: Decoded): { firstNs: number; pulseNs: number } | null {
  const first = edges.risesBefore(startNs);
  const rises = Array.from({ length: Math.min(clocks, CLOCKS_SAMPLED) }, (_, at) => edges.edgeOfRise(first + at));
  const pulses = rises.flatMap((edge, at) => {
    const before = rises[at - 1];
    if (edge === null || before === null || before === undefined) return [];
    const fallNs = edges.launchNs(edge);
    return Math.min(fallNs - edges.timeNs(before), edges.timeNs(edge) - fallNs);
  });
  const pulseNs = pulses.sort((a, b) => a - b)[Math.floor(pulses.length / 4)];
  return pulseNs > 0 && rises[0] !== null ? { firstNs: edges.timeNs(rises[0]), pulseNs } : null;
}

export function wholeFrame({ startNs, endNs }: Decoded, width: number): TimeWindow {
  const columnNs = (endNs - startNs) / Math.max(1, width - 2 * MARGIN_COLUMNS - 1);
  return windowWith(startNs, MARGIN_COLUMNS, Math.max(FINEST_COLUMN_NS, columnNs));
}

/** The whole frame if each clock edge then has a column of its own, else as much of its start as allows that. */
function frameWindow(edges: EdgeStore, transaction: Decoded, width: number, scale: number): TimeWindow {
  const whole = wholeFrame(transaction, width);
  const clock = clockOf(edges, transaction);
  if (!clock || whole.columnNs <= clock.pulseNs / scale) return whole;
  const columnNs = clock.pulseNs / scale;
  const lead = (clock.firstNs - transaction.startNs) / columnNs;
  return windowWith(clock.firstNs, MARGIN_COLUMNS + (lead <= width / 4 ? Math.ceil(lead) : 1), columnNs);
}

/** The interval is wide enough to read, with some clocks around it where both can be had. */
function intervalWindow(
  edges: EdgeStore,
  transaction: Decoded,
  interval: Interval,
  width: number,
  scale: number,
): TimeWindow {
  const lengthNs = interval.endNs - interval.startNs;
  const pulseNs = clockOf(edges, transaction)?.pulseNs ?? lengthNs;
  const leastColumns = clamp(width / 5, 6, 6 * scale);
  const wantedNs =
    lengthNs > 0 ? clamp(pulseNs / 2 / scale, lengthNs / (width / 2), lengthNs / leastColumns) : pulseNs / 8;
  const columnNs = Math.max(FINEST_COLUMN_NS, wantedNs);
  return windowWith(interval.startNs, Math.round((width - lengthNs / columnNs) * 0.35), columnNs);
}

export function shownWindow(context: ViewContext, transaction: Decoded): TimeWindow {
  if (context.state.window) return context.state.window;
  const { edges } = context.loaded;
  const interval = shownInterval(context);
  const width = traceWidth(context);
  const scale = context.loaded.reports?.volts ? ANALOG_SCALE : 1;
  return interval
    ? intervalWindow(edges, transaction, interval, width, scale)
    : frameWindow(edges, transaction, width, scale);
}
