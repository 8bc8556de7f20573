import type { Rule } from '../../findings.js';
import type { Intent } from '../host/intent.js';
import type { Lines } from '../host/listen.js';
import { AS_FLASH, type Framing, type Sent } from '../host/sent.js';

/** The ways in which a host can send flash commands that no flash chip receives. */
export const FRAMINGS = {
  'bus/select-per-byte': { ...AS_FLASH, joinsBytes: true },
  'bus/select-inverted': { ...AS_FLASH, selected: 'high' },
  'bus/select-stuck': { ...AS_FLASH, selected: 'any', joinsBytes: true },
  'bus/bit-order': { ...AS_FLASH, lowBitFirst: true },
  'bus/clock-phase': { ...AS_FLASH, edge: 'falling', takesOldLevel: true },
  'bus/data-swapped': { ...AS_FLASH, lane: 1 },
} as const satisfies Partial<Record<Rule, Framing>>;

/** A fault of the host or its wiring, and the reading that shows it. */
export interface Fault {
  readonly rule: keyof typeof FRAMINGS;
  readonly framing: Framing;
  /** The chip's pins. */
  readonly lines: Lines;
  /** The first commands that the host meant. */
  readonly meant: readonly Sent[];
  readonly intent: Intent;
  /** The bus worked until this time. */
  readonly sinceNs?: number;
}
