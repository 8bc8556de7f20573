import type { Setup } from '../annotate/bus-decoder.js';
import type { Wiring } from '../demux/pin-mapper.js';
import { mapWires, wiresOf } from '../demux/split/lane.js';
import type { Channel, EdgeBlock } from '../ingest/capture.js';
import { PLAIN_START, type StartState } from '../model/modes/modes.js';
import { LANE_PINS } from './labels.js';
import { keyOf, type Order, type Orders } from './orders.js';
import type { Pair } from './pairs.js';
import { project } from './stretch.js';
import type { Trace } from './traces.js';
import { runTrial, type Trial } from './trial.js';

interface Entry {
  readonly order: Order;
  readonly start: StartState;
}

/** One way to read a pair's frames, and how well it went. */
export interface Guess extends Entry {
  readonly pair: Pair;
  readonly trial: Trial;
  /** The trial's score, with what the names and the usual habits add. */
  readonly score: number;
  /** The trial had all the rows that one takes, so reading further wouldn't change it. */
  readonly sawMostRows: boolean;
}

/** Guesses are weeded out on the first frames, then on more, and the last few get all the rows. */
const ROUNDS = [
  { frames: 4, rows: 0, mostRows: 1 << 13, keep: 96 },
  { frames: 24, rows: 1 << 12, mostRows: 1 << 15, keep: 24 },
  { frames: 96, rows: 1 << 14, mostRows: 1 << 16, keep: 6 },
];
export const TRIAL_ROWS = 1 << 17;
/** A guess this far behind the leader is out. */
const HOPELESS = 10;
/** A name counts for less than one pair of consecutive addresses. */
const NAME_BONUS = 0.6;

const QPI_STARTS = [2, 4, 6, 8].map((qpiDummyClocks) => ({ ...PLAIN_START, qpi: true, qpiDummyClocks }));
const OTHER_STARTS: StartState[] = [
  ...[0xeb, 0xbb, 0xe7, 0xe3, 0xec, 0xed].map((continuous) => ({ ...PLAIN_START, continuous })),
  ...QPI_STARTS,
  ...QPI_STARTS.map((start) => ({ ...start, continuous: 0xeb })),
];

/** What the names and the usual habits say for a guess, before any traffic is seen. */
function priorOf({ order, start: { qpi, continuous, qpiDummyClocks } }: Entry): number {
  let prior = qpi ? -1 - (qpiDummyClocks ?? 0) / 100 : 0;
  if (continuous !== null) prior -= continuous === 0xeb || continuous === 0xbb ? 1 : 2;
  // Whoever probes IO2 or IO3 probes IO1 too.
  if (!order[1] && (order[2] || order[3])) prior -= 1;
  // Once one name is wrong, the others say less.
  const misnamed = order.some((trace, lane) => trace && trace.label.weight >= 2 && trace.label.pin !== LANE_PINS[lane]);
  for (const [lane, trace] of order.entries()) {
    if (!trace) continue;
    // A channel must earn its lane, by its name or by what it carries. Among equals, probes go in order.
    prior += trace.label.pin === LANE_PINS[lane] ? (NAME_BONUS * trace.label.weight) / (misnamed ? 2 : 1) : -0.05;
    if (trace.floats) prior += NAME_BONUS;
    if (trace.channel.index > (order[lane - 1]?.channel.index ?? Number.POSITIVE_INFINITY)) prior += 0.01;
  }
  return prior;
}

const bestFirst = (guesses: Iterable<Guess>) => [...guesses].sort((a, b) => b.score - a.score);

/** Tries wirings and opening states for one pair, by decoding a little of the capture with each. */
export class WiringSearch {
  /** The channels in `rows`, by their slot there. */
  private readonly wires: Channel[];
  private readonly rows: EdgeBlock;
  private readonly finalists = new Map<string, Guess>();

  /** `given` is the user's opening state, in which QPI's dummy clocks may be open. */
  constructor(
    private readonly pair: Pair,
    private readonly orders: Orders,
    stretch: EdgeBlock,
    private readonly given: StartState | null,
    private readonly setup: Setup,
  ) {
    const members = [pair.cs, pair.clk, ...orders.fixed.filter((lane) => lane != null), ...orders.pool];
    this.wires = [...new Set(members.flatMap(({ channel }) => wiresOf(channel)))];
    this.rows = project(stretch, this.wires, TRIAL_ROWS);
  }

  /** Every guess that lasted to the end, best first. Unless `thorough`, the capture is taken to open in SPI. */
  run(thorough: boolean): Guess[] {
    const { given } = this;
    const plain = !given || (!given.qpi && given.continuous === null);
    const spi = plain ? this.searchSpi(given ?? PLAIN_START) : undefined;
    const settled = spi !== undefined && this.isPlainlySpi(spi);
    if (!plain || (!given && !settled && thorough)) this.searchStarts(spi);
    return bestFirst(this.finalists.values());
  }

  /** The top bits of nearby addresses can spell one opcode again and again, which only the other lanes give away. */
  private isPlainlySpi({ order, trial }: Guess): boolean {
    const allSeen =
      order.every(Boolean) || this.orders.pool.every((trace) => order.includes(trace) || trace.edgesNs.length === 0);
    const borneOut = trial.identity.jedecId !== null || trial.consecutive > 0 || trial.agreements > 0;
    return trial.opensWell === true && trial.familiar >= 0.7 * trial.frames && (allSeen || borneOut);
  }

  /** IO0 carries the opcodes; the other lanes are then added as far as the commands use them. */
  private searchSpi(start: StartState): Guess | undefined {
    const first = this.contest(this.orders.singleLane().map((order) => ({ order, start })));
    if (!first) return first;
    const quad = first.trial.widest === 4 || first.trial.clues.entersQpi;
    // With a dummy clock too many or too few, no quad read is whole.
    if (first.trial.sensible === 0 && !(quad && first.trial.familiar === first.trial.frames)) return first;
    // With no quad commands, IO3 is still worth finding if /HOLD may be what breaks some frames.
    if (!quad && first.trial.sensible === first.trial.frames) return first;
    const orders = this.orders.all(4, first.order[0]).filter((order) => quad || order[1] === first.order[1]);
    return this.contest(orders.map((order) => ({ order, start })));
  }

  /** A capture that opens in QPI or continuous read has no opcodes on IO0, so every order is tried. */
  private searchStarts(spi: Guess | undefined): void {
    const { identity } = this.setup;
    const trusted = spi?.order.every(Boolean) && spi.trial.sensible >= Math.max(8, spi.trial.frames / 2);
    const io0 = trusted ? spi?.order[0] : undefined;
    const entries = this.starts().flatMap((start) => {
      const width = start.qpi ? 4 : (identity.command(start.continuous ?? -1)?.dataLanes ?? 4);
      const orders = this.orders.all(width, io0).filter((order) => this.given || (order[0] && order[1]));
      return orders.map((order) => ({ order, start }));
    });
    this.contest(entries, ({ trial }) => this.given !== null || trial.inOpeningMode > 0 || trial.frames < 8);
    // One frame fits some mode by chance, if its pins may be any.
    const needed = this.pair.cs.label.pin === 'cs' ? 1 : 2;
    for (const [key, { start, trial }] of this.finalists) {
      if (!this.given && start !== PLAIN_START && trial.inOpeningMode < needed) this.finalists.delete(key);
    }
  }

  private starts(): StartState[] {
    const { given } = this;
    const { identity } = this.setup;
    if (given?.qpi && given.qpiDummyClocks === null)
      return QPI_STARTS.map(({ qpiDummyClocks }) => ({ ...given, qpiDummyClocks }));
    const hasQpi = identity.agree((chip) => chip.hasQpi) !== false;
    const able = ({ qpi, continuous }: StartState) =>
      (hasQpi || !qpi) && (continuous === null || identity.command(continuous)?.continuous);
    return given ? [given] : OTHER_STARTS.filter(able);
  }

  /** Adds the best of these to the finalists, and gives the best finalist. */
  private contest(entries: readonly Entry[], eligible = (_: Guess) => true): Guess | undefined {
    let left = entries;
    for (const round of ROUNDS) {
      const count = Math.max(round.rows, Math.min(this.rowsOfFrames(round.frames), round.mostRows));
      if (left.length <= 1 || (count >= this.rows.count && left.length <= round.keep)) break;
      const rows = { ...this.rows, count: Math.min(count, this.rows.count) };
      const guesses = bestFirst(left.map((entry) => this.guess(rows, entry)).filter(eligible));
      // Guesses that the rows so far can't tell from the leader all go on.
      const bar = (rank: number) =>
        guesses[0].score - (rank < round.keep ? HOPELESS : count < this.rows.count ? 0.5 : 0);
      left = guesses.filter(({ score }, rank) => score > bar(rank));
    }
    for (const entry of left) {
      const key = `${keyOf(entry.order)} ${JSON.stringify(entry.start)}`;
      if (!this.finalists.has(key)) this.finalists.set(key, this.guess(this.rows, entry));
    }
    return bestFirst(this.finalists.values())[0];
  }

  /** The rows up to where /CS rises for this time. */
  private rowsOfFrames(frames: number): number {
    const { words, count } = this.rows;
    let row = 1;
    for (let seen = 0; row < count && seen < frames; row++) if (words[row] & ~words[row - 1] & 1) seen++;
    return row;
  }

  private guess(rows: EdgeBlock, { order, start }: Entry): Guess {
    const slotted = ({ channel }: Trace) => mapWires(channel, (wire) => ({ ...wire, slot: this.wires.indexOf(wire) }));
    const wiring: Wiring = { cs: slotted(this.pair.cs), clk: slotted(this.pair.clk) };
    for (const [lane, trace] of order.entries()) if (trace) wiring[LANE_PINS[lane]] = slotted(trace);
    const trial = runTrial(rows, wiring, start, this.setup);
    const score = trial.score + priorOf({ order, start });
    return { pair: this.pair, order, start, trial, score, sawMostRows: rows.count >= TRIAL_ROWS };
  }
}
