import type { Command } from '../chip/command.js';
import type { Fit } from '../demux/format.js';
import type { Opening } from '../demux/opening.js';
import type { Decoded } from '../transaction.js';
import type { Reading } from './reading.js';

/** What the model needs of a frame beyond its transaction's fields. Pins are bits of a bus word. */
export interface FrameFacts {
  readonly startNs: number;
  readonly endNs: number;
  readonly cutAtEnd: boolean;
  /** The mode bits, with a lane that wasn't captured as ones; null if the frame didn't show them. */
  readonly sampledMode: number | null;
  readonly opening: Pick<Opening, 'hasStart' | 'bits'>;
  /** The pins that were high as /CS fell, and those that changed after. */
  readonly firstWord: number;
  readonly moved: number;
  /** Those that were high just before it rose. */
  readonly lastWord: number;
  readonly allLanesLow: boolean;
  /** When /WP last rose before the frame, and first fell after it; NaN where it didn't. */
  readonly idleBefore: { readonly io2RoseNs: number };
  readonly io2FellNs: number;
  /** When this clock came. */
  riseNs(clock: number): number;
}

/** One command as the chip received it. The model's verdict goes into `decoded`. */
export interface Instruction {
  readonly decoded: Decoded;
  readonly command: Command;
  readonly reading: Reading;
  readonly frame: FrameFacts;
  readonly fit: Fit;
  /** The lanes carried data that only a listening chip could have sent. */
  readonly answered: boolean;
  /** The chip's lanes were at z all through the data. */
  readonly floating: boolean;
  /** Some of the payload was at x or z, or wasn't captured, so it says nothing about the chip. */
  readonly unreadable: boolean;
}
