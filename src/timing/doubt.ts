import type { Parameter } from '../chip/parameters.js';
import type { Sampling } from '../demux/bus.js';

/** One measurement, with the range that its true value lies in. */
export interface Measurement {
  value: number;
  low: number;
  high: number;
  startNs: number;
  endNs: number;
}

export const MET = 0;
export const UNRESOLVED = 1;
export const VIOLATED = 2;
/** Half a picosecond: times are sums of binary fractions, and a value on the limit must stay on it. */
export const NOISE = 5e-4;

/** Violated only if its whole range breaks the loosest limit, and met only if all of it keeps the strictest. */
export function gradeOf(
  { low, high }: Measurement,
  bound: Parameter['bound'],
  loosest: number | null,
  strictest: number | null,
): number {
  if (loosest === null || strictest === null) return MET;
  if (bound === 'max') return low > loosest + NOISE ? VIOLATED : high > strictest + NOISE ? UNRESOLVED : MET;
  return high < loosest - NOISE ? VIOLATED : low < strictest - NOISE ? UNRESOLVED : MET;
}

/** Larger is worse. A rate from a few periods can read far too high, so rates are ranked by what they prove. */
export function rankOf({ value, low }: Measurement, { bound, unit }: Parameter): number {
  return unit === 'MHz' ? low : bound === 'max' ? value : -value;
}

/** Why a row is neither met nor violated, and a sample rate that would settle it. */
export interface Doubt {
  note: string | null;
  rateHz: number | null;
}

export const because = (note: string | null): Doubt => ({ note, rateHz: null });

/** What a row's unresolved measurements have in common. */
export interface Unresolved {
  readonly unit: Parameter['unit'];
  readonly limit: number;
  readonly worst: Measurement;
  /** The widest range among them, in ns; for a rate, of its period. */
  readonly widthNs: number;
}

/** The rate that is named settles every true value at least this far from the limit. */
const SETTLED = { ns: 1, shareOfTime: 0.1, shareOfRate: 0.02 };

/** The next of 1, 2, 5, 10 and so on. */
function roundUp(hertz: number): number {
  const decade = 10 ** Math.floor(Math.log10(hertz));
  return ([1, 2, 5].find((step) => step * decade >= hertz * 0.999) ?? 10) * decade;
}

/** What would settle a row that only the capture's resolution leaves open. */
export function remedy({ unit, limit, worst, widthNs }: Unresolved, sampling: Sampling): Doubt {
  const { origin, doubtNs, sampleNs, edges } = sampling;
  if (origin === 'bytes') return because("a table of bytes doesn't show exactly when /CS moved");
  const limitNs = unit === 'MHz' ? 1e3 / limit : limit;
  const marginNs = Math.abs((unit === 'MHz' ? 1e3 / worst.value : worst.value) - limitNs);
  const usualNs = unit === 'MHz' ? limitNs * SETTLED.shareOfRate : Math.max(limitNs * SETTLED.shareOfTime, SETTLED.ns);
  const fine = widthNs <= usualNs * 1.001;
  if (fine && marginNs < widthNs / 4) return because('it lies on the limit, to within the doubt');
  // With samples on every edge, more of them would change little.
  if (edges && unit === 'ns' && sampleNs < 1.5 * edges.sharpestNs)
    return because("the limit lies within the edges' noise and their slope between the datasheet's reference levels");
  if (origin === 'simulator') return because('it is too near the limit for the timescale; simulate with a finer one');
  const wantedNs = fine ? Math.min(marginNs, widthNs / 2) : usualNs;
  return { note: null, rateHz: roundUp((1e9 / doubtNs) * (widthNs / wantedNs)) };
}
