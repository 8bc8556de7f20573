import { CLK, type Sampling } from './bus.js';
import type { FrameEdges } from './frame-edges.js';
import { Interval, type WorstIntervals } from './intervals.js';

/** A pulse shorter than this is one sample long, however its times were rounded. */
const GLITCH_SAMPLES = 1.4;

/** How far the periods of one run may differ. A real clock also jitters by a little of its period. */
export const spreadOf = (periodNs: number, doubtNs: number): number => doubtNs * 1.1 + periodNs * 0.02;

/** Measures the clock's pulses, and its rate over each run of equal periods. */
export function measureClock(frame: FrameEdges, { doubtNs }: Sampling, intervals: WorstIntervals): void {
  const { timesNs, rises, falls, clocks, endRow } = frame;
  if (clocks < 2) return;
  let highNs = Number.POSITIVE_INFINITY;
  let lowNs = Number.POSITIVE_INFINITY;
  let longestHighNs = 0;
  let longestLowNs = 0;
  let leastNs = Number.POSITIVE_INFINITY;
  let highAt = 0;
  let lowAt = 0;
  let riseNs = timesNs[rises[0]];
  let runStartNs = riseNs;
  let runPeriods = 0;
  let shortest = Number.POSITIVE_INFINITY;
  let longest = 0;
  for (let clock = 1; clock < clocks; clock++) {
    const fallNs = timesNs[falls[clock - 1]];
    const nextNs = timesNs[rises[clock]];
    if (fallNs - riseNs < highNs) {
      highNs = fallNs - riseNs;
      highAt = riseNs;
    }
    if (nextNs - fallNs < lowNs) {
      lowNs = nextNs - fallNs;
      lowAt = fallNs;
    }
    if (fallNs - riseNs > longestHighNs) longestHighNs = fallNs - riseNs;
    if (nextNs - fallNs > longestLowNs) longestLowNs = nextNs - fallNs;
    const periodNs = nextNs - riseNs;
    if (periodNs < leastNs) leastNs = periodNs;
    if (periodNs < shortest) shortest = periodNs;
    if (periodNs > longest) longest = periodNs;
    if (longest - shortest > spreadOf(shortest, doubtNs)) {
      noteRun(intervals, runPeriods, runStartNs, riseNs, doubtNs);
      runStartNs = riseNs;
      runPeriods = 0;
      shortest = longest = periodNs;
    }
    runPeriods++;
    riseNs = nextNs;
  }
  noteRun(intervals, runPeriods, runStartNs, riseNs, doubtNs);
  const idlesHigh = (frame.firstWord & frame.words[endRow] & CLK) !== 0;
  intervals.longestPulseNs = Math.max(intervals.longestPulseNs, idlesHigh ? longestLowNs : longestHighNs);
  intervals.shortestPeriodNs = Math.min(intervals.shortestPeriodNs, leastNs);
  intervals.least(Interval.tCLH, highNs, highAt);
  intervals.least(Interval.tCLL, lowNs, lowAt);
  if (falls[clocks - 1] !== endRow) intervals.least(Interval.tCLH, timesNs[falls[clocks - 1]] - riseNs, riseNs);
}

export function noteRun(
  intervals: WorstIntervals,
  periods: number,
  startNs: number,
  endNs: number,
  doubtNs: number,
): void {
  const runNs = endNs - startNs;
  intervals.leastPeriodNs = Math.min(intervals.leastPeriodNs, (runNs - doubtNs) / periods);
  // The run that proves the highest rate, doubt allowed for.
  if (intervals.runPeriods > 0 && (runNs + doubtNs) / periods >= (intervals.runNs + doubtNs) / intervals.runPeriods)
    return;
  intervals.runPeriods = periods;
  intervals.runNs = runNs;
  intervals.runStartNs = startNs;
}

/** Measures /CS against the clock, inside the frame and around it. */
export function measureSelect(frame: FrameEdges, intervals: WorstIntervals): void {
  const { startNs, endNs, idleBefore } = frame;
  if (frame.clocks === 0) return;
  if (frame.dropped === 0 && !frame.cutAtStart) {
    intervals.least(Interval.tSLCH, frame.riseNs(0) - startNs, startNs);
    intervals.least(Interval.tCHSL, startNs - idleBefore.lastClockNs, idleBefore.lastClockNs);
  }
  if (frame.cutAtEnd || !frame.ended) return;
  const lastRiseNs = frame.riseNs(frame.totalClocks - 1);
  intervals.least(Interval.tCHSH, endNs - lastRiseNs, lastRiseNs);
  intervals.least(Interval.tSHCH, frame.nextClockNs - endNs, endNs);
}

/** A quick test for whether `removeClockGlitches` has anything to do. */
export function hasNarrowPulse({ timesNs, rises, falls, clocks }: FrameEdges, { sampleNs }: Sampling): boolean {
  // A glitch is told only from pulses several samples long.
  if (sampleNs === 0 || clocks < 4 || timesNs[rises[clocks - 1]] - timesNs[rises[0]] < 4 * sampleNs * (clocks - 1))
    return false;
  const glitchNs = GLITCH_SAMPLES * sampleNs;
  for (let clock = 1; clock < clocks; clock++) {
    const fallNs = timesNs[falls[clock - 1]];
    if (fallNs - timesNs[rises[clock - 1]] < glitchNs || timesNs[rises[clock]] - fallNs < glitchNs) return true;
  }
  return timesNs[falls[clocks - 1]] - timesNs[rises[clocks - 1]] < glitchNs;
}

const median = (values: number[]): number => values.sort((a, b) => a - b)[values.length >> 1];

/** Removes one-sample pulses from a clock whose pulses are several samples long; gives their times. */
export function removeClockGlitches(frame: FrameEdges, { sampleNs }: Sampling): number[] {
  const { timesNs, rises, falls, clocks, endRow } = frame;
  const glitchNs = GLITCH_SAMPLES * sampleNs;
  const highNs = (clock: number) => timesNs[falls[clock]] - timesNs[rises[clock]];
  const lowNs = (clock: number) => timesNs[rises[clock + 1]] - timesNs[falls[clock]];
  const sample = Array.from({ length: Math.min(clocks - 1, 63) }, (_, clock) => clock);
  const found: number[] = [];
  if (sample.length < 3 || Math.min(median(sample.map(highNs)), median(sample.map(lowNs))) < 2.5 * sampleNs)
    return found;
  let carriedRise = -1;
  frame.filterClocks((clock) => {
    if (carriedRise >= 0) rises[clock] = carriedRise;
    carriedRise = -1;
    const spike = falls[clock] !== endRow && highNs(clock) < glitchNs;
    const dip = !spike && clock + 1 < clocks && lowNs(clock) < glitchNs && highNs(clock + 1) >= glitchNs;
    if (spike || dip) found.push(timesNs[spike ? rises[clock] : falls[clock]]);
    if (dip) carriedRise = rises[clock];
    return !spike && !dip;
  });
  return found;
}
