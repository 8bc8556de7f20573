import type { Chip } from '../../chip/chip.js';
import { type Field, valueIn } from '../../chip/register.js';
import { overlap, type Range } from '../range.js';
import type { Registers } from '../registers/registers.js';

/** The fields that pick from a chip's protection table. */
export const protectionFields = ({ roles }: Chip): (Field | undefined)[] => [
  roles.blockProtect,
  roles.protectSectors,
  roles.protectBottom,
  roles.protectComplement,
];

/** The values that a field may have, given the bits that are known. A chip that lacks it has 0. */
function possibleValues(field: Field | undefined, registers: Registers): number[] {
  if (!field) return [0];
  const { value, known } = registers.bits(field.register);
  const unknown = field.mask & ~known;
  const values = [valueIn(field, value & ~unknown)];
  // Counts down through every subset of the unknown bits.
  for (let guess = unknown; guess !== 0; guess = (guess - 1) & unknown)
    values.push(valueIn(field, (value & ~unknown) | guess));
  return values;
}

/** Null for a combination that the datasheet doesn't list. */
function rangeFor({ protection, sizeBytes }: Chip, [level, sectors, bottom, complement]: number[]): Range | null {
  const entry = (sectors ? protection?.sectors : protection?.blocks)?.[level] ?? null;
  if (entry === null || sizeBytes === null) return null;
  const bytes = typeof entry === 'number' ? entry : entry.bottom;
  const fromBottom = (typeof entry === 'number') === (bottom === 1);
  if (complement) return fromBottom ? { start: bytes, end: sizeBytes } : { start: 0, end: sizeBytes - bytes };
  return fromBottom ? { start: 0, end: bytes } : { start: sizeBytes - bytes, end: sizeBytes };
}

/** What the table protects, for each value that the unknown bits may have. */
function possibleRanges(chip: Chip, registers: Registers): (Range | null)[] {
  if (!chip.roles.blockProtect) return [null];
  let combinations: number[][] = [[]];
  for (const field of protectionFields(chip)) {
    const values = possibleValues(field, registers);
    combinations = combinations.flatMap((before) => values.map((value) => [...before, value]));
  }
  return combinations.map((values) => rangeFor(chip, values));
}

/** What the table protects; null unless every bit that picks from it is known. */
export function protectedRange(chip: Chip, registers: Registers): Range | null {
  const ranges = possibleRanges(chip, registers);
  return ranges.length === 1 ? ranges[0] : null;
}

/** The table protects part of a range, whatever the unknown bits are. */
export function tableProtects(chip: Chip, registers: Registers, range: Range): boolean {
  const { blockProtect } = chip.roles;
  // Before any status is known, as is usual, there is nothing to work out.
  if (!blockProtect || (registers.bits(blockProtect.register).known & blockProtect.mask) === 0) return false;
  return possibleRanges(chip, registers).every((each) => each && each.start < each.end && overlap(each, range));
}
