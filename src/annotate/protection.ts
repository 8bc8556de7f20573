import type { Chip } from '../chip/chip.js';
import { KiB } from '../units.js';
import { maskOf, type StatusRegisters } from './status.js';

export interface Range {
  start: number;
  end: number;
}

/** The unit of this size that holds an address. */
export const aligned = (address: number, size: number): Range => ({
  start: address - (address % size),
  end: address - (address % size) + size,
});

export const overlap = (a: Range, b: Range): boolean => a.start < b.end && b.start < a.end;

/** S2-S6: the three BP bits, then top or bottom, then sectors or blocks. */
const TABLE_BITS = 0b111_1100;

export const protectionBits = (chip: Chip): number => TABLE_BITS | maskOf(chip, ['CMP']);

/** What these status bits protect; null for a combination that the datasheet doesn't list. */
export function protectedRange(chip: Chip, status: number): Range | null {
  const { protection, sizeBytes } = chip;
  const bytes = protection?.[status & (1 << 6) ? 'sectors' : 'blocks'][(status >> 2) & 7] ?? null;
  if (bytes === null || sizeBytes === null) return null;
  const bottom = (status & (1 << 5)) !== 0;
  if (status & maskOf(chip, ['CMP']))
    return bottom ? { start: bytes, end: sizeBytes } : { start: 0, end: sizeBytes - bytes };
  return bottom ? { start: 0, end: bytes } : { start: sizeBytes - bytes, end: sizeBytes };
}

/** Whether the table protects part of a range, whatever the unknown bits are; null where they decide. */
export function tableProtects(chip: Chip, { value, known }: StatusRegisters, range: Range): boolean | null {
  const unknown = protectionBits(chip) & ~known;
  const answers = new Set<boolean | null>();
  // Counts down through every subset of the unknown bits.
  for (let guess = unknown; answers.size < 2; guess = (guess - 1) & unknown) {
    const guarded = protectedRange(chip, (value & ~unknown) | guess);
    answers.add(guarded && guarded.start < guarded.end ? overlap(guarded, range) : guarded && false);
    if (guess === 0) break;
  }
  return answers.size === 1 ? [...answers][0] : null;
}

const BLOCK = 64 * KiB;

/** A lock bit covers a 4 KiB sector in the top and bottom blocks, and a 64 KiB block elsewhere. */
export function lockUnit(address: number, sizeBytes: number): Range {
  return aligned(address, address < BLOCK || address >= sizeBytes - BLOCK ? 4 * KiB : BLOCK);
}

interface Lock {
  readonly locked: boolean;
  readonly index: number;
}

/** The individual block locks, which count while WPS is 1. */
export class BlockLocks {
  private rest: Lock | null = null;
  private readonly units = new Map<number, Lock | null>();

  setAll(lock: Lock | null): void {
    this.rest = lock;
    this.units.clear();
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
