import type { EdgeBlock } from './capture.js';

/** Collects rows into one reused block. A hot loop may `reserve` room and fill the arrays itself. */
export class EdgeWriter implements EdgeBlock {
  count = 0;
  timesNs: Float64Array = new Float64Array(1 << 14);
  words: Int32Array = new Int32Array(1 << 14);
  banks: Uint16Array | null;

  constructor(bankCount = 1) {
    this.banks = bankCount > 1 ? new Uint16Array(1 << 14) : null;
  }

  /** Makes room for this many more rows. The arrays may be replaced. */
  reserve(rows: number): void {
    if (this.count + rows <= this.words.length) return;
    const size = Math.max(this.count + rows, this.words.length * 2);
    const { timesNs, words, banks } = this;
    this.timesNs = new Float64Array(size);
    this.timesNs.set(timesNs);
    this.words = new Int32Array(size);
    this.words.set(words);
    if (banks) {
      this.banks = new Uint16Array(size);
      this.banks.set(banks);
    }
  }

  push(timeNs: number, word: number, bank = 0): void {
    if (this.count === this.words.length) this.reserve(1);
    this.timesNs[this.count] = timeNs;
    this.words[this.count] = word;
    if (this.banks) this.banks[this.count] = bank;
    this.count++;
  }

  /** Hands over the rows collected so far, and starts again. */
  take(): EdgeBlock {
    const block = { count: this.count, timesNs: this.timesNs, words: this.words, banks: this.banks };
    this.count = 0;
    return block;
  }
}
