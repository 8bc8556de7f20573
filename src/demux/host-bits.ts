import { CLK, FLOATING_SHIFT, type Sampling, UNKNOWN_SHIFT } from './bus.js';
import { type FrameEdges, UNTIMED } from './frame-edges.js';
import { Interval, type WorstIntervals } from './intervals.js';

/** The level, z and x bits of these lanes in a bus word. */
export const laneBits = (lanes: number): number => lanes | (lanes << FLOATING_SHIFT) | (lanes << UNKNOWN_SHIFT);

/**
 * How many rows before a clock edge the host's bit is read. In a sampled capture, data that changes in the edge's own
 * sample was as a rule set up for it. In a simulation the edge caused that change, and a flip-flop takes the old value.
 */
export const hostLag = ({ origin }: Sampling): number => (origin === 'simulator' ? 1 : 0);

/**
 * Which side of a rising edge the host's changes are on, where some share its sample. A host that launches on that
 * edge changes IO0 only in it or while the clock is high: 1. Any other does so while the clock is low: 0. `either` is
 * for an opcode that changes only in the edge's sample, and null for one that never does.
 */
export function launchSide(
  { timesNs, words, rises, clocks }: FrameEdges,
  { sampleNs }: Sampling,
): 0 | 1 | 'either' | null {
  if (sampleNs === 0 || clocks < 8 || timesNs[rises[7]] - timesNs[rises[0]] < 7 * 3.5 * sampleNs) return null;
  let side: 1 | 'either' | null = null;
  for (let row = rises[0]; row <= rises[7]; row++) {
    const changed = words[row] ^ words[row - 1];
    if ((changed & 1) === 0) continue;
    if ((words[row] & CLK) === 0) return 0;
    side = changed & CLK ? (side ?? 'either') : 1;
  }
  return side;
}

/** Measures setup and hold of the host's lanes around the clock edges `edges[from]` to `edges[to - 1]`. */
export function timeHostBits(
  frame: FrameEdges,
  edges: Int32Array,
  edgeCount: number,
  from: number,
  to: number,
  lanes: number,
  lag: number,
  intervals: WorstIntervals,
): void {
  const { timesNs, words, laneChanges } = frame;
  const mask = laneBits(lanes);
  if (from >= to) return;
  let setupNs = Number.POSITIVE_INFINITY;
  let holdNs = Number.POSITIVE_INFINITY;
  let setupRow = 0;
  let holdRow = 0;
  // The next edge is `edges[edge]`; a change is set up for that one, and ends the hold of the one before.
  let edge = from;
  const last = Math.min(to < edgeCount ? edges[to] - lag : frame.endRow, frame.endRow - 1);
  for (let at = from > 0 ? frame.changeFrom(edges[from - 1] + 1 - lag) : 0; laneChanges[at] <= last; at++) {
    const row = laneChanges[at];
    const word = words[row];
    if (((word ^ words[row - 1]) & mask) === 0 || word & UNTIMED) continue;
    while (edge < to && row > edges[edge] - lag) edge++;
    if (edge > from && timesNs[row] - timesNs[edges[edge - 1]] < holdNs) {
      holdRow = edges[edge - 1];
      holdNs = timesNs[row] - timesNs[holdRow];
    }
    if (edge < to && timesNs[edges[edge]] - timesNs[row] < setupNs) {
      setupRow = row;
      setupNs = timesNs[edges[edge]] - timesNs[row];
    }
  }
  intervals.least(Interval.tCHDX, holdNs, timesNs[holdRow]);
  intervals.least(Interval.tDVCH, setupNs, timesNs[setupRow]);
}
