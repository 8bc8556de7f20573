import { CLK, type Pin } from '../../demux/bus.js';
import type { Activity } from '../../store/edges.js';
import { WIRES, type Wire } from '../../store/wires.js';
import { Canvas, type TextStyle } from './text.js';

const DENSE = '╥╨';

export const traceStyle = (pin: Pin | 'vcc'): TextStyle => (pin.startsWith('io') ? 'good' : null);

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
    const style = pair === '. ' ? 'dim' : pair === '××' ? 'warning' : traceStyle(pin);
    rows[0].set(column, pair[0], style);
    rows[1].set(column, pair[1], style);
  });
  return rows;
}
