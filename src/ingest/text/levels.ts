import { BANK_WIDTH } from '../capture.js';
import { EdgeWriter } from '../edge-writer.js';

/** A level is the two bits that channel 0 has in a bank's word. */
export const LOW = 0;
export const HIGH = 1;
export const UNKNOWN = 0x10000;
const FLOATING = 0x10001;
export const NO_LEVEL = -1;

/** The level that a character stands for: Verilog's four values, and VHDL's nine (IEEE 1164). */
export const LEVEL_OF_BYTE = new Int32Array(256).fill(NO_LEVEL);
for (const [letters, level] of [
  ['0lL', LOW],
  ['1hH', HIGH],
  ['xXuUwW-', UNKNOWN],
  ['zZ', FLOATING],
] as const) {
  for (const letter of letters) LEVEL_OF_BYTE[letter.charCodeAt(0)] = level;
}

/** The level of every channel. Writes a row for each bank that changed. */
export class Levels {
  readonly writer: EdgeWriter;
  private readonly words: Int32Array;
  private readonly written: Int32Array;
  private readonly isTouched: Uint8Array;
  private readonly touched: Int32Array;
  private touchedCount = 0;

  constructor(private readonly channelCount: number) {
    const bankCount = Math.ceil(channelCount / BANK_WIDTH);
    this.writer = new EdgeWriter(bankCount);
    this.words = new Int32Array(bankCount);
    this.written = new Int32Array(bankCount);
    this.isTouched = new Uint8Array(bankCount);
    this.touched = new Int32Array(bankCount);
    this.forget();
    this.written.set(this.words);
  }

  set(slot: number, level: number): void {
    const bank = slot >> 4;
    const bit = slot & 15;
    this.setBank(bank, (this.words[bank] & ~(FLOATING << bit)) | (level << bit));
  }

  /** Sets up to 16 neighbouring channels to the bits of a number, the lowest at `slot`. */
  setBits(slot: number, count: number, bits: number): void {
    const bank = slot >> 4;
    const mask = ((1 << count) - 1) << (slot & 15);
    const placed = bits << (slot & 15);
    this.setBank(bank, (this.words[bank] & ~Math.imul(mask & 0xffff, FLOATING)) | (placed & 0xffff));
    if (mask <= 0xffff) return;
    this.setBank(bank + 1, (this.words[bank + 1] & ~Math.imul(mask >>> 16, FLOATING)) | (placed >>> 16));
  }

  setBank(bank: number, word: number): void {
    this.words[bank] = word;
    if (this.isTouched[bank] === 1) return;
    this.isTouched[bank] = 1;
    this.touched[this.touchedCount++] = bank;
  }

  /** Makes every channel unknown. */
  forget(): void {
    for (let bank = 0; bank < this.words.length; bank++) {
      const unused = Math.max(0, (bank + 1) * BANK_WIDTH - this.channelCount);
      this.setBank(bank, (0xffff >> unused) << BANK_WIDTH);
    }
  }

  /** Writes what was set since the last call; true if anything changed. */
  commit(timeNs: number): boolean {
    let changed = false;
    for (let at = 0; at < this.touchedCount; at++) {
      const bank = this.touched[at];
      const word = this.words[bank];
      this.isTouched[bank] = 0;
      if (word === this.written[bank]) continue;
      this.written[bank] = word;
      this.writer.push(timeNs, word, bank);
      changed = true;
    }
    this.touchedCount = 0;
    return changed;
  }
}
