import type { LocksDefinition } from '../../chip/definition.js';
import { flag } from '../../transaction.js';
import { hexAddress, KiB } from '../../units.js';
import type { ChipModel } from '../chip-model.js';
import type { Instruction } from '../instruction.js';
import { fullAddress } from '../memory/addresses.js';
import { aligned } from '../range.js';
import type { Lock } from './block-locks.js';

/** What the byte of a lock register says. */
export const lockOf = (byte: number, { lockedBit = 1, lockDown = false }: LocksDefinition) => ({
  locked: (byte & 1) === lockedBit,
  frozen: lockDown && (byte & 2) !== 0,
});

function noteLock({ locks, identity }: ChipModel, address: number | null, lock: Lock | null): void {
  const size = identity.sizeBytes;
  if (address === null || size === null) locks.setAll(null);
  else if (identity.agree((chip) => chip.locks.wholeBlocks === true)) locks.setBlock(address % size, size, lock);
  else {
    // Where only some candidates lock the whole block, the rest of it is in doubt.
    if (identity.candidates.some((chip) => chip.locks.wholeBlocks)) locks.setBlock(address % size, size, null);
    locks.set(address % size, size, lock);
  }
}

export function setLock(model: ChipModel, { command, decoded, unreadable }: Instruction): void {
  const { locks, writeEnable, identity, registers } = model;
  const { address, data, index } = decoded;
  const state =
    command.effect === 'write-lock' ? lockOf(data[0], identity.chip.locks) : { locked: command.effect === 'lock' };
  const enabled = command.needsWriteEnable ? writeEnable.latch === true : registers.holds('blockLocks') !== false;
  const lock = enabled && !unreadable ? { ...state, index } : null;
  if (command.addressBytes === 0) locks.setAll(lock);
  else noteLock(model, address === null ? null : fullAddress(model, command, address), lock);
  // The datasheets don't list these among the commands that clear WEL.
  writeEnable.forgetLatch();
}

export function readLock(model: ChipModel, { command, decoded, unreadable, answered }: Instruction): void {
  const { locks, identity, operations } = model;
  const { data, index } = decoded;
  const size = identity.sizeBytes;
  if (decoded.address === null || size === null || data.length === 0) return;
  if (unreadable || (operations.running && !answered)) return;
  const address = fullAddress(model, command, decoded.address);
  const { locked, frozen } = lockOf(data[0], identity.chip.locks);
  const before = locks.get(address % size, size);
  if (before?.locked === locked && (before.frozen ?? false) === frozen) return;
  if (before && before.locked !== locked) {
    const verb = identity.chip.locks.afterReset === 'unlocked' ? 'unlock' : 'lock';
    const message = `The block at ${hexAddress(address)} reads as ${locked ? 'locked' : 'unlocked'}, but it was ${locked ? 'unlocked' : 'locked'} after #${before.index}. Look for a power loss or a reset, which ${verb} every block, or for a lost lock command.`;
    flag(decoded, 'protocol/status-mismatch', 'warning', message);
  }
  noteLock(model, address, { locked, frozen, index });
}

/** Why a write to a lock register is ignored; null if it isn't. */
export function frozenLock(model: ChipModel, { command, decoded }: Instruction): string | null {
  const size = model.identity.sizeBytes;
  if (decoded.address === null || size === null) return null;
  const lock = model.locks.get(fullAddress(model, command, decoded.address) % size, size);
  return lock?.frozen ? `that lock has been locked down since #${lock.index}. Reset the chip first.` : null;
}

/** With an address it takes one sector out of the block protect bits' reach; with none it puts that sector back. */
export function exemptSector(model: ChipModel, { command, decoded }: Instruction): void {
  const { address } = decoded;
  model.locks.exempt = address === null ? null : aligned(fullAddress(model, command, address), 4 * KiB);
  model.writeEnable.mayBeUsedUp();
}
