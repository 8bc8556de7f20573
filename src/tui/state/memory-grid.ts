import { bodyRows } from '../layout/panes.js';
import { clamp, firstWhere } from '../store/search.js';
import { GRAIN_BYTES } from '../store/usage.js';
import type { Scene } from './scene.js';

/** The title, and under the grid a gap, the legend and the totals. */
const OTHER_ROWS = 4;
const ADDRESS_COLUMNS = 11;

export interface MemoryGrid {
  cellBytes: number;
  /** The cell size that shows the whole chip at once. */
  largestCellBytes: number;
  cells: number;
  perRow: number;
  shownRows: number;
  selected: number;
  address: number;
}

const powerOfTwoFrom = (value: number): number => 2 ** Math.ceil(Math.log2(Math.max(1, value)));

export function memoryGrid(scene: Scene): MemoryGrid {
  const { state, model } = scene;
  const { usage } = model;
  const sizeBytes = powerOfTwoFrom(Math.max(model.reports?.info.chip.size_bytes ?? 0, usage.end));
  const perRow = [128, 64, 32].find((cells) => ADDRESS_COLUMNS + cells + cells / 16 <= state.columns) ?? 16;
  const shownRows = Math.max(1, bodyRows(scene) - OTHER_ROWS);
  const largestCellBytes = Math.max(GRAIN_BYTES, powerOfTwoFrom(sizeBytes / perRow / shownRows));
  const cellBytes = clamp(state.cellBytes ?? largestCellBytes, GRAIN_BYTES, largestCellBytes);
  const cells = Math.ceil(sizeBytes / cellBytes);
  const address = state.address ?? firstUsed(scene, 0, usage.end);
  const selected = Math.min(cells - 1, Math.floor(address / cellBytes));
  return { cellBytes, largestCellBytes, cells, perRow, shownRows, selected, address };
}

/** The first page in use from `start` up to `end`, else `start`. */
export function firstUsed({ model: { usage } }: Scene, start: number, end: number): number {
  const grains = Math.ceil((end - start) / GRAIN_BYTES);
  const grain = firstWhere(grains, (each) => usage.within(start, start + (each + 1) * GRAIN_BYTES) !== 0);
  return grain < grains ? start + grain * GRAIN_BYTES : start;
}
