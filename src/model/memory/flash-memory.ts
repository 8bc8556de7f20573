import type { KnownRange, MemoryImage, When } from './image.js';
import { type Conflict, PAGE_BYTES, Page, type Tally } from './page.js';

export type { Conflict };

const GROUP_PAGES = 1024;
const NO_ORIGIN = -1;
const UNSEEN = Page.uniform('unseen', NO_ORIGIN, 0);
const FORGOTTEN = Page.uniform('forgotten', NO_ORIGIN, 0);

const pageStart = (address: number): number => address - (address % PAGE_BYTES);
const pageEnd = (address: number): number => pageStart(address) + PAGE_BYTES;

/** What the capture shows of the main array. An `origin` is a transaction's index; `end` is exclusive. */
export class FlashMemory implements MemoryImage {
  /** By address bits 31-22, then 21-12. */
  private readonly groups: (Page[] | undefined)[] = [];
  private readonly tally: Tally = { conflict: null, agreements: 0 };
  private epoch = 0;

  /** How many bytes read, other than FFh and 00h, matched known content. */
  get agreements(): number {
    return this.tally.agreements;
  }

  /** Compares the chip's answer with what is known, then believes it. */
  read(address: number, data: Uint8Array, origin: number): Conflict | null {
    return this.apply('read', address, data, origin);
  }

  /** Clears bits. A conflict is a byte, other than FFh, with a 1 where the flash is known to hold a 0. */
  program(address: number, data: Uint8Array, origin: number): Conflict | null {
    let start = 0;
    let end = data.length;
    while (start < end && data[start] === 0xff) start++;
    while (start < end && data[end - 1] === 0xff) end--;
    return this.apply('program', address + start, data.subarray(start, end), origin);
  }

  erase(start: number, end: number, origin: number): void {
    this.overwrite(start, end, Page.uniform('erased', origin, this.epoch));
  }

  /** These bytes may have changed in an unknown way. */
  forget(start: number, end: number): void {
    this.overwrite(start, end, FORGOTTEN);
  }

  /** The chip turns out to have ignored this transaction, so what it seemed to show of these bytes is unknown. */
  retract(start: number, end: number, origin: number): void {
    for (let at = start; at < end; at = pageEnd(at)) {
      const page = this.pageAt(at);
      if (page.isAllFrom(origin)) this.place(at, FORGOTTEN);
      else if (!page.isUniform) page.retract(at % PAGE_BYTES, Math.min(end - pageStart(at), PAGE_BYTES), origin);
    }
  }

  /** A write may have gone unseen: known bytes stay in the image, but can't conflict until read or erased again. */
  distrust(): void {
    this.epoch++;
  }

  ranges(when: When): KnownRange[] {
    const ranges: KnownRange[] = [];
    this.groups.forEach((pages, group) => {
      pages?.forEach((page, i) => {
        page.addRanges(when, (group * GROUP_PAGES + i) * PAGE_BYTES, ranges);
      });
    });
    return ranges;
  }

  bytes(when: When, start: number, end: number, into?: Uint8Array): Uint8Array {
    const bytes = into?.subarray(0, end - start) ?? new Uint8Array(end - start);
    for (let at = start; at < end; at = pageEnd(at)) {
      const base = pageStart(at);
      bytes.set(this.pageAt(at).bytes(when, at - base, Math.min(end - base, PAGE_BYTES)), at - start);
    }
    return bytes;
  }

  private apply(action: 'read' | 'program', address: number, data: Uint8Array, origin: number): Conflict | null {
    const end = address + data.length;
    this.tally.conflict = null;
    for (let at = address; at < end; at = pageEnd(at)) {
      const piece = at === address && end <= pageEnd(at) ? data : data.subarray(at - address, pageEnd(at) - address);
      this.writablePage(at)[action](at, piece, origin, this.tally);
    }
    return this.tally.conflict;
  }

  private overwrite(start: number, end: number, model: Page): void {
    for (let at = start; at < end; at = pageEnd(at)) {
      const base = pageStart(at);
      const length = Math.min(end, base + PAGE_BYTES) - at;
      if (length === PAGE_BYTES && !this.pageAt(at).hasBefore) this.place(at, model);
      else this.writablePage(at).overwrite(at - base, at - base + length, model);
    }
  }

  private pageAt(address: number): Page {
    return this.groups[address >>> 22]?.[(address >>> 12) % GROUP_PAGES] ?? UNSEEN;
  }

  private place(address: number, page: Page): Page {
    const pages = this.groups[address >>> 22] ?? new Array<Page>(GROUP_PAGES).fill(UNSEEN);
    this.groups[address >>> 22] = pages;
    pages[(address >>> 12) % GROUP_PAGES] = page;
    return page;
  }

  private writablePage(address: number): Page {
    const found = this.pageAt(address);
    const page = found.isUniform ? this.place(address, found.copy()) : found;
    page.enter(this.epoch);
    return page;
  }
}
