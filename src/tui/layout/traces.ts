import { CLK, CS, CS_UNKNOWN, FLOATING_SHIFT, type Pin, RESET, UNKNOWN_SHIFT } from '../../demux/bus.js';
import type { Activity } from '../../store/edges.js';
import type { TimeWindow } from '../state/state.js';
import type { LoadedCapture } from '../store/loaded-capture.js';
import { Canvas } from './text.js';

const DENSE = '╥╨';
/** For each column. */
const DENSE_EDGES = 1000;

interface Wire {
  name: string;
  level: number;
  floating: number;
  unknown: number;
}

const lane = (bit: number): Wire => ({
  name: `IO${bit}`,
  level: 1 << bit,
  floating: 1 << (bit + FLOATING_SHIFT),
  unknown: 1 << (bit + UNKNOWN_SHIFT),
});

export const WIRES: Record<Pin, Wire> = {
  cs: { name: '/CS', level: CS, floating: 0, unknown: CS_UNKNOWN },
  clk: { name: 'CLK', level: CLK, floating: 0, unknown: 0 },
  io0: lane(0),
  io1: lane(1),
  io2: lane(2),
  io3: lane(3),
  reset: { name: '/RESET', level: RESET, floating: 0, unknown: 0 },
};

/** What happens in each column; null outside the capture. */
export function sampleColumns(
  { edges, extent }: LoadedCapture,
  window: TimeWindow,
  width: number,
): (Activity | null)[] {
  const timeAt = (column: number) => window.startNs + column * window.columnNs;
  // From afar, where thousands of edges share a column, half a column either way can't be seen.
  const edgesInSight = edges.firstFrom(timeAt(width)) - edges.firstFrom(timeAt(0));
  const slackNs = edgesInSight > width * DENSE_EDGES ? window.columnNs / 2 : 0;
  const bounds = Array.from({ length: width + 1 }, (_, column) => edges.firstFrom(timeAt(column), slackNs));
  return Array.from({ length: width }, (_, column) =>
    timeAt(column) > extent.endNs ? null : edges.activity(bounds[column], bounds[column + 1]),
  );
}

/** A column's upper and lower character. */
function glyphs({ level, floating, unknown }: Wire, { changed, repeated, word }: Activity): string {
  const undriven = floating | unknown;
  if (repeated & (level | undriven)) return DENSE;
  if (word & unknown) return '××';
  // Full stops sit at the foot of the upper row, midway between high and low.
  if (word & floating) return '. ';
  if (changed & undriven) return word & level ? '┌ ' : ' └';
  if (changed & level) return word & level ? '┌┘' : '┐└';
  return word & level ? '─ ' : ' ─';
}

/** A clock just too fast for the columns has one edge in some and two in others, which reads best as one band. */
function isInBand(columns: readonly (Activity | null)[], column: number): boolean {
  const near = columns.slice(Math.max(0, column - 2), column + 3);
  return (
    Boolean((columns[column]?.changed ?? 0) & CLK) &&
    near.some((each) => (each?.repeated ?? 0) & CLK) &&
    near.filter((each) => (each?.changed ?? 0) & CLK).length >= 3
  );
}

export function trace(pin: Pin, columns: readonly (Activity | null)[]): [upper: Canvas, lower: Canvas] {
  const rows: [Canvas, Canvas] = [new Canvas(columns.length), new Canvas(columns.length)];
  columns.forEach((activity, column) => {
    const own = activity ? glyphs(WIRES[pin], activity) : '  ';
    const pair = pin === 'clk' && isInBand(columns, column) ? DENSE : own;
    const style = pair === '. ' ? 'dim' : pair === '××' ? 'warning' : pin.startsWith('io') ? 'good' : null;
    rows[0].put(column, pair[0], style);
    rows[1].put(column, pair[1], style);
  });
  return rows;
}
