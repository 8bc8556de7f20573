import { IO3, RESET, UNKNOWN_SHIFT } from '../demux/bus.js';
import type { Decoded, Kind } from '../transaction.js';
import { allOf, type Board, type Conclusion, has, type Sighting } from './sighting.js';

/** What a host may send that changes whether the chip answers. */
export type Step = 'wake' | 'sleep' | 'reset' | 'ones' | 'qpi' | 'enter-qpi' | 'write' | 'unknown';

export function stepOf({ command, decoded, layout }: Sighting): Step | null {
  // On four lanes an opcode takes two clocks.
  if (decoded.clocks === 2 || (command && layout.opcodeLanes === 4 && command.direction === 'none')) return 'qpi';
  if (!command) return decoded.clocks < 2 ? null : decoded.opcode === 0xff ? 'ones' : 'unknown';
  if (command.effect === 'release-power-down') return 'wake';
  if (command.effect === 'power-down') return 'sleep';
  if (command.effect === 'enter-qpi') return 'enter-qpi';
  if (command.effect === 'reset') return 'reset';
  return command.needsWriteEnable || command.effect === 'resume' ? 'write' : null;
}

/** Of IO3 and /RESET, those that are low from the start of a frame to its end. */
export const lowPinsOf = ({ firstWord, moved }: Sighting): number =>
  ~firstWord & ~moved & ~(firstWord >> UNKNOWN_SHIFT) & (IO3 | RESET);

/** A stretch in which reads got nothing from the chip, summed up. */
export interface Silence {
  readonly first: Decoded;
  last: Decoded;
  count: number;
  /** The byte that the undriven line reads as. */
  level: number;
  /** Some read can't have been data, as an erased array's FFh can. */
  proved: boolean;
  /** What the reads were for. */
  readonly kinds: Set<Kind>;
  /** A poll in it shows that Write Enable had no effect. */
  missedWriteEnable: boolean;
  /** A read in it lacks what had been erased or programmed. */
  missedWrite: boolean;
  /** The pins that were low in every one of the reads. */
  lowPins: number;
  /** The last answer before it, and the one that ended it. */
  readonly before: Sighting | null;
  answer: Sighting | null;
  /** What the host sent between the answer before and the first read. */
  readonly opening: ReadonlyMap<Step, Decoded>;
  /** What it sent in vain, and what it has sent since the last read. */
  readonly tried: Set<Step>;
  readonly since: Map<Step, Decoded>;
}

/** One reason for which a chip may keep silent. Null if the evidence doesn't fit it. */
export type Explanation = (silence: Silence, board: Board, captureEnded: boolean) => Conclusion | null;

export const unanswered = ({ count, first, last }: Silence): string => allOf(count, 'read', first, last);

export function beginSilence(first: Decoded, before: Sighting | null, opening: ReadonlyMap<Step, Decoded>): Silence {
  const level = first.data[first.data.length - 1];
  const nothingYet = {
    count: 0,
    proved: false,
    missedWriteEnable: false,
    missedWrite: false,
    lowPins: -1,
    answer: null,
  };
  return {
    ...nothingYet,
    first,
    last: first,
    level,
    before,
    opening,
    kinds: new Set(),
    tried: new Set(),
    since: new Map(),
  };
}

export function extendSilence(silence: Silence, read: Sighting, proved: boolean): void {
  for (const step of silence.since.keys()) silence.tried.add(step);
  silence.since.clear();
  silence.last = read.decoded;
  silence.count++;
  silence.proved ||= proved;
  silence.kinds.add(read.decoded.kind);
  silence.missedWriteEnable ||= has(read.decoded, 'protocol/status-mismatch');
  silence.missedWrite ||= has(read.decoded, 'protocol/read-mismatch');
  silence.lowPins &= lowPinsOf(read);
}
