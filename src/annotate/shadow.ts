import type { Command } from '../chip/command.js';
import type { Check, Judge } from '../timing/judge.js';
import type { Decoded, Inside } from '../transaction.js';
import type { Identity } from './identity.js';
import { FlashMemory } from './memory/flash-memory.js';
import type { Modes } from './modes.js';
import { Operation } from './operation.js';
import { BlockLocks, type Range } from './protection.js';
import { Rpmc } from './rpmc.js';
import { SfdpTable } from './sfdp.js';
import { BUSY, StatusRegisters, WEL } from './status.js';
import { type Wait, waitAfter } from './waits.js';

/** The chip as the traffic implies it. Every piece is known or unknown, and rules fire only on what is known. */
export class Shadow {
  readonly status: StatusRegisters;
  readonly locks = new BlockLocks();
  readonly memory = new FlashMemory();
  readonly security = new FlashMemory();
  readonly sfdp = new SfdpTable();
  readonly rpmc: Rpmc;
  /** Why WEL is 0, to follow "WEL is 0" directly, as `because` does. */
  welReason = '';
  /** 50h is pending; null while unknown, as when the capture opens. */
  volatileEnabled: boolean | null = null;
  /** The transaction that sent it. */
  volatileCause = 0;
  /** The frame before was 66h; null while unknown. */
  resetEnabled: boolean | null = null;
  /** The transaction that powered the chip down. */
  poweredDownBy: number | null = null;
  uniqueId: { bytes: Uint8Array; index: number } | null = null;
  /** What was started and hasn't been seen to end. */
  running: Operation | null = null;
  suspended: Operation | null = null;
  rpmcRunning: Operation | null = null;
  /** Commands whose fate the chip's next answer may yet settle; see gates/hindsight.ts. */
  suspects: { decoded: Decoded; command: Command }[] = [];
  /** What the host owes before any command, before one that needs the suspend done, and before the next suspend. */
  wait: Wait | null = null;
  suspendWait: Wait | null = null;
  resumeWait: Wait | null = null;
  /** All the time that the chip was seen to be busy, in operations that are over. */
  waitingNs = 0;
  /** The busy period that the current frame ended. */
  endedPeriod: Inside['busy'] = null;

  constructor(
    readonly identity: Identity,
    readonly modes: Modes,
    readonly judge: Judge,
    /** The captured lanes, as bits of a bus word. */
    public lanes: number,
    rpmcKey?: Uint8Array,
  ) {
    this.status = new StatusRegisters(identity);
    this.rpmc = new Rpmc(rpmcKey);
  }

  clearWriteEnable(index: number, reason: string): void {
    this.status.set(WEL, 0, index, 'written');
    this.welReason = ` ${reason}`;
  }

  operation(command: Command, decoded: Decoded, symbol: string | null, range: Range | null): Operation {
    return new Operation(command, decoded.index, decoded.endNs, range, this.limitOn(command, symbol));
  }

  /** False once the running operation has had its longest time, as under a driver that waits and never polls. */
  mayBeBusy(nowNs: number): boolean {
    const { running } = this;
    const longestNs = running?.command && this.limitOn(running.command, running.command.busy)?.row.limit;
    return running !== null && nowNs - running.lastBusyNs < (longestNs ?? Number.POSITIVE_INFINITY);
  }

  /** The operation that 75h paused, unless SUS has shown that it ended first. */
  get paused(): Operation | null {
    return this.suspended && this.status.named('SUS') !== false ? this.suspended : null;
  }

  private limitOn({ opcode }: Command, symbol: string | null): Check | null {
    return symbol === null ? null : this.judge.check([symbol], { opcode, qpiDummyClocks: null, address: null });
  }

  /** Starts an operation that makes the chip busy. Any earlier one must have ended. */
  begin(command: Command, decoded: Decoded, range: Range | null): void {
    const earlier = this.running;
    this.finish(decoded);
    this.running = this.operation(command, decoded, command.busy, range);
    this.running.follow(earlier);
    this.status.forget(BUSY);
    this.clearWriteEnable(decoded.index, `since ${this.running.label} cleared it`);
  }

  /** Ends the running operation. `readyNs` is when a poll saw it over. */
  finish(at: Pick<Decoded, 'index' | 'findings'>, readyNs = Number.POSITIVE_INFINITY): void {
    if (this.running) this.conclude(this.running, at, readyNs);
    this.running = this.resumeWait = null;
    this.suspects = [];
  }

  conclude(operation: Operation, at: Pick<Decoded, 'index' | 'findings'>, readyNs = Number.POSITIVE_INFINITY): void {
    operation.conclude(this.judge, readyNs, at);
    this.waitingNs += operation.busyNs;
    this.endedPeriod = operation.period;
  }

  /** Makes unknown what a write covers, where it may have been done in part, in full or not at all. */
  doubt(command: Command | null, range: Range | null): void {
    if (range) this.memory.forget(range.start, range.end);
    else if (command?.effect === 'write-status') this.status.forget();
    else (command?.kind === 'register' ? this.security : this.memory).distrust();
  }

  /** A reset or a power loss leaves what it interrupts half done. */
  interrupt(atNs: number): void {
    const { running, paused } = this;
    if (running && this.mayBeBusy(atNs)) this.doubt(running.command, running.range);
    if (paused) this.doubt(paused.command, paused.range);
  }

  /** A software or pin reset. */
  reset(decoded: Decoded, atNs: number, cause: string): void {
    this.interrupt(atNs);
    this.dropOperations(decoded);
    // A power cycle ends the lock-down, and the datasheets don't say whether a reset does.
    this.status.forget((this.status.mask('SRP1') | this.status.mask('SRL')) & this.status.value);
    this.status.reset(decoded.index);
    this.welReason = ` since ${cause}`;
    this.locks.setAll({ locked: true, index: decoded.index });
    this.modes.reset();
    this.rpmc.reset();
    this.volatileEnabled = this.resetEnabled = false;
    this.poweredDownBy = null;
    this.wait = { ...waitAfter(decoded, 'tRST'), sinceNs: atNs, after: cause };
  }

  /** After a frame that could have been any command. */
  forget(decoded: Decoded): void {
    this.dropOperations(decoded);
    this.status.forget();
    this.locks.setAll(null);
    this.memory.distrust();
    this.security.distrust();
    this.rpmc.forget();
    this.modes.sure = false;
    if (this.modes.burstWrap) this.modes.wrapBytes = null;
    this.volatileEnabled = this.resetEnabled = this.poweredDownBy = this.wait = null;
  }

  dropOperations(at: Pick<Decoded, 'index' | 'findings'>): void {
    this.finish(at);
    if (this.rpmcRunning) this.conclude(this.rpmcRunning, at);
    if (this.suspended) this.conclude(this.suspended, at);
    this.suspended = this.rpmcRunning = this.suspendWait = this.resumeWait = null;
  }
}
