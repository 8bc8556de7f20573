import { BANK_WIDTH, type Channel, type EdgeBlock } from '../ingest/capture.js';
import {
  type BusBlock,
  CLK,
  CS,
  CS_UNKNOWN,
  FLOATING_SHIFT,
  LANES,
  PINS,
  type Pin,
  RESET,
  UNKNOWN_SHIFT,
} from './bus.js';

/** Which channel is on which pin. Without `cs`, frames are cut where the clock rests. */
export type Wiring = Partial<Record<Pin, Channel>> & { clk: Channel };

/** The captured lanes, as bits of a bus word. */
export const lanesOf = ({ io0, io1, io2, io3 }: Wiring): number =>
  [io0, io1, io2, io3].reduce((mask, channel, lane) => (channel ? mask | (1 << lane) : mask), 0);

// Between a capture's word and a bus word lies a raw word: a level bit for each of PINS, then an undriven bit for each.
const PIN_COUNT = PINS.length;
const TABLE_SIZE = 513;
/** A shorter block isn't worth the quick way's table. */
const PLAIN_ROWS = 1024;

export function busWordOf(raw: number): number {
  const undriven = raw >> PIN_COUNT;
  const lanes = (raw >> 2) & LANES;
  const loose = (undriven >> 2) & LANES;
  return (
    lanes |
    ((lanes & loose) << FLOATING_SHIFT) |
    ((~lanes & loose) << UNKNOWN_SHIFT) |
    (((raw | undriven) & 1) * CS) |
    ((undriven & 1) * CS_UNKNOWN) |
    ((((raw & ~undriven) >> 1) & 1) * CLK) |
    ((((raw | undriven) >> 6) & 1) * RESET)
  );
}

/** Turns a capture's rows into bus words. A pin that wasn't captured stays high. */
export class PinMapper {
  /** For each bank with a pin, where its table is; 0, which is a table that changes nothing, for the others. */
  private readonly tableOf: Uint16Array;
  /** Each table is the raw levels for a bank's low byte, then for its high byte, then the raw bits that it sets. */
  private readonly tables = new Uint16Array((PIN_COUNT + 1) * TABLE_SIZE);
  private plain: Uint16Array | undefined;
  private timesNs = new Float64Array(1);
  private words = new Uint16Array(1);
  private raw = 0;
  /** The last row, which waits since the next block may still change it, and the word before that row. */
  private heldNs = Number.NaN;
  private heldWord = -1;
  private givenWord = -1;

  constructor(wiring: Wiring) {
    const { tables } = this;
    const banks = [...new Set(Object.values(wiring).map(({ slot }) => Math.floor(slot / BANK_WIDTH)))];
    this.tableOf = new Uint16Array(Math.max(...banks) + 1);
    for (const [order, bank] of banks.entries()) this.tableOf[bank] = (order + 1) * TABLE_SIZE;
    for (const [bit, pin] of PINS.entries()) {
      const slot = wiring[pin]?.slot;
      this.raw |= slot === undefined ? 1 << bit : 1 << (bit + PIN_COUNT);
      if (slot === undefined) continue;
      const table = this.tableOf[Math.floor(slot / BANK_WIDTH)];
      const half = table + (slot & 8 ? 256 : 0);
      tables[table + 512] |= (1 | (1 << PIN_COUNT)) << bit;
      for (let byte = 0; byte < 256; byte++) tables[half + byte] |= ((byte >> (slot & 7)) & 1) << bit;
    }
  }

  map(block: EdgeBlock): BusBlock {
    if (this.words.length <= block.count) {
      this.timesNs = new Float64Array(Math.ceil(1.25 * block.count) + 1);
      this.words = new Uint16Array(this.timesNs.length);
    }
    const { timesNs, words } = this;
    timesNs[0] = this.heldNs;
    words[0] = this.heldWord;
    const held = this.heldWord === this.givenWord ? 0 : 1;
    const made = this.convertPlain(block, held) ? held + block.count : this.convert(block, held);
    const count = Math.max(made - 1, 0);
    if (count > 0) this.givenWord = words[count - 1];
    this.heldNs = timesNs[count];
    this.heldWord = made > 0 ? words[count] : this.givenWord;
    return { count, timesNs, words };
  }

  /** The row that was waiting. */
  flush(): BusBlock {
    const { timesNs, words } = this;
    const count = this.heldWord === this.givenWord ? 0 : 1;
    timesNs[0] = this.heldNs;
    words[0] = this.givenWord = this.heldWord;
    return { count, timesNs, words };
  }

  /** The bus word for these levels of bank 0, all driven. */
  wordOf(levels: number): number {
    return busWordOf(this.rawOf(levels));
  }

  /** Goes on, after a `flush`, from levels of bank 0 that reached the bus some other way. */
  resume(levels: number): void {
    this.raw = this.rawOf(levels);
    this.heldWord = this.givenWord = busWordOf(this.raw);
  }

  private rawOf(levels: number): number {
    const { tables } = this;
    const table = this.tableOf[0];
    return (this.raw & ~tables[table + 512]) | tables[table + (levels & 0xff)] | tables[table + 256 + (levels >> 8)];
  }

  /**
   * The same as `convert` for what most analyzers give, in a third of the time: eight channels, all driven, and
   * rows that each have their own time and move a pin. False, with nothing changed, for any other block.
   */
  private convertPlain({ count, timesNs, words, banks }: EdgeBlock, held: number): boolean {
    if (banks !== null || count < PLAIN_ROWS || !(timesNs[0] > this.heldNs)) return false;
    const { words: outWords } = this;
    this.plain ??= Uint16Array.from({ length: 256 }, (_, byte) => this.wordOf(byte));
    const { plain } = this;
    let last = this.heldWord;
    let lastNs = Number.NEGATIVE_INFINITY;
    for (let row = 0; row < count; row++) {
      const word = words[row];
      const busWord = plain[word & 0xff];
      if (word >> 8 !== 0 || busWord === last || timesNs[row] === lastNs) return false;
      last = outWords[held + row] = busWord;
      lastNs = timesNs[row];
    }
    this.timesNs.set(timesNs.subarray(0, count), held);
    this.raw = this.rawOf(words[count - 1]);
    return true;
  }

  /** Adds a block's rows to the first `held`, and gives the count. */
  private convert({ count, timesNs, words, banks }: EdgeBlock, held: number): number {
    const { tables, tableOf, timesNs: outTimes, words: outWords, givenWord } = this;
    let { raw, heldWord: last } = this;
    let table = tableOf[0];
    let made = held;
    for (let row = 0; row < count; row++) {
      if (banks !== null) table = banks[row] < tableOf.length ? tableOf[banks[row]] : 0;
      const word = words[row];
      raw = (raw & ~tables[table + 512]) | tables[table + (word & 0xff)] | tables[table + 256 + ((word >> 8) & 0xff)];
      if (word >> 16 !== 0)
        raw |= (tables[table + ((word >> 16) & 0xff)] | tables[table + 256 + (word >>> 24)]) << PIN_COUNT;
      const busWord = busWordOf(raw);
      if (busWord === last) continue;
      last = busWord;
      // Of rows that share a time, the last counts.
      if (made > 0 && outTimes[made - 1] === timesNs[row]) {
        made--;
        if (last === (made > 0 ? outWords[made - 1] : givenWord)) continue;
      }
      outTimes[made] = timesNs[row];
      outWords[made++] = last;
    }
    this.raw = raw;
    return made;
  }
}
