import { SAME_INSTANT_NS } from '../../store/edges.js';
import { clamp } from '../../store/search.js';
import type { Decoded } from '../../transaction.js';
import { traceWidth } from '../layout/panes.js';
import { jumpTo, listKey } from './list-keys.js';
import { horizontalDirection, stepDirection, zoomFactor } from './movement-keys.js';
import { type Key, type StateChange, showMessage, type TimeWindow } from './state.js';
import { shownInterval, shownTransaction, type ViewContext } from './view-context.js';
import { columnAt, FINEST_COLUMN_NS, shownWindow, wholeFrame, windowWith } from './window.js';

const PAN_SHARE = 1 / 8;

/** Shows a window. If the chosen frame has left it, a frame in it is chosen. */
function show(context: ViewContext, transaction: Decoded, wanted: TimeWindow): StateChange {
  const { state, loaded } = context;
  const { columnNs } = wanted;
  const lengthNs = columnNs * traceWidth(context);
  const startNs = clamp(wanted.startNs, loaded.extent.startNs - lengthNs / 2, loaded.extent.endNs - lengthNs / 2);
  const window = { startNs, columnNs };
  const { startsNs, endsNs } = loaded.transactions;
  const inSight = (index: number) => startsNs.at(index) < startNs + lengthNs && endsNs.at(index) > startNs;
  if (inSight(transaction.index)) return { window };
  const middle = endsNs.countBelow(startNs + lengthNs / 2);
  const other = [middle, middle - 1]
    .map((index) => state.filtered.nearest(Math.max(0, index)))
    .find((index) => index !== null && inSight(index));
  if (other === undefined || other === null) return { window };
  return { ...jumpTo(context, other), window, edgeNs: state.edgeNs, markNs: state.markNs };
}

function isVisible(context: ViewContext, window: TimeWindow, timeNs: number): boolean {
  const column = columnAt(window, timeNs);
  return column >= 0 && column < traceWidth(context);
}

/** Keeps in place what the user is looking at: the chosen edge, the interval, the frame's start, or the middle. */
function zoom(context: ViewContext, transaction: Decoded, window: TimeWindow, factor: number): TimeWindow {
  const { startNs, endNs } = context.loaded.extent;
  const width = traceWidth(context);
  const columnNs = clamp(window.columnNs * factor, FINEST_COLUMN_NS, ((endNs - startNs) * 2) / width);
  const anchors = [context.state.edgeNs, shownInterval(context)?.startNs ?? null, transaction.startNs];
  const anchorNs =
    anchors.find((timeNs) => timeNs !== null && isVisible(context, window, timeNs)) ??
    window.startNs + (width / 2) * window.columnNs;
  const zoomed = windowWith(anchorNs, columnAt(window, anchorNs), columnNs);
  const all = windowWith(startNs, 0, (endNs - startNs) / Math.max(1, width - 1));
  return factor > 1 && columnNs >= all.columnNs ? all : zoomed;
}

function stepEdge(context: ViewContext, transaction: Decoded, window: TimeWindow, direction: 1 | -1): StateChange {
  const { edges } = context.loaded;
  const { edgeNs: fromNs } = context.state;
  let edge: number;
  if (fromNs !== null && isVisible(context, window, fromNs)) {
    edge = direction > 0 ? edges.firstFrom(fromNs + 2 * SAME_INSTANT_NS) : edges.firstFrom(fromNs) - 1;
  } else {
    const starts = [shownInterval(context)?.startNs ?? transaction.startNs];
    edge = edges.firstFrom(starts.find((timeNs) => isVisible(context, window, timeNs)) ?? window.startNs);
  }
  if (edge < 1 || edge >= edges.size) return showMessage(`There is no ${direction > 0 ? 'later' : 'earlier'} edge.`);
  const edgeNs = edges.timeNs(edge);
  const column = Math.floor(traceWidth(context) * (direction > 0 ? 0.25 : 0.75));
  const next = isVisible(context, window, edgeNs) ? window : windowWith(edgeNs, column, window.columnNs);
  return { ...show(context, transaction, next), edgeNs };
}

function toggleMark(context: ViewContext, transaction: Decoded, window: TimeWindow): StateChange {
  const { edgeNs, markNs } = context.state;
  if (markNs !== null && markNs === edgeNs) return { markNs: null };
  const change = edgeNs === null ? stepEdge(context, transaction, window, 1) : { edgeNs };
  return {
    ...showMessage('Marked. Step to another edge with , and . to measure.'),
    ...change,
    markNs: change.edgeNs ?? null,
  };
}

export function waveKey(context: ViewContext, key: Key): StateChange {
  const transaction = shownTransaction(context);
  if (!transaction) return {};
  const width = traceWidth(context);
  const window = shownWindow(context, transaction);
  const pan = (horizontalDirection(key) ?? 0) * PAN_SHARE || (key === 'L' ? 1 : key === 'H' ? -1 : 0);
  const startNs = window.startNs + Math.round(pan * width) * window.columnNs;
  if (pan !== 0) return show(context, transaction, { ...window, startNs });
  if (zoomFactor(key) !== 1) return show(context, transaction, zoom(context, transaction, window, zoomFactor(key)));
  const step = stepDirection(key);
  if (step) return stepEdge(context, transaction, window, step);
  if (key === 'm') return toggleMark(context, transaction, window);
  if (key === 'f') return { window: wholeFrame(transaction, width) };
  if (key === '0') return { window: null, edgeNs: null, markNs: null };
  return listKey(context, key);
}
