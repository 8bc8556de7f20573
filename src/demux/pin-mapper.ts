import { BANK_WIDTH, type Channel, type EdgeBlock } from '../ingest/capture.js';
import { type BusBlock, CLK, CS, CS_UNKNOWN, FLOATING_SHIFT, PINS, type Pin, RESET, UNKNOWN_SHIFT } from './bus.js';

/** Which channel is on which pin. */
export type Wiring = Partial<Record<Pin, Channel>> & { cs: Channel; clk: Channel };

/** The captured lanes, as bits of a bus word. */
export const lanesOf = ({ io0, io1, io2, io3 }: Wiring): number =>
  [io0, io1, io2, io3].reduce((mask, channel, lane) => (channel ? mask | (1 << lane) : mask), 0);

// Between a capture's word and a bus word lies a raw word: a level bit for each of PINS, then an undriven bit for each.
const PIN_COUNT = PINS.length;
const RAW_TO_BUS = new Uint16Array(1 << (2 * PIN_COUNT));
for (let raw = 0; raw < RAW_TO_BUS.length; raw++) {
  const undriven = raw >> PIN_COUNT;
  const lanes = (raw >> 2) & 0xf;
  const loose = (undriven >> 2) & 0xf;
  RAW_TO_BUS[raw] =
    lanes |
    ((lanes & loose) << FLOATING_SHIFT) |
    ((~lanes & loose) << UNKNOWN_SHIFT) |
    (undriven & 1 ? CS | CS_UNKNOWN : raw & 1 ? CS : 0) |
    (raw & ~undriven & 2 ? CLK : 0) |
    ((raw | undriven) & 64 ? RESET : 0);
}

interface Bank {
  /** The raw levels for the low byte of the bank's levels, then for the high byte. */
  levels: Uint8Array;
  /** The raw bits that other banks set. */
  keep: number;
}

/** Turns a capture's rows into bus words. A pin that wasn't captured stays high. */
export class PinMapper {
  private readonly banks: (Bank | undefined)[] = [];
  private readonly out: BusBlock = { count: 0, timesNs: new Float64Array(1), words: new Uint16Array(1) };
  private raw = 0;
  private rawNs = Number.NaN;
  private lastWord = -1;

  constructor(wiring: Wiring) {
    PINS.forEach((pin, bit) => {
      const channel = wiring[pin];
      this.raw |= channel ? 1 << (bit + PIN_COUNT) : 1 << bit;
      if (!channel) return;
      const number = Math.floor(channel.slot / BANK_WIDTH);
      const bank = this.banks[number] ?? { levels: new Uint8Array(512), keep: -1 };
      this.banks[number] = bank;
      bank.keep &= ~((1 | (1 << PIN_COUNT)) << bit);
      const half = channel.slot & 8 ? 256 : 0;
      for (let byte = 0; byte < 256; byte++) bank.levels[half + byte] |= ((byte >> (channel.slot & 7)) & 1) << bit;
    });
  }

  /** The last row waits for the next block, which may still change it. */
  map(block: EdgeBlock): BusBlock {
    const { out } = this;
    if (out.words.length < block.count) {
      out.timesNs = new Float64Array(block.count * 2);
      out.words = new Uint16Array(block.count * 2);
    }
    const { timesNs: outTimes, words: outWords } = out;
    const { timesNs, words, banks, count } = block;
    let { raw, rawNs, lastWord } = this;
    let bank = this.banks[0];
    let made = 0;
    for (let row = 0; row < count; row++) {
      if (banks !== null) bank = this.banks[banks[row]];
      if (bank === undefined) continue;
      const timeNs = timesNs[row];
      if (timeNs > rawNs && RAW_TO_BUS[raw] !== lastWord) {
        lastWord = RAW_TO_BUS[raw];
        outTimes[made] = rawNs;
        outWords[made++] = lastWord;
      }
      const word = words[row];
      const { levels } = bank;
      raw = (raw & bank.keep) | levels[word & 0xff] | levels[256 + ((word >> 8) & 0xff)];
      if (word >>> 16 !== 0) raw |= (levels[(word >> 16) & 0xff] | levels[256 + (word >>> 24)]) << PIN_COUNT;
      rawNs = timeNs;
    }
    this.raw = raw;
    this.rawNs = rawNs;
    this.lastWord = lastWord;
    out.count = made;
    return out;
  }

  /** The row that was waiting. */
  flush(): BusBlock {
    const { out } = this;
    const word = RAW_TO_BUS[this.raw];
    out.count = word === this.lastWord || Number.isNaN(this.rawNs) ? 0 : 1;
    out.timesNs[0] = this.rawNs;
    out.words[0] = word;
    if (out.count > 0) this.lastWord = word;
    return out;
  }
}
