import { candidatesOf } from './candidates.js';
import type { Lines } from './host/listen.js';
import { findLanes } from './lanes.js';
import { otherBus } from './other-buses.js';
import { clocksIn, isGated, rankPairs, windowEdges } from './pairs.js';
import { chosenTrace, isKnownAs, type Scene } from './scene.js';
import { edgesUntil, isHighAfter, type Trace } from './traces.js';

/** An SPI bus, whatever it carries. */
export interface SpiBus {
  readonly lines: Lines;
  readonly frames: number;
}

const PAIRS_TRIED = 8;

/** The share of a channel's edges that are next to a clock edge, and all on the same side of the clock's cycle. */
export function inStepWith(trace: Trace, clk: Trace): number {
  const { edgesNs } = clk;
  const step = Math.ceil(trace.edgesNs.length / 64);
  const looked = trace.edgesNs.filter((_, edge) => edge % step === 0);
  const sides = [0, 0];
  for (const timeNs of looked) {
    const after = edgesUntil(clk, timeNs);
    const spanOf = (edge: number) =>
      (edgesNs[edge + 1] ?? Number.POSITIVE_INFINITY) - (edgesNs[edge] ?? Number.NEGATIVE_INFINITY);
    const halfNs = Math.min(spanOf(after - 2), spanOf(after - 1), spanOf(after));
    const nearestNs = Math.min(
      timeNs - (edgesNs[after - 1] ?? Number.NEGATIVE_INFINITY),
      (edgesNs[after] ?? Number.POSITIVE_INFINITY) - timeNs,
    );
    if (nearestNs <= 3 * halfNs) sides[Number(isHighAfter(clk, after))]++;
  }
  return Math.max(...sides) / Math.max(looked.length, 1);
}

/** A clock in bursts under a chip select, with a data line that changes in step. */
export function findSpiBus(scene: Scene): SpiBus | null {
  const { selects, clocks, lanes } = candidatesOf(scene);
  const { identity, sampling } = scene.setup;
  const other = otherBus(scene.traces);
  for (const pair of rankPairs(selects, clocks).slice(0, PAIRS_TRIED)) {
    const { cs, clk, windows } = pair;
    const isNamed = isKnownAs(scene, cs, 'cs') && isKnownAs(scene, clk, 'clk');
    const hasBytes = windows.filter((window) => clocksIn(clk, window) >= 8).length >= 0.7 * windows.length;
    if (other?.clock === clk || !(isNamed || (isGated(pair) && hasBytes))) continue;
    const moving = findLanes(pair, lanes, identity, sampling.sampleNs)
      .map(({ trace }) => trace)
      .filter((trace) => windowEdges(trace, pair) > 0 && (isNamed || inStepWith(trace, clk) >= 0.6));
    const known = (pin: 'io0' | 'io1') =>
      chosenTrace(scene, pin) ?? lanes.find((trace) => trace !== cs && trace !== clk && isKnownAs(scene, trace, pin));
    // The host speaks first.
    const firstMove = ({ edgesNs }: Trace) => edgesNs[0];
    const io0 =
      known('io0') ??
      moving.filter((trace) => trace !== known('io1')).sort((a, b) => firstMove(a) - firstMove(b))[0] ??
      known('io1');
    if (!io0) continue;
    const io1 = [known('io1'), ...moving].find((trace) => trace && trace !== io0);
    return { lines: { cs, clk, io0, io1 }, frames: Math.ceil((cs.edgesNs.length - (cs.startsHigh ? 0 : 1)) / 2) };
  }
  return null;
}
