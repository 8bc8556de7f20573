import { clamp, firstWhere } from '../../store/search.js';
import { bodyRows } from '../layout/panes.js';
import { FLASH_PAGE_BYTES } from '../store/array-usage.js';
import type { ViewContext } from './view-context.js';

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

export function memoryGrid(context: ViewContext): MemoryGrid {
  const { state, loaded } = context;
  const { usage } = loaded;
  const sizeBytes = powerOfTwoFrom(Math.max(loaded.reports?.info.chip.size_bytes ?? 0, usage.end));
  const perRow = [128, 64, 32].find((cells) => ADDRESS_COLUMNS + cells + cells / 16 <= state.columns) ?? 16;
  const shownRows = Math.max(1, bodyRows(context) - OTHER_ROWS);
  const largestCellBytes = Math.max(FLASH_PAGE_BYTES, powerOfTwoFrom(sizeBytes / perRow / shownRows));
  const cellBytes = clamp(state.cellBytes ?? largestCellBytes, FLASH_PAGE_BYTES, largestCellBytes);
  const cells = Math.ceil(sizeBytes / cellBytes);
  const address = state.address ?? firstUsed(context, 0, usage.end);
  const selected = Math.min(cells - 1, Math.floor(address / cellBytes));
  return { cellBytes, largestCellBytes, cells, perRow, shownRows, selected, address };
}

/** The first page in use from `start` up to `end`, else `start`. */
export function firstUsed({ loaded: { usage } }: ViewContext, start: number, end: number): number {
  const pages = Math.ceil((end - start) / FLASH_PAGE_BYTES);
  const page = firstWhere(pages, (each) => usage.within(start, start + (each + 1) * FLASH_PAGE_BYTES) !== 0);
  return page < pages ? start + page * FLASH_PAGE_BYTES : start;
}
