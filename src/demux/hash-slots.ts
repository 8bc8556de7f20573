/** A power of two. */
const SLOTS = 8192;
const MOST_PROBES = 4;

/** Keeps items by a hash, in bounded room: where several slots in a row are taken, a new item replaces an old one. */
export class HashSlots<Item extends { readonly hash: number }> {
  /** Empty until the first is kept. */
  items: (Item | undefined)[] = [];

  get(hash: number): Item | undefined {
    const item = this.items.length > 0 ? this.items[this.slotOf(hash)] : undefined;
    return item?.hash === hash ? item : undefined;
  }

  set(item: Item): void {
    if (this.items.length === 0) this.items = new Array(SLOTS);
    this.items[this.slotOf(item.hash)] = item;
  }

  private slotOf(hash: number): number {
    let slot = (Math.imul(hash ^ (hash >>> 16), 0x9e3779b1) >>> 16) & (SLOTS - 1);
    for (let probes = 1; probes < MOST_PROBES && (this.items[slot]?.hash ?? hash) !== hash; probes++)
      slot = (slot + 1) & (SLOTS - 1);
    return slot;
  }
}
