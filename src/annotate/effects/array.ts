import type { Command } from '../../chip/command.js';
import type { Decoded } from '../../transaction.js';
import { formatCount, formatSize, hex, hexAddress } from '../../units.js';
import type { Conflict, FlashMemory } from '../memory/flash-memory.js';
import type { Range } from '../protection.js';
import type { Shadow } from '../shadow.js';
import { flag, isBlank, named, type Step } from '../step.js';

const USUAL_PAGE_BYTES = 256;
/** Three address bytes reach this far, which bounds a chip erase of unknown size. */
const USUAL_REACH_BYTES = 2 ** 24;

const aligned = (address: number, size: number): Range => ({
  start: address - (address % size),
  end: address - (address % size) + size,
});
const pageBytes = ({ identity }: Shadow) => identity.chip.pageBytes ?? identity.sfdp?.page_bytes ?? null;

function wrapBytes({ modes }: Shadow, { wrap }: Command): number | null {
  return wrap === 'always' || (wrap === 'burst' && modes.burstWrap && !modes.qpi) ? (modes.wrapBytes ?? 8) : null;
}

function fullAddress({ modes }: Shadow, command: Command, address: number): number {
  return command.addressBytes === 3 && !modes.fourByte ? address + modes.bank * 2 ** 24 : address;
}

/** The bytes of the main array that a command reads, programs or erases. */
export function rangeOf(shadow: Shadow, command: Command, { address, data }: Decoded): Range | null {
  const { effect } = command;
  if (effect === 'erase' && command.addressBytes === 0) {
    const { sizeBytes } = shadow.identity;
    return sizeBytes === null ? null : { start: 0, end: sizeBytes };
  }
  if (address === null || (effect !== 'read' && effect !== 'program' && effect !== 'erase')) return null;
  const start = fullAddress(shadow, command, address);
  if (effect === 'erase') return aligned(start, command.eraseBytes ?? 1);
  if (data.length === 0) return null;
  const size = effect === 'program' ? (pageBytes(shadow) ?? USUAL_PAGE_BYTES) : wrapBytes(shadow, command);
  return size !== null && (start % size) + data.length > size
    ? aligned(start, size)
    : { start, end: start + data.length };
}

function isOutOfRange({ identity }: Shadow, { command, decoded }: Step): boolean {
  const size = identity.chip.sizeBytes;
  if (size === null || decoded.address === null || decoded.address < size) return false;
  const message = `${named(command)} names ${hexAddress(decoded.address)}, past the end of the ${formatSize(size)} ${identity.label}; the chip most likely used ${hexAddress(decoded.address % size)}. Check the flash size that the driver is set up for.`;
  flag(decoded, 'protocol/out-of-range', 'warning', message);
  return true;
}

/** Feeds a read to a memory, where its addresses go round within `window`. */
function recordRead(memory: FlashMemory, address: number, { data, index }: Decoded, window: Range): Conflict | null {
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

const HISTORY = { read: 'read', programmed: 'programmed it to', erased: 'erased it to' };

function flagMismatch({ identity }: Shadow, decoded: Decoded, conflict: Conflict | null): void {
  if (!conflict) return;
  const { address, given, known, count, how, cause } = conflict;
  const others = count > 1 ? ` (${formatCount(count, 'byte')} differ)` : '';
  const advice =
    how === 'read'
      ? 'Check the dummy clocks, the clock rate and the signals.'
      : 'Check write protection, then the dummy clocks and the signals.';
  // Without a datasheet, the size of a page or a block is only the usual one.
  const severity = identity.chip.generic && how !== 'read' ? 'warning' : 'error';
  flag(
    decoded,
    'protocol/read-mismatch',
    severity,
    `${hexAddress(address)} read as ${hex(given)}, but #${cause} ${HISTORY[how]} ${hex(known)}${others}. ${advice}`,
  );
}

/** Ones from a chip that may be busy or waking are just the pull-ups. */
const isBelievable = (shadow: Shadow, { decoded, murky }: Step) => !murky && !(shadow.running && isBlank(decoded.data));

export function readArray(shadow: Shadow, step: Step): void {
  const { command, decoded } = step;
  if (decoded.address === null || isOutOfRange(shadow, step)) return;
  if (decoded.address % command.alignBytes !== 0) {
    const message = `${named(command)} needs an address that is a multiple of ${command.alignBytes}, and got ${hexAddress(decoded.address)}, so its data is undefined. Align the address, or use EBh.`;
    flag(decoded, 'protocol/misaligned', 'error', message);
    return;
  }
  if (!decoded.range || !isBelievable(shadow, step)) return;
  const address = fullAddress(shadow, command, decoded.address);
  const wrap = wrapBytes(shadow, command);
  const size = shadow.identity.sizeBytes;
  const window =
    wrap === null ? { start: 0, end: size !== null && address < size ? size : 2 ** 32 } : aligned(address, wrap);
  // With the wrap length unknown, only the bytes before the earliest possible wrap have a known address.
  const data =
    wrap !== null && shadow.modes.wrapBytes === null ? decoded.data.subarray(0, window.end - address) : decoded.data;
  flagMismatch(shadow, decoded, recordRead(shadow.memory, address, { ...decoded, data }, window));
}

/** The chip gathers the bytes in a page buffer, going round at its end, and then programs the buffer. */
function programPage(memory: FlashMemory, address: number, size: number, { command, decoded }: Step): void {
  const { data, index } = decoded;
  const page = aligned(address, size);
  const over = address + data.length - page.end;
  let conflict: Conflict | null;
  if (over > 0) {
    const buffer = new Uint8Array(size).fill(0xff);
    for (const [offset, byte] of data.entries()) buffer[(address + offset) % size] = byte;
    const message = `${named(command)} of ${formatCount(data.length, 'byte')} at ${hexAddress(address)} crosses the end of its page, so the chip put the last ${formatCount(over)} at ${hexAddress(page.start)}. Split writes at every ${size}-byte boundary.`;
    flag(decoded, 'protocol/page-wrap', 'warning', message);
    conflict = memory.program(page.start, buffer, index);
  } else conflict = memory.program(address, data, index);
  if (!conflict) return;
  const { given, known, count, how, cause } = conflict;
  const others = count > 1 ? ` (${formatCount(count, 'byte')} are like this)` : '';
  const message = `${named(command)} writes ${hex(given)} to ${hexAddress(conflict.address)}, but #${cause} ${HISTORY[how]} ${hex(known)} and programming only clears bits, so it now holds ${hex(given & known)}${others}. Erase the sector first.`;
  flag(decoded, 'protocol/not-erased', 'warning', message);
}

/** Starts a write, and says whether its place in the array is known. */
function beginWrite(shadow: Shadow, step: Step): boolean {
  const { command, decoded } = step;
  const { range } = decoded;
  const size = shadow.identity.chip.sizeBytes;
  shadow.begin(command, decoded, range);
  if (range && size !== null && isOutOfRange(shadow, step)) {
    shadow.memory.forget(range.start % size, (range.start % size) + range.end - range.start);
    return false;
  }
  if (!range && command.addressBytes > 0) shadow.memory.distrust();
  return range !== null;
}

export function programArray(shadow: Shadow, step: Step): void {
  const { command, decoded } = step;
  if (!beginWrite(shadow, step) || decoded.address === null) return;
  const address = fullAddress(shadow, command, decoded.address);
  const size = pageBytes(shadow);
  const page = aligned(address, size ?? USUAL_PAGE_BYTES);
  if (step.murky) shadow.memory.forget(page.start, page.end);
  else if (size === null && address + decoded.data.length > page.end) {
    // Some of Spansion's parts have larger pages.
    const severity = shadow.identity.jedecId === null || shadow.identity.jedecId >> 16 === 0x01 ? 'info' : 'warning';
    const message = `${named(command)} of ${formatCount(decoded.data.length, 'byte')} at ${hexAddress(address)} crosses a 256-byte boundary, where most chips wrap to ${hexAddress(page.start)}. Split writes at every page boundary.`;
    flag(decoded, 'protocol/page-wrap', severity, message);
    shadow.memory.forget(page.start, address + decoded.data.length);
  } else programPage(shadow.memory, address, size ?? USUAL_PAGE_BYTES, step);
}

export function eraseArray(shadow: Shadow, step: Step): void {
  const { range, index } = step.decoded;
  if (beginWrite(shadow, step) && range) shadow.memory.erase(range.start, range.end, index);
  else if (step.command.addressBytes === 0) shadow.memory.erase(0, USUAL_REACH_BYTES, index);
}

/** The security register that an address names: A15-12 count from 1 to 3. Null where the chip has no such layout. */
function securityRegister({ identity }: Shadow, { command, decoded }: Step): Range | null {
  const { address } = decoded;
  if (address === null || identity.chip.generic) return null;
  const start = address & 0x3000;
  const end = start + identity.chip.securityRegisterBytes;
  if (start > 0 && address < end) return { start, end };
  const message = `${named(command)} names ${hexAddress(address)}, which is in no security register. They start at 001000h, 002000h and 003000h.`;
  flag(decoded, 'protocol/out-of-range', 'warning', message);
  return null;
}

export function readSecurity(shadow: Shadow, step: Step): void {
  const { decoded } = step;
  const register = securityRegister(shadow, step);
  if (!register || decoded.address === null || !isBelievable(shadow, step)) return;
  flagMismatch(shadow, decoded, recordRead(shadow.security, decoded.address, decoded, register));
}

export function programSecurity(shadow: Shadow, step: Step): void {
  const { address } = step.decoded;
  shadow.begin(step.command, step.decoded, null);
  if (securityRegister(shadow, step) && address !== null && !step.murky)
    programPage(shadow.security, address, USUAL_PAGE_BYTES, step);
  else shadow.security.distrust();
}

export function eraseSecurity(shadow: Shadow, step: Step): void {
  const register = securityRegister(shadow, step);
  shadow.begin(step.command, step.decoded, null);
  if (register) shadow.security.erase(register.start, register.end, step.decoded.index);
  else shadow.security.distrust();
}
