import { candidatesOf } from './candidates.js';
import type { Lines } from './host/listen.js';
import { otherBus } from './other-buses.js';
import { chosenTrace, isKnownAs, type Scene } from './scene.js';
import { edgesUntil, isHighAfter, type Trace } from './traces.js';
import type { Trial } from './trial.js';

const MOST_CHANNELS = 32;
const MOST_EDGES = 4096;
/** Fewer pulses of one sample than this may be noise. */
const LEAST_BRIEF = 6;

const firstEdges = ({ edgesNs }: Trace) => edgesNs.slice(0, MOST_EDGES);

/** How many of a channel's first pulses last one sample. */
const briefCount = (trace: Trace, sampleNs: number) =>
  firstEdges(trace).filter((timeNs, edge) => timeNs - trace.edgesNs[edge - 1] < 1.5 * sampleNs).length;

/** The channel moves several times in each of the select's low periods, and hardly otherwise. */
function movesUnder(cs: Trace, trace: Trace, sampleNs: number): boolean {
  const isSelected = (timeNs: number) => !isHighAfter(cs, edgesUntil(cs, timeNs));
  const edges = firstEdges(trace);
  // A lane goes back to its idle level as /CS rises, and is set up as it falls.
  const inside = edges.filter((timeNs) => [0, -1.5, 1.5].some((samples) => isSelected(timeNs + samples * sampleNs)));
  return edges.length > 0 && inside.length >= 0.9 * edges.length;
}

/** The share of a channel's first cycles that are within a sample of the one before. A clock's alias is steady too. */
function steadiness(trace: Trace, sampleNs: number): number {
  const edges = firstEdges(trace);
  const cycleNs = (edge: number) => edges[edge] - edges[edge - 2];
  const steady = edges.filter((_, edge) => Math.abs(cycleNs(edge) - cycleNs(edge - 2)) < 1.5 * sampleNs);
  return steady.length / (edges.length + 8);
}

/**
 * The lines of an SPI bus that is too fast for the analyzer: a chip select, and under it channels that change from one
 * sample to the next. No command can be read from these, so names and activity alone say which is which.
 */
export function findCoarseLines(scene: Scene): Lines | null {
  const { sampleNs } = scene.setup.sampling;
  if (sampleNs === 0) return null;
  const { selects, clocks, lanes } = candidatesOf(scene);
  const busiest = (traces: readonly Trace[]) =>
    traces.toSorted((a, b) => b.edgesNs.length - a.edgesNs.length).slice(0, MOST_CHANNELS);
  const fast = busiest(scene.traces).filter((trace) => briefCount(trace, sampleNs) >= LEAST_BRIEF);
  const framesIt = (cs: Trace) =>
    fast.some((trace) => trace.edgesNs.length >= 2 * cs.edgesNs.length && movesUnder(cs, trace, sampleNs));
  const framers = busiest(selects).filter((cs) => cs.edgesNs.length >= 2 && !fast.includes(cs) && framesIt(cs));
  const under = (cs: Trace, traces: readonly Trace[]) =>
    busiest(traces).filter((trace) => trace !== cs && movesUnder(cs, trace, sampleNs));
  // A data line that rests low seems to frame the others too, but not all of them.
  const framed = new Map(framers.map((trace) => [trace, under(trace, scene.traces).length + Number(trace.startsHigh)]));
  const cs =
    framers.find((trace) => isKnownAs(scene, trace, 'cs')) ??
    framers.toSorted((a, b) => (framed.get(b) ?? 0) - (framed.get(a) ?? 0))[0];
  if (!cs) return null;

  const clk =
    clocks.find((trace) => isKnownAs(scene, trace, 'clk')) ??
    under(cs, clocks).sort((a, b) => steadiness(b, sampleNs) - steadiness(a, sampleNs))[0];
  if (otherBus(scene.traces)?.clock === clk) return null;
  const known = (pin: 'io0' | 'io1') => chosenTrace(scene, pin) ?? lanes.find((trace) => isKnownAs(scene, trace, pin));
  // The host speaks first.
  const others = under(cs, lanes)
    .filter((trace) => trace !== clk && trace !== known('io0') && trace !== known('io1'))
    .sort((a, b) => a.edgesNs[0] - b.edgesNs[0]);
  const io0 = known('io0') ?? others.shift();
  return clk && io0 ? { cs, clk, io0, io1: known('io1') ?? others[0] } : null;
}

/** Most frames lost clocks, which is reason enough for their making no sense. */
export const isTooCoarse = ({ doubtful, allFrames }: Trial): boolean => 2 * doubtful > allFrames;
