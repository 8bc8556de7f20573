import type { Curve } from '../../store/samples.js';
import type { TimeWindow } from '../state/state.js';
import type { Canvas, TextStyle } from './text.js';

const BLANK = 0x2800;
/** A cell's dots by row and then column, as Unicode numbers them. */
const DOTS = [0x01, 0x08, 0x02, 0x10, 0x04, 0x20, 0x40, 0x80];
export const DOTS_ACROSS = 2;
export const DOTS_DOWN = 4;

/** Volts against time, in Braille characters of two dots by four. */
export class BraillePlot {
  /** The dots that are not yet painted. */
  private readonly cells: Uint8Array;
  private readonly traced: Uint8Array;

  constructor(
    private readonly rows: readonly Canvas[],
    private readonly window: TimeWindow,
    private readonly span: readonly [bottom: number, top: number],
  ) {
    this.cells = new Uint8Array(rows.length * rows[0].width);
    this.traced = this.cells.slice();
  }

  /** The row of characters that a voltage falls in. */
  rowOf(volts: number): number {
    return Math.floor(Math.round(this.yOf(volts)) / DOTS_DOWN);
  }

  /** Dotted lines, which give way to the curves that are drawn later. */
  rule(levels: readonly number[], style: TextStyle): void {
    for (const volts of levels) {
      for (let x = 0; x < this.rows[0].width * DOTS_ACROSS; x += 2 * DOTS_ACROSS)
        this.dot(x, Math.round(this.yOf(volts)));
    }
    this.paint(style);
    this.traced.fill(0);
  }

  /** A character has one colour, which is that of the last curve through it. */
  draw(curves: readonly Curve[], style: TextStyle): void {
    const { startNs, columnNs } = this.window;
    const xOf = (timeNs: number) => ((timeNs - startNs) / columnNs) * DOTS_ACROSS;
    for (const { timesNs, volts } of curves) {
      for (let at = 1; at < timesNs.length; at++) {
        this.line(xOf(timesNs[at - 1]), this.yOf(volts[at - 1]), xOf(timesNs[at]), this.yOf(volts[at]));
      }
    }
    this.paint(style);
  }

  private yOf(volts: number): number {
    const [bottom, top] = this.span;
    return ((top - volts) / (top - bottom)) * (this.rows.length * DOTS_DOWN - 1);
  }

  /** In each column of dots, all that the line passes through. NaN draws nothing. */
  private line(fromX: number, fromY: number, toX: number, toY: number): void {
    const slope = (toY - fromY) / (toX - fromX);
    const last = Math.min(Math.floor(toX), this.rows[0].width * DOTS_ACROSS - 1);
    for (let x = Math.max(0, Math.floor(fromX)); x <= last; x++) {
      const enters = Math.round(x <= fromX ? fromY : fromY + (x - fromX) * slope);
      const leaves = Math.round(x + 1 >= toX ? toY : fromY + (x + 1 - fromX) * slope);
      // The dot at which it leaves is the next column's first, and drawn twice it would thicken the line.
      const end = x + 1 >= toX ? leaves : leaves - Math.sign(leaves - enters);
      for (let y = Math.min(enters, end); y <= Math.max(enters, end); y++) this.dot(x, y);
    }
  }

  private dot(x: number, y: number): void {
    if (y < 0 || y >= this.rows.length * DOTS_DOWN) return;
    this.cells[(y >> 2) * this.rows[0].width + (x >> 1)] |= DOTS[(y & 3) * DOTS_ACROSS + (x & 1)];
  }

  private paint(style: TextStyle): void {
    const { width } = this.rows[0];
    for (let at = 0; at < this.cells.length; at++) {
      if (this.cells[at] === 0) continue;
      this.traced[at] |= this.cells[at];
      this.rows[Math.floor(at / width)].set(at % width, String.fromCharCode(BLANK + this.traced[at]), style);
    }
    this.cells.fill(0);
  }
}
