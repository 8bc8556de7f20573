import type { LocksDefinition } from '../../chip/definition.js';
import { KiB } from '../../units.js';
import { aligned, type Range } from '../range.js';

const BLOCK = 64 * KiB;

/** A lock bit covers a 4 KiB sector in the top and bottom blocks, and a 64 KiB block elsewhere. */
export function lockUnit(address: number, sizeBytes: number): Range {
  return aligned(address, address < BLOCK || address >= sizeBytes - BLOCK ? 4 * KiB : BLOCK);
}

export interface Lock {
  readonly locked: boolean;
  /** It can't be changed until a reset. */
  readonly frozen?: boolean;
  readonly index: number;
}

/** The individual block locks, which count while the `blockLocks` role holds. */
export class BlockLocks {
  /** The one sector that the block protect bits don't guard. */
  exempt: Range | null = null;
  /** The blocks that read as zeros. */
  readLocked: readonly Range[] = [];
  private rest: Lock | null = null;
  private readonly units = new Map<number, Lock | null>();

  setAll(lock: Lock | null): void {
    this.rest = lock;
    this.units.clear();
  }

  reset({ afterReset = 'locked' }: LocksDefinition, index: number): void {
    if (afterReset !== 'kept')
      this.setAll(afterReset === 'unknown' ? null : { locked: afterReset === 'locked', index });
  }

  /** Sets every lock of the block that holds an address. */
  setBlock(address: number, sizeBytes: number, lock: Lock | null): void {
    const { start, end } = aligned(address, BLOCK);
    for (let at = start; at < end; at = lockUnit(at, sizeBytes).end) this.set(at, sizeBytes, lock);
  }

  set(address: number, sizeBytes: number, lock: Lock | null): void {
    this.units.set(lockUnit(address, sizeBytes).start, lock);
  }

  get(address: number, sizeBytes: number): Lock | null {
    const own = this.units.get(lockUnit(address, sizeBytes).start);
    return own === undefined ? this.rest : own;
  }

  /** The first unit in a range that is known to be locked, and since when. */
  firstLocked({ start, end }: Range, sizeBytes: number): (Range & Lock) | null {
    for (let address = start; address < end; address = lockUnit(address, sizeBytes).end) {
      const lock = this.get(address, sizeBytes);
      if (lock?.locked) return { ...lockUnit(address, sizeBytes), ...lock };
    }
    return null;
  }
}
