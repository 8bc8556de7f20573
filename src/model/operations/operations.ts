import type { Command } from '../../chip/command.js';
import type { Check } from '../../timing/check.js';
import type { Judge } from '../../timing/judge.js';
import { ANY_SITUATION } from '../../timing/limits.js';
import type { BusyPeriod, Decoded } from '../../transaction.js';
import type { Identity } from '../identity/identity.js';
import { KnownBit, type Origin } from '../known-bit.js';
import type { Range } from '../range.js';
import { type Wait, waitAfter } from '../waits.js';
import { AssumedWrites } from './assumed-writes.js';
import { Operation } from './operation.js';
import { UnsettledCommands } from './unsettled.js';

/** Where a finding about an operation's time goes. */
type Place = Pick<Decoded, 'index' | 'findings'>;

/** What keeps the chip busy: the operation that runs, the one that is suspended, and the counters' own. */
export class Operations {
  readonly unsettled = new UnsettledCommands();
  readonly assumed = new AssumedWrites();
  private current: Operation | null = null;
  private held: Operation | null = null;
  private onCounters: Operation | null = null;
  private readonly busyBit = new KnownBit();
  private readonly suspendBit = new KnownBit();
  /** What the host owes before a command that needs the suspend done, and before the next suspend. */
  private afterSuspend: Wait | null = null;
  private afterResume: Wait | null = null;
  private writes: { last: Operation | null; earlierIndex: number } | 'refused' = { last: null, earlierIndex: -1 };
  private endedNs = 0;
  private lastPeriod: BusyPeriod | null = null;

  constructor(
    private readonly judge: Judge,
    private readonly identity: Identity,
  ) {}

  /** What was started and hasn't been seen to end. */
  get running(): Operation | null {
    return this.current;
  }

  /** What a suspend was sent for. */
  get suspended(): Operation | null {
    return this.held;
  }

  /** The same, unless the chip has shown that it ended first. */
  get paused(): Operation | null {
    return this.isSuspended === false ? null : this.held;
  }

  /** The latest program or erase, with the index of the one before; `refused` if the chip ignored the latest. */
  get lastWrite(): Operations['writes'] {
    return this.writes;
  }

  get rpmc(): Operation | null {
    return this.onCounters;
  }

  /** What the status would show; null while unknown, or on a chip with no such bit. */
  get isBusy(): boolean | null {
    return this.busyBit.value;
  }

  get isSuspended(): boolean | null {
    return this.suspendBit.value;
  }

  get suspendOrigin(): Origin | undefined {
    return this.suspendBit.origin;
  }

  get resumeWait(): Wait | null {
    return this.afterResume;
  }

  /** All the time that the chip was seen to be busy. */
  get busyNs(): number {
    return (
      this.endedNs + [this.current, this.held, this.onCounters].reduce((sum, each) => sum + (each?.busyNs ?? 0), 0)
    );
  }

  /** The busy period that ended since the last call. */
  takeEndedPeriod(): BusyPeriod | null {
    const { lastPeriod } = this;
    this.lastPeriod = null;
    return lastPeriod;
  }

  /** A suspend has been asked for, and nothing has shown it done. */
  get isSuspending(): boolean {
    return this.afterSuspend !== null;
  }

  takeSuspendWait(): Wait | null {
    const { afterSuspend } = this;
    this.afterSuspend = null;
    return afterSuspend;
  }

  /** False once the running operation has had its longest time, as under a driver that waits and never polls. */
  mayBeBusy(nowNs: number): boolean {
    const { current } = this;
    const longestNs = current?.command && this.limitOn(current.command, current.command.busy)?.row.limit;
    return current !== null && nowNs - current.lastBusyNs < (longestNs ?? Number.POSITIVE_INFINITY);
  }

  /** Any earlier operation must have ended. */
  begin(command: Command, decoded: Decoded, range: Range | null): Operation {
    const earlier = this.current;
    this.finish(decoded);
    this.current = new Operation(command, decoded.index, decoded.endNs, range, this.limitOn(command, command.busy));
    this.current.follow(earlier);
    if (command.effect !== 'write-status') {
      const earlierIndex = this.writes === 'refused' ? decoded.index - 1 : (this.writes.last?.index ?? -1);
      this.writes = { last: this.current, earlierIndex };
    }
    this.assumed.add(decoded.index, command.effect === 'erase' ? range : null);
    this.busyBit.forget();
    return this.current;
  }

  noteRefusedWrite(): void {
    this.writes = 'refused';
  }

  /** A poll read busy at this time, with an operation that may have begun before the capture. */
  noteBusy({ index, startNs }: Decoded, atNs: number): Operation {
    this.current ??= new Operation(null, index, startNs, null, null);
    const { hasRun } = this.current;
    this.current.noteBusy(atNs);
    if (!hasRun && this.current.hasRun) this.assumed.confirm(this.current.index);
    return this.current;
  }

  /** When this poll found the chip busy, if it did to its end and no command waits on its answer; else NaN. */
  busyPollNs({ startNs }: Decoded): number {
    const atNs = this.isBusy && this.unsettled.oldest === null ? this.current?.lastPollNs : undefined;
    return atNs !== undefined && atNs >= startNs ? atNs : Number.NaN;
  }

  /** What a poll's last byte read. */
  noteStatus(busy: boolean, index: number): void {
    this.busyBit.set(busy, index, 'read');
    if (!busy) this.afterSuspend = null;
  }

  /** Ends the running operation. `readyNs` is when a poll saw it over. */
  finish(at: Place, readyNs = Number.POSITIVE_INFINITY): void {
    if (this.current) this.conclude(this.current, at, readyNs);
    this.current = this.afterResume = null;
    this.unsettled.clear();
  }

  /** Ends the busy state that a failure left the chip in. */
  clearFailure(at: Place): void {
    if (!this.current?.failed) return;
    this.finish(at);
    this.busyBit.forget();
  }

  /** The running operation never began. */
  cancel(): void {
    this.current = null;
  }

  /** Sets the suspend bit, on a chip that has one; null makes it unknown. */
  noteSuspended(suspended: boolean | null, index: number, how: Origin['how']): void {
    const hasBit = this.identity.candidates.some(
      ({ roles }) => roles.suspended ?? roles.eraseSuspended ?? roles.programSuspended,
    );
    if (suspended && how === 'read' && this.held) this.assumed.confirm(this.held.index);
    if (suspended === null || !hasBit) this.suspendBit.forget();
    else this.suspendBit.set(suspended, index, how);
  }

  /** Pauses the running operation. */
  suspend(decoded: Decoded): void {
    this.busyBit.forget();
    this.current?.pause(decoded.endNs);
    if (this.held) this.conclude(this.held, decoded);
    this.held = this.current;
    this.current = this.afterResume = null;
    this.unsettled.clear();
    this.afterSuspend = { ...waitAfter(decoded, 'tESL', 'tSUS'), follows: this.held?.command?.opcode };
  }

  resume(decoded: Decoded): void {
    const { held, isSuspended } = this;
    this.noteSuspended(false, decoded.index, 'written');
    this.held = this.afterSuspend = null;
    this.unsettled.clear();
    if (held && isSuspended === false) this.conclude(held, decoded);
    if (isSuspended === false) return;
    this.busyBit.forget();
    if (!held) return;
    this.finish(decoded);
    held.resume(decoded.endNs, isSuspended === true);
    this.current = held;
    if (isSuspended) this.afterResume = waitAfter(decoded, 'tERS', 'tSUS');
  }

  /** `symbol` is the limit on its time; null for a command that starts nothing. */
  beginRpmc(command: Command, decoded: Decoded, symbol: string | null): void {
    this.finishRpmc(decoded);
    if (symbol)
      this.onCounters = new Operation(command, decoded.index, decoded.endNs, null, this.limitOn(command, symbol));
  }

  finishRpmc(at: Place, readyNs = Number.POSITIVE_INFINITY): void {
    if (this.onCounters) this.conclude(this.onCounters, at, readyNs);
    this.onCounters = null;
  }

  /** Stops following every operation, and judges the time that each was seen to take. */
  dropAll(at: Place): void {
    this.finish(at);
    this.finishRpmc(at);
    if (this.held) this.conclude(this.held, at);
    this.held = this.afterSuspend = null;
  }

  forgetStatus(): void {
    this.busyBit.forget();
    this.suspendBit.forget();
  }

  reset(decoded: Decoded): void {
    this.dropAll(decoded);
    this.busyBit.set(false, decoded.index, 'reset');
    this.noteSuspended(false, decoded.index, 'reset');
  }

  private limitOn({ opcode }: Command, symbol: string | null): Check | null {
    return symbol === null
      ? null
      : this.judge.check([symbol], { ...ANY_SITUATION, opcode, bits: this.judge.bits.known });
  }

  private conclude(operation: Operation, at: Place, readyNs = Number.POSITIVE_INFINITY): void {
    operation.conclude(this.judge, readyNs, at);
    this.endedNs += operation.busyNs;
    this.lastPeriod = operation.period;
  }
}
