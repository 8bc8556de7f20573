import { LANES, type Sampling } from '../bus.js';
import type { FrameEdges } from '../frame-edges.js';

/** How many clock periods have one of these lanes change twice. */
export function crowdedPeriods({ words, rises, clocks }: FrameEdges, lanes: number): number {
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
  return crowded;
}

/** A frame whose lanes rest for longer than this many samples, on average, carries no fast traffic. */
const BUSY_SAMPLES = 16;
const changedNs = new Float64Array(4);

/** How many of the lanes' pulses are shorter than this; none in a frame that is mostly at rest, where they are noise. */
export function briefPulses(edges: FrameEdges, belowNs: number, sampleNs: number): number {
  const { timesNs, words, laneChanges, endRow } = edges;
  let changes = 0;
  let brief = 0;
  changedNs.fill(Number.NaN);
  for (; laneChanges[changes] < endRow; changes++) {
    const row = laneChanges[changes];
    for (let rest = (words[row] ^ words[row - 1]) & LANES; rest !== 0; rest &= rest - 1) {
      const lane = 31 - Math.clz32(rest & -rest);
      if (timesNs[row] - changedNs[lane] < belowNs) brief++;
      changedNs[lane] = timesNs[row];
    }
  }
  return edges.endNs - edges.startNs <= BUSY_SAMPLES * sampleNs * changes ? brief : 0;
}

/** How many of the lanes' pulses there are, as `briefPulses` counts them. */
export const allPulses = (edges: FrameEdges, sampleNs: number): number =>
  briefPulses(edges, Number.POSITIVE_INFINITY, sampleNs);

/**
 * A pulse narrower than a sample is sometimes missed, which leaves a period of twice the usual length. A host pauses
 * too, but only between bytes, so `anywhere` is for a frame that is broken already.
 */
export function skipsBeat(
  { timesNs, rises, clocks, dropped }: FrameEdges,
  shortestNs: number,
  { sampleNs }: Sampling,
  anywhere: boolean,
): boolean {
  for (let clock = anywhere ? 1 : 1 + (dropped % 2); clock < clocks; clock += anywhere ? 1 : 2) {
    if (timesNs[rises[clock]] - timesNs[rises[clock - 1]] > 2 * shortestNs - 0.5 * sampleNs) return true;
  }
  return false;
}
