import type { Timing } from './timing.js';

/** Hex digits (spaces allowed), one byte, or several. */
export type Bytes = string | number | ArrayLike<number>;
export type Lanes = 1 | 2 | 4;

export interface Phase {
  /** Null where nobody drives, as in dummy clocks. */
  by: 'host' | 'chip' | null;
  lanes: Lanes;
  bytes: Uint8Array;
  /** Fewer clocks than the bytes need cut the phase short; more send zeros. */
  clocks: number;
  doubleRate?: boolean;
  timing?: Partial<Timing>;
}

type PhaseOptions = Partial<Pick<Phase, 'clocks' | 'doubleRate' | 'timing'>>;

export function toBytes(bytes: Bytes): Uint8Array {
  if (typeof bytes === 'number') return Uint8Array.of(bytes);
  if (typeof bytes !== 'string') return Uint8Array.from(bytes);
  const digits = bytes.replaceAll(' ', '');
  if (!/^([0-9a-f]{2})*$/i.test(digits)) throw new Error(`"${bytes}" is not whole bytes in hex`);
  return Uint8Array.from(Buffer.from(digits, 'hex'));
}

export const hex = (bytes: Bytes) => Buffer.from(toBytes(bytes)).toString('hex');
export const ascii = (text: string) => new TextEncoder().encode(text);

function driven(by: Phase['by'], content: Bytes, lanes: Lanes, options: PhaseOptions): Phase {
  const bytes = toBytes(content);
  return { by, lanes, bytes, clocks: (bytes.length * (options.doubleRate ? 4 : 8)) / lanes, ...options };
}

export const host = (bytes: Bytes, lanes: Lanes = 1, options: PhaseOptions = {}) =>
  driven('host', bytes, lanes, options);

export const chip = (bytes: Bytes, lanes: Lanes = 1, options: PhaseOptions = {}) =>
  driven('chip', bytes, lanes, options);

/** Clocks in which nobody drives. */
export const clocks = (count: number) => driven(null, [], 1, { clocks: count });

/** The lanes that a phase drives, least significant first. On one lane the chip answers on IO1. */
export function lanesOf(phase: Phase): number[] {
  if (phase.by === null) return [];
  if (phase.lanes === 1) return [phase.by === 'chip' ? 1 : 0];
  return [0, 1, 2, 3].slice(0, phase.lanes);
}

/** The nth group of bits on the lanes. Bytes go most significant bit first, the highest lane leading (8.1.4). */
export function symbolOf(phase: Phase, n: number): number {
  const bit = n * phase.lanes;
  return ((phase.bytes[bit >> 3] ?? 0) >> (8 - phase.lanes - (bit & 7))) & ((1 << phase.lanes) - 1);
}
