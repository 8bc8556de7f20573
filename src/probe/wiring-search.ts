import type { Setup } from '../annotate/bus-decoder.js';
import { PLAIN_START, type StartState } from '../annotate/modes.js';
import type { Wiring } from '../demux/pin-mapper.js';
import type { EdgeBlock } from '../ingest/capture.js';
import { LANE_PINS } from './labels.js';
import type { Lane } from './lanes.js';
import type { Pair } from './pairs.js';
import { project } from './stretch.js';
import type { Trace } from './traces.js';
import { runTrial, type Trial } from './trial.js';

/** The channels on IO0-3. */
export type Order = readonly (Trace | undefined)[];

/** One way to read a pair's frames, and how well it went. */
export interface Guess {
  readonly pair: Pair;
  readonly order: Order;
  readonly start: StartState;
  readonly trial: Trial;
  /** The trial's score, with what the names and the usual habits add. */
  readonly score: number;
}

export interface Constraints {
  /** For each lane, the channel that the user named, null for none, or undefined to search. */
  readonly lanes: readonly (Trace | null | undefined)[];
  readonly start: StartState | null;
  /** Parts of the opening state that the user left open may be searched. */
  readonly startIsWhole: boolean;
}

const FULL_ROWS = 1 << 17;
const QUICK_ROWS = 1 << 13;
const POOL = 5;
/** A name counts for less than one pair of consecutive addresses. */
const NAME_BONUS = 0.6;

const QPI_STARTS = [2, 4, 6, 8].map((qpiDummyClocks) => ({ ...PLAIN_START, qpi: true, qpiDummyClocks }));
const OTHER_STARTS: StartState[] = [
  ...[0xeb, 0xbb, 0xe7, 0xe3, 0xec, 0xed].map((continuous) => ({ ...PLAIN_START, continuous })),
  ...QPI_STARTS,
  ...QPI_STARTS.map((start) => ({ ...start, continuous: 0xeb })),
];

/** How much rarer than plain SPI an opening state is. */
function rarity({ qpi, continuous, qpiDummyClocks }: StartState): number {
  const reads = continuous === null ? 0 : continuous === 0xeb || continuous === 0xbb ? 1 : 2;
  return reads + (qpi ? 1 + (qpiDummyClocks ?? 0) / 100 : 0);
}

/** Tries wirings and opening states for one pair, by decoding a little of the capture with each. */
export class WiringSearch {
  private readonly pool: Trace[];
  private readonly members: Trace[];
  private readonly rows: EdgeBlock;
  private readonly tried = new Map<string, Guess>();

  constructor(
    private readonly pair: Pair,
    private readonly lanes: readonly Lane[],
    stretch: EdgeBlock,
    private readonly constraints: Constraints,
    private readonly setup: Setup,
  ) {
    const fixed = constraints.lanes.filter((lane) => lane != null);
    const free = lanes.filter(({ trace }) => !fixed.includes(trace));
    const named = LANE_PINS.flatMap(
      (pin) => free.find(({ trace }) => trace.label.pin === pin && trace.label.weight >= 2) ?? [],
    );
    const talker = free
      .filter(({ opcodes }) => opcodes > 0)
      .sort((a, b) => b.opcodes - a.opcodes)
      .slice(0, 1);
    this.pool = [...new Set([...named, ...talker, ...free])].slice(0, POOL + 1).map(({ trace }) => trace);
    this.members = [pair.cs, pair.clk, ...fixed, ...this.pool];
    this.rows = project(
      stretch,
      this.members.map(({ channel }) => channel),
      FULL_ROWS,
    );
  }

  /** Every guess that was given a full trial, best first. */
  run(thorough: boolean): Guess[] {
    const { constraints } = this;
    const start = constraints.start ?? PLAIN_START;
    let best: Guess | undefined;
    if (!start.qpi && start.continuous === null) best = this.searchSpi(start);
    const settled = best?.trial.opensWell && best.trial.sensible >= 0.8 * best.trial.frames;
    if (!settled && (thorough || !best)) this.searchStarts(best);
    return this.ranked();
  }

  /** IO0 carries the opcodes; the other lanes are then added as far as the commands use them. */
  private searchSpi(start: StartState): Guess | undefined {
    const share = (trace: Trace) => this.lanes.find((lane) => lane.trace === trace)?.opcodes ?? 0;
    const most = Math.max(...this.pool.map(share));
    const talkers = this.choices(0).filter(
      (trace) => this.constraints.lanes[0] || (trace && (share(trace) >= 0.7 * most || trace.label.pin === 'io0')),
    );
    for (const io0 of talkers.slice(0, 3)) {
      for (const io1 of this.choices(1)) if (io1 !== io0) this.attempt(this.completed([io0, io1]), start);
    }
    const [first] = this.ranked();
    if (!first || (first.trial.widest < 4 && first.trial.sensible === first.trial.frames)) return first;
    if (first.trial.sensible === 0) return first;
    const orders = this.orders(first.order[0]).filter(
      (order) => first.trial.widest === 4 || order[1] === first.order[1],
    );
    for (const order of orders) this.attempt(order, start);
    return this.ranked()[0];
  }

  /** A capture that opens in QPI or continuous read has no opcodes on IO0, so every order gets a quick trial. */
  private searchStarts(spi: Guess | undefined): void {
    const { start, startIsWhole } = this.constraints;
    const starts = !start
      ? OTHER_STARTS
      : startIsWhole
        ? [start]
        : QPI_STARTS.map(({ qpiDummyClocks }) => ({ ...start, qpiDummyClocks }));
    const trusted = spi && spi.trial.sensible >= 8 && spi.trial.sensible >= 0.5 * spi.trial.frames;
    const quick = { ...this.rows, count: Math.min(this.rows.count, Math.max(QUICK_ROWS, this.rowsOfFrames(4))) };
    const guesses = starts.flatMap((each) => {
      const command = this.setup.identity.command(each.continuous ?? -1);
      const able =
        (each.continuous === null || command?.continuous) &&
        (!each.qpi || this.setup.identity.agree((chip) => chip.hasQpi) !== false);
      if (!able && !start) return [];
      const width = each.qpi ? 4 : (command?.dataLanes ?? 1);
      const orders = this.orders(trusted ? spi.order[0] : undefined).map((order) =>
        width < 4 ? this.completed(order.slice(0, 2)) : order,
      );
      const distinct = [...new Map(orders.map((order) => [this.keyOf(order, each), order])).values()];
      return distinct.filter((order) => start || (order[0] && order[1])).map((order) => this.guess(quick, order, each));
    });
    const shown = guesses.filter(({ trial }) => start || trial.showsStart).sort((a, b) => b.score - a.score);
    for (const guess of shown.slice(0, 6)) this.attempt(guess.order, guess.start);
  }

  private rowsOfFrames(frames: number): number {
    const { words, count } = this.rows;
    let row = 1;
    for (let seen = 0; row < count && seen < frames; row++) if (words[row] & ~words[row - 1] & 1) seen++;
    return row;
  }

  private choices(lane: number): (Trace | undefined)[] {
    const fixed = this.constraints.lanes[lane];
    if (fixed !== undefined) return [fixed ?? undefined];
    // Only its name can speak for a channel that never moves.
    return [
      ...this.pool.filter(({ edgesNs, label }) => edgesNs.length > 0 || label.pin === LANE_PINS[lane]),
      undefined,
    ];
  }

  /** Fills the lanes that the commands don't use from the names alone. */
  private completed(order: Order): Order {
    const named = (lane: number) =>
      this.pool.find((trace) => trace.label.pin === LANE_PINS[lane] && !order.includes(trace));
    return [0, 1, 2, 3].map((lane) =>
      lane < order.length
        ? order[lane]
        : this.constraints.lanes[lane] === undefined
          ? named(lane)
          : (this.constraints.lanes[lane] ?? undefined),
    );
  }

  /** Every order of the likeliest channels. A lane is left empty only for lack of channels, or where IO0 is known. */
  private orders(io0: Trace | undefined): Order[] {
    const pool = this.pool.slice(0, io0 ? POOL + 1 : POOL);
    let orders: Order[] = [[]];
    for (let lane = 0; lane < 4; lane++) {
      const choices =
        lane === 0 && io0
          ? [io0]
          : this.choices(lane).filter((trace) => !trace || pool.includes(trace) || this.constraints.lanes[lane]);
      orders = orders.flatMap((order) =>
        choices.filter((trace) => !trace || !order.includes(trace)).map((trace) => [...order, trace]),
      );
    }
    const fullest = Math.max(...orders.map((order) => order.filter(Boolean).length));
    return orders.filter((order) => order.filter(Boolean).length === fullest || (io0 && order[1] && !order[2]));
  }

  private keyOf(order: Order, start: StartState): string {
    return JSON.stringify([order.map((trace) => trace?.channel.slot), start]);
  }

  private attempt(order: Order, start: StartState): void {
    const key = this.keyOf(order, start);
    // A lane isn't left empty while the channel named for it is free.
    const isFreeFor = (pin: string) => (trace: Trace) =>
      trace.label.pin === pin && trace.label.weight >= 2 && !order.includes(trace);
    const wasted = LANE_PINS.some(
      (pin, lane) => !order[lane] && this.constraints.lanes[lane] !== null && this.pool.some(isFreeFor(pin)),
    );
    if (!wasted && !this.tried.has(key)) this.tried.set(key, this.guess(this.rows, order, start));
  }

  private guess(rows: EdgeBlock, order: Order, start: StartState): Guess {
    const slotted = (trace: Trace) => ({ ...trace.channel, slot: this.members.indexOf(trace) });
    const wiring: Wiring = { cs: slotted(this.pair.cs), clk: slotted(this.pair.clk) };
    // Once one name is wrong, the others say less.
    const misnamed = order.some(
      (trace, lane) => trace && trace.label.weight >= 2 && trace.label.pin !== LANE_PINS[lane],
    );
    const bonus = misnamed ? NAME_BONUS / 2 : NAME_BONUS;
    let prior = -rarity(start);
    for (const [lane, trace] of order.entries()) {
      if (!trace) continue;
      wiring[LANE_PINS[lane]] = slotted(trace);
      // A channel must earn its lane, by its name or by what it carries. Among equals, probes go in order.
      prior += trace.label.pin === LANE_PINS[lane] ? bonus * trace.label.weight : -0.05;
      if (trace.channel.index > (order[lane - 1]?.channel.index ?? Number.POSITIVE_INFINITY)) prior += 0.01;
    }
    const trial = runTrial(rows, wiring, start, this.setup);
    return { pair: this.pair, order, start, trial, score: trial.score + prior };
  }

  private ranked(): Guess[] {
    return [...this.tried.values()].sort((a, b) => b.score - a.score);
  }
}
