import type { Finding } from '../../../findings.js';
import type { TimeBase } from '../../capture.js';
import { backwardsTime } from '../faults.js';
import type { Levels } from '../levels.js';
import { TimePrecision } from './precision.js';
import type { TimeAxis } from './time-axis.js';

/** An export of changes repeats its levels once, in the row that marks its end. */
const CONCLUSIVE_REPEATS = 16;

/** Gives each row of levels its time, and learns from the rows how far the times can be trusted. */
export class Timeline {
  readonly timeBase: TimeBase;
  timeNs = Number.NEGATIVE_INFINITY;
  rowCount = 0;
  private readonly precision: TimePrecision;
  private readonly statedPeriodNs: number | null;
  private firstNs = Number.NaN;
  private changeNs = Number.NaN;
  private leastGapNs = Number.POSITIVE_INFINITY;
  private mostGapNs = Number.NEGATIVE_INFINITY;
  private repeats = 0;

  constructor(
    readonly axis: TimeAxis,
    private readonly levels: Levels,
    statedHz: number | null,
    notices: Finding[],
  ) {
    const rateHz = axis.samples?.rateHz ?? statedHz;
    this.statedPeriodNs = rateHz && 1e9 / rateHz;
    this.timeBase = { origin: 'analyzer', periodNs: this.statedPeriodNs, tickNs: 0 };
    this.precision = new TimePrecision(notices);
  }

  /** Writes the levels as they now are, at the time in the axis's cell. */
  commit(line: number): void {
    const { cell, samples } = this.axis;
    let timeNs = cell.value;
    if (samples) timeNs = (samples.indexOf(timeNs, this.rowCount) * 1e9) / samples.rateHz;
    else this.precision.note(cell);
    const gapNs = timeNs - this.timeNs;
    if (gapNs < 0) throw backwardsTime(line, this.timeNs, timeNs);
    if (gapNs < this.leastGapNs) this.leastGapNs = gapNs;
    if (this.rowCount++ === 0) this.firstNs = timeNs;
    else if (gapNs > this.mostGapNs) this.mostGapNs = gapNs;
    this.timeNs = timeNs;
    if (!this.levels.commit(timeNs)) this.repeats++;
    else if (timeNs === this.changeNs) this.precision.noteSharedTime(timeNs);
    else this.changeNs = timeNs;
  }

  /** Brings `timeBase` up to date with the rows so far. */
  review(): void {
    const { timeBase, leastGapNs, mostGapNs } = this;
    timeBase.tickNs = this.precision.tickNs;
    const isEven = leastGapNs > 0 && mostGapNs - leastGapNs <= Math.max(timeBase.tickNs * 1.01, leastGapNs * 1e-6);
    const periodNs = Number(((this.timeNs - this.firstNs) / (this.rowCount - 1)).toPrecision(12));
    timeBase.periodNs = this.statedPeriodNs ?? (isEven && this.repeats >= CONCLUSIVE_REPEATS ? periodNs : null);
  }
}
