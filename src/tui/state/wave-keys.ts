import type { Decoded } from '../../transaction.js';
import { traceWidth } from '../layout/panes.js';
import { SAME_INSTANT_NS } from '../store/edges.js';
import { clamp } from '../store/search.js';
import { jumpTo, listKey } from './list-keys.js';
import { sideways, stepping, zoomFactor } from './motion.js';
import { type Scene, shownInterval, shownTransaction } from './scene.js';
import { type Change, type Key, say, type Window } from './state.js';
import { columnAt, FINEST_COLUMN_NS, shownWindow, wholeFrame, windowWith } from './window.js';

const PAN_SHARE = 1 / 8;

/** Shows a window. If the chosen frame has left it, a frame in it is chosen. */
function show(scene: Scene, transaction: Decoded, wanted: Window): Change {
  const { state, model } = scene;
  const { columnNs } = wanted;
  const lengthNs = columnNs * traceWidth(scene);
  const startNs = clamp(wanted.startNs, model.extent.startNs - lengthNs / 2, model.extent.endNs - lengthNs / 2);
  const window = { startNs, columnNs };
  const { startsNs, endsNs } = model.transactions;
  const inSight = (index: number) => startsNs.at(index) < startNs + lengthNs && endsNs.at(index) > startNs;
  if (inSight(transaction.index)) return { window };
  const middle = endsNs.countBelow(startNs + lengthNs / 2);
  const other = [middle, middle - 1]
    .map((index) => state.selection.nearest(Math.max(0, index)))
    .find((index) => index !== null && inSight(index));
  if (other === undefined || other === null) return { window };
  return { ...jumpTo(scene, other), window, edgeNs: state.edgeNs, markNs: state.markNs };
}

function isVisible(scene: Scene, window: Window, timeNs: number): boolean {
  const column = columnAt(window, timeNs);
  return column >= 0 && column < traceWidth(scene);
}

/** Keeps in place what the user is looking at: the chosen edge, the interval, the frame's start, or the middle. */
function zoom(scene: Scene, transaction: Decoded, window: Window, factor: number): Window {
  const { startNs, endNs } = scene.model.extent;
  const width = traceWidth(scene);
  const columnNs = clamp(window.columnNs * factor, FINEST_COLUMN_NS, ((endNs - startNs) * 2) / width);
  const anchors = [scene.state.edgeNs, shownInterval(scene)?.startNs ?? null, transaction.startNs];
  const anchorNs =
    anchors.find((timeNs) => timeNs !== null && isVisible(scene, window, timeNs)) ??
    window.startNs + (width / 2) * window.columnNs;
  const zoomed = windowWith(anchorNs, columnAt(window, anchorNs), columnNs);
  const all = windowWith(startNs, 0, (endNs - startNs) / Math.max(1, width - 1));
  return factor > 1 && columnNs >= all.columnNs ? all : zoomed;
}

function stepEdge(scene: Scene, transaction: Decoded, window: Window, direction: 1 | -1): Change {
  const { edges } = scene.model;
  const { edgeNs: fromNs } = scene.state;
  let edge: number;
  if (fromNs !== null && isVisible(scene, window, fromNs)) {
    edge = direction > 0 ? edges.firstFrom(fromNs + 2 * SAME_INSTANT_NS) : edges.firstFrom(fromNs) - 1;
  } else {
    const starts = [shownInterval(scene)?.startNs ?? transaction.startNs];
    edge = edges.firstFrom(starts.find((timeNs) => isVisible(scene, window, timeNs)) ?? window.startNs);
  }
  if (edge < 1 || edge >= edges.size) return say(`There is no ${direction > 0 ? 'later' : 'earlier'} edge.`);
  const edgeNs = edges.timeNs(edge);
  const column = Math.floor(traceWidth(scene) * (direction > 0 ? 0.25 : 0.75));
  const next = isVisible(scene, window, edgeNs) ? window : windowWith(edgeNs, column, window.columnNs);
  return { ...show(scene, transaction, next), edgeNs };
}

function toggleMark(scene: Scene, transaction: Decoded, window: Window): Change {
  const { edgeNs, markNs } = scene.state;
  if (markNs !== null && markNs === edgeNs) return { markNs: null };
  const change = edgeNs === null ? stepEdge(scene, transaction, window, 1) : { edgeNs };
  return { ...say('Marked. Step to another edge with , and . to measure.'), ...change, markNs: change.edgeNs ?? null };
}

export function waveKey(scene: Scene, key: Key): Change {
  const transaction = shownTransaction(scene);
  if (!transaction) return {};
  const width = traceWidth(scene);
  const window = shownWindow(scene, transaction);
  const pan = (sideways(key) ?? 0) * PAN_SHARE || (key === 'L' ? 1 : key === 'H' ? -1 : 0);
  const startNs = window.startNs + Math.round(pan * width) * window.columnNs;
  if (pan !== 0) return show(scene, transaction, { ...window, startNs });
  if (zoomFactor(key) !== 1) return show(scene, transaction, zoom(scene, transaction, window, zoomFactor(key)));
  const step = stepping(key);
  if (step) return stepEdge(scene, transaction, window, step);
  if (key === 'm') return toggleMark(scene, transaction, window);
  if (key === 'f') return { window: wholeFrame(transaction, width) };
  if (key === '0') return { window: null, edgeNs: null, markNs: null };
  return listKey(scene, key);
}
