import type { TraceView, VoltsView } from '../analog/view.js';
import { CLK, IO0, IO1, LANES } from '../demux/bus.js';
import type { Span } from '../demux/edge-shapes.js';
import type { TimingRow } from '../report.js';
import type { Decoded, Phase } from '../transaction.js';
import { type EdgeStore, SAME_INSTANT_NS } from './edges.js';
import type { Curve, SampleStore } from './samples.js';
import { clamp } from './search.js';
import { curveOf, traceOf } from './traces.js';
import { WIRES } from './wires.js';

const STRETCH_CLOCKS = 16;
const MOST_STRETCHES = 32;
const MOST_CHANGING = 200;
const MOST_STEADY = 40;
const MOST_CLOCKS = 40;
const STEPS = 50;
const LANE_PINS = ['io0', 'io1', 'io2', 'io3'] as const;

/** Some clocks in which the chip sends. */
interface Stretch extends Span {
  lanes: number;
  doubleRate: boolean;
}

/** One bit on one lane, from the clock edge that launches it. */
interface Bit {
  launchNs: number;
  lengthNs: number;
  trace: TraceView;
  changes: boolean;
}

/** Bits of the chip's output, laid over each other. Times are from the clock edge that launches each. */
export interface Eye {
  startNs: number;
  endNs: number;
  /** One of its lanes, for the levels. */
  trace: TraceView;
  /** Such as `IO1` or `IO0-3`. */
  lanes: string;
  bits: Curve[];
  /** The bit behind the row's worst value. */
  worst: Curve | null;
  clock: { trace: TraceView; curves: Curve[] } | null;
}

const spread = <Item>(items: readonly Item[], most: number): Item[] =>
  items.filter((_, at) => Math.floor((at * most) / items.length) > Math.floor(((at - 1) * most) / items.length));

/** Keeps a few items, from evenly across any number. */
class Thinned<Item> {
  items: Item[] = [];
  private seen = 0;
  private stride = 1;

  add(item: Item): void {
    if (this.seen++ % this.stride > 0) return;
    this.items.push(item);
    if (this.items.length <= MOST_STRETCHES) return;
    this.items = this.items.filter((_, at) => at % 2 === 0);
    this.stride *= 2;
  }
}

/** Calls `take` for each stretch of some clocks, with the numbers of its first clock and of the one after its last. */
function divide(
  { startNs, endNs, clocks }: Omit<Phase, 'name'>,
  take: (span: Span, from: number, to: number) => void,
): void {
  const timeOf = (clock: number) => (clock === clocks ? endNs : startNs + ((endNs - startNs) * clock) / clocks);
  for (let from = 0; from < clocks; from += STRETCH_CLOCKS) {
    const to = Math.min(clocks, from + STRETCH_CLOCKS);
    take({ startNs: timeOf(from), endNs: timeOf(to) }, from, to);
  }
}

/** Where the chip sends, in a few places across a capture. */
export class OutputStretches {
  private readonly reads = new Thinned<Stretch>();
  private readonly unread = new Thinned<Stretch>();

  /** With only the clock and IO1 probed no command can be read, and all that IO1 does is taken for the chip's. */
  get kept(): Stretch[] {
    return this.reads.items.length > 0 ? this.reads.items : this.unread.items;
  }

  add(transaction: Decoded): void {
    const { opcode, direction, ignored, doubtful, view, lanes: widths, data } = transaction;
    if (opcode === null) divide(transaction, (span) => this.unread.add({ ...span, lanes: IO1, doubleRate: false }));
    const phase = view?.phases.at(-1);
    if (direction !== 'read' || ignored || doubtful || phase?.name !== 'data') return;
    const width = Number.parseInt(widths.split('-')[2], 10);
    const doubleRate = widths.endsWith('D');
    const lanes = width === 4 ? LANES : width === 2 ? IO0 | IO1 : IO1;
    const bytesPerClock = (width * (doubleRate ? 2 : 1)) / 8;
    divide(phase, (span, from, to) => {
      const bytes = data.subarray(from * bytesPerClock, to * bytesPerClock);
      // Blank memory and an idle status have no edges to show.
      const isBlank = bytes.length > 0 && [0x00, 0xff].some((blank) => bytes.every((byte) => byte === blank));
      if (!isBlank) this.reads.add({ ...span, lanes, doubleRate });
    });
  }
}

function bitsOf({ startNs, endNs, lanes, doubleRate }: Stretch, edges: EdgeStore, view: VoltsView): Bit[] {
  const launches: number[] = [];
  const first = Math.max(1, edges.firstFrom(startNs));
  for (let edge = first; edge < edges.size && edges.timeNs(edge) <= endNs + SAME_INSTANT_NS; edge++) {
    const word = edges.word(edge);
    if ((word ^ edges.word(edge - 1)) & CLK && (doubleRate || !(word & CLK))) launches.push(edge);
  }
  return launches.slice(0, -1).flatMap((edge, at) => {
    const launchNs = edges.timeNs(edge);
    const lengthNs = edges.timeNs(launches[at + 1]) - launchNs;
    const changed = edges.activity(edge, launches[at + 1])?.changed ?? 0;
    return LANE_PINS.flatMap((pin) => {
      const trace = lanes & WIRES[pin].level ? traceOf(view, pin) : null;
      return trace ? [{ launchNs, lengthNs, trace, changes: (changed & WIRES[pin].level) > 0 }] : [];
    });
  });
}

/** The lane that moved last in a row's worst interval. */
function worstBit({ at_ns, end_ns }: TimingRow, edges: EdgeStore, view: VoltsView): Bit | null {
  if (at_ns === null || end_ns === null) return null;
  const first = Math.max(1, edges.firstFrom(at_ns));
  for (let edge = edges.firstFrom(end_ns + 2 * SAME_INSTANT_NS) - 1; edge >= first; edge--) {
    const changed = edges.word(edge) ^ edges.word(edge - 1);
    const pin = LANE_PINS.find((each) => changed & WIRES[each].level);
    const trace = pin && traceOf(view, pin);
    if (trace) return { launchNs: at_ns, lengthNs: 2 * (end_ns - at_ns), trace, changes: true };
  }
  return null;
}

/** The eye for a row of tCLQV; null if the chip sent nothing on a lane that was taken in volts. */
export function eyeOf(
  { outputs, edges, samples }: { outputs: OutputStretches; edges: EdgeStore; samples: SampleStore },
  view: VoltsView,
  row: TimingRow,
): Eye | null {
  const all = outputs.kept.flatMap((stretch) => bitsOf(stretch, edges, view));
  const worst = worstBit(row, edges, view);
  const some = (changes: boolean) => all.filter((bit) => bit.changes === changes);
  const bits = [...spread(some(true), MOST_CHANGING), ...spread(some(false), MOST_STEADY)];
  const isWorst = ({ launchNs, trace }: Bit) =>
    trace === worst?.trace && Math.abs(launchNs - worst.launchNs) < SAME_INSTANT_NS;
  if (worst && !bits.some(isWorst)) bits.push(worst);
  if (bits.length === 0) return null;
  const bitNs = bits.map(({ lengthNs }) => lengthNs).sort((a, b) => a - b)[bits.length >> 1];
  // A whole bit, unless the clock is so slow that the limit would be lost in it.
  const delayNs = Math.max(row.limit ?? 0, row.worst ?? 0);
  const endNs = delayNs > 0 ? clamp(bitNs, 1.4 * delayNs, 4 * delayNs) : bitNs;
  const startNs = -endNs / 4;
  const fold = (trace: TraceView, launchNs: number): Curve => {
    const { timesNs, volts } = curveOf(samples, trace, launchNs + startNs, launchNs + endNs, STEPS);
    return { timesNs: timesNs.map((timeNs) => timeNs - launchNs), volts };
  };
  const lanes = [0, 1, 2, 3].filter((lane) => bits.some(({ trace }) => trace.pin === LANE_PINS[lane]));
  const clock = traceOf(view, 'clk');
  return {
    startNs,
    endNs,
    trace: bits[bits.length - 1].trace,
    lanes: `IO${lanes.length === LANE_PINS.length ? '0-3' : lanes.join(',')}`,
    bits: bits.map(({ trace, launchNs }) => fold(trace, launchNs)),
    worst: worst && fold(worst.trace, worst.launchNs),
    clock: clock && { trace: clock, curves: spread(bits, MOST_CLOCKS).map(({ launchNs }) => fold(clock, launchNs)) },
  };
}
