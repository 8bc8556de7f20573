// Protection that the capture shows only afterwards, by a write that did nothing.
import type { Chip } from '../../chip/chip.js';
import { valueIn } from '../../chip/register.js';
import { type Decoded, flag } from '../../transaction.js';
import { formatDuration, hex } from '../../units.js';
import type { ChipModel } from '../chip-model.js';
import type { Conflict } from '../memory/flash-memory.js';
import type { Operation } from '../operations/operation.js';
import { hexRange } from '../range.js';
import { protectedRange, tableProtects } from './table.js';

/** The block protect bits are volatile, and start at a value that guards something. */
function tableStartsOn({ roles: { blockProtect }, registers }: Chip): boolean {
  const register = blockProtect && registers.get(blockProtect.register);
  if (!blockProtect || !register || (register.volatile & blockProtect.mask) === 0) return false;
  return valueIn(blockProtect, register.resetValue ?? 0) !== 0;
}

/** Where the chip powers up protected, and nothing has shown that this address no longer is: that, and the advice. */
function stillAsAtPowerUp({ identity, locks, registers }: ChipModel, address: number): string | null {
  const { chip, sizeBytes, label } = identity;
  const part = chip.generic ? 'This family' : `The ${label}`;
  if (
    sizeBytes !== null &&
    identity.agree((each) => each.locks.atPowerUp === 'locked') &&
    !locks.get(address, sizeBytes)
  )
    return `${part} powers up with every block locked, and the capture shows no unlock. Send Write Enable (06h) and ${hex(identity.opcodeFor('unlock') ?? 0x98)} after every power-up.`;
  if (identity.agree(tableStartsOn) && registers.value(chip.roles.blockProtect) === null)
    return `${part} powers up with its block protect bits set, and the capture doesn't show them cleared. Clear them with a status write, at every power-up.`;
  return null;
}

/** The first poll after a write to the array found the chip idle. */
export function reviewIdlePoll(model: ChipModel, poll: Decoded, write: Operation): void {
  const { identity, registers, memory } = model;
  const { range } = write;
  if (!range) return;
  const byTable = (chip: Chip) =>
    (!chip.roles.blockLocks || registers.holds('blockLocks') === false) && tableProtects(chip, registers, range);
  const guarded = !model.locks.exempt && identity.agree(byTable) ? protectedRange(identity.chip, registers) : null;
  // A word program leaves WEL set, and may well be over by now.
  const stayedEnabled = model.writeEnable.latch === true && !write.command?.autoIncrement;
  const suspect = stayedEnabled || write.isLikelyBusy(poll.startNs) ? stillAsAtPowerUp(model, range.start) : null;
  if (!guarded && !suspect) return;
  memory.forget(range.start, range.end);
  poll.findings = poll.findings.filter(({ rule }) => rule !== 'protocol/status-mismatch');
  const clue = `The chip is idle ${formatDuration(poll.startNs - write.startNs)} after ${write.label}, so it ignored that write`;
  const message = guarded
    ? `${write.label} was ignored: the block protect bits read here guard ${hexRange(guarded)}. Clear them with a status write first.`
    : `${clue}. ${suspect}`;
  flag(poll, 'protocol/protected', guarded ? 'error' : 'warning', message);
  if (write.command?.autoIncrement) model.autoIncrement.refusal = poll.findings.at(-1) ?? null;
}

/** A write kept the chip busy, so its block wasn't locked. */
export function noteWritable({ identity, locks }: ChipModel, { range }: Operation, index: number): void {
  const { sizeBytes, chip } = identity;
  if (range && chip.locks.atPowerUp === 'locked' && sizeBytes !== null && !locks.get(range.start, sizeBytes))
    locks.setBlock(range.start, sizeBytes, { locked: false, index });
}

/** A read doesn't show what was written. */
export function reviewLostWrite(model: ChipModel, read: Decoded, { address, origin, how }: Conflict): void {
  const suspect = how === 'read' ? null : stillAsAtPowerUp(model, address);
  if (suspect)
    flag(read, 'protocol/protected', 'warning', `The write at #${origin} seems to have done nothing. ${suspect}`);
}
