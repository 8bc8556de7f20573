import { endCost, isComplete, pauseCost, takesAnyBits } from './costs.js';
import type { Habits } from './habits.js';
import type { HeldClocks, Rest } from './held-clocks.js';
import { type Opening, type Openings, stateAfter } from './openings.js';

/** What one way of cutting does at one rest. */
export interface Choice {
  readonly rest: Rest;
  readonly cut: boolean;
  /** The frame that the next clock belongs to. */
  readonly frame: Opening;
  /** Another way, about as likely, does the opposite here. */
  guessed: boolean;
}

interface Path extends Choice {
  readonly before: Path | null;
  readonly cost: number;
  /** The ways that met this one here, and were only a little less likely. */
  rivals: Path[] | null;
}

/** A choice is sure if the best way that differs is this many bits less likely. */
const SURE = 4;
/** With better odds than these by its length, a rest may be a cut whatever follows it: not every command is known. */
const LIKE_A_CUT = -1.5;
const UNLIKE_A_PAUSE = 3.5;
/** A pause that the command makes costlier than this is no better vouched for than one in blind data. */
const USUAL_PAUSE = 4;
const HOPELESS = 22;
const MOST_PATHS = 8;
/** A lone edge is the clock going to its idle level, or the supply coming up. */
const STRAY = 3;

const costOfOdds = (bits: number) => Math.log2(1 + 2 ** -bits);
const cheapestFirst = (a: Path, b: Path) => a.cost - b.cost;

function sameFuture({ frame: a }: Path, { frame: b }: Path): boolean {
  return (
    a.layout === b.layout &&
    a.form === b.form &&
    a.after.continuous === b.after.continuous &&
    a.after.qpi === b.after.qpi
  );
}

/** Marks the choices in which two ways to the same rest differ. */
function markGuesses(best: Path, rival: Path): void {
  for (let a: Path | null = best, b: Path | null = rival; a && b && a !== b; a = a.before, b = b.before) {
    if (a.cut !== b.cut || (a.cut && a.frame.command !== b.frame.command)) a.guessed = true;
  }
}

/** Finds the likeliest way to cut the held clocks at their rests: a beam search, with costs in bits. */
export class Search {
  constructor(
    private readonly held: HeldClocks,
    private readonly openings: Openings,
  ) {}

  /** `open` is the frame that the first rest interrupts. One that is `over` can't go on. */
  run(open: Opening, over: boolean, habits: Habits, endOdds: number): Choice[] {
    const { rests, total } = this.held;
    if (rests.length === 0) return [];
    let paths: Path[] = [
      { rest: rests[0], cut: false, frame: open, guessed: false, before: null, cost: 0, rivals: null },
    ];
    for (const [order, rest] of rests.entries()) {
      const odds = order === 0 && over ? Number.POSITIVE_INFINITY : habits.odds(rest);
      paths = this.step(
        paths,
        rest,
        rests[order + 1]?.clock ?? total,
        odds,
        odds < UNLIKE_A_PAUSE && habits.pausesSo(rest),
      );
    }
    // The last frame may be one that goes on.
    const closing = ({ frame }: Path) =>
      Math.min(endCost(frame, total), isComplete(frame, total) ? 0 : 1 + Math.max(endOdds, 0));
    const [best, ...others] = paths.map((path) => ({ ...path, cost: path.cost + closing(path) })).sort(cheapestFirst);
    for (const other of others) if (other.cost < best.cost + SURE) markGuesses(best, other);
    const choices: Choice[] = [];
    for (let path: Path = best; path.before; path = path.before) {
      for (const rival of path.rivals ?? []) markGuesses(path, rival);
      choices.push(path);
    }
    return choices.reverse();
  }

  private step(paths: readonly Path[], rest: Rest, next: number, odds: number, likePause: boolean): Path[] {
    const { clock } = rest;
    const ways: Path[] = [];
    const cuts: Path[] = [];
    // Nothing shows how long the clock had rested when the capture began.
    const forCut = clock === 0 ? 0 : costOfOdds(odds);
    const forPause = clock === 0 ? 1 + 2 * Math.max(odds, 0) : costOfOdds(-odds);
    for (const before of paths) {
      const { frame: open, cost } = before;
      const oddness = pauseCost(open, clock, next, clock === 0 ? -HOPELESS : odds, this.held);
      const isBlind = clock > 0 && takesAnyBits(open, clock);
      const guessed = (isBlind || oddness > USUAL_PAUSE) && odds > LIKE_A_CUT;
      ways.push({ rest, cut: false, frame: open, guessed, before, cost: cost + forPause + oddness, rivals: null });
      const stray = clock - open.start === 1 && open.form !== 'tail';
      const ends = cost + forCut + (stray ? STRAY - open.cost : endCost(open, clock));
      // Data spells a command now and then, so a frame that could go on ends for sure only at a rest unlike a pause.
      const couldGoOn = isBlind && !stray && open.form !== 'ones' && !isComplete(open, clock);
      for (const frame of this.openings.at(clock, stateAfter(open, clock), stray ? null : open.command)) {
        const guessed = couldGoOn && (likePause || frame.form === 'unknown');
        cuts.push({ rest, cut: true, frame, guessed, before, cost: ends + frame.cost, rivals: null });
      }
    }
    const kept = ways.length;
    for (const path of cuts.sort(cheapestFirst)) {
      const winner = ways.find((way, order) => order >= kept && sameFuture(way, path));
      if (!winner) ways.push(path);
      else if (path.cost < winner.cost + SURE) winner.rivals = [...(winner.rivals ?? []), path];
    }
    const [{ cost: least }] = ways.sort(cheapestFirst);
    return ways.filter(({ cost }, rank) => rank < MOST_PATHS && cost < least + HOPELESS);
  }
}
