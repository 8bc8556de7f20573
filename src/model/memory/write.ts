import { type Command, named } from '../../chip/command.js';
import { type Decoded, flag } from '../../transaction.js';
import { formatCount, hex, hexAddress, KiB, THREE_BYTE_REACH } from '../../units.js';
import type { ChipModel } from '../chip-model.js';
import type { Instruction } from '../instruction.js';
import type { Conflict, FlashMemory } from '../memory/flash-memory.js';
import { aligned, type Range } from '../range.js';
import { fullAddress, isOutOfRange, pageBytes, USUAL_PAGE_BYTES } from './addresses.js';
import { countWord, isGuessed } from './auto-increment.js';
import { history } from './read.js';

const SPANSION = 0x01;

/** The chip gathers the bytes in a page buffer, going round at its end, and then programs the buffer. */
export function programPage(memory: FlashMemory, address: number, size: number, instruction: Instruction): void {
  const { command, decoded } = instruction;
  const { data, index } = decoded;
  const page = aligned(address, size);
  const over = address + data.length - page.end;
  if (over <= 0) {
    flagNotErased(instruction, memory.program(address, data, index));
    return;
  }
  const buffer = new Uint8Array(size).fill(0xff);
  for (const [offset, byte] of data.entries()) buffer[(address + offset) % size] = byte;
  const message = `${named(command)} of ${formatCount(data.length, 'byte')} at ${hexAddress(address)} crosses the end of its page, so the chip went back to ${hexAddress(page.start)} for the last ${over > 1 ? formatCount(over, 'byte') : 'byte'}. Split writes at every ${size}-byte boundary.`;
  flag(decoded, 'protocol/page-wrap', 'warning', message);
  flagNotErased(instruction, memory.program(page.start, buffer, index));
}

/** File systems such as SPIFFS clear a flag or two this way on purpose, without reading the byte first. */
const clearsFlags = (data: Uint8Array): boolean =>
  data.length === 1 && (data[0] ^ 0xff).toString(2).replaceAll('0', '').length <= 2;

export function flagNotErased({ command, decoded }: Instruction, conflict: Conflict | null): void {
  if (!conflict) return;
  const { address, given, known, count } = conflict;
  const others = count > 1 ? ` In all, ${formatCount(count, 'byte')} did not take their value.` : '';
  const deliberate = clearsFlags(decoded.data);
  const advice = deliberate ? 'That is fine if it only means to clear a flag.' : 'Erase before programming.';
  const message = `${named(command)} wrote ${hex(given)} to ${hexAddress(address)}, but ${history(conflict)} and programming only clears bits, so it now holds ${hex(given & known)}.${others} ${advice}`;
  flag(decoded, 'protocol/not-erased', deliberate ? 'info' : 'warning', message);
}

/** Starts a write, and says whether its place in the array is known. */
function beginInArray(model: ChipModel, instruction: Instruction, range: Range | null): boolean {
  const size = model.identity.chip.sizeBytes;
  model.beginWrite(instruction.command, instruction.decoded, range);
  if (range && size !== null && isOutOfRange(model, instruction)) {
    model.memory.forget(range.start % size, (range.start % size) + range.end - range.start);
    return false;
  }
  if (!range) model.memory.distrust();
  // It is a command of most parts, but not of this family.
  const mayLackIt = model.identity.command(instruction.command.opcode) === undefined;
  if (range && mayLackIt) model.memory.forget(range.start, range.end);
  return range !== null && !mayLackIt;
}

/** A write that went round its page covers it in part, so nothing of that page can be held against it. */
function eraseFirst(memory: FlashMemory, { start, end }: Range, { data, index }: Decoded): void {
  if (end - start === data.length) memory.erase(start, end, index);
  else memory.forget(start, end);
}

/** A program of one byte or one word. No datasheet says which bytes count in a longer one. */
function programUnit(model: ChipModel, instruction: Instruction): void {
  const { command, decoded, fit, unreadable } = instruction;
  const { range, data, index } = decoded;
  const placed = beginInArray(model, instruction, range);
  if (command.autoIncrement) countWord(model, instruction);
  if (!placed || !range) return;
  const mayLackIt = command.autoIncrement && isGuessed(model) && !model.identity.anonymous;
  if (fit !== 'whole' || unreadable || mayLackIt) model.memory.forget(range.start, range.start + data.length);
  else flagNotErased(instruction, model.memory.program(range.start, data, index));
}

export function programArray(model: ChipModel, instruction: Instruction): void {
  (instruction.command.dataBytes === null ? programInPage : programUnit)(model, instruction);
}

function programInPage(model: ChipModel, instruction: Instruction): void {
  const { command, decoded } = instruction;
  if (!beginInArray(model, instruction, decoded.range) || decoded.address === null) return;
  const address = fullAddress(model, command, decoded.address);
  const size = pageBytes(model);
  const page = aligned(address, size ?? USUAL_PAGE_BYTES);
  if (command.overwrites && decoded.range) eraseFirst(model.memory, decoded.range, decoded);
  if (instruction.unreadable) model.memory.forget(page.start, page.end);
  else if (size === null && address + decoded.data.length > page.end) {
    // Some of Spansion's parts have larger pages.
    const severity = model.identity.jedecId === null || model.identity.jedecId >> 16 === SPANSION ? 'info' : 'warning';
    const message = `${named(command)} of ${formatCount(decoded.data.length, 'byte')} at ${hexAddress(address)} crosses a 256-byte boundary, where most chips wrap to ${hexAddress(page.start)}. Split writes at every page boundary.`;
    flag(decoded, 'protocol/page-wrap', severity, message);
    model.memory.forget(page.start, address + decoded.data.length);
  } else programPage(model.memory, address, size ?? USUAL_PAGE_BYTES, instruction);
}

/** On some parts D8h erases 256 KiB. */
function mayEraseMore({ identity: { chip, sfdp, jedecId } }: ChipModel, { command }: Instruction): boolean {
  if (!chip.generic || command.eraseBytes !== 64 * KiB || sfdp?.erase.length) return false;
  return jedecId === null;
}

/** The most that an erase with an address clears, on any part that the chip may be. */
function mostErased({ identity }: ChipModel, command: Command): number {
  const parts = [...identity.candidates, ...identity.lookalikes.map(({ chip }) => chip)];
  const others = identity.chip.generic ? [] : parts.flatMap(({ commands }) => commands.get(command.opcode) ?? []);
  return Math.max(...[command, ...others].map((each) => each.mayEraseBytes ?? each.eraseBytes ?? 0));
}

export function eraseArray(model: ChipModel, instruction: Instruction): void {
  const { memory } = model;
  const { command, decoded } = instruction;
  const unsized = command.addressBytes === 0 && !decoded.range;
  const range = unsized
    ? { start: 0, end: Math.max(THREE_BYTE_REACH, memory.ranges('after').at(-1)?.end ?? 0) }
    : decoded.range;
  if (!beginInArray(model, instruction, range) || !range) return;
  if (mayEraseMore(model, instruction)) memory.distrust();
  const mostBytes = mostErased(model, command);
  if (mostBytes > (command.eraseBytes ?? 0)) {
    const { start, end } = aligned(range.start, mostBytes);
    memory.forget(start, end);
    if (command.eraseBytes === null) return;
  }
  memory.erase(range.start, range.end, decoded.index);
}
