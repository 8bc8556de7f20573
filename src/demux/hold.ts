import { CLK, FLOATING_SHIFT, IO3, type Sampling } from './bus.js';
import type { Format, FormatSource } from './format.js';
import { type FrameEdges, UNTIMED } from './frame-edges.js';
import { hostLag } from './host-bits.js';
import { Interval, type WorstIntervals } from './intervals.js';
import type { Opening } from './opening.js';

const IO1_FLOATING = 2 << FLOATING_SHIFT;

/** A pulse of up to two samples is ground bounce. */
const NOISE_SAMPLES = 2.4;

/** The rows where IO3 fell and where it rose again; `endRow` where a piece of a frame ends first. */
type HoldPulse = readonly [fell: number, rose: number];

/** Takes the clocks during /HOLD out of a single or dual frame. `known` is its format, from the second piece on. */
export function cutOutHolds(
  frame: FrameEdges,
  opening: Opening,
  known: Format | null,
  formats: FormatSource,
  sampling: Sampling,
  intervals: WorstIntervals,
): void {
  if ((frame.moved & IO3) === 0 || frame.cutAtStart || (known && known.form !== 'command')) return;
  const early = known ?? formats.continuedRead();
  const usual = early ?? (frame.clocks > 8 ? formats.lookUp(opening.bits(0, 8, 1) ?? -1) : null);
  if (usual?.layout.dataLanes === 4 && (early !== null || (opening.steadyLanes(8).high & IO3) !== 0)) return;
  const isHold = formats.io3IsHold();
  if (isHold === false) return;
  const pulses = findHolds(frame, sampling);
  if (pulses.length === 0) return;
  const heard = frame.rises.subarray(0, frame.clocks).filter(hearing(pulses));
  const opcode = heard
    .subarray(0, 8)
    .reduce((bits, row) => (bits << 1) | (frame.words[row - hostLag(sampling)] & 1), 0);
  const format = early ?? (heard.length >= 8 ? formats.lookUp(opcode) : null);
  if (!format || format.layout.dataLanes === 4) return;
  // Where QE is unknown, IO3 may be a data line that picks up noise: it counts as /HOLD only if that makes sense.
  const senseless = frame.ended && format.fit(frame.dropped + heard.length) !== 'whole';
  if (isHold === null && (senseless || (heard.length === frame.clocks && !pausesClock(frame, pulses)))) return;
  const { direction, dataStart } = format.layout;
  applyHolds(frame, pulses, direction === 'read' ? dataStart : Number.POSITIVE_INFINITY, intervals);
}

/** Some pulse outlasts two of the frame's first clock periods, so the host stopped the clock for it. */
function pausesClock({ timesNs, rises, clocks }: FrameEdges, pulses: readonly HoldPulse[]): boolean {
  const periodNs = clocks < 2 ? 0 : timesNs[rises[1]] - timesNs[rises[0]];
  return pulses.some(([fell, rose]) => timesNs[rose] - timesNs[fell] > 2 * periodNs);
}

/** The low pulses on IO3, if it starts and ends the frame high as /HOLD does. */
function findHolds({ timesNs, words, endRow, ended }: FrameEdges, { sampleNs }: Sampling): HoldPulse[] {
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
function hearing(pulses: readonly HoldPulse[]): (riseRow: number) => boolean {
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
function applyHolds(
  frame: FrameEdges,
  pulses: readonly HoldPulse[],
  outputClock: number,
  intervals: WorstIntervals,
): void {
  const { words, rises } = frame;
  let clock = 0;
  let held = 0;
  for (const [fell, rose] of pulses) {
    while (clock < frame.clocks && rises[clock] <= fell) clock++;
    measureEdge(frame, fell, clock, Interval.tCHHL, Interval.tHLCH, intervals);
    if (rose === frame.endRow) break;
    for (; clock < frame.clocks && rises[clock] <= rose; clock++) held++;
    measureEdge(frame, rose, clock, Interval.tCHHH, Interval.tHHCH, intervals);
    if (frame.dropped + clock - held < outputClock) continue;
    const resumed = clock < frame.clocks ? frame.falls[clock] : frame.endRow;
    if ((words[fell - 1] & IO1_FLOATING) === 0)
      measureOutput(frame, fell, rose, IO1_FLOATING, Interval.tHLQZ, intervals);
    if (words[rose - 1] & ~words[fell - 1] & IO1_FLOATING)
      measureOutput(frame, rose, resumed, 0, Interval.tHHQX, intervals);
    for (let row = fell; row < resumed; row++) words[row] |= UNTIMED;
  }
  const hears = hearing(pulses);
  frame.filterClocks((each) => hears(rises[each]));
}

function measureEdge(
  frame: FrameEdges,
  row: number,
  next: number,
  before: Interval,
  after: Interval,
  intervals: WorstIntervals,
): void {
  const { timesNs, rises } = frame;
  if (next > 0) intervals.least(before, timesNs[row] - timesNs[rises[next - 1]], timesNs[rises[next - 1]]);
  if (next < frame.clocks) intervals.least(after, timesNs[rises[next]] - timesNs[row], timesNs[row]);
}

/** From a /HOLD edge, or the falling clock edge that it waits for, until IO1 is or isn't at z. */
function measureOutput(
  frame: FrameEdges,
  edge: number,
  to: number,
  want: number,
  interval: Interval,
  intervals: WorstIntervals,
): void {
  const { timesNs, words } = frame;
  let from = edge;
  while (from < to && words[from] & CLK) from++;
  let row = from;
  while (row < to && (words[row] & IO1_FLOATING) !== want) row++;
  if (row < to) intervals.most(interval, timesNs[row] - timesNs[from], timesNs[from]);
}
