import { BLOCK_SAMPLES } from '../../../analog/record.js';
import type { SampleBlock } from '../../../analog-capture.js';
import { Levels, UNKNOWN } from '../../levels.js';
import { shifted } from '../../time-units.js';
import type { SampleAxis } from './axis.js';
import type { SampleColumn } from './columns.js';
import type { SampleGrid } from './grid.js';

/** Collects a table's rows as they are written, and makes blocks of samples of them. */
export class SampleBuffer {
  count = 0;
  /** In nanoseconds, or sample numbers. */
  readonly times = new Float64Array(BLOCK_SAMPLES);
  /** For each column: volts, or levels as a number, with x and z as the negative of their level. */
  readonly values: Float32Array[];
  /** The same, one column after another. */
  readonly allValues: Float32Array;
  lastTime = Number.NEGATIVE_INFINITY;
  /** Of any time so far: the power of ten of the last digit, and the largest number that the digits make. */
  finestStep = 99;
  mostDigits = 0.5;
  private rowsBefore = 0;
  private readonly volts: Float32Array[];
  private readonly levels: Levels | null;

  constructor(
    private readonly axis: SampleAxis,
    private readonly columns: SampleColumn[],
    private readonly grid: SampleGrid,
  ) {
    this.allValues = new Float32Array(columns.length * BLOCK_SAMPLES);
    this.values = columns.map((_, at) => this.allValues.subarray(at * BLOCK_SAMPLES, (at + 1) * BLOCK_SAMPLES));
    this.volts = this.values.filter((_, at) => columns[at].bits.length === 0);
    const bitCount = columns.flatMap(({ bits }) => bits).length;
    this.levels = bitCount > 0 ? new Levels(bitCount) : null;
  }

  get isFull(): boolean {
    return this.count === BLOCK_SAMPLES;
  }

  /** The time of the last row; null if there is none. */
  get endNs(): number | null {
    const rows = this.rowsBefore + this.count;
    return rows > 0 ? this.timeNs(this.lastTime, rows - 1) : null;
  }

  timeNs(time: number, row = this.rowsBefore + this.count): number {
    const { samples, startNs } = this.axis;
    return samples ? startNs + samples.indexOf(time, row) * (1e9 / samples.rateHz) : time;
  }

  /** Hands over the rows collected so far, and starts again. */
  take(): SampleBlock {
    const { count, times, volts, rowsBefore } = this;
    if (this.axis.samples) for (let row = 0; row < count; row++) times[row] = this.timeNs(times[row], rowsBefore + row);
    const block: SampleBlock = { count, timesNs: times, volts, logic: null };
    this.grid.settle(block, this.roundingNs());
    if (this.levels) {
      for (let row = 0; row < count; row++) this.writeLevels(this.levels, row);
      block.logic = this.levels.writer.take();
    }
    this.rowsBefore += count;
    this.count = 0;
    return block;
  }

  /** A writer keeps either so many decimals or so many digits, and may drop zeros at the end. */
  private roundingNs(): number {
    const { times, count, finestStep, mostDigits } = this;
    if (this.axis.samples || mostDigits < 1) return 0;
    const magnitude = (value: number): number => Math.floor(Math.log10(value) + 1e-12);
    const farNs = Math.max(Math.abs(times[0]), Math.abs(times[count - 1]));
    return shifted(1, Math.max(finestStep, magnitude(farNs) - magnitude(Math.min(mostDigits, 1e17))));
  }

  private writeLevels(levels: Levels, row: number): void {
    const { columns, values } = this;
    for (let at = 0, slot = 0; at < columns.length; at++) {
      const value = values[at][row];
      for (let bit = 0; bit < columns[at].bits.length; bit++) {
        levels.set(slot++, value >= 0 ? (value >> bit) & 1 : -value || UNKNOWN);
      }
    }
    levels.commit(this.times[row]);
  }
}
