import type { Finding } from '../../findings.js';
import type { Decoded } from '../../transaction.js';

/** A run of word programs. It lasts until Write Disable, and keeps WEL set. */
export class WordRun {
  /** Null while unknown. */
  on: boolean | null = null;
  /** Where the next word goes; null while unknown. */
  next: number | null = null;
  /** The capture has shown a word. */
  seen = false;
  /** The last word program that carried an address. */
  opener: Decoded | null = null;
  /** What a later poll showed to be wrong with it. */
  refusal: Finding | null = null;
  /** During a run, IO1 shows ready or busy whenever /CS is low. Null while unknown. */
  busyOutput: boolean | null = null;

  end(on: false | null): void {
    this.on = on;
    this.next = null;
  }
}
