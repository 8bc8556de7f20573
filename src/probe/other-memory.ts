import type { Decoded } from '../transaction.js';

/** Serial RAMs, FRAMs and EEPROMs write with 02h and read with 03h, as flash does. */
const WRITE = 0x02;
const MOST_WRITES = 16;
const MOST_BYTES = 16;
/** An opcode and three bytes: for flash a whole address, and for a small EEPROM an address and one byte of data. */
const ADDRESS_CLOCKS = 32;

/** Watches a trial for a memory that has flash's commands, and does what flash can't. */
export class OtherMemory {
  /** The latest writes that flash would not have stored as they were sent, by address. */
  private readonly writes = new Map<number, { data: Uint8Array; how: string }>();
  private readonly emptyTransfers = new Set<string>();
  private isEnabled = false;
  private erases = false;
  private stored: string | null = null;

  /** What it does, as a predicate for "it"; null where it may be flash. */
  get behaviour(): string | null {
    if (this.erases) return null;
    return this.stored ?? (this.emptyTransfers.size === 2 ? 'takes two address bytes' : null);
  }

  add({ opcode, kind, address, data, clocks, findings }: Decoded): void {
    this.isEnabled ||= opcode === 0x06;
    this.erases ||= kind === 'erase';
    if (address === null || (kind !== 'read' && opcode !== WRITE)) return;
    if (clocks === ADDRESS_CLOCKS && (opcode === WRITE || opcode === 0x03)) this.emptyTransfers.add(kind);
    if (opcode !== WRITE) {
      this.checkReadBack(address, data);
      return;
    }
    this.writes.delete(address);
    const overwrites = findings.some(({ rule }) => rule === 'protocol/not-erased');
    // The capture may have begun just after Write Enable, but that serves for one write only.
    const isUnarmed = !this.isEnabled && findings.some(({ rule }) => rule === 'protocol/no-write-enable');
    if (this.writes.size >= MOST_WRITES || !(overwrites || isUnarmed)) return;
    const how = isUnarmed ? 'stores writes with no Write Enable' : 'turns zeros into ones with no erase';
    this.writes.set(address, { data: data.slice(0, MOST_BYTES), how });
  }

  private checkReadBack(address: number, data: Uint8Array): void {
    const write = this.writes.get(address);
    const isVaried = write?.data.some((byte) => byte !== 0x00 && byte !== 0xff);
    if (write && isVaried && write.data.every((byte, at) => byte === data[at])) this.stored ??= write.how;
  }
}
