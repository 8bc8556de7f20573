import { KiB } from '../../units.js';
import { aligned, type Range } from '../range.js';

export const BLOCK_BYTES = 64 * KiB;

/** The smaller blocks at the bottom of the array, and those that mirror them at its top; the outermost first. */
export function endBlockPairs(endBlocks: readonly number[], sizeBytes: number): [bottom: Range, top: Range][] {
  let end = 0;
  return endBlocks.map((bytes) => {
    const start = end;
    end += bytes;
    return [
      { start, end },
      { start: sizeBytes - end, end: sizeBytes - start },
    ];
  });
}

/** What a block erase at this address clears. */
export function blockAt(address: number, endBlocks: readonly number[], sizeBytes: number): Range {
  const small = endBlockPairs(endBlocks, sizeBytes).flat();
  return small.find(({ start, end }) => address >= start && address < end) ?? aligned(address, BLOCK_BYTES);
}
