import { stripScale } from '../layout/header.js';
import { panes } from '../layout/panes.js';
import { clamp } from '../store/search.js';
import { rowsMoved, sideways } from './motion.js';
import { rowAt, rowsAround, rowsFrom } from './rows.js';
import { type Scene, shownIndex } from './scene.js';
import { type Change, FOLLOW_END, FRESH_FOCUS, type Key, say } from './state.js';

/** Rows kept in sight beyond the cursor. */
const LOOK_AHEAD_ROWS = 2;

const listHeight = (scene: Scene): number => Math.max(1, panes(scene).listRows - 1);

function visibleRows(scene: Scene) {
  const index = shownIndex(scene);
  return index === null ? [] : rowsAround(scene, rowAt(scene, index), listHeight(scene));
}

/** Chooses a transaction. The list stays still if it is in sight, and else brings it to the middle. */
export function jumpTo(scene: Scene, cursor: number): Change {
  const row = visibleRows(scene).findIndex(({ first, last }) => first <= cursor && cursor <= last);
  return { ...FRESH_FOCUS, cursor, cursorRow: row >= 0 ? row : Math.floor(listHeight(scene) / 2) };
}

export function moveRows(scene: Scene, count: number): Change {
  const index = shownIndex(scene);
  if (index === null) return {};
  const { selection } = scene.state;
  if (count === FOLLOW_END && (scene.model.loading || selection.progress < 1)) return jumpTo(scene, FOLLOW_END);
  if (!Number.isFinite(count)) return jumpTo(scene, selection.at(count > 0 ? selection.size - 1 : 0));
  const current = rowAt(scene, index);
  const rows = rowsFrom(scene, current, count);
  if (rows.length === 0) return {};
  const height = listHeight(scene);
  const margin = Math.min(LOOK_AHEAD_ROWS, Math.floor((height - 1) / 2));
  const from = visibleRows(scene).findIndex(({ first }) => first === current.first);
  const cursorRow = clamp(Math.abs(count) === 1 ? from + count : from, margin, height - 1 - margin);
  return { ...FRESH_FOCUS, cursor: rows[rows.length - 1].first, cursorRow };
}

/** Goes to the next cell of the strip that holds another row. */
function skip(scene: Scene, index: number, direction: 1 | -1): Change {
  const { selection } = scene.state;
  const { firstIn, cellOf } = stripScale(scene);
  const row = rowAt(scene, index);
  const position =
    direction > 0
      ? selection.positionOf(Math.max(row.last + 1, firstIn(cellOf(index) + 1)))
      : selection.positionOf(Math.min(row.first, firstIn(cellOf(index)))) - 1;
  const target = selection.at(clamp(position, 0, selection.size - 1));
  return jumpTo(scene, direction > 0 ? target : (selection.nearest(firstIn(cellOf(target))) ?? target));
}

function toggleRun({ state, model }: Scene, index: number): Change {
  const run = model.transactions.runAround(index);
  if (!run) return say('Only a run of equal status polls can be folded.');
  const toggledRuns = new Set(state.toggledRuns);
  if (!toggledRuns.delete(run.first)) toggledRuns.add(run.first);
  return { toggledRuns };
}

export function listKey(scene: Scene, key: Key): Change {
  const index = shownIndex(scene);
  if (index === null) return {};
  const count = rowsMoved(key, Math.max(2, listHeight(scene)));
  if (count !== null) return moveRows(scene, count);
  const direction = sideways(key);
  if (direction) return skip(scene, index, direction);
  if (key === ' ') return toggleRun(scene, index);
  if (key === 'enter') return { view: 'detail' };
  if (key !== 'z') return {};
  const foldPolls = !scene.state.foldPolls;
  return { foldPolls, toggledRuns: new Set(), ...say(`All status polls are ${foldPolls ? 'folded' : 'unfolded'}.`) };
}
