import type { Layout } from './layout.js';
import type { Opening } from './opening.js';

/** How a frame's length suits its command. `partial` ends inside a byte. */
export type Fit = 'whole' | 'short' | 'partial' | 'long';

/** What the demuxer must know of a frame to read it. The caller may add its own fields, and gets them back. */
export interface Format {
  readonly form: 'command' | 'unknown' | 'mode-reset' | 'cut' | 'stray' | 'unreadable';
  readonly opcode: number | null;
  readonly layout: Layout;
  /** The chip has the command, in this bus mode. */
  readonly supported: boolean;
  /** A status read. */
  readonly isPoll: boolean;
  /** The command that the host was sending, where the chip is in another mode and takes it for this. */
  readonly meant: object | null;
  fit(clocks: number): Fit;
}

/** The demuxer knows no commands, and asks this for the format that follows an opcode. */
export interface FormatSource<F extends Format = Format> {
  /** The format of the frame that opens with these bits. */
  formatOf(opening: Opening): F;

  // The rest serve to clean a frame before its opening bits can be trusted, and change no state.

  /** The format of the command with this opcode, if the chip has one. */
  lookUp(opcode: number): F | null;
  /** The format of a frame with no opcode, while continuous read is on. */
  continuedRead(): F | null;
  /** Null where IO3 may as well be a data line. */
  io3IsHold(): boolean | null;
  /** Whether `next` is a command by itself after `before`. `onBeat` says that the clock ran on between them. */
  couldFollow(next: Opening, before: Opening, formatBefore: F, onBeat: boolean): boolean;
}
