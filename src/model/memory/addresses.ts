import type { Command } from '../../chip/command.js';
import { named } from '../../chip/command.js';
import type { Decoded } from '../../transaction.js';
import { flag } from '../../transaction.js';
import { formatSize, hexAddress, THREE_BYTE_REACH } from '../../units.js';
import type { ChipModel } from '../chip-model.js';
import type { Instruction } from '../instruction.js';
import { aligned, type Range } from '../range.js';
import { wordRange } from './auto-increment.js';
import { BLOCK_BYTES, blockAt } from './blocks.js';
import { reachesOtp } from './otp-overlay.js';

export const USUAL_PAGE_BYTES = 256;

export const pageBytes = ({ identity }: ChipModel) => identity.chip.pageBytes ?? identity.sfdp?.page_bytes ?? null;

export function wrapBytes({ modes, identity }: ChipModel, { wrap }: Command): number | null {
  if (wrap !== 'always' && !(wrap === 'burst' && modes.burstWrap)) return null;
  // A wrap that a register switches holds in QPI too; that of Set Burst with Wrap doesn't.
  const { roles, wrapBytes: lengths } = identity.chip;
  return wrap === 'always' || !modes.qpi || roles.wrap || lengths.includes(null) ? (modes.wrapBytes ?? 8) : null;
}

export function fullAddress({ modes }: ChipModel, command: Command, address: number): number {
  if (command.bank !== null) return address + command.bank * THREE_BYTE_REACH;
  return command.addressBytes === 3 && !modes.fourByte ? address + modes.bank * THREE_BYTE_REACH : address;
}

function erasedAt({ identity: { chip, sizeBytes } }: ChipModel, command: Command, address: number): Range {
  if (command.eraseBytes === BLOCK_BYTES && sizeBytes !== null) return blockAt(address, chip.endBlocks, sizeBytes);
  return aligned(address, command.eraseBytes ?? command.mayEraseBytes ?? 1);
}

/** The bytes of the main array that a command reads, programs or erases. */
export function rangeOf(model: ChipModel, command: Command, { address, data }: Decoded): Range | null {
  const { effect } = command;
  if (reachesOtp(model, address)) return null;
  if (command.autoIncrement) return wordRange(model, command, address);
  if (effect === 'erase' && command.addressBytes === 0) {
    const { sizeBytes } = model.identity;
    return sizeBytes === null ? null : { start: 0, end: sizeBytes };
  }
  if (address === null || (effect !== 'read' && effect !== 'program' && effect !== 'erase')) return null;
  const start = fullAddress(model, command, address);
  if (effect === 'erase') return erasedAt(model, command, start);
  if (data.length === 0) return null;
  if (command.dataBytes !== null) return { start, end: start + data.length };
  const size = effect === 'program' ? (pageBytes(model) ?? USUAL_PAGE_BYTES) : wrapBytes(model, command);
  return size !== null && (start % size) + data.length > size
    ? aligned(start, size)
    : { start, end: start + data.length };
}

export function isOutOfRange({ identity }: ChipModel, { command, decoded }: Instruction): boolean {
  const size = identity.chip.sizeBytes;
  if (size === null || decoded.address === null || decoded.address < size) return false;
  const message = `${named(command)} names ${hexAddress(decoded.address)}, past the end of the ${formatSize(size)} ${identity.label}; the chip most likely used ${hexAddress(decoded.address % size)}. Check the flash size that the driver is set up for.`;
  flag(decoded, 'protocol/out-of-range', 'warning', message);
  return true;
}
