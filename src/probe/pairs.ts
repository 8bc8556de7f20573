import { kinship } from './labels.js';
import { edgesUntil, isHighAfter, type Trace } from './traces.js';

/** A /CS-low period, with the clock's edges inside it: `firstEdge` up to `endEdge`. */
export interface Window {
  readonly startNs: number;
  readonly endNs: number;
  readonly firstEdge: number;
  readonly endEdge: number;
  /** The clock rests from its end until the next frame. */
  readonly gated: boolean;
}

/** Two channels that might be a chip select and its clock. */
export interface Pair {
  readonly cs: Trace;
  readonly clk: Trace;
  /** Some of its frames, spread over the stretch. */
  readonly windows: readonly Window[];
  readonly score: number;
}

const MOST_CANDIDATES = 160;
const WINDOWS = 32;

function windowsOf(cs: Trace, clk: Trace): Window[] {
  const first = cs.startsHigh ? 0 : 1;
  const count = Math.ceil((cs.edgesNs.length - first) / 2);
  const taken = Math.min(count, WINDOWS);
  const windows: Window[] = [];
  for (let each = 0; each < taken; each++) {
    const edge = first + 2 * Math.floor((each * count) / taken);
    const startNs = cs.edgesNs[edge];
    const endNs = cs.edgesNs[edge + 1] ?? Number.POSITIVE_INFINITY;
    const endEdge = edgesUntil(clk, endNs);
    const gated =
      (clk.edgesNs[endEdge + 1] ?? Number.POSITIVE_INFINITY) >= (cs.edgesNs[edge + 2] ?? Number.POSITIVE_INFINITY);
    windows.push({ startNs, endNs, firstEdge: edgesUntil(clk, startNs), endEdge, gated });
  }
  return windows;
}

/** The clock's rising edges in a window are every second one from this. */
export const firstRise = (clk: Trace, { firstEdge }: Window): number =>
  firstEdge + (isHighAfter(clk, firstEdge) ? 1 : 0);
export const clocksIn = (clk: Trace, window: Window): number =>
  Math.max(Math.ceil((window.endEdge - firstRise(clk, window)) / 2), 0);

/** From 0 to 1: how many of the clock's first periods in a frame are about as long as the one before. */
function steadiness({ edgesNs }: Trace, { firstEdge, endEdge }: Window): number {
  const last = Math.min(endEdge, firstEdge + 16);
  let steady = 0;
  for (let edge = firstEdge + 4; edge < last; edge++) {
    const ratio = (edgesNs[edge] - edgesNs[edge - 2]) / (edgesNs[edge - 2] - edgesNs[edge - 4]);
    if (ratio > 0.6 && ratio < 1.6) steady++;
  }
  return last > firstEdge + 4 ? steady / (last - firstEdge - 4) : 0.5;
}

export function scorePair(cs: Trace, clk: Trace): Pair {
  const windows = windowsOf(cs, clk);
  let framing = 0;
  for (const window of windows) {
    const clocks = clocksIn(clk, window);
    const whole = clocks % 2 === 0 || window.endNs === Number.POSITIVE_INFINITY;
    const weight = (clocks >= 8 ? 1 : 0.3) * (whole ? 1 : 0.6) * (window.gated ? 1 : 0.75);
    if (clocks >= 2) framing += weight * steadiness(clk, window);
  }
  const named = (cs.label.pin === 'cs' ? cs.label.weight : 0) + (clk.label.pin === 'clk' ? clk.label.weight : 0);
  // One frame says less than many.
  const score = framing / (windows.length + 0.5) + (named + kinship(cs.label.name, clk.label.name)) / 12;
  return { cs, clk, windows, score: framing > 0 ? score : 0 };
}

/** The clock rests between most frames. */
export const isGated = ({ windows }: Pair): boolean =>
  windows.filter(({ gated }) => gated).length > 0.5 * windows.length;

/** How many of a channel's edges lie among the clocks of a pair's windows. */
export function windowEdges(trace: Trace, { clk, windows }: Pair): number {
  const until = (edge: number) => edgesUntil(trace, clk.edgesNs[edge]);
  const clocked = windows.filter(({ firstEdge, endEdge }) => endEdge > firstEdge);
  return clocked.reduce((sum, { firstEdge, endEdge }) => sum + until(endEdge - 1) - until(firstEdge), 0);
}

/** The pairs whose frames hold a steady clock and an even number of its pulses, best first. */
export function rankPairs(selects: readonly Trace[], clocks: readonly Trace[]): Pair[] {
  const likely = (traces: readonly Trace[], pin: string, leastEdges: number) =>
    traces
      .filter(({ edgesNs }) => edgesNs.length >= leastEdges)
      .sort((a, b) => Number(b.label.pin === pin) - Number(a.label.pin === pin))
      .slice(0, MOST_CANDIDATES);
  const likelyClocks = likely(clocks, 'clk', 4);
  return likely(selects, 'cs', 1)
    .flatMap((select) =>
      likelyClocks
        .filter((clock) => clock !== select && clock.edgesNs.length >= 2 * select.edgesNs.length)
        .map((clock) => scorePair(select, clock)),
    )
    .filter(({ score }) => score > 0)
    .sort((a, b) => b.score - a.score);
}
