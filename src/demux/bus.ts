import { listed } from '../units.js';

import type { EdgeShapes } from './edge-shapes.js';

/** The pins of a flash chip, as `--map` names them. */
export const PINS = ['cs', 'clk', 'io0', 'io1', 'io2', 'io3', 'reset'] as const;
export type Pin = (typeof PINS)[number];

// A bus word is the state of all pins in 16 bits. Bits 0-3 are the levels of IO0-3; a floating lane reads 1.
export const IO0 = 0b0001;
export const IO1 = 0b0010;
export const IO2 = 0b0100;
export const IO3 = 0b1000;
export const IO2_IO3 = 0b1100;
export const LANES = 0b1111;
/** Bits 4-7: the lane is at z. */
export const FLOATING_SHIFT = 4;
/** Bits 8-11: the lane is at x. */
export const UNKNOWN_SHIFT = 8;
export const ALL_LANE_BITS = 0xfff;
export const CS = 1 << 12;
export const CLK_SHIFT = 13;
export const CLK = 1 << 13;
export const RESET = 1 << 14;
/** /CS is at x or z, and reads as high. */
export const CS_UNKNOWN = 1 << 15;

/** Such as `IO1, IO2 and IO3`. */
export const laneNames = (mask: number): string =>
  listed([0, 1, 2, 3].flatMap((lane) => (mask & (1 << lane) ? [`IO${lane}`] : [])));

/** Rows of bus words, at rising times, each unlike the one before. The arrays are reused. */
export interface BusBlock {
  count: number;
  timesNs: Float64Array;
  words: Uint16Array;
}

/** How finely the capture shows the bus. */
export interface Sampling {
  /** `bytes`: the edges were drawn from a table, and their times mean nothing. */
  readonly origin: 'analyzer' | 'simulator' | 'bytes';
  /** How far any interval between two edges may be off. It grows if the file's times get coarser. */
  doubtNs: number;
  /** An analyzer's sample period; 0 for the other origins, which have neither noise nor skew. */
  readonly sampleNs: number;
  /** For a record in volts, once its pins are known. Its intervals each have a doubt of their own. */
  edges?: EdgeShapes;
}
