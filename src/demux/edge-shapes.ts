import type { IntervalName } from './intervals.js';
import type { Layout } from './layout.js';

export interface Span {
  readonly startNs: number;
  readonly endNs: number;
}

/** What is known of edges that were placed between samples, as those of a record in volts are. */
export interface EdgeShapes {
  /** The quickest line's edges, from 30% to 70%. */
  readonly sharpestNs: number;
  /** When a lane drifted across its threshold with nothing driving it, in order. */
  releases(fromNs: number, toNs: number): number[];
  /** How far an interval of this frame can be from the truth. */
  doubtNs(name: IntervalName | 'tSHSL', interval: Span, frame: Span, layout: Layout | null): number;
}
