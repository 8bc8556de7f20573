import { hexAddress } from '../units.js';

/** Addresses; `end` is exclusive. */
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

export const hexRange = ({ start, end }: Range): string => `${hexAddress(start)}-${hexAddress(end - 1)}`;
