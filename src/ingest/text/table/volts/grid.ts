import { type Finding, finding } from '../../../../findings.js';
import { formatDuration } from '../../../../units.js';
import type { SampleBlock } from '../../../analog-capture.js';
import { assumed } from '../../faults.js';

/** Older instruments keep times as 32-bit floats, which are off by up to this share. */
const FLOAT_ERROR = 2.4e-7;
/** A line through rounded times is trusted once they have climbed this many steps of their rounding. */
const LEAST_STAIRS = 16;
/** The share of even steps that makes the other steps gaps. */
const MOSTLY = 0.9;

/** The number with the fewest digits within `doubt` of the value. */
function roundest(value: number, doubt: number): number {
  let digits = 1;
  while (digits < 12 && Math.abs(Number(value.toPrecision(digits)) - value) > doubt) digits++;
  return Number(value.toPrecision(digits));
}

/** Puts times that were rounded in writing back on the even grid that they came from, and marks gaps in it. */
export class SampleGrid {
  /** From the first block; null if its steps are uneven. */
  periodNs: number | null = null;
  /** The coarsest rounding of times that had to stay as written. */
  tickNs = 0;
  private lastNs = Number.NaN;
  /** The even run so far, as sums for a least-squares line. Times are taken from a rough line, to keep their digits. */
  private run = { count: 0, firstNs: 0, roughNs: 0, sum: 0, moment: 0, roundingNs: 0 };
  private isStated = false;
  private readonly told = new Set<string>();

  constructor(
    private readonly notices: Finding[],
    private readonly isInstrument: boolean,
    private readonly statedNs: number | null,
  ) {}

  /** `roundingNs` is the last digit of the block's coarsest time. */
  settle(block: SampleBlock, roundingNs: number): void {
    // A line fitted later would not join the stated one.
    const isFitted = !this.isStated && this.fit(block, roundingNs);
    this.isStated = !isFitted && this.followStated(block, roundingNs);
    if (!isFitted && !this.isStated) {
      this.run.count = 0;
      this.tickNs = Math.max(this.tickNs, roundingNs);
      for (let at = 0; block.timesNs[at] < this.lastNs && at < block.count; at++) block.timesNs[at] = this.lastNs;
      if (this.isInstrument) this.markGaps(block, roundingNs);
    }
    this.lastNs = block.timesNs[block.count - 1];
  }

  private fit({ count, timesNs }: SampleBlock, roundingNs: number): boolean {
    if (this.run.count === 0) {
      if (count < 3) return false;
      const roughNs = (timesNs[count - 1] - timesNs[0]) / (count - 1);
      this.run = { count: 0, firstNs: timesNs[0], roughNs, sum: 0, moment: 0, roundingNs };
    }
    const { run } = this;
    const { count: before, firstNs, roughNs } = run;
    let { sum, moment } = run;
    for (let at = 0; at < count; at++) {
      const offNs = timesNs[at] - firstNs - (before + at) * roughNs;
      sum += offNs;
      moment += offNs * (before + at);
    }
    const total = before + count;
    const middle = (total - 1) / 2;
    const slope = (moment - sum * middle) / ((total * (total * total - 1)) / 12);
    const periodNs = roughNs + slope;
    const startNs = firstNs + sum / total - slope * middle + before * periodNs;
    let worstNs = 0;
    for (let at = 0; at < count; at++) worstNs = Math.max(worstNs, Math.abs(timesNs[at] - startNs - at * periodNs));
    Object.assign(run, { count: total, sum, moment, roundingNs: Math.max(run.roundingNs, roundingNs) });
    const isExact = worstNs <= periodNs * 1e-6;
    const farNs = Math.max(Math.abs(timesNs[0]), Math.abs(timesNs[count - 1]));
    const slackNs = 0.6 * run.roundingNs + Math.min(periodNs / 4, farNs * FLOAT_ERROR);
    if (!(periodNs > 0) || !(isExact || (worstNs <= slackNs && total * periodNs >= LEAST_STAIRS * run.roundingNs)))
      return false;
    if (Number.isNaN(this.lastNs)) this.periodNs = roundest(periodNs, (4 * worstNs) / total + periodNs * 1e-9);
    if (isExact && !(timesNs[0] < this.lastNs)) return true;
    // A block starts where the last one ended, though the line has moved a little since.
    const fromNs = before > 0 ? this.lastNs : Math.max(startNs - periodNs, this.lastNs || -Infinity);
    const stepNs = Math.max(0, startNs + (count - 1) * periodNs - fromNs) / count;
    for (let at = 0; at < count; at++) timesNs[at] = fromNs + (at + 1) * stepNs;
    if (worstNs > periodNs / 2) this.tellEven(run.roundingNs);
    return true;
  }

  /** Long after the trigger, times may be too coarse to show their step. The header's serves, if they agree with it. */
  private followStated({ count, timesNs }: SampleBlock, roundingNs: number): boolean {
    const { statedNs, lastNs } = this;
    if (statedNs === null || roundingNs <= statedNs) return false;
    const startNs = Number.isNaN(lastNs) ? timesNs[0] : lastNs + statedNs;
    for (let at = 0; at < count; at++)
      if (Math.abs(timesNs[at] - startNs - at * statedNs) > 1.01 * roundingNs) return false;
    for (let at = 0; at < count; at++) timesNs[at] = startNs + at * statedNs;
    this.periodNs ??= roundest(statedNs, statedNs * 1e-9);
    this.tellEven(roundingNs);
    return true;
  }

  private tellEven(roundingNs: number): void {
    const rounded = `The times were rounded to steps of up to ${formatDuration(roundingNs)}`;
    this.tell('even', assumed('info', `${rounded}. The samples were taken to be evenly spaced`));
  }

  /** The sample after a gap is given up, so that no edge is drawn across it. */
  private markGaps({ count, timesNs, volts }: SampleBlock, roundingNs: number): void {
    const steps = timesNs.slice(0, count).map((timeNs, at) => timeNs - (at > 0 ? timesNs[at - 1] : this.lastNs));
    const usualNs = steps.toSorted()[(count - 1) >> 1];
    if (steps.filter((stepNs) => stepNs === 0).length * 10 > count) {
      const message =
        'Many samples share a time: the times were rounded, as a spreadsheet does when it saves, or the record is of ' +
        "peak detection. Bytes and timing may be wrong. Use the instrument's own export of plain samples";
      this.tell('shared', finding('capture/precision', 'warning', timesNs[0], message));
      return;
    }
    const isUsual = (stepNs: number): boolean =>
      !(Math.abs(stepNs - usualNs) > Math.min(1.01 * roundingNs, usualNs / 2) + usualNs / 100);
    if (Number.isNaN(this.lastNs) && usualNs > 0 && steps.filter(isUsual).length >= MOSTLY * count) {
      this.periodNs = roundest(usualNs, usualNs * 1e-6);
    }
    for (let at = 0; at < count && this.periodNs !== null; at++) {
      if (!(steps[at] > 1.6 * this.periodNs + (roundingNs > this.periodNs ? roundingNs : 0))) continue;
      for (const channel of volts) channel[at] = Number.NaN;
      const gap = `The samples have gaps, the first of ${formatDuration(steps[at])}`;
      this.tell('gap', assumed('warning', `${gap}. The levels in a gap were taken as unknown`, timesNs[at]));
    }
  }

  private tell(topic: string, notice: Finding): void {
    if (!this.told.has(topic)) this.notices.push(notice);
    this.told.add(topic);
  }
}
