import type { Scene } from './scene.js';

/** A row of the list: one transaction, or the polls of a folded run that the filter lets through. */
export interface Row {
  first: number;
  last: number;
  count: number;
}

/** The row that holds a transaction which the filter lets through. */
export function rowAt({ state, model }: Scene, index: number): Row {
  const run = model.transactions.runAround(index);
  if (!run || state.foldPolls === state.toggledRuns.has(run.first)) return { first: index, last: index, count: 1 };
  const { selection } = state;
  const [from, to] = [selection.positionOf(run.first), selection.positionOf(run.last + 1)];
  return { first: selection.at(from), last: selection.at(to - 1), count: to - from };
}

/** Up to `count` rows after this one, or before it where `count` is negative; the nearest comes first. */
export function rowsFrom(scene: Scene, start: Row, count: number): Row[] {
  const { selection } = scene.state;
  const rows: Row[] = [];
  for (let row = start; rows.length < Math.abs(count); rows.push(row)) {
    const position = count > 0 ? selection.positionOf(row.last) + 1 : selection.positionOf(row.first) - 1;
    if (position < 0 || position >= selection.size) break;
    row = rowAt(scene, selection.at(position));
  }
  return rows;
}

/** A pane's rows, with the current one at `cursorRow` unless that would leave the pane's foot empty. */
export function rowsAround(scene: Scene, current: Row, height: number): Row[] {
  const before = rowsFrom(scene, current, -(height - 1));
  const wanted = Math.min(before.length, scene.state.cursorRow);
  const after = rowsFrom(scene, current, height - 1 - wanted);
  return [...before.slice(0, height - 1 - after.length).reverse(), current, ...after];
}
