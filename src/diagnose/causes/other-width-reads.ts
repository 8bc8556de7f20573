import { IO1 } from '../../demux/bus.js';
import type { Decoded } from '../../transaction.js';
import { formatCount, hex, hexAddress, THREE_BYTE_REACH } from '../../units.js';
import { allOf, type Sighting } from '../sighting.js';

const ENOUGH_POINTS = 4;

/** Reads that make more sense with the other address width. */
export interface Streak {
  readonly first: Decoded;
  /** The address bytes that the chip takes. */
  readonly width: number;
  /** The bytes of data that pass while one address byte is sent. */
  readonly slip: number;
  last: Decoded;
  count: number;
  points: number;
  /** Something may have made host and chip part: a restart of the one, or a reset of the other. */
  readonly parted: boolean;
  inSequence: boolean;
  gone: number;
}

export const widthOf = ({ layout }: Sighting): number =>
  ((layout.addressEnd - layout.opcodeEnd) * layout.addressLanes * layout.beatsPerClock) / 8;
const isPowerOfTwo = (value: number): boolean => (value & (value - 1)) === 0;
const meantBytes = ({ data }: Decoded, { width, slip }: Pick<Streak, 'width' | 'slip'>): number =>
  data.length + (width === 4 ? slip : -slip);

const viewOf = (read: Sighting) => ({ width: widthOf(read), slip: read.layout.dataLanes / read.layout.addressLanes });

/** Whether the read would have a round length with the other width. `wasWide`: the chip has been in four-byte mode. */
export function fitsOtherWidth(read: Sighting, wasWide: boolean): boolean {
  const { decoded, layout, firstWord } = read;
  const view = viewOf(read);
  const bytes = meantBytes(decoded, view);
  if (bytes < 4 || bytes % 4 !== 0 || (decoded.data.length % 4 === 0 && !isPowerOfTwo(bytes))) return false;
  // A chip that takes three bytes is answering during the host's fourth.
  if (view.width === 3) return wasWide || decoded.data[0] !== (firstWord & IO1 ? 0xff : 0x00);
  // In place of the fourth byte, the chip got whatever the host sends while it listens.
  const filler = (decoded.address ?? 0) & 0xff;
  return filler === 0x00 || filler === 0xff || layout.addressLanes > 1;
}

/** `changed`: the reads before it had lengths that suited the chip. */
export function beginStreak(read: Sighting, parted: boolean, changed: boolean): Streak {
  const { decoded } = read;
  // A boot starts at the first address.
  const points = Number(parted && changed) + Number((decoded.address ?? 0) >>> 8 === 0);
  return { ...viewOf(read), first: decoded, last: decoded, count: 0, points, parted, inSequence: false, gone: 0 };
}

export function extendStreak(streak: Streak, read: Decoded, sizeBytes: number | null): void {
  const { last, width } = streak;
  const address = read.address ?? 0;
  const bytes = meantBytes(read, streak);
  const meantStep = (address - (last.address ?? 0)) * (width === 4 ? 1 / 256 : 256);
  const inSequence = meantStep === meantBytes(last, streak);
  // No host reads stretches that overlap, so these are records of an odd length.
  if (width === 4 && meantStep > 0 && meantStep < meantBytes(last, streak)) streak.points = Number.NEGATIVE_INFINITY;
  const pastEnd = sizeBytes !== null && address >= Math.max(sizeBytes, THREE_BYTE_REACH);
  streak.points +=
    (bytes >= 32 && isPowerOfTwo(bytes) ? 2 : read.data.length % 4 === 0 ? 0 : 0.5) +
    (inSequence ? 2 : 0) +
    (pastEnd ? 2 : 0);
  streak.inSequence ||= inSequence;
  streak.last = read;
  streak.count++;
}

/** Odd lengths alone may be a driver's records. */
export const isTelling = ({ points, parted, inSequence }: Streak): boolean =>
  points >= ENOUGH_POINTS && (parted || inSequence);

export function evidenceOf(streak: Streak): string {
  const { first, last, count, width, inSequence } = streak;
  const address = last.address ?? 0;
  const reads = `${allOf(count, 'read', first, last)} ${count === 1 ? 'fits' : 'fit'} a host that sends ${7 - width}`;
  // A host's fourth byte is clocked as data, so only the first three are known.
  const start = width === 4 ? hexAddress(address >>> 8) : hex(address, 6).replace('h', 'xxh');
  const meant = `${formatCount(meantBytes(last, streak), 'byte')} from ${start}${inSequence ? ', next in sequence,' : ''}`;
  return `${reads}: #${last.index} asks for ${meant} and gets ${last.data.length} from ${hex(address, 2 * width)}`;
}
