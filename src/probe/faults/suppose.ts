import { candidatesOf } from '../candidates.js';
import { weighIntent } from '../host/intent.js';
import { type Lines, listen } from '../host/listen.js';
import type { Framing } from '../host/sent.js';
import { quietLane } from '../quiet-lane.js';
import { chosenTrace, isKnownAs, type Scene } from '../scene.js';
import { inStepWith } from '../spi-bus.js';
import { periodOf, type Trace } from '../traces.js';
import { type Fault, FRAMINGS } from './fault.js';

const TALKERS_TRIED = 4;

/** Those with a count, the highest first. */
export const mostFirst = (traces: readonly Trace[], count: (trace: Trace) => number) =>
  traces
    .map((trace) => [trace, count(trace)] as const)
    .filter(([, edges]) => edges > 0)
    .sort((a, b) => b[1] - a[1])
    .map(([trace]) => trace);

/** Each way to put the likeliest channels on IO0 and IO1. `activity` counts a channel's edges while the host clocks. */
export function linesFor(scene: Scene, cs: Trace, clk: Trace, activity: (trace: Trace) => number): Lines[] {
  const free = candidatesOf(scene).lanes.filter((trace) => trace !== cs && trace !== clk);
  // A square wave that goes on between commands is no lane, however well it happens to fit inside them.
  const runsFree = (trace: Trace) =>
    periodOf(trace, 1) !== null && activity(trace) < 0.9 * Math.min(trace.edgesNs.length, 32);
  const isData = (trace: Trace) =>
    trace.edgesNs.length < clk.edgesNs.length && inStepWith(trace, clk) >= 0.5 && !runsFree(trace);
  const active = mostFirst(free, activity).filter(isData);
  const [given0, given1] = [chosenTrace(scene, 'io0'), chosenTrace(scene, 'io1')];
  const named = (pin: 'io0' | 'io1') => free.filter((trace) => isKnownAs(scene, trace, pin));
  const talkers = given0 === undefined ? [...new Set([...named('io0'), ...active])] : given0 ? [given0] : [];
  return talkers.slice(0, TALKERS_TRIED).map((io0) => {
    const heard = [...named('io1'), ...active, ...named('io0')].find((trace) => trace !== io0);
    return {
      cs,
      clk,
      io0,
      io1: given1 === undefined ? (heard ?? quietLane(scene, [cs, clk], io0, false)) : (given1 ?? undefined),
    };
  });
}

/** Reads the host's side as if it had this fault. */
export function suppose(scene: Scene, rule: Fault['rule'], lines: Lines, framing: Framing = FRAMINGS[rule]): Fault {
  const { identity } = scene.setup;
  const meant = listen(lines, framing, identity);
  return { rule, framing, lines, meant, intent: weighIntent(meant, identity) };
}
