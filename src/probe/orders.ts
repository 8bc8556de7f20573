import { LANE_PINS } from './labels.js';
import type { Lane } from './lanes.js';
import type { Trace } from './traces.js';

/** The channels on IO0-3. */
export type Order = readonly (Trace | undefined)[];

/** For each lane, the channel that the user named, null for none, or undefined to search. */
type FixedLanes = readonly (Trace | null | undefined)[];

/** Every order of this many channels is tried; one more where IO0 is known. */
const POOL = 5;

const isNamedFor = ({ label }: Trace, lane: number) => label.pin === LANE_PINS[lane] && label.weight >= 2;
const filled = (order: Order) => order.filter(Boolean).length;

/** The ways in which the likeliest channels can be put on the lanes. */
export class Orders {
  readonly pool: Trace[];

  constructor(
    private readonly lanes: readonly Lane[],
    readonly fixed: FixedLanes,
  ) {
    const free = lanes.filter(({ trace }) => !fixed.includes(trace));
    const named = LANE_PINS.flatMap((_, lane) => free.find(({ trace }) => isNamedFor(trace, lane)) ?? []);
    const talkers = free.filter(({ opcodes }) => opcodes > 0).sort((a, b) => b.opcodes - a.opcodes);
    const likeliest = new Set([...named, ...talkers.slice(0, 1), ...free]);
    this.pool = [...likeliest].slice(0, POOL + 1).map(({ trace }) => trace);
  }

  /** Each IO0 with each IO1. Where one channel plainly has the opcodes, only its equals are tried as IO0. */
  singleLane(): Order[] {
    const share = (trace: Trace) => this.lanes.find((lane) => lane.trace === trace)?.opcodes ?? 0;
    const most = Math.max(...this.pool.map(share));
    const talks = (trace?: Trace) =>
      trace && (this.fixed[0] || most < 0.7 || share(trace) >= 0.7 * most || trace.label.pin === 'io0');
    const talkers = this.choices(0).filter(talks);
    const pairs = talkers.flatMap((io0) => this.choices(1).flatMap((io1) => (io1 === io0 ? [] : [[io0, io1]])));
    return this.distinct(pairs.map((pair) => this.completed(pair)));
  }

  /** Every order of the first `width` lanes. One is left empty only for lack of channels, or where IO0 is known. */
  all(width: number, io0?: Trace): Order[] {
    const spare = io0 ? undefined : this.pool[POOL];
    let orders: Order[] = [[]];
    for (let lane = 0; lane < width; lane++) {
      const choices = lane === 0 && io0 ? [io0] : this.choices(lane).filter((trace) => !trace || trace !== spare);
      const next = (order: Order) => choices.filter((trace) => !trace || !order.includes(trace));
      orders = orders.flatMap((order) => next(order).map((trace) => [...order, trace]));
    }
    const fullest = Math.max(...orders.map(filled));
    const likely = orders.filter((order) => filled(order) === fullest || (io0 && order[1] && !order[2]));
    return this.distinct(likely.map((order) => this.completed(order)));
  }

  private choices(lane: number): Order {
    const fixed = this.fixed[lane];
    if (fixed !== undefined) return [fixed ?? undefined];
    // Only its name can speak for a channel that never moves.
    const able = this.pool.filter(({ edgesNs, label }) => edgesNs.length > 0 || label.pin === LANE_PINS[lane]);
    return [...able, undefined];
  }

  /** Fills the lanes beyond an order from the names alone. */
  private completed(order: Order): Order {
    return LANE_PINS.map((pin, lane) => {
      if (lane < order.length) return order[lane];
      if (this.fixed[lane] !== undefined) return this.fixed[lane] ?? undefined;
      return this.pool.find((trace) => trace.label.pin === pin && !order.includes(trace));
    });
  }

  /** Drops repeats, and orders that leave a lane empty while the channel named for it is free. */
  private distinct(orders: readonly Order[]): Order[] {
    const wastes = (order: Order, lane: number) =>
      !order[lane] &&
      this.fixed[lane] !== null &&
      this.pool.some((each) => isNamedFor(each, lane) && !order.includes(each));
    const kept = orders.filter((order) => !order.some((_, lane) => wastes(order, lane)));
    return [...new Map(kept.map((order) => [keyOf(order), order])).values()];
  }
}

export const keyOf = (order: Order): string => order.map((trace) => trace?.channel.slot).join();
