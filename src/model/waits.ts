import type { Command } from '../chip/command.js';
import type { Judge } from '../timing/judge.js';
import { ANY_SITUATION } from '../timing/limits.js';
import type { Decoded } from '../transaction.js';
import { formatDuration } from '../units.js';

/** A time that the host must let pass. */
export interface Wait {
  /** The first of these that the chip has is its limit. */
  readonly symbols: readonly string[];
  readonly sinceNs: number;
  /** `the reset at #4`. */
  readonly after: string;
  /** How long a byte of that command took. A table of bytes shows the command's end no finer. */
  readonly byteNs?: number;
  /** The datasheet gives the limit for a like case, not for this one, so breaking it is a warning. */
  readonly implied?: true;
  /** What a reset cut short. Some chips then need longer. */
  readonly interrupted?: Command | null;
  /** The opcode of what was suspended, of a power-down, or of the power-down or suspend that a reset ended. */
  readonly follows?: number;
}

export const waitAfter = ({ startNs, endNs, clocks, name, index }: Decoded, ...symbols: string[]): Wait => ({
  symbols,
  sinceNs: endNs,
  after: `${name} at #${index}`,
  byteNs: ((endNs - startNs) * 8) / Math.max(clocks, 8),
});

/** Judges an interval between two edges, and says whether it broke its limit. `what` gets the interval's length. */
export function judgeInterval(
  judge: Judge,
  decoded: Decoded,
  symbols: readonly string[],
  [startNs, endNs]: readonly [number, number],
  what: (length: string) => string,
  { byteNs = 0, implied }: Pick<Wait, 'byteNs' | 'implied'> = {},
  situation = ANY_SITUATION,
): boolean {
  const value = endNs - startNs;
  if (Number.isNaN(value)) return false;
  const { origin, edges } = judge.sampling;
  // Nearly every wait runs from /CS rising to /CS falling. For any other this is a clock pulse, which is ample.
  const slopeNs = edges ? edges.doubtNs('tSHSL', { startNs, endNs }, decoded, null) : 0;
  const doubtNs = origin === 'bytes' ? byteNs : Math.max(judge.sampling.doubtNs, slopeNs);
  const check = judge.check(symbols, { ...situation, bits: judge.bits.known });
  const measurement = { value, low: value - doubtNs, high: value + doubtNs, startNs, endNs };
  if (!judge.breaks(check, measurement, decoded.index)) return false;
  const found = judge.finding(check, measurement, what(formatDuration(value)));
  if (implied) found.severity = 'warning';
  if (!decoded.findings.some(({ rule }) => rule === found.rule)) decoded.findings.push(found);
  return true;
}

/** Ends a wait with this transaction, and says whether it came too soon. */
export function endWait(judge: Judge, wait: Wait, decoded: Decoded): boolean {
  const { symbols, interrupted } = wait;
  const span = [wait.sinceNs, decoded.startNs] as const;
  const what = (length: string) => `${decoded.name} began ${length} after ${wait.after}`;
  if (judgeInterval(judge, decoded, symbols, span, what, wait, { ...ANY_SITUATION, after: wait.follows })) return true;
  if (!interrupted) return false;
  const situation = { ...ANY_SITUATION, interrupted: interrupted.opcode };
  if (judge.check(symbols, situation).row === judge.check(symbols).row) return false;
  // No poll proves that the operation was still running as the reset came.
  const cutShort = (length: string) => `${what(length)}, which most likely cut ${interrupted.name} short`;
  return judgeInterval(judge, decoded, symbols, span, cutShort, { ...wait, implied: true }, situation);
}
