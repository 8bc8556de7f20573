import type { Decoded } from '../../transaction.js';

export const READ = 1;
export const PROGRAMMED = 2;
export const ERASED = 4;

/** The map's grain, which is a flash page. */
export const GRAIN_BYTES = 256;
const BLOCK_GRAINS = 256;
const BLOCK_BYTES = GRAIN_BYTES * BLOCK_GRAINS;
const USES: Partial<Record<Decoded['kind'], number>> = { read: READ, program: PROGRAMMED, erase: ERASED };

interface Block {
  /** What was done anywhere in it, and what was done to all of it at once. */
  some: number;
  whole: number;
  grains: Uint8Array;
}

/** What was done to each page of the main array. */
export class Usage {
  /** The address after the highest one used. */
  end = 0;
  private readonly blocks = new Map<number, Block>();

  add({ kind, range, ignored }: Decoded): void {
    const use = USES[kind];
    if (!use || !range || ignored || range.end <= range.start) return;
    this.end = Math.max(this.end, range.end);
    for (let at = Math.floor(range.start / BLOCK_BYTES); at * BLOCK_BYTES < range.end; at++) {
      const block = this.blocks.get(at) ?? { some: 0, whole: 0, grains: new Uint8Array(BLOCK_GRAINS) };
      if (block.some === 0) this.blocks.set(at, block);
      block.some |= use;
      const [first, end] = grainsWithin(at, range.start, range.end);
      if (end - first === BLOCK_GRAINS) block.whole |= use;
      else for (let grain = first; grain < end; grain++) block.grains[grain] |= use;
    }
  }

  /** All that was done to any page from `start` up to `end`. */
  within(start: number, end: number): number {
    let uses = 0;
    for (let at = Math.floor(start / BLOCK_BYTES); at * BLOCK_BYTES < Math.min(end, this.end); at++) {
      const block = this.blocks.get(at);
      if (!block) continue;
      const [first, last] = grainsWithin(at, start, end);
      uses |= last - first === BLOCK_GRAINS ? block.some : block.whole;
      if (uses !== block.some) for (let grain = first; grain < last; grain++) uses |= block.grains[grain];
    }
    return uses;
  }
}

function grainsWithin(block: number, start: number, end: number): [first: number, end: number] {
  const base = block * BLOCK_GRAINS;
  return [
    Math.max(0, Math.floor(start / GRAIN_BYTES) - base),
    Math.min(BLOCK_GRAINS, Math.ceil(end / GRAIN_BYTES) - base),
  ];
}
