import type { Finding } from '../../../../findings.js';
import type { TimeBase } from '../../../capture.js';
import type { EdgeWriter } from '../../../edge-writer.js';
import { assumed, backwardsTime, faultAt, quoted } from '../../faults.js';
import type { TextInput } from '../../text-input.js';
import { integerOf, type Radix } from '../cells.js';
import type { TableHead } from '../head.js';
import { TimePrecision } from '../precision.js';
import { RowReader } from '../row-reader.js';
import type { TimeCell } from '../time-cell.js';
import { SpiEdgeWriter } from './spi-edge-writer.js';

export interface ByteLayout {
  timeColumn: number;
  time: TimeCell;
  /** The data columns that aren't empty. */
  lanes: { name: string; position: number }[];
  radix: Radix;
  /** The shortest time from one byte to the next among the first rows. */
  byteNs: number;
}

/** What both of Saleae's tables of SPI bytes have in common. */
export abstract class ByteRows<Layout extends ByteLayout> extends RowReader {
  readonly writer: EdgeWriter;
  readonly edges: SpiEdgeWriter;
  readonly timeBase: TimeBase = { origin: 'bytes', periodNs: null, tickNs: 0 };
  protected timeNs = Number.NEGATIVE_INFINITY;
  protected byteStartNs = Number.NaN;
  private readonly precision: TimePrecision;
  private readonly warned = new Set<string>();
  private longestCell = 1;

  constructor(
    input: TextInput,
    head: TableHead,
    notices: Finding[],
    protected readonly layout: Layout,
  ) {
    super(input, head, notices);
    this.edges = new SpiEdgeWriter(layout.lanes.map(({ name }) => name));
    this.writer = this.edges.levels.writer;
    this.precision = new TimePrecision(notices);
  }

  override scan(): void {
    super.scan();
    this.timeBase.tickNs = this.precision.tickNs;
  }

  protected get endNs(): number | null {
    return Number.isFinite(this.timeNs) ? Math.max(this.timeNs, this.edges.lastNs) : null;
  }

  protected isRow(cells: string[]): boolean {
    return this.layout.time.read(cells[this.layout.timeColumn] ?? '');
  }

  protected isWhole(cells: string[]): boolean {
    const last = Math.max(...this.layout.lanes.map(({ position }) => position));
    if (cells.length > last + 1) return true;
    const cell = cells[last] ?? '';
    const { radix } = this.layout;
    if (radix === 'ascii') return integerOf(cell, radix) !== null && !/^['\\C]$/.test(cell);
    return cell.length >= this.longestCell && integerOf(cell, radix) !== null;
  }

  protected lackOf(cells: string[]): string | null {
    const lane = this.layout.lanes.find(({ position }) => position >= cells.length);
    return lane ? `the row has no ${lane.name} cell` : null;
  }

  /** Moves to the time of the row that `isRow` saw last. */
  protected advance(line: number): void {
    const { time } = this.layout;
    if (time.value < this.timeNs) throw backwardsTime(line, this.timeNs, time.value);
    this.precision.note(time);
    this.timeNs = time.value;
  }

  protected transfer(cells: string[], line: number, spanNs: number): void {
    const bytes = this.layout.lanes.map(({ name, position }) => this.byteOf(cells[position], name, line));
    if (this.timeNs === this.byteStartNs) this.precision.noteSharedTime(this.timeNs);
    this.byteStartNs = this.timeNs;
    this.edges.transfer(this.timeNs, spanNs, bytes);
  }

  protected warnOnce(kind: string, message: string): void {
    if (!this.warned.has(kind)) this.notices.push(assumed('warning', message, this.endNs));
    this.warned.add(kind);
  }

  private byteOf(cell: string, name: string, line: number): number | null {
    if (cell === '') return null;
    this.longestCell = Math.max(this.longestCell, cell.length);
    const value = integerOf(cell, this.layout.radix);
    if (value !== null && value >= 0n && value <= 0xffn && !/0x[\da-f]{3}/i.test(cell)) return Number(value);
    throw faultAt(
      line,
      `${name} holds ${quoted(cell)}, which is not a byte. ` +
        'Set the SPI analyzer to 8 bits per transfer and the radix to hexadecimal, and export again',
    );
  }
}
