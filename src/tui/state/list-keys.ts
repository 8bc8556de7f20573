import { clamp } from '../../store/search.js';
import { overviewScale } from '../layout/header.js';
import { panes } from '../layout/panes.js';
import { horizontalDirection, rowsMoved } from './movement-keys.js';
import { rowAt, rowsAround, rowsFrom } from './rows.js';
import { FOLLOW_END, type Key, NEW_CURSOR_STATE, type StateChange, showMessage } from './state.js';
import { shownIndex, type ViewContext } from './view-context.js';

/** Rows kept in sight beyond the cursor. */
const LOOK_AHEAD_ROWS = 2;

const listHeight = (context: ViewContext): number => Math.max(1, panes(context).listRows - 1);

function visibleRows(context: ViewContext) {
  const index = shownIndex(context);
  return index === null ? [] : rowsAround(context, rowAt(context, index), listHeight(context));
}

/** Chooses a transaction. The list stays still if it is in sight, and else brings it to the middle. */
export function jumpTo(context: ViewContext, cursor: number): StateChange {
  const row = visibleRows(context).findIndex(({ first, last }) => first <= cursor && cursor <= last);
  return { ...NEW_CURSOR_STATE, cursor, cursorRow: row >= 0 ? row : Math.floor(listHeight(context) / 2) };
}

export function moveRows(context: ViewContext, count: number): StateChange {
  const index = shownIndex(context);
  if (index === null) return {};
  const { filtered } = context.state;
  if (count === FOLLOW_END && (context.loaded.loading || filtered.progress < 1)) return jumpTo(context, FOLLOW_END);
  if (!Number.isFinite(count)) return jumpTo(context, filtered.at(count > 0 ? filtered.size - 1 : 0));
  const current = rowAt(context, index);
  const rows = rowsFrom(context, current, count);
  if (rows.length === 0) return {};
  const height = listHeight(context);
  const margin = Math.min(LOOK_AHEAD_ROWS, Math.floor((height - 1) / 2));
  const from = visibleRows(context).findIndex(({ first }) => first === current.first);
  const cursorRow = clamp(Math.abs(count) === 1 ? from + count : from, margin, height - 1 - margin);
  return { ...NEW_CURSOR_STATE, cursor: rows[rows.length - 1].first, cursorRow };
}

/** Goes to the next cell of the strip that holds another row. */
function skip(context: ViewContext, index: number, direction: 1 | -1): StateChange {
  const { filtered } = context.state;
  const { firstIn, cellOf } = overviewScale(context);
  const row = rowAt(context, index);
  const position =
    direction > 0
      ? filtered.positionOf(Math.max(row.last + 1, firstIn(cellOf(index) + 1)))
      : filtered.positionOf(Math.min(row.first, firstIn(cellOf(index)))) - 1;
  const target = filtered.at(clamp(position, 0, filtered.size - 1));
  return jumpTo(context, direction > 0 ? target : (filtered.nearest(firstIn(cellOf(target))) ?? target));
}

function toggleRun({ state, loaded }: ViewContext, index: number): StateChange {
  const run = loaded.transactions.runAround(index);
  if (!run) return showMessage('Only a run of equal status polls can be folded.');
  const toggledRuns = new Set(state.toggledRuns);
  if (!toggledRuns.delete(run.first)) toggledRuns.add(run.first);
  return { toggledRuns };
}

export function listKey(context: ViewContext, key: Key): StateChange {
  const index = shownIndex(context);
  if (index === null) return {};
  const count = rowsMoved(key, Math.max(2, listHeight(context)));
  if (count !== null) return moveRows(context, count);
  const direction = horizontalDirection(key);
  if (direction) return skip(context, index, direction);
  if (key === ' ') return toggleRun(context, index);
  if (key === 'enter') return { view: 'detail' };
  if (key !== 'z') return {};
  const foldPolls = !context.state.foldPolls;
  return {
    foldPolls,
    toggledRuns: new Set(),
    ...showMessage(`All status polls are ${foldPolls ? 'folded' : 'unfolded'}.`),
  };
}
