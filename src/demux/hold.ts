import { CLK, FLOATING_SHIFT, type Sampling } from './bus.js';
import { type Extremes, M } from './extremes.js';
import { type Frame, UNTIMED } from './frame.js';

export const IO3 = 1 << 3;
const IO1_FLOATING = 2 << FLOATING_SHIFT;

/** The rows where IO3 fell and where it rose again. */
export type HoldPulse = readonly [fell: number, rose: number];

/** The low pulses on IO3, if it starts and ends the frame high as /HOLD does. One-sample pulses are noise. */
export function findHolds({ timesNs, words, endRow, ended }: Frame, { sampleNs }: Sampling): HoldPulse[] {
  const pulses: HoldPulse[] = [];
  if ((words[1] & IO3) === 0 || (ended && (words[endRow - 1] & IO3) === 0)) return pulses;
  let fell = 0;
  for (let row = 2; row < endRow; row++) {
    if (((words[row] ^ words[row - 1]) & IO3) === 0) continue;
    if ((words[row] & IO3) === 0) fell = row;
    else if (timesNs[row] - timesNs[fell] > 1.4 * sampleNs) pulses.push([fell, row]);
  }
  return pulses;
}

/** The chip looks at /HOLD while the clock is low, so the level just before a rising edge decides. */
export const isHeld = (pulses: readonly HoldPulse[], riseRow: number): boolean =>
  pulses.some(([fell, rose]) => fell < riseRow && riseRow <= rose);

/** Measures the pulses, removes the clocks that the chip ignored, and takes the lanes' moves out of other limits. */
export function applyHolds(frame: Frame, pulses: readonly HoldPulse[], extremes: Extremes): void {
  const { words, rises } = frame;
  let clock = 0;
  for (const [fell, rose] of pulses) {
    while (clock < frame.clocks && rises[clock] <= fell) clock++;
    measureEdge(frame, fell, clock, M.tCHHL, M.tHLCH, extremes);
    while (clock < frame.clocks && rises[clock] <= rose) clock++;
    measureEdge(frame, rose, clock, M.tCHHH, M.tHHCH, extremes);
    const resumed = clock < frame.clocks ? frame.falls[clock] : frame.endRow;
    if ((words[fell - 1] & IO1_FLOATING) === 0) measureOutput(frame, fell, rose, IO1_FLOATING, M.tHLQZ, extremes);
    if (words[rose - 1] & ~words[fell - 1] & IO1_FLOATING) measureOutput(frame, rose, resumed, 0, M.tHHQX, extremes);
    for (let row = fell; row < resumed; row++) words[row] |= UNTIMED;
  }
  frame.filterClocks((each) => !isHeld(pulses, rises[each]));
}

function measureEdge(frame: Frame, row: number, next: number, before: number, after: number, extremes: Extremes): void {
  const { timesNs, rises } = frame;
  if (next > 0) extremes.least(before, timesNs[row] - timesNs[rises[next - 1]], timesNs[rises[next - 1]]);
  if (next < frame.clocks) extremes.least(after, timesNs[rises[next]] - timesNs[row], timesNs[row]);
}

/** From a /HOLD edge, or the falling clock edge that it waits for, until IO1 is or isn't at z. */
function measureOutput(
  frame: Frame,
  edge: number,
  to: number,
  want: number,
  measure: number,
  extremes: Extremes,
): void {
  const { timesNs, words } = frame;
  let from = edge;
  while (from < to && words[from] & CLK) from++;
  let row = from;
  while (row < to && (words[row] & IO1_FLOATING) !== want) row++;
  if (row < to) extremes.most(measure, timesNs[row] - timesNs[from], timesNs[from]);
}
