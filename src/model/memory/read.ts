import { named } from '../../chip/command.js';
import type { Decoded } from '../../transaction.js';
import { flag } from '../../transaction.js';
import { formatCount, hex, hexAddress } from '../../units.js';
import type { ChipModel } from '../chip-model.js';
import type { Instruction } from '../instruction.js';
import type { Conflict, FlashMemory } from '../memory/flash-memory.js';
import { flagUnlessAssumed } from '../operations/assumed-writes.js';
import { isReadLocked } from '../protection/lock-map.js';
import { reviewLostWrite } from '../protection/no-effect.js';
import { aligned, overlap, type Range } from '../range.js';
import { fullAddress, isOutOfRange, wrapBytes } from './addresses.js';

/** Feeds a read to a memory, where its addresses go round within `window`. */
export function recordRead(
  memory: FlashMemory,
  address: number,
  { data, index }: Decoded,
  window: Range,
): Conflict | null {
  let found: Conflict | null = null;
  for (let done = 0, at = address; done < data.length; at = window.start) {
    const piece = data.subarray(done, done + window.end - at);
    const conflict = memory.read(at, piece, index);
    if (found && conflict) found.count += conflict.count;
    found ??= conflict;
    done += piece.length;
  }
  return found;
}

const HISTORY = { read: 'read it as', programmed: 'programmed it to', erased: 'erased it to' };

/** `#4 erased it to FFh`. */
export const history = ({ origin, how, known }: Conflict): string => `#${origin} ${HISTORY[how]} ${hex(known)}`;

export function flagMismatch(
  { identity, operations, hasDisputedRead }: ChipModel,
  { command, decoded }: Instruction,
  conflict: Conflict | null,
): void {
  if (!conflict) return;
  const { address, given, known, count, how, origin, wasRead } = conflict;
  const others = count > 1 ? ` (${formatCount(count, 'byte')} differ)` : '';
  const transfer = `${decoded.dummyClocks > 0 ? 'the dummy clocks, ' : ''}the clock rate and the signals`;
  const isSeen = how === 'read' || wasRead;
  const since = how !== 'read' && wasRead ? ', as it has read since' : '';
  const advice = isSeen ? `Check ${transfer}.` : `Check that the chip took that write, then ${transfer}.`;
  const message = `${named(command)} got ${hex(given)} from ${hexAddress(address)}, but ${history(conflict)}${since}${others}. ${advice}`;
  // Zeros too many in programmed bytes are also what an erase that never ran leaves.
  const erase = how === 'programmed' && (given & ~known) === 0 ? operations.assumed.eraseOf(address) : undefined;
  const assumed = isSeen ? undefined : operations.assumed.among(origin, erase);
  // Without a datasheet, the size of a page or a block is only the usual one.
  const isGuess = identity.chip.generic && how !== 'read';
  const mayBeShifted = hasDisputedRead && (identity.chip.generic || identity.lookalikes.length > 0);
  if (isGuess || mayBeShifted) flag(decoded, 'protocol/read-mismatch', 'warning', message);
  else flagUnlessAssumed(decoded, 'protocol/read-mismatch', assumed, message);
}

/** Lines that keep still while the chip may be busy are just at their pull resistors' level. */
export const isBelievable = ({ operations }: ChipModel, { unreadable, answered }: Instruction): boolean =>
  !unreadable && (answered || !operations.running);

/** A long run of ones, sent to end continuous read, which the chip takes for a read of its last address. */
const isExitByOnes = ({ continuous, address, mode }: Decoded): boolean =>
  continuous && address === 0xffffff && mode === 0xff;

export function readArray(model: ChipModel, instruction: Instruction): void {
  const { command, decoded } = instruction;
  if (decoded.address === null || isExitByOnes(decoded) || isOutOfRange(model, instruction)) return;
  if (decoded.address % command.alignBytes !== 0) {
    const message = `${named(command)} needs an address that is a multiple of ${command.alignBytes}, and got ${hexAddress(decoded.address)}, so its data is undefined. Align the address, or use EBh.`;
    flag(decoded, 'protocol/misaligned', 'error', message);
    return;
  }
  if (!decoded.range || !isBelievable(model, instruction) || isReadLocked(model, decoded, decoded.range)) return;
  // What may be suspended is half done.
  const paused = model.operations.paused?.range;
  if (paused && overlap(paused, decoded.range)) return;
  const address = fullAddress(model, command, decoded.address);
  const wrap = wrapBytes(model, command);
  const size = model.identity.sizeBytes;
  const window =
    wrap === null ? { start: 0, end: size !== null && address < size ? size : 2 ** 32 } : aligned(address, wrap);
  // With the wrap length unknown, only the bytes before the earliest possible wrap have a known address.
  const data =
    wrap !== null && model.modes.wrapBytes === null ? decoded.data.subarray(0, window.end - address) : decoded.data;
  const conflict = recordRead(model.memory, address, { ...decoded, data }, window);
  if (conflict) reviewLostWrite(model, decoded, conflict);
  flagMismatch(model, instruction, conflict);
}
