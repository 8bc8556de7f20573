import type { Sampling } from '../bus.js';
import type { FrameEdges } from '../frame-edges.js';

/** Lanes change more often than the clock could carry: the clock in the capture is an alias of a faster one. */
export function outrunsClock({ words, rises, clocks }: FrameEdges, lanes: number): boolean {
  let crowded = 0;
  for (let clock = 1; clock < clocks; clock++) {
    let once = 0;
    let twice = 0;
    for (let row = rises[clock - 1] + 1; row <= rises[clock]; row++) {
      const changed = words[row] ^ words[row - 1];
      twice |= once & changed;
      once |= changed;
    }
    if (twice & lanes) crowded++;
  }
  return crowded >= 3 && crowded * 8 >= clocks;
}

/**
 * A pulse narrower than a sample is sometimes missed, which leaves a period of twice the usual length. A host pauses
 * too, but only between bytes, so `anywhere` is for a frame that is broken already.
 */
export function skipsBeat(
  { timesNs, rises, clocks }: FrameEdges,
  shortestNs: number,
  { sampleNs }: Sampling,
  anywhere: boolean,
): boolean {
  for (let clock = 1; clock < clocks; clock += anywhere ? 1 : 2) {
    if (timesNs[rises[clock]] - timesNs[rises[clock - 1]] > 2 * shortestNs - 0.5 * sampleNs) return true;
  }
  return false;
}
