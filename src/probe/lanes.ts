import type { Identity } from '../model/identity/identity.js';
import { kinship, LANE_PINS } from './labels.js';
import { opcodeMeter } from './opcodes.js';
import { clocksIn, type Pair } from './pairs.js';
import { edgesUntil, isHighAfter, periodOf, type Trace } from './traces.js';

/** A channel that might carry data for a pair. */
export interface Lane {
  readonly trace: Trace;
  /** From 0 to 1: how much it looks like IO0. */
  readonly opcodes: number;
  readonly rank: number;
}

/** Long enough for any chip's output delay. */
const DELAY_NS = 15;
const EDGES_PER_WINDOW = 24;

const STILL = { inStep: 0, insideShare: 0, liveliness: 0 };

/** How a channel's edges lie in a pair's frames, and between them. */
function conduct(trace: Trace, { cs, clk, windows }: Pair, sampleNs: number) {
  let inside = 0;
  let looked = 0;
  let inStep = 0;
  let clocks = 0;
  for (const window of windows) {
    const from = edgesUntil(trace, window.startNs);
    const to = edgesUntil(trace, window.endNs);
    inside += to - from;
    clocks += clocksIn(clk, window);
    for (let edge = from; edge < Math.min(to, from + EDGES_PER_WINDOW); edge++) {
      const timeNs = trace.edgesNs[edge];
      const isLow = (atNs: number) => !isHighAfter(clk, edgesUntil(clk, atNs));
      looked++;
      if (isLow(timeNs) || isLow(timeNs + sampleNs) || isLow(timeNs - DELAY_NS - sampleNs)) inStep++;
    }
  }
  const frames = Math.max(cs.edgesNs.length / 2, windows.length, 1);
  const insideShare = Math.min((inside * frames) / Math.max(windows.length, 1) / Math.max(trace.edgesNs.length, 1), 1);
  // Double rate allows two changes a clock; a channel with more is some faster signal.
  if (inside === 0 || inside > 2 * clocks) return STILL;
  return { inStep: inStep / looked, insideShare, liveliness: Math.min((8 * inside) / clocks, 1) };
}

/** The share of a channel's edges that come while /CS is low. Rare frames can lie between the pair's windows. */
function movesInFrames(trace: Trace, cs: Trace): number {
  const step = Math.ceil(trace.edgesNs.length / 64);
  const edges = trace.edgesNs.filter((_, edge) => edge % step === 0);
  return edges.filter((timeNs) => !isHighAfter(cs, edgesUntil(cs, timeNs))).length / Math.max(edges.length, 1);
}

/** `tb.dq` for `tb.dq[2]`. */
const vectorOf = ({ channel }: Trace) => /^(.*)\[\d+\]$/.exec(channel.name)?.[1];

function asLane(trace: Trace, pair: Pair, opcodes: number, sampleNs: number): Lane[] {
  const { pin, weight, name } = trace.label;
  const named = LANE_PINS.some((lane) => lane === pin) ? weight : 0;
  const related = named > 0 ? kinship(name, pair.cs.label.name) : 0;
  const moves = trace.edgesNs.length > 0;
  const { inStep, insideShare, liveliness } = moves ? conduct(trace, pair, sampleNs) : STILL;
  const share = moves ? Math.max(insideShare, movesInFrames(trace, pair.cs)) : 0;
  // A square wave that runs on between frames is no lane, however well it happens to fit inside them.
  const freeRunning = share < 1 && periodOf(trace, 1) !== null;
  const active = !freeRunning && (inStep >= 0.8 || share >= 0.75);
  if (!active && named < 2 && opcodes < 0.5 && related === 0) return [];
  // In a design, only a pad goes to z.
  const rank = named + related + inStep + share + liveliness + opcodes + (trace.floats ? 2 : 0);
  return [{ trace, opcodes, rank }];
}

/** The channels that could be a pair's data lanes, likeliest first. One that never moves needs a lane's name. */
export function findLanes(pair: Pair, traces: readonly Trace[], identity: Identity, sampleNs: number): Lane[] {
  const meter = opcodeMeter(pair, identity);
  const free = traces.filter((trace) => trace !== pair.cs && trace !== pair.clk);
  const lanes = free.flatMap((trace) => asLane(trace, pair, meter(trace), sampleNs)).sort((a, b) => b.rank - a.rank);
  // The bits of one vector are likely to be lanes together.
  const talker = lanes.find(({ opcodes }) => opcodes >= 0.5);
  const bonus = ({ trace }: Lane) => (talker && vectorOf(trace) && vectorOf(trace) === vectorOf(talker.trace) ? 1 : 0);
  return lanes.sort((a, b) => b.rank + bonus(b) - a.rank - bonus(a));
}
