import type { Command } from '../chip/command.js';
import type { Layout } from '../demux/layout.js';
import type { Rule } from '../findings.js';
import type { Decoded } from '../transaction.js';
import { formatCount, hex } from '../units.js';

/** A transaction, with the facts about its frame that hindsight needs. */
export interface Sighting {
  readonly decoded: Decoded;
  /** Null unless the frame is a known command, read as the host meant it and not in doubt. */
  readonly command: Command | null;
  readonly layout: Layout;
  /** The bus word as /CS fell, and the bits of it that changed before /CS rose. */
  readonly firstWord: number;
  readonly moved: number;
}

/** What is known of the board and the chip so far. */
export interface Board {
  readonly simulated: boolean;
  /** The captured lanes, as bits of a bus word. */
  lanes(): number;
  /** The chip has a decoder of its own, so the model knows its modes for sure. */
  isKnownPart(): boolean;
  /** Null where that is unknown. */
  sizeBytes(): number | null;
  /** False where the chip is known to lack it. */
  mayHave(feature: 'qpi' | 'continuous read' | 'quad enable'): boolean;
  /** /CS was captured. */
  readonly showsSelect: boolean;
  /** A supply channel was captured, and has rules of its own. */
  showsSupply(): boolean;
  /** A fault in the wiring or the framing has been found, so the chip has reason enough to misbehave. */
  isMiswired(): boolean;
  /** Takes what this transaction read or wrote back out of the image. */
  retract(decoded: Decoded): void;
}

/** A cause that hindsight has reached. */
export interface Conclusion {
  rule: Rule;
  /** The evidence, and then the advice. */
  message: string;
}

export interface Reporter {
  /**
   * Puts a warning on the first of the transactions that it spoiled, or on the newest if they have all left. `gone`
   * counts those that left unexplained.
   */
  blame(conclusion: Conclusion, spoiled: readonly Decoded[], gone?: number): void;
  /** Counts transactions under a rule that has been found already, and takes the advice off its consequences. */
  attribute(rule: Rule, spoiled: readonly Decoded[]): void;
  /** Notes that the chip did not act on these after all. */
  markIgnored(unheard: readonly Decoded[]): void;
  isBlamed(decoded: Decoded): boolean;
}

/** Looks for one kind of fault that only later frames can show. */
export interface Watcher {
  /** The transactions that it may yet add a finding to, oldest first. The pipeline holds them back. */
  readonly held: readonly Decoded[];
  watch(sighting: Sighting): void;
  /** Concludes what it can from the evidence so far, and lets go of what it holds. */
  settle(captureEnded: boolean): void;
}

export const has = ({ findings }: Decoded, rule: Rule): boolean => findings.some((each) => each.rule === rule);

export function withdraw(decoded: Decoded, rules: readonly string[]): void {
  decoded.findings = decoded.findings.filter(({ rule }) => !rules.includes(rule));
}

export const isRead = ({ command, decoded }: Sighting): boolean =>
  command?.direction === 'read' && decoded.data.length > 0;

/** On every 25-series part, BUSY is the lowest bit of the register that 05h reads. */
export const readsBusy = ({ decoded: { opcode, data } }: Sighting): boolean => opcode === 0x05 && (data[0] & 1) !== 0;

/** An array read that the chip is taken to have carried out. */
export const isArrayRead = (sighting: Sighting): boolean =>
  sighting.command?.effect === 'read' && isRead(sighting) && !sighting.decoded.ignored;

/**
 * The byte that a read repeats if no lane moves in it, as when nothing drives them; null if it carries data. A line
 * that was let go may take the first byte to reach its pull resistor's level.
 */
export function restingByte({ decoded: { data }, layout: { dataLanes } }: Sighting): number | null {
  const byte = data[data.length - 1];
  if (((byte << dataLanes) & 0xff) + (byte >> (8 - dataLanes)) !== byte) return null;
  for (let at = data.length > 2 ? 1 : 0; at < data.length; at++) if (data[at] !== byte) return null;
  return byte;
}

/** The earlier read that a finding holds against this transaction, as in `but #4 read it as FFh`. */
export function citedRead({ findings }: Decoded): number | null {
  const cited = findings.find(({ rule }) => rule === 'protocol/read-mismatch')?.message.match(/#(\d+) read/);
  return cited ? Number(cited[1]) : null;
}

/** The written data that this transaction contradicts had been read back before. */
export const hasReadBack = ({ findings }: Decoded): boolean =>
  findings.some(({ rule, message }) => rule === 'protocol/read-mismatch' && message.includes('as it has read since'));

/** `Page Program (02h)`. */
export const titleOf = ({ name, opcode }: Decoded): string => `${name} (${hex(opcode ?? 0)})`.replace(') (', ', ');

/** `the read at #4`, or `all 3 reads from #4 to #9`. */
export function allOf(count: number, noun: string, first: Decoded, last: Decoded): string {
  if (count === 1) return `the ${noun} at #${first.index}`;
  return `${count === 2 ? `both ${noun}s` : `all ${formatCount(count, noun)}`} from #${first.index} to #${last.index}`;
}

export const capitalised = (text: string): string => text[0].toUpperCase() + text.slice(1);
