import type { ConditionalLimit } from '../src/chip/definition.js';

export { KiB, MiB } from '../src/units.js';

/** Nanoseconds in each unit of the AC tables. */
export const us = 1e3;
export const ms = 1e6;
export const s = 1e9;

/** One figure below 3.0 V, and another from there on. */
export const bySupply = (below: number, from3Volts: number): ConditionalLimit[] => [
  { limit: below },
  { limit: from3Volts, fromVolts: 3 },
];
