import type { Judge } from '../timing/judge.js';
import type { Decoded } from '../transaction.js';
import { formatDuration } from '../units.js';

/** A time that the host must let pass. */
export interface Wait {
  /** The first of these that the chip has is its limit. */
  readonly symbols: readonly string[];
  readonly sinceNs: number;
  /** `the reset at #4`. */
  readonly after: string;
}

export const waitAfter = ({ endNs, name, index }: Decoded, ...symbols: string[]): Wait => ({
  symbols,
  sinceNs: endNs,
  after: `${name} at #${index}`,
});

/** Judges an interval between two edges, and says whether it broke its limit. `what` gets the interval's length. */
export function judgeInterval(
  judge: Judge,
  decoded: Decoded,
  symbols: readonly string[],
  [startNs, endNs]: readonly [number, number],
  what: (length: string) => string,
): boolean {
  const check = judge.check(symbols);
  const measurement = judge.interval(startNs, endNs);
  if (Number.isNaN(measurement.value) || !judge.breaks(check, measurement, decoded.index)) return false;
  const found = judge.finding(check, measurement, what(formatDuration(measurement.value)));
  if (!decoded.findings.some(({ rule }) => rule === found.rule)) decoded.findings.push(found);
  return true;
}

/** Ends a wait with this transaction, and says whether it came too soon. */
export const endWait = (judge: Judge, { symbols, sinceNs, after }: Wait, decoded: Decoded): boolean =>
  judgeInterval(
    judge,
    decoded,
    symbols,
    [sinceNs, decoded.startNs],
    (length) => `${decoded.name} began ${length} after ${after}`,
  );
