import { pack, unpack } from '../../store/compression.js';
import { SpillStore, type StoredBytes } from '../../store/spill-store.js';
import type { Decoded } from '../../transaction.js';
import { hex, MiB } from '../../units.js';

const PAGE_NAMES = 4096;

/** Every transaction's opcode and name, since only the end of a capture tells which were the worst. */
export class TransactionNames {
  private readonly spillStore = new SpillStore(MiB);
  private readonly pages: StoredBytes[] = [];
  private open: string[] = [];

  add({ opcode, name }: Decoded): void {
    this.open.push(opcode === null ? name : `${hex(opcode)} ${name}`);
    if (this.open.length < PAGE_NAMES) return;
    this.pages.push(this.spillStore.put(pack(JSON.stringify(this.open))));
    this.open = [];
  }

  get(index: number): string {
    const page = this.pages[Math.floor(index / PAGE_NAMES)];
    const names: string[] = page ? JSON.parse(unpack(this.spillStore.get(page)).toString()) : this.open;
    return names[index % PAGE_NAMES] ?? '';
  }
}
