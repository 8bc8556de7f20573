import type { Setup } from '../annotate/bus-decoder.js';
import type { StartState } from '../annotate/modes.js';
import type { Pin } from '../demux/bus.js';
import type { Channel, EdgeBlock } from '../ingest/capture.js';
import { LANE_PINS } from './labels.js';
import { findLanes } from './lanes.js';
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

const PAIRS_LOOKED_AT = 24;
const PAIRS_TRIED = 6;
const RIVAL_MARGIN = 1.1;

const isNamed = ({ cs, clk }: Pair) => cs.label.pin === 'cs' && clk.label.pin === 'clk';

/** Enough of it is flash commands that chance won't do. Named pins need less. */
export function isFlash({ pair, trial }: Guess): boolean {
  const share = trial.sensible / Math.max(trial.frames, 1);
  if (isNamed(pair)) return trial.familiar > 0.3 * trial.frames || trial.consecutive >= 4;
  return share >= 0.5 && (trial.sensible >= 3 || (share === 1 && trial.answers > 0));
}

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
  const candidates = rankPairs(free, traceOf('cs') ?? undefined, traceOf('clk') ?? undefined)
    .slice(0, PAIRS_LOOKED_AT)
    .map((pair) => {
      const lanes = findLanes(pair, free, setup.identity, setup.sampling.sampleNs);
      return { pair, lanes, promise: pair.score + Math.max(0, ...lanes.map(({ opcodes }) => opcodes)) };
    })
    .sort((a, b) => b.promise - a.promise)
    .slice(0, PAIRS_TRIED);

  const results: Guess[][] = [];
  for (const { pair, lanes, promise } of candidates) {
    const lead = results.find(([guess]) => isFlash(guess))?.[0];
    // Once a bus is found, only another chip select is worth a trial: its own wires aren't one.
    const known = results.flatMap(([guess]) => (isFlash(guess) ? [guess.pair.cs, guess.pair.clk, ...guess.order] : []));
    if (lead && (known.includes(pair.cs) || promise < 0.8)) continue;
    const guesses = new WiringSearch(pair, new Orders(lanes, fixed), stretch, start, setup).run(results.length < 3);
    if (guesses.length > 0) results.push(guesses);
  }
  const chips = results.filter(([guess]) => isFlash(guess));
  // Where the user named the pins, what is on them is decoded, sense or not.
  if (chips.length === 0)
    return chosen.cs && chosen.clk && results.length > 0 ? { best: results[0][0], rival: null, others: [] } : null;
  const [first] = chips[0];
  const isRealChip = ([{ pair, trial }]: Guess[]) =>
    trial.answers > 0 &&
    trial.sensible >= 0.7 * trial.frames &&
    (setup.sampling.origin !== 'simulator' || pair.cs.label.weight >= first.pair.cs.label.weight);
  const answering = chips.filter(isRealChip).sort(([a], [b]) => b.pair.cs.edgesNs.length - a.pair.cs.edgesNs.length);
  const guesses = answering[0] ?? chips[0];
  return {
    best: guesses[0],
    rival: rivalOf(guesses),
    others: answering.slice(1).flatMap(([guess]) => (takesTurns(guess.pair.cs, guesses[0].pair) ? [guess] : [])),
  };
}
