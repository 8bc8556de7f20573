import { formatSize, hexAddress } from '../../units.js';
import { type MemoryGrid, memoryGrid } from '../state/memory-grid.js';
import type { ViewContext } from '../state/view-context.js';
import { type ArrayUsage, ERASED, PROGRAMMED, READ } from '../store/array-usage.js';
import { DOT, firstShown } from './formatting.js';
import { block, Canvas, gap, type Line, left, paneBorder, span, type TextStyle, wrapItems } from './text.js';

const WRITES: Record<number, readonly [letter: string, style: TextStyle, words: string]> = {
  [PROGRAMMED]: ['p', 'good', 'programmed'],
  [ERASED]: ['e', 'warning', 'erased'],
  [PROGRAMMED | ERASED]: ['w', 'write', 'erased and programmed'],
};
const GROUP_CELLS = 16;

function glyph(uses: number): readonly [letter: string, style: TextStyle] {
  const write = WRITES[uses & ~READ];
  if (write) return [uses & READ ? write[0].toUpperCase() : write[0], write[1]];
  return uses & READ ? ['r', 'info'] : ['·', 'dim'];
}

function usesText(uses: number): string {
  const write = WRITES[uses & ~READ]?.[2];
  if (write) return uses & READ ? `${write}; also read` : write;
  return uses & READ ? 'read' : 'not touched';
}

function gridLine(usage: ArrayUsage, grid: MemoryGrid, row: number): Line {
  const { cellBytes, perRow, cells, selected } = grid;
  const canvas = new Canvas(perRow + Math.ceil(perRow / GROUP_CELLS) + 1);
  const place = (column: number) => 1 + column + Math.floor(column / GROUP_CELLS);
  for (let column = 0, cell = row * perRow; column < perRow && cell < cells; column++, cell++) {
    const [letter, style] = glyph(usage.within(cell * cellBytes, (cell + 1) * cellBytes));
    if (cell === selected) canvas.put(place(column), letter === '·' ? '□' : letter, null, true);
    else canvas.put(place(column), letter, style);
  }
  const here = Math.floor(selected / perRow) === row;
  const address = left(hexAddress(row * perRow * cellBytes), 9, here ? 'bold' : 'dim');
  return [span(here ? '›' : ' '), ...address, ...canvas.toLine()];
}

function legend(width: number): Line[] {
  const items = [READ, PROGRAMMED, ERASED, PROGRAMMED | ERASED].map((uses): Line => {
    const [letter, style] = glyph(uses);
    return [span(letter, style), span(` ${uses === (PROGRAMMED | ERASED) ? 'both' : usesText(uses)}`, 'dim')];
  });
  return wrapItems([...items, [span('P E W'), span(' also read', 'dim')]], width, [gap(1)], gap(3));
}

export function memoryView(context: ViewContext, height: number): Line[] {
  const { usage, reports } = context.loaded;
  const width = context.state.columns;
  if (usage.end === 0 || !reports) return [[], [span('  Nothing in the main array was read, programmed or erased.')]];
  const grid = memoryGrid(context);
  const { cellBytes, selected, perRow, shownRows } = grid;
  const rows = Math.ceil(grid.cells / perRow);
  const first = firstShown(Math.floor(selected / perRow), rows, shownRows);
  const lines = Array.from({ length: Math.min(rows, shownRows) }, (_, at) => gridLine(usage, grid, first + at));
  const [start, end] = [selected * cellBytes, (selected + 1) * cellBytes];
  const cell = [
    span(`${hexAddress(start)}-${hexAddress(end - 1)}`, 'bold'),
    span(` ${usesText(usage.within(start, end))}`),
  ];
  const { bytes_read: read, bytes_programmed: programmed, bytes_erased: erased } = reports.info.traffic;
  const totals = Object.entries({ read, programmed, erased }).map(([use, bytes]) => [
    span(formatSize(bytes)),
    span(` ${use}`, 'dim'),
  ]);
  if (reports.info.chip.size_bytes === null) totals.push([span("the chip's size is unknown", 'dim')]);
  const scale = [span(`${formatSize(cellBytes)} a cell`, 'dim')];
  return block(
    [paneBorder(cell, scale, width), ...lines, [], ...legend(width), ...wrapItems(totals, width, [gap(1)], DOT)],
    height,
  );
}
