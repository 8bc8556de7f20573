import type { Decoded } from '../../transaction.js';

export const READ = 1;
export const PROGRAMMED = 2;
export const ERASED = 4;

/** Use is recorded page by page. */
export const FLASH_PAGE_BYTES = 256;
const BLOCK_PAGES = 256;
const BLOCK_BYTES = FLASH_PAGE_BYTES * BLOCK_PAGES;
const USES: Partial<Record<Decoded['kind'], number>> = { read: READ, program: PROGRAMMED, erase: ERASED };

interface Block {
  /** What was done anywhere in it, and what was done to all of it at once. */
  some: number;
  whole: number;
  pages: Uint8Array;
}

/** What was done to each page of the main array. */
export class ArrayUsage {
  /** The address after the highest one used. */
  end = 0;
  private readonly blocks = new Map<number, Block>();

  add({ kind, range, ignored }: Decoded): void {
    const use = USES[kind];
    if (!use || !range || ignored || range.end <= range.start) return;
    this.end = Math.max(this.end, range.end);
    for (let at = Math.floor(range.start / BLOCK_BYTES); at * BLOCK_BYTES < range.end; at++) {
      const block = this.blocks.get(at) ?? { some: 0, whole: 0, pages: new Uint8Array(BLOCK_PAGES) };
      if (block.some === 0) this.blocks.set(at, block);
      block.some |= use;
      const [first, end] = pagesWithin(at, range.start, range.end);
      if (end - first === BLOCK_PAGES) block.whole |= use;
      else for (let page = first; page < end; page++) block.pages[page] |= use;
    }
  }

  /** All that was done to any page from `start` up to `end`. */
  within(start: number, end: number): number {
    let uses = 0;
    for (let at = Math.floor(start / BLOCK_BYTES); at * BLOCK_BYTES < Math.min(end, this.end); at++) {
      const block = this.blocks.get(at);
      if (!block) continue;
      const [first, last] = pagesWithin(at, start, end);
      uses |= last - first === BLOCK_PAGES ? block.some : block.whole;
      if (uses !== block.some) for (let page = first; page < last; page++) uses |= block.pages[page];
    }
    return uses;
  }
}

function pagesWithin(block: number, start: number, end: number): [first: number, end: number] {
  const base = block * BLOCK_PAGES;
  return [
    Math.max(0, Math.floor(start / FLASH_PAGE_BYTES) - base),
    Math.min(BLOCK_PAGES, Math.ceil(end / FLASH_PAGE_BYTES) - base),
  ];
}
