import { flag } from '../../transaction.js';
import { hexAddress, KiB } from '../../units.js';
import type { ChipModel } from '../chip-model.js';
import type { Instruction } from '../instruction.js';
import { fullAddress } from '../memory/addresses.js';
import { aligned } from '../range.js';

export function setLock({ locks, writeEnable, identity }: ChipModel, { command, decoded }: Instruction): void {
  const lock = writeEnable.latch ? { locked: command.effect === 'lock', index: decoded.index } : null;
  const size = identity.sizeBytes;
  if (command.addressBytes === 0) locks.setAll(lock);
  else if (decoded.address === null || size === null) locks.setAll(null);
  else locks.set(decoded.address % size, size, lock);
  // The datasheets don't list these among the commands that clear WEL.
  writeEnable.forgetLatch();
}

export function readLock(
  { locks, identity, operations }: ChipModel,
  { decoded, unreadable, answered }: Instruction,
): void {
  const { address, data, index } = decoded;
  const size = identity.sizeBytes;
  if (address === null || size === null || data.length === 0 || unreadable || (operations.running && !answered)) return;
  const locked = (data[0] & 1) === 1;
  const before = locks.get(address % size, size);
  if (before?.locked === locked) return;
  if (before) {
    const message = `The block at ${hexAddress(address)} reads as ${locked ? 'locked' : 'unlocked'}, but it was ${locked ? 'unlocked' : 'locked'} after #${before.index}. Look for a power loss or a reset, which lock every block, or for a lost lock command.`;
    flag(decoded, 'protocol/status-mismatch', 'warning', message);
  }
  locks.set(address % size, size, { locked, index });
}

/** With an address it takes one sector out of the block protect bits' reach; with none it puts that sector back. */
export function exemptSector(model: ChipModel, { command, decoded }: Instruction): void {
  const { address } = decoded;
  model.locks.exempt = address === null ? null : aligned(fullAddress(model, command, address), 4 * KiB);
  model.writeEnable.mayBeUsedUp();
}
