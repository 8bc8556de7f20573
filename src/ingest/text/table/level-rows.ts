import type { Finding } from '../../../findings.js';
import { formatCount } from '../../../units.js';
import type { EdgeWriter } from '../../edge-writer.js';
import { assumed, faultAt, quoted } from '../faults.js';
import { LEVEL_OF_BYTE, Levels, NO_LEVEL, UNKNOWN } from '../levels.js';
import type { TextInput } from '../text-input.js';
import { integerOf, levelOf } from './cells.js';
import { type Column, notALevel } from './columns.js';
import { withoutEmptyTail } from './dialect.js';
import type { TableHead } from './head.js';
import { PlainRows } from './plain-rows.js';
import { badRow, RowReader } from './row-reader.js';
import { NO_COLUMN, type TimeAxis } from './time-axis.js';
import { Timeline } from './timeline.js';

/** The rows of a table of levels. */
export class LevelRows extends RowReader {
  readonly writer: EdgeWriter;
  readonly timeline: Timeline;
  protected readonly levels: Levels;
  protected plain: PlainRows | null;
  private readonly lastPosition: number;
  protected readonly width: number;
  private longestLastCell = 0;
  private hasEmptyCells = false;

  constructor(
    input: TextInput,
    head: TableHead,
    notices: Finding[],
    private readonly axis: TimeAxis,
    protected readonly columns: Column[],
  ) {
    super(input, head, notices);
    const last = columns[columns.length - 1];
    this.levels = new Levels(last.firstSlot + last.bits.length);
    this.writer = this.levels.writer;
    this.timeline = new Timeline(axis, this.levels, head.statedHz, notices);
    this.plain = PlainRows.for(input, head.dialect.delimiter, columns, this.levels, this.timeline);
    this.lastPosition = Math.max(last.position, axis.column);
    this.width = head.names?.length ?? withoutEmptyTail(head.firstRow).length;
  }

  override scan(): void {
    super.scan();
    this.timeline.review();
  }

  override finish(): number | null {
    const endNs = super.finish();
    this.timeline.review();
    return endNs;
  }

  protected get endNs(): number | null {
    const { rowCount, timeNs } = this.timeline;
    const { samples } = this.axis;
    // A counted sample lasts for its period.
    return rowCount > 0 ? timeNs + (samples ? 1e9 / samples.rateHz : 0) : null;
  }

  protected override skim(): void {
    this.plain?.scan();
  }

  protected isRow(cells: string[]): boolean {
    const { axis, columns } = this;
    if (axis.column !== NO_COLUMN) return axis.cell.read(cells[axis.column] ?? '');
    const first = cells[columns[0].position] ?? '';
    return levelOf(first) !== NO_LEVEL || /^\d/.test(first);
  }

  /** A level is whole if it can be read, and a number if none in its column was longer. */
  protected isWhole(cells: string[]): boolean {
    const cell = cells[this.lastPosition] ?? '';
    const last = this.columns[this.columns.length - 1];
    if (cells.length > this.lastPosition + 1) return true;
    if (last.position === this.lastPosition && last.radix === null) return levelOf(cell) !== NO_LEVEL;
    return cell.length >= Math.max(1, this.longestLastCell, this.plain?.cells.longestWord ?? 0);
  }

  protected lackOf(cells: string[]): string | null {
    return cells.length > this.lastPosition ? null : this.miscount(cells);
  }

  protected takeRow(cells: string[], line: number): void {
    this.setLevels(cells, line);
    this.timeline.commit(line);
  }

  protected setLevels(cells: string[], line: number): void {
    if (cells.length > this.width && cells.slice(this.width).some(Boolean)) throw badRow(line, this.miscount(cells));
    this.longestLastCell = Math.max(this.longestLastCell, cells[this.lastPosition].length);
    for (const column of this.columns) {
      const cell = cells[column.position];
      if (cell === '') this.noteEmptyCell(line);
      else if (column.radix === null) this.setLevel(column, cell, line);
      else if (!this.setNumber(column, cell) && !this.setPartlyKnown(column, cell)) {
        const kind = `a ${column.bits.length}-bit number in ${column.radix === 'ascii' ? 'ASCII' : `base ${column.radix}`}`;
        throw faultAt(
          line,
          `${quoted(column.name)} holds ${quoted(cell)}, which is not ${kind}. Export a column for each channel`,
        );
      }
    }
  }

  private miscount(cells: string[]): string {
    return `the row has ${formatCount(withoutEmptyTail(cells).length, 'cell')}, not ${this.width}`;
  }

  protected setLevel({ firstSlot, name }: Column, cell: string, line: number): void {
    const level = levelOf(cell);
    if (level === NO_LEVEL) throw notALevel(line, name, cell);
    this.levels.set(firstSlot, level);
  }

  private setNumber({ firstSlot, bits, radix }: Column, cell: string): boolean {
    const value = integerOf(cell, radix ?? 10);
    const width = bits.length;
    if (value === null || value !== (value < 0n ? BigInt.asIntN(width, value) : BigInt.asUintN(width, value)))
      return false;
    const digits = BigInt.asUintN(width, value).toString(2);
    for (let bit = 0; bit < width; bit++)
      this.levels.set(firstSlot + bit, Number(digits[digits.length - 1 - bit] === '1'));
    return true;
  }

  /** Binary with x or z among its digits; in another radix such a digit leaves the whole number unknown. */
  private setPartlyKnown({ firstSlot, bits, radix }: Column, cell: string): boolean {
    if (!/^[\da-fxz]+$/i.test(cell) || !/[xz]/i.test(cell) || cell.length > bits.length) return false;
    const isBitwise = radix === 2 && cell.length === bits.length && /^[01xz]+$/i.test(cell);
    const fill = /^z+$/i.test(cell) ? levelOf('z') : UNKNOWN;
    for (const bit of bits.keys()) {
      this.levels.set(firstSlot + bit, isBitwise ? LEVEL_OF_BYTE[cell.charCodeAt(cell.length - 1 - bit)] : fill);
    }
    return true;
  }

  private noteEmptyCell(line: number): void {
    if (this.hasEmptyCells) return;
    this.hasEmptyCells = true;
    this.notices.push(
      assumed('warning', `Empty cells, first in line ${line}, were taken to keep the level above them`),
    );
  }
}
