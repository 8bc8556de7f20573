import { FLOATING_SHIFT } from './bus.js';
import type { FrameEdges } from './frame-edges.js';
import { LONGEST_DELAY_NS } from './launch-ties.js';
import { dataBits, dataLaneMask, type Layout } from './layout.js';

/**
 * The clocks by which a simulated chip leaves z later than the layout has it. 0 if it never does. On a fast bus several
 * edges may have launched its first bit, and one that leaves whole bytes is taken.
 */
export function lateClocks(frame: FrameEdges, layout: Layout): number {
  const { words, timesNs, falls, clocks, endRow } = frame;
  const { dataStart } = layout;
  if (dataStart < 1 || clocks <= dataStart + 1 || frame.dropped > 0) return 0;
  const floating = dataLaneMask(layout) << FLOATING_SHIFT;
  let row = falls[dataStart] - 1;
  if ((words[row] & floating) !== floating) return 0;
  while (row < endRow && (words[row] & floating) === floating) row++;
  if (row === endRow) return 0;
  // At double rate, a first bit after the rising edge still belongs to that clock.
  let latest = 0;
  while (dataStart + latest + 1 < clocks && falls[dataStart + latest] <= row) latest++;
  const isWhole = (late: number) => frame.ended && dataBits(layout, clocks - late) % 8 === 0;
  const mayLaunch = (late: number) => timesNs[row] - timesNs[falls[dataStart + late - 1]] < LONGEST_DELAY_NS;
  if (isWhole(0) && mayLaunch(0)) return 0;
  for (let late = latest; late > 0 && mayLaunch(late); late--) if (isWhole(late)) return late;
  return mayLaunch(0) ? 0 : latest;
}
