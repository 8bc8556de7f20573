import { type BusBlock, CLK, CS, CS_UNKNOWN } from '../demux/bus.js';
import type { HeldClocks } from './held-clocks.js';

const BLOCK_ROWS = 1 << 12;
/** Under this period, the chip's last bit may come after the clock's last edge. */
const FAST_NS = 30;

/** Copies held rows onward, with a /CS that is low from a frame's first clock edge to its last. */
export class SelectWriter {
  /** The held rows that have been copied. */
  row = 0;
  selected = false;
  private readonly block: BusBlock = {
    count: 0,
    timesNs: new Float64Array(BLOCK_ROWS),
    words: new Uint16Array(BLOCK_ROWS),
  };
  private word = -1;
  private lastNs = Number.NEGATIVE_INFINITY;

  constructor(
    private readonly held: HeldClocks,
    private readonly sink: (block: BusBlock) => void,
  ) {}

  get hasWritten(): boolean {
    return this.word >= 0;
  }

  copyTo(to: number): void {
    const { timesNs, words } = this.held;
    for (; this.row < to; this.row++) this.write(timesNs[this.row], words[this.row]);
  }

  /** Opens a frame that the capture began inside, and gives its time. */
  openAtStart(): number {
    this.selected = true;
    return this.held.firstNs;
  }

  /** Opens a frame for this clock, and gives its time. In mode 3 its first edge is the fall before. */
  open(clock: number): number {
    const { held } = this;
    const rise = held.rowOf(clock);
    const periodNs = clock + 1 < held.total ? held.riseNs(clock + 1) - held.riseNs(clock) : 0;
    let fall = rise - 1;
    while (fall > this.row && (held.words[fall - 1] & CLK) === 0) fall--;
    const before = fall > this.row ? held.words[fall - 1] : this.word;
    const idlesHigh =
      fall >= this.row && before >= 0 && before & CLK && held.timesNs[rise] - held.timesNs[fall] < periodNs;
    const first = idlesHigh ? fall : rise;
    this.copyTo(first);
    this.selected = true;
    this.write(held.timesNs[first], this.word);
    return held.timesNs[first];
  }

  /**
   * Closes the frame that ends with this clock. The real /CS may have risen at any time after that clock did, and the
   * chip let go of its lanes, so the frame takes in no more than its last bit needs.
   */
  close(clock: number): void {
    const { held } = this;
    const { timesNs, words } = held;
    const last = clock + 1 < held.total ? held.rowOf(clock + 1) : held.rows;
    const periodNs = held.periodAt(clock);
    const riseNs = held.riseNs(clock);
    let fall = Math.max(held.rowOf(clock), this.row);
    while (fall < last && words[fall] & CLK) fall++;
    const idlesLow = fall < last && timesNs[fall] - riseNs < periodNs;
    const endNs = (idlesLow ? timesNs[fall] : riseNs + periodNs / 2) + (periodNs < FAST_NS ? periodNs / 4 : 0);
    this.copyTo(held.rowOf(clock) + 1);
    const limit = idlesLow ? last : fall;
    while (this.row < limit && timesNs[this.row] < endNs) this.copyTo(this.row + 1);
    this.selected = false;
    if (this.row < limit && timesNs[this.row] === endNs) this.copyTo(this.row + 1);
    else
      this.write(Math.max(this.row < held.rows ? Math.min(endNs, timesNs[this.row]) : endNs, this.lastNs), this.word);
  }

  /** Hands on what has been written. */
  flush(): void {
    if (this.block.count > 0) this.sink(this.block);
    this.block.count = 0;
  }

  private write(timeNs: number, word: number): void {
    const { block } = this;
    if (block.count === BLOCK_ROWS) this.flush();
    this.word = word & ~(CS | CS_UNKNOWN);
    this.lastNs = Math.max(timeNs, this.lastNs);
    block.timesNs[block.count] = this.lastNs;
    block.words[block.count++] = this.selected ? this.word : this.word | CS;
  }
}
