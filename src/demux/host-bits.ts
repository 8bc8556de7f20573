import { FLOATING_SHIFT, type Sampling, UNKNOWN_SHIFT } from './bus.js';
import { type Extremes, M } from './extremes.js';
import { type Frame, UNTIMED } from './frame.js';

/** The level, z and x bits of these lanes in a bus word. */
export const laneBits = (lanes: number): number => lanes | (lanes << FLOATING_SHIFT) | (lanes << UNKNOWN_SHIFT);

/**
 * How many rows before a clock edge the host's bit is read. In a sampled capture, data that changes in the edge's own
 * sample was set up for it. In a simulation the edge caused that change, and a flip-flop takes the old value.
 */
export const hostLag = ({ origin }: Sampling): number => (origin === 'simulator' ? 1 : 0);

/** Measures setup and hold of the host's lanes around the clock edges `edges[from]` to `edges[to - 1]`. */
export function timeHostBits(
  frame: Frame,
  edges: Int32Array,
  edgeCount: number,
  from: number,
  to: number,
  lanes: number,
  lag: number,
  extremes: Extremes,
): void {
  const { timesNs, words } = frame;
  const mask = laneBits(lanes);
  if (from >= to) return;
  // Gap n holds the rows after edge n - 1, up to edge n.
  for (let gap = from; gap <= to; gap++) {
    const first = gap > 0 ? edges[gap - 1] + 1 - lag : 1;
    const last = gap < edgeCount ? edges[gap] - lag : frame.endRow - 1;
    for (let row = first; row <= last; row++) {
      const word = words[row];
      if (((word ^ words[row - 1]) & mask) === 0 || word & UNTIMED) continue;
      const timeNs = timesNs[row];
      if (gap > from) extremes.least(M.tCHDX, timeNs - timesNs[edges[gap - 1]], timesNs[edges[gap - 1]]);
      if (gap < to) extremes.least(M.tDVCH, timesNs[edges[gap]] - timeNs, timeNs);
    }
  }
}
