import { CLK, type Sampling } from './bus.js';
import type { Format } from './format.js';
import type { FrameEdges } from './frame-edges.js';

/**
 * Whether a /CS pulse of a sample or two, between two frames, is a glitch that splits one. `format` is the first's, and
 * `secondIsCommand` says whether the second makes sense by itself.
 */
export function splitsOneFrame(
  first: FrameEdges,
  format: Format,
  second: FrameEdges,
  sampling: Sampling,
  secondIsCommand: (onBeat: boolean) => boolean,
): boolean {
  if (first.totalClocks === 0 || second.clocks === 0) return true;
  const { form, layout } = format;
  const whole = form === 'cut' || form === 'mode-reset' || format.fit(first.totalClocks) === 'whole';
  if (whole && form === 'command' && layout.direction === 'none') return false;
  const onBeat = keepsBeat(first, second, sampling);
  const fresh = secondIsCommand(onBeat);
  if (whole && fresh) return false;
  return onBeat || (!fresh && (form === 'command' || !whole) && format.fit(joinedClocks(first, second)) === 'whole');
}

/** The clock kept its beat from one frame into the next, as it does not around a real deselect. */
function keepsBeat(first: FrameEdges, second: FrameEdges, { sampleNs }: Sampling): boolean {
  const source = first.clocks >= 2 ? first : second;
  if (source.clocks < 2 || first.clocks === 0 || second.clocks === 0) return false;
  const from = source === first ? first.totalClocks - 2 : 0;
  const periodNs = source.riseNs(from + 1) - source.riseNs(from);
  const gapNs = second.riseNs(0) - first.riseNs(first.totalClocks - 1);
  const periods = joinedClocks(first, second) - first.totalClocks - second.clocks + 1;
  return Math.abs(gapNs / Math.max(periods, 1) - periodNs) <= Math.max(1.1 * sampleNs, 0.1 * periodNs);
}

/** How many clocks two frames would have as one, with any that fell in the pulse between them. */
function joinedClocks(first: FrameEdges, second: FrameEdges): number {
  const risesIn = ({ words }: FrameEdges, from: number, to: number) => {
    let count = 0;
    for (let row = from; row < to; row++) if (words[row] & ~words[row - 1] & CLK) count++;
    return count;
  };
  const afterLast = first.clocks > 0 ? first.rises[first.clocks - 1] + 1 : 1;
  const between = risesIn(first, afterLast, first.rows) + risesIn(second, 1, second.clocks > 0 ? second.rises[0] : 1);
  return first.totalClocks + between + second.clocks;
}
