import { candidatesOf } from './candidates.js';
import type { Fault } from './faults/fault.js';
import { LANE_PINS } from './labels.js';
import { findLanes } from './lanes.js';
import { opcodeMeter } from './opcodes.js';
import { Orders } from './orders.js';
import { type Pair, rankPairs, scorePair } from './pairs.js';
import { namesPair } from './pin-sets.js';
import { chosenTrace, type Scene } from './scene.js';
import { isForFlash, type Standing, standingOf } from './standing.js';
import { edgesUntil, isHighAfter, type Trace } from './traces.js';
import { type Guess, WiringSearch } from './wiring-search.js';

export interface Found {
  readonly best: Guess;
  /** A guess that reads the traffic differently, and fits it about as well. */
  readonly rival: Guess | null;
  /** Other chip selects with flash traffic. */
  readonly others: readonly Guess[];
  readonly standing: Standing;
  /** Why the chip doesn't receive what the host means; `best` is then what it does receive. */
  readonly fault: Fault | null;
  /** In a design, other sets of named pins that the user may have meant. */
  readonly otherPins?: readonly Guess[];
  /** A design's names or `--map` have settled the lanes, so no more are looked for. */
  readonly isClosed?: boolean;
}

const PAIRS_LOOKED_AT = 256;
const TALKERS_LOOKED_AT = 256;
const PAIRS_TRIED = 6;
const RIVAL_MARGIN = 1.1;

const isNamed = ({ cs, clk }: Pair) =>
  cs.label.pin === 'cs' && clk.label.pin === 'clk' && cs.label.weight + clk.label.weight >= 3;

/** The score for each frame, by which pairs with different frames can be compared. A whole command scores 2. */
const merit = ({ score, trial }: Guess) => score / (trial.frames + 1);

/** No other pair is going to explain these wires better. */
const isConvincing = (guess: Guess, scene: Scene) =>
  guess.trial.answers > 0 && (merit(guess) >= 2 || isNamed(guess.pair)) && standingOf(guess, scene) !== 'none';

/** With the same /CS and a busier clock, every frame is a whole command. The other pair's clock is then a lane. */
const hasBetterClock = ({ pair, trial }: Guess, other: Pair) =>
  pair.cs === other.cs &&
  pair.clk.edgesNs.length > other.clk.edgesNs.length &&
  trial.sensible > 0 &&
  trial.nonsense === 0 &&
  trial.familiar === trial.frames;

/** A second chip select is high while the first is low, which a slow signal that spans some frames is not. */
function takesTurns(cs: Trace, { windows }: Pair): boolean {
  return windows.every(({ startNs }) => isHighAfter(cs, edgesUntil(cs, startNs)));
}

function rivalOf([best, ...rest]: readonly Guess[]): Guess | null {
  return (
    rest.find(({ score, trial }) => score > best.score - RIVAL_MARGIN && trial.digest !== best.trial.digest) ?? null
  );
}

/** Finds the flash bus in a stretch by how its channels behave; null if there is none. */
export function findBus(scene: Scene): Found | null {
  const { stretch, start, setup, pinSets } = scene;
  const { selects, clocks, lanes } = candidatesOf(scene);
  const [cs, clk] = [chosenTrace(scene, 'cs'), chosenTrace(scene, 'clk')];
  const fixed = LANE_PINS.map((pin) => chosenTrace(scene, pin));
  const moving = lanes.filter(({ edgesNs }) => edgesNs.length > 0);
  const candidates = (cs && clk ? [scorePair(cs, clk)] : rankPairs(selects, clocks))
    .slice(0, PAIRS_LOOKED_AT)
    .map((pair) => {
      const others = moving.filter((trace) => trace !== pair.cs && trace !== pair.clk).slice(0, TALKERS_LOOKED_AT);
      const talkers = fixed[0] ? [fixed[0]] : others;
      return { pair, promise: pair.score + Math.max(0, ...talkers.map(opcodeMeter(pair, setup.identity))) };
    })
    .sort((a, b) => b.promise - a.promise)
    .slice(0, PAIRS_TRIED);

  const results: Guess[][] = [];
  for (const { pair, promise } of candidates) {
    // Once a bus is found, only another chip select is worth a trial.
    const lead = results.find(([guess]) => isConvincing(guess, scene))?.[0];
    if (lead && (promise < 0.7 || !takesTurns(pair.cs, lead.pair) || lead.order.includes(pair.cs))) continue;
    const orders = new Orders(findLanes(pair, lanes, setup.identity, setup.sampling.sampleNs), fixed);
    const isOutdone = (lead && isNamed(lead.pair)) || results.some(([guess]) => hasBetterClock(guess, pair));
    const thorough = results.length < 3 && (isNamed(pair) || !isOutdone);
    const guesses = new WiringSearch(pair, orders, stretch, start, setup).run(thorough);
    if (guesses.length > 0) results.push(orInSpi(guesses, scene));
  }
  // It takes proof to overrule a full set of names.
  const isAllowed = (guess: Guess) =>
    pinSets.length === 0 ||
    Boolean(cs) ||
    namesPair(pinSets, guess.pair.cs, guess.pair.clk) ||
    standingOf(guess, scene) === 'proven';
  const allowed = results.filter(([guess]) => isAllowed(guess));
  const sure = allowed.filter(([guess]) => isForFlash(standingOf(guess, scene)));
  const chips = sure.length > 0 ? sure : allowed.filter(([guess]) => standingOf(guess, scene) === 'plausible');
  if (chips.length > 0) return busiestOf(chips, scene);
  // Where the user named the pins, what is on them is decoded, sense or not.
  return cs && clk && results.length > 0
    ? { best: results[0][0], rival: null, others: [], standing: 'none', fault: null }
    : null;
}

/** Any bits fit a guessed opening mode, so one that nothing bears out gives way to plain SPI. */
function orInSpi(guesses: Guess[], scene: Scene): Guess[] {
  const standing = standingOf(guesses[0], scene);
  const plain = guesses.filter(({ start }) => !start.qpi && start.continuous === null);
  if (standing === 'proven' || scene.start || plain.length === 0) return guesses;
  // A simulation begins at power-up, so there its opcodes count even where a bug spoils the rest of their frames.
  const { familiar, frames } = plain[0].trial;
  if (scene.setup.sampling.origin === 'simulator' && familiar >= 0.7 * frames) return plain;
  return standing === 'none' || (standing === 'plausible' && isForFlash(standingOf(plain[0], scene))) ? plain : guesses;
}

/** Each entry is one pair's guesses. Those that overlap the most convincing are other views of the same chip. */
function busiestOf(chips: Guess[][], scene: Scene): Found {
  const { sampling } = scene.setup;
  const [surest, ...rest] = chips.toSorted(([a], [b]) => merit(b) + b.pair.score - merit(a) - a.pair.score);
  const answers = ([{ trial }]: Guess[]) => trial.answers > 0 && trial.sensible >= 0.7 * trial.frames;
  const distinct = [surest];
  for (const guesses of rest.filter(answers)) {
    const { cs } = guesses[0].pair;
    const isPad = sampling.origin !== 'simulator' || cs.label.weight >= surest[0].pair.cs.label.weight;
    if (isPad && distinct.every(([{ pair }]) => takesTurns(cs, pair))) distinct.push(guesses);
  }
  const answering = distinct.filter(answers).sort(([a], [b]) => b.pair.cs.edgesNs.length - a.pair.cs.edgesNs.length);
  const guesses = answering[0] ?? surest;
  const others = answering.slice(1).map(([guess]) => guess);
  return { best: guesses[0], rival: rivalOf(guesses), others, standing: standingOf(guesses[0], scene), fault: null };
}
