import { CLK, type Sampling } from './bus.js';
import { type Extremes, M } from './extremes.js';
import type { Frame } from './frame.js';

/** A pulse shorter than this is one sample long, however its times were rounded. */
const GLITCH_SAMPLES = 1.4;

/** Measures the clock's pulses, and its rate over each run of equal periods. */
export function measureClock(frame: Frame, { doubtNs }: Sampling, extremes: Extremes): void {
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
  const spreadNs = doubtNs * 1.1;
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
    // A real clock also jitters by a little of its period.
    if (longest - shortest > spreadNs + shortest * 0.02) {
      noteRun(extremes, runPeriods, runStartNs, riseNs, doubtNs);
      runStartNs = riseNs;
      runPeriods = 0;
      shortest = longest = periodNs;
    }
    runPeriods++;
    riseNs = nextNs;
  }
  noteRun(extremes, runPeriods, runStartNs, riseNs, doubtNs);
  const idlesHigh = (frame.firstWord & frame.words[endRow] & CLK) !== 0;
  extremes.longestPulseNs = Math.max(extremes.longestPulseNs, idlesHigh ? longestLowNs : longestHighNs);
  extremes.shortestPeriodNs = Math.min(extremes.shortestPeriodNs, leastNs);
  extremes.least(M.tCLH, highNs, highAt);
  extremes.least(M.tCLL, lowNs, lowAt);
  if (falls[clocks - 1] !== endRow) extremes.least(M.tCLH, timesNs[falls[clocks - 1]] - riseNs, riseNs);
}

function noteRun(extremes: Extremes, periods: number, startNs: number, endNs: number, doubtNs: number): void {
  const runNs = endNs - startNs;
  extremes.leastPeriodNs = Math.min(extremes.leastPeriodNs, (runNs - doubtNs) / periods);
  // The run that proves the highest rate, doubt allowed for.
  if (extremes.runPeriods > 0 && (runNs + doubtNs) / periods >= (extremes.runNs + doubtNs) / extremes.runPeriods)
    return;
  extremes.runPeriods = periods;
  extremes.runNs = runNs;
  extremes.runStartNs = startNs;
}

/** Measures /CS against the clock, inside the frame and around it. */
export function measureSelect(frame: Frame, extremes: Extremes): void {
  const { startNs, endNs, lead } = frame;
  if (frame.clocks === 0) return;
  if (frame.dropped === 0 && !frame.cutAtStart) {
    extremes.least(M.tSLCH, frame.riseNs(0) - startNs, startNs);
    extremes.least(M.tCHSL, startNs - lead.lastClockNs, lead.lastClockNs);
  }
  if (frame.cutAtEnd || !frame.ended) return;
  const lastRiseNs = frame.riseNs(frame.totalClocks - 1);
  extremes.least(M.tCHSH, endNs - lastRiseNs, lastRiseNs);
  extremes.least(M.tSHCH, frame.nextClockNs - endNs, endNs);
}

/** A quick test for whether `removeClockGlitches` has anything to do. */
export function hasNarrowPulse({ timesNs, rises, falls, clocks }: Frame, { sampleNs }: Sampling): boolean {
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
export function removeClockGlitches(frame: Frame, { sampleNs }: Sampling): number[] {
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

/** The clock kept its beat from one frame into the next, as it does not around a real deselect. */
export function keepsBeat(first: Frame, second: Frame, { sampleNs }: Sampling): boolean {
  const source = first.clocks >= 2 ? first : second;
  if (source.clocks < 2 || first.clocks === 0 || second.clocks === 0) return false;
  const from = source === first ? first.totalClocks - 2 : 0;
  const periodNs = source.riseNs(from + 1) - source.riseNs(from);
  const gapNs = second.riseNs(0) - first.riseNs(first.totalClocks - 1);
  const periods = joinedClocks(first, second) - first.totalClocks - second.clocks + 1;
  return Math.abs(gapNs / Math.max(periods, 1) - periodNs) <= Math.max(1.1 * sampleNs, 0.1 * periodNs);
}

/** How many clocks two frames would have as one, with any that fell in the pulse between them. */
export function joinedClocks(first: Frame, second: Frame): number {
  const risesIn = ({ words }: Frame, from: number, to: number) => {
    let count = 0;
    for (let row = from; row < to; row++) if (words[row] & ~words[row - 1] & CLK) count++;
    return count;
  };
  const afterLast = first.clocks > 0 ? first.rises[first.clocks - 1] + 1 : 1;
  const between = risesIn(first, afterLast, first.rows) + risesIn(second, 1, second.clocks > 0 ? second.rises[0] : 1);
  return first.totalClocks + between + second.clocks;
}
