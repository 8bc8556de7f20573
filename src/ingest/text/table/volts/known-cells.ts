/** A cell's text is compared as three words of 32 bits. */
export const KEY_BYTES = 12;
const SLOT_BITS = 12;

const maskOf = (bytes: number): number => (bytes >= 4 ? -1 : 2 ** (8 * Math.max(0, bytes)) - 1);

/**
 * The volts of cells that were read before. A converter of 8 or 12 bits gives few values, and most instruments write
 * them all in one width, so finding a cell's text is quicker than reading its digits.
 */
export class KnownCells {
  /** Each slot is the three words of a text, and its volts. */
  private readonly words = new Int32Array(4 << SLOT_BITS);
  private readonly volts = new Float32Array(this.words.buffer);
  private readonly firstMask: number;
  private readonly secondMask: number;
  private readonly thirdMask: number;

  /** `width` counts the bytes of a cell after its sign. */
  constructor(readonly width: number) {
    this.firstMask = maskOf(width) | 0;
    this.secondMask = maskOf(width - 4) | 0;
    this.thirdMask = maskOf(width - 8) | 0;
    this.volts.fill(Number.NaN);
  }

  /** NaN if the text at `at` is not known. */
  find(text: DataView, at: number): number {
    const { words } = this;
    const first = text.getInt32(at, true) & this.firstMask;
    const second = text.getInt32(at + 4, true) & this.secondMask;
    const third = text.getInt32(at + 8, true) & this.thirdMask;
    const slot = slotOf(first, second, third);
    const difference = (words[slot] ^ first) | (words[slot + 1] ^ second) | (words[slot + 2] ^ third);
    return difference === 0 ? this.volts[slot + 3] : Number.NaN;
  }

  learn(text: DataView, at: number, volts: number): void {
    const { words } = this;
    const first = text.getInt32(at, true) & this.firstMask;
    const second = text.getInt32(at + 4, true) & this.secondMask;
    const third = text.getInt32(at + 8, true) & this.thirdMask;
    const slot = slotOf(first, second, third);
    words[slot] = first;
    words[slot + 1] = second;
    words[slot + 2] = third;
    this.volts[slot + 3] = volts;
  }
}

const slotOf = (first: number, second: number, third: number): number =>
  ((Math.imul(first, 0x9e3779b1) ^ Math.imul(second ^ (third << 4), 0x85ebca6b)) >>> (32 - SLOT_BITS)) << 2;
