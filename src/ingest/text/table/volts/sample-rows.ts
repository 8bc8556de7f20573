import type { Finding } from '../../../../findings.js';
import { formatCount } from '../../../../units.js';
import { assumed, backwardsTime, faultAt, quoted } from '../../faults.js';
import { HIGH, NO_LEVEL } from '../../levels.js';
import type { TextInput } from '../../text-input.js';
import { integerOf, levelOf } from '../cells.js';
import { withoutEmptyTail } from '../dialect.js';
import type { TableHead } from '../head.js';
import { badRow, RowReader } from '../row-reader.js';
import { NO_COLUMN } from '../time-axis.js';
import type { SampleColumn } from './columns.js';
import { PlainSamples, type SampleLayout } from './plain-samples.js';
import type { SampleBuffer } from './sample-buffer.js';
import { isOverRange, voltsOf } from './units.js';

/** What a number's format fixes: the count of its decimals, and of its exponent's digits. */
const shapeOf = (cell: string): string => cell.replace(/^[-+]?\d*/, '').replace(/[-+\d]/g, '0');

/** The rows of a table of volts. */
export class SampleRows extends RowReader {
  private readonly plain: PlainSamples | null;
  private readonly lastPosition: number;
  private readonly width: number;
  /** Of the last column's numbers, if they all have the same. */
  private readonly lastShape: string | null;
  private readonly overRange = new Set<SampleColumn>();

  constructor(
    input: TextInput,
    head: TableHead,
    notices: Finding[],
    private readonly layout: SampleLayout,
    private readonly buffer: SampleBuffer,
  ) {
    super(input, head, notices);
    const { axis, columns, rows } = layout;
    const { delimiter } = head.dialect;
    this.lastPosition = Math.max(axis.column, ...columns.map(({ position }) => position));
    this.width = Math.max(this.lastPosition + 1, withoutEmptyTail(head.firstRow).length);
    const shapes = new Set(rows.map((row) => shapeOf(row[this.lastPosition] ?? '')));
    this.lastShape =
      shapes.size === 1 && rows.some((row) => /e|[.,]\d*0$/i.test(row[this.lastPosition])) ? [...shapes][0] : null;
    const mark = axis.cell.mark ?? (delimiter !== ',' && rows.some((row) => row.join('').includes(',')) ? ',' : '.');
    this.plain =
      axis.cell.isPlain && mark !== delimiter
        ? new PlainSamples(input, delimiter.charCodeAt(0), mark.charCodeAt(0), this.width, layout, buffer)
        : null;
  }

  protected get endNs(): number | null {
    return this.buffer.endNs;
  }

  protected override get isFull(): boolean {
    return this.buffer.isFull;
  }

  protected override skim(): void {
    this.plain?.scan();
  }

  /** ngspice's `print` rules off its pages, and heads each of them again. */
  protected override passesOver(text: string): boolean {
    return (
      /^(?:-{8,}\s*|\f)$/.test(text) || (text.length > 8 && this.head.above.slice(-2).includes(text.replace('\f', '')))
    );
  }

  protected isRow(cells: string[]): boolean {
    const { axis, columns } = this.layout;
    if (axis.column !== NO_COLUMN) return axis.cell.read(cells[axis.column] ?? '');
    return voltsOf(cells[columns[0].position] ?? '?', 0) !== null;
  }

  protected isWhole(cells: string[]): boolean {
    const cell = cells[this.lastPosition] ?? '';
    if (cells.length > this.lastPosition + 1) return true;
    return this.lastShape === null ? /[\dxzv]$/i.test(cell) : shapeOf(cell) === this.lastShape;
  }

  protected lackOf(cells: string[]): string | null {
    return cells.length > this.lastPosition ? null : this.miscount(cells);
  }

  protected takeRow(cells: string[], line: number): void {
    const { buffer, layout } = this;
    if (withoutEmptyTail(cells).length > Math.max(this.width, this.head.names?.length ?? 0))
      throw badRow(line, this.miscount(cells));
    for (const [at, column] of layout.columns.entries()) {
      const cell = cells[column.position];
      buffer.values[at][buffer.count] =
        column.bits.length > 0 ? levelsIn(column, cell, line) : this.voltsIn(column, cell, line);
    }
    const { value, mantissa, step } = layout.axis.cell;
    const time = layout.axis.column === NO_COLUMN ? 0 : value;
    if (time < buffer.lastTime) throw backwardsTime(line, buffer.timeNs(buffer.lastTime), buffer.timeNs(time));
    buffer.mostDigits = Math.max(buffer.mostDigits, mantissa);
    if (mantissa > 0) buffer.finestStep = Math.min(buffer.finestStep, step);
    buffer.times[buffer.count++] = buffer.lastTime = time;
  }

  private miscount(cells: string[]): string {
    return `the row has ${formatCount(withoutEmptyTail(cells).length, 'cell')}, not ${this.width}`;
  }

  private voltsIn(column: SampleColumn, cell: string, line: number): number {
    const volts = voltsOf(cell, column.exponent);
    if (volts === null) throw badCell(column, cell, line, 'a voltage');
    if (isOverRange(cell) && !this.overRange.has(column)) {
      this.overRange.add(column);
      const problem = `${placeOf(column)} is beyond the instrument's range, first in line ${line}`;
      this.notices.push(assumed('warning', `The record's ${problem}, and was taken as unknown there. Widen the range`));
    }
    return volts;
  }
}

const placeOf = ({ name, position }: SampleColumn): string => `column ${name ? quoted(name) : position + 1}`;

const badCell = (column: SampleColumn, cell: string, line: number, kind: string): Error =>
  faultAt(
    line,
    `${placeOf(column)} holds ${quoted(cell)}, which is not ${kind}. Correct the cell, or export the record again`,
  );

function levelsIn(column: SampleColumn, cell: string, line: number): number {
  const width = column.bits.length;
  if (cell === '') return Number.NaN;
  if (width === 1) {
    const level = levelOf(cell);
    if (level === NO_LEVEL) throw badCell(column, cell, line, 'a level (0, 1, X or Z) like those above it');
    return level > HIGH ? -level : level;
  }
  const word = Number(integerOf(cell, 10) ?? voltsOf(cell, 0) ?? -1);
  if ((word & (2 ** width - 1)) !== word) throw badCell(column, cell, line, `a number of ${width} bits`);
  return word;
}
