import type { Decoded } from '../../transaction.js';
import { KiB, THREE_BYTE_REACH } from '../../units.js';
import { aligned, type Range } from '../range.js';
import type { FlashMemory } from './flash-memory.js';

/** The largest page, and the largest usual block. */
const PAGE_BYTES = 512;
const BLOCK_BYTES = 64 * KiB;

/** What a command that isn't understood would have changed, were it a program or an erase. Null is anywhere. */
export function placesOf({ address, data }: Decoded, bank: number, readable: boolean): Range[] | null {
  if (address !== null) return [aligned(address + bank * THREE_BYTE_REACH, data.length > 0 ? PAGE_BYTES : BLOCK_BYTES)];
  // With no bytes it may be a chip erase; sent on more lanes than its opcode, its address can't be read.
  if (data.length === 0 || !readable) return null;
  return [3, 4].flatMap((addressBytes) => {
    if (data.length < addressBytes) return [];
    const start = data.subarray(0, addressBytes).reduce((sum, byte) => sum * 256 + byte, addressBytes === 3 ? bank : 0);
    return [aligned(start, data.length > addressBytes ? PAGE_BYTES : BLOCK_BYTES)];
  });
}

/** A command that may have written the array, kept until the next frame shows whether it did. */
export class PossibleWrite {
  private pending: { places: Range[] | null; likely: boolean } | null = null;

  constructor(private readonly memory: FlashMemory) {}

  /** `likely` says what to believe if nothing shows whether it wrote. */
  hold(places: Range[] | null, likely: boolean | null): void {
    this.settle(null);
    this.pending = { places, likely: likely === true };
  }

  /** `wrote` is null where nothing shows it. */
  settle(wrote: boolean | null): void {
    const { pending, memory } = this;
    if (!pending) return;
    this.pending = null;
    if (!(wrote ?? pending.likely)) return;
    const everything = () => [{ start: 0, end: Math.max(THREE_BYTE_REACH, memory.ranges('after').at(-1)?.end ?? 0) }];
    for (const { start, end } of pending.places ?? everything()) memory.forget(start, end);
  }
}
