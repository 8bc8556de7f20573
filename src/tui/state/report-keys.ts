import { bareHex } from '../../units.js';
import { ruleRows } from '../layout/findings.js';
import { bodyRows } from '../layout/panes.js';
import { timingRows, VERDICTS } from '../layout/timing.js';
import { clamp } from '../store/search.js';
import { GRAIN_BYTES } from '../store/usage.js';
import { filterBy, reveal } from './filtering.js';
import { firstUsed, type MemoryGrid, memoryGrid } from './memory-grid.js';
import { moved, rowsMoved, sideways, stepping, zoomFactor } from './motion.js';
import { orderedFindings, type Scene } from './scene.js';
import { type Change, type Key, say } from './state.js';

export function timingKey(scene: Scene, key: Key): Change {
  const { state, model } = scene;
  const rows = timingRows(model);
  const timingRow = moved(state.timingRow, rows.length - 1, key, Math.ceil(bodyRows(scene) / 2));
  const row = rows[timingRow];
  if (key !== 'enter' || !row) return { timingRow };
  const { index, at_ns: startNs, end_ns: endNs, parameter, worst: measured, limit, unit } = row;
  if (index === null) return say(`${parameter} was not measured in any transaction.`);
  if (index >= model.transactions.size) return say('That transaction is still loading.');
  const findings = orderedFindings(model.transactions.get(index));
  const finding = Math.max(
    0,
    findings.findIndex((each) => each.parameter === parameter),
  );
  const look = VERDICTS[row.verdict].look ?? 'bold';
  const worstCase =
    startNs === null || endNs === null ? null : { startNs, endNs, parameter, measured, limit, unit, look };
  return { ...reveal(scene, index), view: 'wave', finding, worstCase };
}

export function findingsKey(scene: Scene, key: Key): Change {
  const rows = ruleRows(scene.model);
  const ruleRow = moved(scene.state.ruleRow, rows.length - 1, key, Math.ceil(bodyRows(scene) / 2));
  const row = rows[ruleRow];
  if (key !== 'enter' || !row) return { ruleRow };
  const index = row.examples.find((example) => example.index !== null)?.index ?? null;
  if (index === null && row.examples.length > 0) return say('This is about the capture as a whole.');
  return { ...filterBy(scene, `rule:${row.rule}`), cursor: index ?? 0, view: 'list' };
}

/** The nearest cell that is in use and, unlike those on the way, used otherwise than the one before it. */
function nextArea({ model: { usage } }: Scene, { selected, cellBytes }: MemoryGrid, direction: 1 | -1): number | null {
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

export function memoryKey(scene: Scene, key: Key): Change {
  if (scene.model.usage.end === 0) return {};
  const grid = memoryGrid(scene);
  const { cellBytes, selected, perRow, cells } = grid;
  const at = (cell: number): Change => ({ address: firstUsed(scene, cell * cellBytes, (cell + 1) * cellBytes) });
  if (key === 'enter') {
    const range = [selected * cellBytes, (selected + 1) * cellBytes - 1].map((end) => bareHex(end, 6));
    return { ...filterBy(scene, `addr:${range.join('-')}`), cursor: 0, view: 'list' };
  }
  if (zoomFactor(key) !== 1)
    return { cellBytes: clamp(cellBytes * zoomFactor(key), GRAIN_BYTES, grid.largestCellBytes) };
  const step = stepping(key);
  if (step) {
    const cell = nextArea(scene, grid, step);
    return cell === null ? say(`No other area is in use ${step > 0 ? 'above' : 'below'} this address.`) : at(cell);
  }
  const offset = sideways(key) ?? (rowsMoved(key, grid.shownRows) ?? 0) * perRow;
  return offset === 0 ? {} : at(clamp(selected + offset, 0, cells - 1));
}
