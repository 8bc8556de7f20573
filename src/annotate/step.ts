import type { Command } from '../chip/command.js';
import type { Frame } from '../demux/frame.js';
import { finding, type Rule, type Severity } from '../findings.js';
import type { Decoded } from '../transaction.js';
import { hex, tidy } from '../units.js';
import type { Fit, Reading } from './reading.js';

/** One command on its way through the shadow chip. */
export interface Step {
  readonly decoded: Decoded;
  readonly command: Command;
  readonly reading: Reading;
  readonly frame: Frame;
  readonly fit: Fit;
  /** The lanes carried data that only a listening chip could have sent. */
  readonly answered: boolean;
  /** The chip's lanes were at z all through the data. */
  readonly floating: boolean;
  /** Some of the payload was at x or z, or wasn't captured, so it says nothing about the chip. */
  readonly murky: boolean;
}

/** Adds a finding, unless the transaction has one for this rule. */
export function flag(decoded: Decoded, rule: Rule, severity: Severity, message: string): void {
  if (decoded.findings.some((each) => each.rule === rule)) return;
  decoded.findings.push(finding(rule, severity, tidy(decoded.startNs), message));
}

/** `Page Program (02h)`, `Block Erase (64KB, D8h)`. */
export const named = ({ name, opcode }: Command): string => `${name} (${hex(opcode)})`.replace(') (', ', ');

/** `QE, CMP and SRP1`. */
export const listed = (items: readonly string[]): string =>
  [items.slice(0, -1).join(', '), items.at(-1)].filter(Boolean).join(' and ');

export function isBlank(data: Uint8Array, byte = 0xff): boolean {
  for (let offset = 0; offset < data.length; offset++) if (data[offset] !== byte) return false;
  return true;
}
