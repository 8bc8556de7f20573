import { wiringOf } from '../explain.js';
import type { Scene } from '../scene.js';
import { edgesUntil, isHighAfter, type Trace } from '../traces.js';
import type { Guess } from '../wiring-search.js';
import type { Fault } from './fault.js';
import { findFault } from './find-fault.js';

function from(trace: Trace, timeNs: number): Trace {
  const edges = edgesUntil(trace, timeNs);
  return { ...trace, startsHigh: isHighAfter(trace, edges), edgesNs: trace.edgesNs.slice(edges) };
}

/** A fault that begins after the chip's last answer, as when an application sets the controller up anew after a boot. */
export function findLaterFault(guess: Guess, scene: Scene): Fault | null {
  const { pair, order, trial } = guess;
  const sinceNs = trial.clues.lastAnswerNs;
  const isWhole = trial.sensible + Number(trial.endsUnfinished) === trial.frames && !trial.clues.endsOverlong;
  if (isWhole || !(pair.clk.edgesNs[pair.clk.edgesNs.length - 1] > sinceNs)) return null;
  if (trial.clues.wideSpans.some(([, endNs]) => endNs > sinceNs)) return null;
  const traces = [pair.cs, pair.clk, ...order.slice(0, 2)].flatMap((trace) => (trace ? [from(trace, sinceNs)] : []));
  const fault = findFault({ ...scene, traces, pinSets: [], chosen: wiringOf(guess, {}) });
  // A /CS that has worked and now stays high leaves the bus to another chip.
  const isDeselected = fault?.rule === 'bus/select-inverted' && fault.framing.selected === 'any';
  return fault && !isDeselected ? { ...fault, sinceNs } : null;
}
