import type { Setup } from '../annotate/bus-decoder.js';
import type { Pin } from '../demux/bus.js';
import type { Channel, EdgeBlock } from '../ingest/capture.js';
import type { StartState } from '../model/modes/modes.js';
import { LANE_PINS } from './labels.js';
import { findLanes } from './lanes.js';
import { opcodeMeter } from './opcodes.js';
import { Orders } from './orders.js';
import { type Pair, rankPairs } from './pairs.js';
import { edgesUntil, isHighAfter, type Trace, withoutCopies } from './traces.js';
import { type Guess, WiringSearch } from './wiring-search.js';

/** The channels that the user chose; null leaves a lane out. */
export type Chosen = Partial<Record<Pin, Channel | null>>;

export interface Found {
  readonly best: Guess;
  /** A guess that reads the traffic differently, and fits it about as well. */
  readonly rival: Guess | null;
  /** Other chip selects with flash traffic. */
  readonly others: readonly Guess[];
}

const PAIRS_LOOKED_AT = 256;
const TALKERS_LOOKED_AT = 256;
const PAIRS_TRIED = 6;
const RIVAL_MARGIN = 1.1;

const isNamed = ({ cs, clk }: Pair) =>
  cs.label.pin === 'cs' && clk.label.pin === 'clk' && cs.label.weight + clk.label.weight >= 3;

/** Enough of it is flash commands that chance won't do. Named pins need less. */
export function isFlash({ pair, trial }: Guess): boolean {
  const { frames, sensible, familiar, nonsense, answers, consecutive } = trial;
  if (isNamed(pair) && (familiar > 0.3 * frames || consecutive >= 4)) return true;
  // A host that gets every length wrong still sends opcodes, and gets answers.
  if (familiar >= Math.max(0.8 * frames, 4) && answers > 0) return true;
  // Without IO2 and IO3, continuous reads can't be checked, but don't speak against it.
  if (sensible >= 3 && nonsense <= 0.1 * frames) return true;
  return sensible >= 0.5 * frames && (sensible >= 3 || (sensible === frames && answers > 0));
}

/** The score for each frame, by which pairs with different frames can be compared. A whole command scores 2. */
const merit = ({ score, trial }: Guess) => score / (trial.frames + 1);

/** No other pair is going to explain these wires better. */
const isConvincing = (guess: Guess) =>
  isFlash(guess) && guess.trial.answers > 0 && (merit(guess) >= 2 || isNamed(guess.pair));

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
export function findBus(
  stretch: EdgeBlock,
  all: readonly Trace[],
  chosen: Chosen,
  start: StartState | null,
  setup: Setup,
): Found | null {
  const traceOf = (pin: Pin) => (chosen[pin] === null ? null : all.find(({ channel }) => channel === chosen[pin]));
  const taken = new Set(Object.values(chosen));
  const free = (setup.sampling.origin === 'simulator' ? withoutCopies(all) : all).filter(
    ({ channel }) => !taken.has(channel),
  );
  const fixed = LANE_PINS.map(traceOf);
  const moving = free.filter(({ edgesNs }) => edgesNs.length > 0);
  const candidates = rankPairs(free, traceOf('cs') ?? undefined, traceOf('clk') ?? undefined)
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
    const lead = results.find(([guess]) => isConvincing(guess))?.[0];
    if (lead && (promise < 0.7 || !takesTurns(pair.cs, lead.pair) || lead.order.includes(pair.cs))) continue;
    const orders = new Orders(findLanes(pair, free, setup.identity, setup.sampling.sampleNs), fixed);
    const guesses = new WiringSearch(pair, orders, stretch, start, setup).run(
      results.length < 3 && !(lead && isNamed(lead.pair) && !isNamed(pair)),
    );
    if (guesses.length > 0) results.push(guesses);
  }
  const chips = results.filter(([guess]) => isFlash(guess));
  if (chips.length > 0) return busiestOf(chips, setup);
  // Where the user named the pins, what is on them is decoded, sense or not.
  return chosen.cs && chosen.clk && results.length > 0 ? { best: results[0][0], rival: null, others: [] } : null;
}

/** Each entry is one pair's guesses. Those that overlap the most convincing are other views of the same chip. */
function busiestOf(chips: Guess[][], { sampling }: Setup): Found {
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
  return { best: guesses[0], rival: rivalOf(guesses), others: answering.slice(1).map(([guess]) => guess) };
}
