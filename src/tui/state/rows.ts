import type { ViewContext } from './view-context.js';

/** A row of the list: one transaction, or the polls of a folded run that the filter lets through. */
export interface Row {
  first: number;
  last: number;
  count: number;
}

/** The row that holds a transaction which the filter lets through. */
export function rowAt({ state, loaded }: ViewContext, index: number): Row {
  const run = loaded.transactions.runAround(index);
  if (!run || state.foldPolls === state.toggledRuns.has(run.first)) return { first: index, last: index, count: 1 };
  const { filtered } = state;
  const [from, to] = [filtered.positionOf(run.first), filtered.positionOf(run.last + 1)];
  return { first: filtered.at(from), last: filtered.at(to - 1), count: to - from };
}

/** Up to `count` rows after this one, or before it where `count` is negative; the nearest comes first. */
export function rowsFrom(context: ViewContext, start: Row, count: number): Row[] {
  const { filtered } = context.state;
  const rows: Row[] = [];
  for (let row = start; rows.length < Math.abs(count); rows.push(row)) {
    const position = count > 0 ? filtered.positionOf(row.last) + 1 : filtered.positionOf(row.first) - 1;
    if (position < 0 || position >= filtered.size) break;
    row = rowAt(context, filtered.at(position));
  }
  return rows;
}

/** A pane's rows, with the current one at `cursorRow` unless that would leave the pane's foot empty. */
export function rowsAround(context: ViewContext, current: Row, height: number): Row[] {
  const before = rowsFrom(context, current, -(height - 1));
  const wanted = Math.min(before.length, context.state.cursorRow);
  const after = rowsFrom(context, current, height - 1 - wanted);
  return [...before.slice(0, height - 1 - after.length).reverse(), current, ...after];
}
