import { formatCount, hex, hexAddress, KiB, THREE_BYTE_REACH } from '../../units.js';
import type { Conflict, FlashMemory } from '../memory/flash-memory.js';
import { aligned, type Range } from '../protection.js';
import type { Shadow } from '../shadow.js';
import { flag, named, type Step } from '../step.js';
import { fullAddress, isOutOfRange, pageBytes, USUAL_PAGE_BYTES } from './place.js';
import { history } from './read.js';

const SPANSION = 0x01;
const M25P128 = 0x202018;

/** The chip gathers the bytes in a page buffer, going round at its end, and then programs the buffer. */
export function programPage(memory: FlashMemory, address: number, size: number, step: Step): void {
  const { command, decoded } = step;
  const { data, index } = decoded;
  const page = aligned(address, size);
  const over = address + data.length - page.end;
  if (over <= 0) {
    flagNotErased(step, memory.program(address, data, index));
    return;
  }
  const buffer = new Uint8Array(size).fill(0xff);
  for (const [offset, byte] of data.entries()) buffer[(address + offset) % size] = byte;
  const message = `${named(command)} of ${formatCount(data.length, 'byte')} at ${hexAddress(address)} crosses the end of its page, so the chip went back to ${hexAddress(page.start)} for the last ${over > 1 ? formatCount(over, 'byte') : 'byte'}. Split writes at every ${size}-byte boundary.`;
  flag(decoded, 'protocol/page-wrap', 'warning', message);
  flagNotErased(step, memory.program(page.start, buffer, index));
}

/** File systems such as SPIFFS clear a flag or two this way on purpose, without reading the byte first. */
const clearsFlags = (data: Uint8Array): boolean =>
  data.length === 1 && (data[0] ^ 0xff).toString(2).replaceAll('0', '').length <= 2;

function flagNotErased({ command, decoded }: Step, conflict: Conflict | null): void {
  if (!conflict) return;
  const { address, given, known, count } = conflict;
  const others = count > 1 ? ` In all, ${formatCount(count, 'byte')} did not take their value.` : '';
  const deliberate = clearsFlags(decoded.data);
  const advice = deliberate ? 'That is fine if it only means to clear a flag.' : 'Erase before programming.';
  const message = `${named(command)} wrote ${hex(given)} to ${hexAddress(address)}, but ${history(conflict)} and programming only clears bits, so it now holds ${hex(given & known)}.${others} ${advice}`;
  flag(decoded, 'protocol/not-erased', deliberate ? 'info' : 'warning', message);
}

/** Starts a write, and says whether its place in the array is known. */
function beginWrite(shadow: Shadow, step: Step, range: Range | null): boolean {
  const size = shadow.identity.chip.sizeBytes;
  shadow.begin(step.command, step.decoded, range);
  if (range && size !== null && isOutOfRange(shadow, step)) {
    shadow.memory.forget(range.start % size, (range.start % size) + range.end - range.start);
    return false;
  }
  if (!range) shadow.memory.distrust();
  return range !== null;
}

export function programArray(shadow: Shadow, step: Step): void {
  const { command, decoded } = step;
  if (!beginWrite(shadow, step, decoded.range) || decoded.address === null) return;
  const address = fullAddress(shadow, command, decoded.address);
  const size = pageBytes(shadow);
  const page = aligned(address, size ?? USUAL_PAGE_BYTES);
  if (step.murky) shadow.memory.forget(page.start, page.end);
  else if (size === null && address + decoded.data.length > page.end) {
    // Some of Spansion's parts have larger pages.
    const severity =
      shadow.identity.jedecId === null || shadow.identity.jedecId >> 16 === SPANSION ? 'info' : 'warning';
    const message = `${named(command)} of ${formatCount(decoded.data.length, 'byte')} at ${hexAddress(address)} crosses a 256-byte boundary, where most chips wrap to ${hexAddress(page.start)}. Split writes at every page boundary.`;
    flag(decoded, 'protocol/page-wrap', severity, message);
    shadow.memory.forget(page.start, address + decoded.data.length);
  } else programPage(shadow.memory, address, size ?? USUAL_PAGE_BYTES, step);
}

/** On some parts D8h erases 256 KiB. */
function mayEraseMore({ identity: { chip, sfdp, jedecId } }: Shadow, { command }: Step): boolean {
  if (!chip.generic || command.eraseBytes !== 64 * KiB || sfdp?.erase.length) return false;
  return jedecId === null || jedecId >> 16 === SPANSION || jedecId === M25P128;
}

export function eraseArray(shadow: Shadow, step: Step): void {
  const { memory } = shadow;
  const { command, decoded } = step;
  const unsized = command.addressBytes === 0 && !decoded.range;
  const range = unsized
    ? { start: 0, end: Math.max(THREE_BYTE_REACH, memory.ranges('after').at(-1)?.end ?? 0) }
    : decoded.range;
  if (!beginWrite(shadow, step, range) || !range) return;
  if (mayEraseMore(shadow, step)) memory.distrust();
  memory.erase(range.start, range.end, decoded.index);
}
