import type { ConditionalLimit } from '../src/chip/definition.js';

export { KiB, MiB } from '../src/units.js';

/** Nanoseconds in each unit of the AC tables. */
export const us = 1e3;
export const ms = 1e6;
export const s = 1e9;

/** One figure below 3.0 V, and another from there on. */
export const bySupply = (
  below: number,
  from3Volts: number,
  conditions?: Omit<ConditionalLimit, 'limit'>,
): ConditionalLimit[] => [
  { limit: below, ...conditions },
  { limit: from3Volts, ...conditions, fromVolts: 3 },
];

/** 45% of the period at this clock rate, rounded down to 10 ps. */
export const pulseNsAt = (megahertz: number): number => Math.floor(45_000 / megahertz) / 100;
