import type { Command } from '../../chip/command.js';
import type { Check } from '../../timing/check.js';
import type { Judge } from '../../timing/judge.js';
import type { BusyPeriod, Decoded } from '../../transaction.js';
import { formatDuration } from '../../units.js';
import type { Range } from '../range.js';

/** How long after a busy poll the chip is taken to be busy still, where no limit gives a scale. */
const BRIEF_NS = 15_000;
/** No program or erase is done in this share of its longest time; the quickest, one byte, takes about 1/100. */
const EARLIEST_SHARE = 1 / 200;

/** Something that keeps the chip busy, timed by the polls around its end. */
export class Operation {
  /** A fail bit has been read. Some chips then stay busy until it is cleared, which is no time of the operation's. */
  failed = false;
  /** The last moment at which it was seen to be running, or was resumed. */
  private runningAtNs: number;
  private polledBusy = false;
  private ranNs = 0;
  /** Until then, BUSY may belong to an earlier operation that no poll saw end, and this one may have been ignored. */
  private overlapEndNs = Number.NEGATIVE_INFINITY;
  lastPollNs: number;
  private firstBusyNs = Number.NaN;
  private pauses = 0;
  private pausedNs = 0;
  private pausedAtNs = Number.NaN;

  constructor(
    /** Null for one that began before the capture. */
    readonly command: Command | null,
    readonly index: number,
    readonly startNs: number,
    readonly range: Range | null,
    private readonly check: Check | null,
  ) {
    this.runningAtNs = this.lastPollNs = startNs;
  }

  get lastBusyNs(): number {
    return this.runningAtNs;
  }

  get seenBusy(): boolean {
    return this.polledBusy;
  }

  /** A poll read BUSY when no earlier operation could have been the reason. */
  get hasRun(): boolean {
    return this.polledBusy && this.lastPollNs >= this.overlapEndNs;
  }

  /** How long the polls show that it ran. */
  get busyNs(): number {
    return this.ranNs;
  }

  /** The most that its datasheet lets it take; null if that isn't known, or it may take no time. */
  get longestNs(): number | null {
    return this.command?.mayBeInstant ? null : (this.check?.row.limit ?? null);
  }

  /** `Sector Erase at #4`. */
  get label(): string {
    return this.command ? `${this.command.name} at #${this.index}` : `the operation that #${this.index} found running`;
  }

  /** It can hardly have finished by now. */
  isLikelyBusy(nowNs: number): boolean {
    if (this.command?.mayBeInstant && !this.seenBusy) return false;
    const limitNs = this.check?.row.limit ?? null;
    const graceNs = limitNs !== null ? limitNs * EARLIEST_SHARE : this.seenBusy ? BRIEF_NS : 0;
    return nowNs - this.lastBusyNs < graceNs;
  }

  noteBusy(atNs: number): void {
    if (!this.polledBusy) this.firstBusyNs = atNs;
    this.polledBusy = true;
    this.runningAtNs = this.lastPollNs = atNs;
    this.ranNs = atNs - this.startNs - this.pausedNs;
  }

  /** Notes the operation before it, if nothing showed that one to be over. */
  follow(earlier: Operation | null): void {
    if (!earlier) return;
    const { check, startNs, pausedNs, overlapEndNs } = earlier;
    this.overlapEndNs = Math.max(startNs + pausedNs + (check?.row.limit ?? Number.POSITIVE_INFINITY), overlapEndNs);
  }

  pause(atNs: number): void {
    this.pausedAtNs = atNs;
  }

  /** `certain` says that it really was suspended, and so was still running at the pause. */
  resume(atNs: number, certain: boolean): void {
    this.pauses++;
    this.pausedNs += atNs - this.pausedAtNs;
    this.runningAtNs = certain ? atNs : this.lastBusyNs + atNs - this.pausedAtNs;
  }

  get period(): BusyPeriod | null {
    const name = this.command?.name ?? 'Busy';
    return this.seenBusy ? { name, cause: this.index, startNs: this.startNs, endNs: this.lastBusyNs } : null;
  }

  /** Judges its time. It was over by `readyNs`, which is infinite if no poll saw that. */
  conclude(judge: Judge, readyNs: number, at: Pick<Decoded, 'index' | 'findings'>): void {
    const { check, startNs } = this;
    if (!check || this.failed || (!this.seenBusy && !Number.isFinite(readyNs))) return;
    const longestNs = readyNs - startNs - this.pausedNs;
    const doubtNs = judge.sampling.doubtNs * (1 + this.pauses);
    // A /CS that wasn't captured may have risen as late as just before the first poll.
    const unseenNs = judge.seesSelect || !this.seenBusy ? 0 : this.firstBusyNs - startNs;
    const low = this.lastPollNs < this.overlapEndNs ? Number.NEGATIVE_INFINITY : this.busyNs - doubtNs - unseenNs;
    const bounded = Number.isFinite(readyNs) && low <= (check.row.limit ?? Number.POSITIVE_INFINITY);
    const measurement = {
      value: bounded ? longestNs : this.busyNs,
      low,
      high: longestNs + doubtNs,
      startNs,
      endNs: bounded ? readyNs : this.lastPollNs,
    };
    if (!judge.breaks(check, measurement, at.index)) return;
    const running = `${formatDuration(this.busyNs)}${this.pauses > 0 ? ', not counting its time suspended' : ''}`;
    at.findings.push(judge.finding(check, measurement, `${this.label} was still busy after ${running}`));
  }
}
