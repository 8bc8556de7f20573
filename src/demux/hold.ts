import { CLK, FLOATING_SHIFT, IO3, type Sampling } from './bus.js';
import { type Extremes, M } from './extremes.js';
import { type Frame, UNTIMED } from './frame.js';

const IO1_FLOATING = 2 << FLOATING_SHIFT;

/** A pulse of up to two samples is ground bounce. */
const NOISE_SAMPLES = 2.4;

/** The rows where IO3 fell and where it rose again; `endRow` where a piece of a frame ends first. */
export type HoldPulse = readonly [fell: number, rose: number];

/** The low pulses on IO3, if it starts and ends the frame high as /HOLD does. */
export function findHolds({ timesNs, words, endRow, ended }: Frame, { sampleNs }: Sampling): HoldPulse[] {
  const pulses: HoldPulse[] = [];
  const endsLow = (words[endRow - 1] & IO3) === 0;
  if ((words[1] & IO3) === 0 || (ended && endsLow)) return pulses;
  let fell = 0;
  for (let row = 2; row < endRow; row++) {
    if (((words[row] ^ words[row - 1]) & IO3) === 0) continue;
    if ((words[row] & IO3) === 0) fell = row;
    else if (timesNs[row] - timesNs[fell] > NOISE_SAMPLES * sampleNs) pulses.push([fell, row]);
  }
  if (endsLow) pulses.push([fell, endRow]);
  return pulses;
}

/**
 * Tells, for rising clock edges taken in order, whether the chip heard each. It looks at /HOLD while the clock is low,
 * so the level just before the edge decides.
 */
export function hearing(pulses: readonly HoldPulse[]): (riseRow: number) => boolean {
  let next = 0;
  return (riseRow) => {
    while (next < pulses.length && pulses[next][1] < riseRow) next++;
    return next === pulses.length || riseRow <= pulses[next][0];
  };
}

/**
 * Measures the pulses, and removes the clocks that the chip ignored. From clock `outputClock` of the whole frame on the
 * chip drives, and its output's moves around a hold are taken out of other limits.
 */
export function applyHolds(frame: Frame, pulses: readonly HoldPulse[], outputClock: number, extremes: Extremes): void {
  const { words, rises } = frame;
  let clock = 0;
  let held = 0;
  for (const [fell, rose] of pulses) {
    while (clock < frame.clocks && rises[clock] <= fell) clock++;
    measureEdge(frame, fell, clock, M.tCHHL, M.tHLCH, extremes);
    if (rose === frame.endRow) break;
    for (; clock < frame.clocks && rises[clock] <= rose; clock++) held++;
    measureEdge(frame, rose, clock, M.tCHHH, M.tHHCH, extremes);
    if (frame.dropped + clock - held < outputClock) continue;
    const resumed = clock < frame.clocks ? frame.falls[clock] : frame.endRow;
    if ((words[fell - 1] & IO1_FLOATING) === 0) measureOutput(frame, fell, rose, IO1_FLOATING, M.tHLQZ, extremes);
    if (words[rose - 1] & ~words[fell - 1] & IO1_FLOATING) measureOutput(frame, rose, resumed, 0, M.tHHQX, extremes);
    for (let row = fell; row < resumed; row++) words[row] |= UNTIMED;
  }
  const hears = hearing(pulses);
  frame.filterClocks((each) => hears(rises[each]));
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
