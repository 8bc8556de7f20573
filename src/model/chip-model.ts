import type { Command } from '../chip/command.js';
import type { Field } from '../chip/register.js';
import type { Judge } from '../timing/judge.js';
import type { Decoded } from '../transaction.js';
import type { Identity } from './identity/identity.js';
import { KnownBit } from './known-bit.js';
import { FlashMemory } from './memory/flash-memory.js';
import { PossibleWrite } from './memory/possible-write.js';
import { WordRun } from './memory/word-run.js';
import type { Modes } from './modes/modes.js';
import { Operations } from './operations/operations.js';
import { Power } from './power/power.js';
import { BlockLocks } from './protection/block-locks.js';
import type { Range } from './range.js';
import { Registers } from './registers/registers.js';
import { Rpmc } from './rpmc/counters.js';
import { SfdpTable } from './sfdp/table.js';
import { waitAfter } from './waits.js';
import { WriteEnable } from './write-enable/write-enable.js';

/**
 * The chip as the traffic implies it: its parts, and the events that reach several of them. Every piece of state is
 * known or unknown, and rules fire only on what is known. `execute` gives it a command.
 */
export class ChipModel {
  readonly registers: Registers;
  readonly operations: Operations;
  readonly rpmc: Rpmc;
  readonly writeEnable = new WriteEnable();
  readonly power = new Power();
  readonly locks = new BlockLocks();
  readonly autoIncrement = new WordRun();
  readonly memory = new FlashMemory();
  readonly possibleWrite = new PossibleWrite(this.memory);
  readonly security = new FlashMemory();
  /** Set once the OTP array's own last byte has locked it. */
  readonly otpLock = new KnownBit();
  readonly sfdp = new SfdpTable();
  /** A read had a gap that another part with this ID wouldn't have, so its bytes may be shifted. */
  hasDisputedRead = false;

  constructor(
    readonly identity: Identity,
    readonly modes: Modes,
    readonly judge: Judge,
    /** `lanes` are the captured ones, as bits of a bus word. More may be found later. */
    readonly captured: { readonly lanes: number },
    rpmcKey?: Uint8Array,
  ) {
    this.registers = new Registers(identity);
    this.operations = new Operations(judge, identity);
    this.rpmc = new Rpmc(rpmcKey);
  }

  /** Starts a write that makes the chip busy, and uses up Write Enable. */
  beginWrite(command: Command, decoded: Decoded, range: Range | null): void {
    const { label } = this.operations.begin(command, decoded, range);
    this.writeEnable.spend(decoded.index, `since ${label} cleared it`);
  }

  /** The assumed write, if any, that these bits are known from. */
  assumedBehind(...fields: (Field | undefined)[]): number | undefined {
    return this.operations.assumed.among(
      ...fields.flatMap((field) => (field ? this.registers.unreadWrites(field) : [])),
    );
  }

  /** Makes unknown what a write covers, where it may have been done in part, in full or not at all. */
  doubtWrite(command: Command | null, range: Range | null): void {
    if (range) this.memory.forget(range.start, range.end);
    else if (command?.effect === 'write-status') this.forgetStatus();
    else (command?.kind === 'register' ? this.security : this.memory).distrust();
  }

  /** A write that is taken to be refused may have run, so nothing is held against the bytes that it would change. */
  doubtRefusal({ range, direction }: Decoded): void {
    if (range && direction !== 'read') this.memory.distrust();
  }

  /** A reset or a power loss leaves what it interrupts half done. */
  interrupt(atNs: number): void {
    const { running, paused } = this.operations;
    if (running && this.operations.mayBeBusy(atNs)) this.doubtWrite(running.command, running.range);
    if (paused) this.doubtWrite(paused.command, paused.range);
  }

  /** A software or pin reset. `what` names it in messages. */
  reset(decoded: Decoded, atNs: number, what: string): void {
    const { index } = decoded;
    const { running } = this.operations;
    const interrupted = running?.isLikelyBusy(atNs) ? running.command : null;
    const follows = this.operations.isSuspended ? this.identity.opcodeFor('suspend') : undefined;
    this.interrupt(atNs);
    this.operations.reset(decoded);
    this.registers.reset(index);
    this.writeEnable.reset(index, what);
    this.locks.reset(this.identity.chip.locks, index);
    this.modes.reset((role) => this.registers.valueAfterReset(role));
    this.autoIncrement.end(false);
    this.rpmc.reset();
    this.power.reset({ ...waitAfter(decoded, 'tRST'), sinceNs: atNs, after: what, interrupted, follows });
  }

  /** Makes unknown all that a register read would show. */
  forgetStatus(): void {
    this.registers.forgetAll();
    this.writeEnable.forgetLatch();
    this.operations.forgetStatus();
  }

  /** After a frame that could have been any command. */
  forget(decoded: Decoded): void {
    this.operations.dropAll(decoded);
    this.forgetStatus();
    this.writeEnable.doubtVolatile();
    this.locks.setAll(null);
    this.memory.distrust();
    this.security.distrust();
    this.autoIncrement.end(null);
    this.rpmc.forget();
    this.modes.forget();
    this.power.forget();
  }
}
