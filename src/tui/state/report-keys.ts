import { clamp } from '../../store/search.js';
import { bareHex } from '../../units.js';
import { ruleRows } from '../layout/findings.js';
import { bodyRows } from '../layout/panes.js';
import { timingRows, VERDICTS } from '../layout/timing.js';
import { FLASH_PAGE_BYTES } from '../store/array-usage.js';
import { filterBy, goToTransaction } from './filtering.js';
import { firstUsed, type MemoryGrid, memoryGrid } from './memory-grid.js';
import { horizontalDirection, positionAfter, rowsMoved, stepDirection, zoomFactor } from './movement-keys.js';
import { type Key, type StateChange, showMessage } from './state.js';
import { orderedFindings, type ViewContext } from './view-context.js';

export function timingKey(context: ViewContext, key: Key): StateChange {
  const { state, loaded } = context;
  const rows = timingRows(loaded);
  const timingRow = positionAfter(state.timingRow, rows.length - 1, key, Math.ceil(bodyRows(context) / 2));
  const row = rows[timingRow];
  if (key !== 'enter' || !row) return { timingRow };
  const { index, at_ns: startNs, end_ns: endNs, parameter, worst: measured, limit, unit } = row;
  if (index === null) return showMessage(`${parameter} was not measured in any transaction.`);
  if (index >= loaded.transactions.size) return showMessage('That transaction is still loading.');
  const findings = orderedFindings(loaded.transactions.get(index));
  const finding = Math.max(
    0,
    findings.findIndex((each) => each.parameter === parameter),
  );
  const style = VERDICTS[row.verdict].style ?? 'bold';
  const worstCase =
    startNs === null || endNs === null ? null : { startNs, endNs, parameter, measured, limit, unit, style };
  return { ...goToTransaction(context, index), view: 'wave', finding, worstCase };
}

export function findingsKey(context: ViewContext, key: Key): StateChange {
  const rows = ruleRows(context.loaded);
  const ruleRow = positionAfter(context.state.ruleRow, rows.length - 1, key, Math.ceil(bodyRows(context) / 2));
  const row = rows[ruleRow];
  if (key !== 'enter' || !row) return { ruleRow };
  const index = row.examples.find((example) => example.index !== null)?.index ?? null;
  if (index === null && row.examples.length > 0) return showMessage('This is about the capture as a whole.');
  return { ...filterBy(context, `rule:${row.rule}`), cursor: index ?? 0, view: 'list' };
}

/** The nearest cell that is in use and, unlike those on the way, used otherwise than the one before it. */
function nextArea(
  { loaded: { usage } }: ViewContext,
  { selected, cellBytes }: MemoryGrid,
  direction: 1 | -1,
): number | null {
  const usesOf = (cell: number) => (cell < 0 ? 0 : usage.within(cell * cellBytes, (cell + 1) * cellBytes));
  const last = Math.ceil(usage.end / cellBytes) - 1;
  for (
    let cell = Math.min(selected + direction, direction > 0 ? selected + 1 : last);
    cell >= 0 && cell <= last;
    cell += direction
  ) {
    if (usesOf(cell) !== 0 && usesOf(cell) !== usesOf(cell - 1)) return cell;
  }
  return null;
}

export function memoryKey(context: ViewContext, key: Key): StateChange {
  if (context.loaded.usage.end === 0) return {};
  const grid = memoryGrid(context);
  const { cellBytes, selected, perRow, cells } = grid;
  const at = (cell: number): StateChange => ({ address: firstUsed(context, cell * cellBytes, (cell + 1) * cellBytes) });
  if (key === 'enter') {
    const range = [selected * cellBytes, (selected + 1) * cellBytes - 1].map((end) => bareHex(end, 6));
    return { ...filterBy(context, `addr:${range.join('-')}`), cursor: 0, view: 'list' };
  }
  if (zoomFactor(key) !== 1)
    return { cellBytes: clamp(cellBytes * zoomFactor(key), FLASH_PAGE_BYTES, grid.largestCellBytes) };
  const step = stepDirection(key);
  if (step) {
    const cell = nextArea(context, grid, step);
    return cell === null
      ? showMessage(`No other area is in use ${step > 0 ? 'above' : 'below'} this address.`)
      : at(cell);
  }
  const offset = horizontalDirection(key) ?? (rowsMoved(key, grid.shownRows) ?? 0) * perRow;
  return offset === 0 ? {} : at(clamp(selected + offset, 0, cells - 1));
}
