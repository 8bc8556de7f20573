import { PLAIN_START } from '../../model/modes/modes.js';
import type { Found } from '../find-bus.js';
import { scorePair } from '../pairs.js';
import { chosenTrace, type Scene } from '../scene.js';
import { periodOf, type Trace } from '../traces.js';
import { runTrial } from '../trial.js';
import { clockedShare, draftOf, withSelect } from './draft.js';

const LEAST_CHANGES = 4;

/** The clock and the chip's output: as `--map` gives them, or with `--chip`, the only two channels that move. */
function linesOf(scene: Scene, last: boolean): [clk: Trace, io1: Trace] | null {
  const { chosen, setup, traces } = scene;
  const [givenClock, givenOutput] = [chosenTrace(scene, 'clk'), chosenTrace(scene, 'io1')];
  const moving = traces.filter(({ edgesNs }) => edgesNs.length > 0).sort((a, b) => b.edgesNs.length - a.edgesNs.length);
  if (chosen.io0 || givenOutput === null) return null;
  if (givenClock && givenOutput) {
    const isAlone = moving.every((trace) => trace === givenClock || trace === givenOutput);
    return (chosen.io0 === null && chosen.cs === null) || (isAlone && (last || traces.length === 2))
      ? [givenClock, givenOutput]
      : null;
  }
  if (setup.identity.source !== 'option' || moving.length !== 2 || !(last || traces.length === 2)) return null;
  const [clk, io1] = moving;
  const isNamedOtherwise = !givenOutput && io1.label.weight >= 2 && io1.label.pin !== 'io1';
  if ((givenClock ?? clk) !== clk || (givenOutput ?? io1) !== io1 || isNamedOtherwise) return null;
  const isData = io1.edgesNs.length >= LEAST_CHANGES && clockedShare(io1, clk) >= 0.5;
  return isData && periodOf(clk, 0.5) !== null ? [clk, io1] : null;
}

/** A capture of the clock and IO1 alone, as on a two-channel oscilloscope. It has timing, but no commands. */
export function findTwoProbes(scene: Scene, last: boolean): Found | null {
  const lines = linesOf(scene, last);
  if (!lines) return null;
  const [clk, io1] = lines;
  const made = withSelect(scene, draftOf(scene, clk));
  const cs = chosenTrace(made, 'cs');
  return cs ? timingOnly(made, cs, clk, io1) : null;
}

/** The same with a probe on /CS, where `--map` gives all three and no other channel could be IO0. */
export function findThreeProbes(scene: Scene, last: boolean): Found | null {
  const { chosen, traces } = scene;
  const [cs, clk, io1] = (['cs', 'clk', 'io1'] as const).map((pin) => chosenTrace(scene, pin));
  if (!cs || !clk || !io1 || chosen.io0) return null;
  const others = traces.filter(({ channel }) => !Object.values(chosen).includes(channel));
  const isAlone = others.length === 0 || (last && others.every(({ edgesNs }) => edgesNs.length === 0));
  return chosen.io0 === null || isAlone ? timingOnly(scene, cs, clk, io1) : null;
}

function timingOnly({ stretch, setup }: Scene, cs: Trace, clk: Trace, io1: Trace): Found | null {
  const trial = runTrial(stretch, { cs: cs.channel, clk: clk.channel, io1: io1.channel }, PLAIN_START, setup);
  const order = [undefined, io1];
  const best = { pair: scorePair(cs, clk), order, start: PLAIN_START, trial, score: trial.score, sawMostRows: false };
  return trial.frames > 0 ? { best, rival: null, others: [], standing: 'meant', fault: null } : null;
}
