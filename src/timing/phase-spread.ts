/** How far, in samples, a steady clock's edge can be from where it is due: one for sampling, and some jitter. */
export const SLACK_SAMPLES = 1.25;
/** Edges count only if uneven phases can move their mean by no more than this part of a sample. */
export const MOST_BIAS = 0.12;
/** Locks at fractions with a larger denominator leave a bias below its inverse. */
const MOST_ORDER = 100;

/**
 * How far, in samples, the mean over `clocks` clocks can be off, with a period of `low` to `high` samples. Near a
 * fraction p/q the phases form a comb of q teeth, which leaves up to 1/q; each time that the comb slips by a tooth
 * the error cancels, and an unfinished slip leaves at most a quarter of a whole one's.
 */
export function biasBound(low: number, high: number, clocks: number): number {
  let squares = MOST_ORDER ** -2;
  for (let q = 1; q <= MOST_ORDER; q++) {
    const below = Math.floor(q * low);
    const slips = clocks * Math.max(0, Math.min(q * low - below, below + 1 - q * high));
    squares += (Math.min(1, 0.25 / slips) / q) ** 2;
    if (slips <= 0.25) break;
  }
  return Math.sqrt(squares);
}
