export const NO_BYTES = new Uint8Array(0);
// Status polls are most frames of most captures, and can share their one byte.
const SINGLE_BYTES = Array.from({ length: 256 }, (_, byte) => Uint8Array.of(byte));

/** Collects a frame's data bits into bytes. */
export class Payload {
  private bytes = new Uint8Array(256);
  private length = 0;
  /** The bits of an unfinished byte, under a leading 1. */
  private partial = 1;
  /** The lanes' bus-word bits over all beats, joined by OR and by AND. */
  anyOf = 0;
  allOf = -1;

  clear(): void {
    this.length = this.anyOf = 0;
    this.allOf = -1;
    this.partial = 1;
  }

  /** Adds one beat: `width` bits of a bus word, from bit `shift` up. */
  add(word: number, shift: number, width: number): void {
    this.anyOf |= word;
    this.allOf &= word;
    const partial = (this.partial << width) | ((word >> shift) & ((1 << width) - 1));
    if (partial < 0x100) {
      this.partial = partial;
      return;
    }
    if (this.length === this.bytes.length) {
      const { bytes } = this;
      this.bytes = new Uint8Array(bytes.length * 2);
      this.bytes.set(bytes);
    }
    this.bytes[this.length++] = partial;
    this.partial = 1;
  }

  /** The whole bytes. They may be shared, so nobody changes them. */
  take(): Uint8Array {
    if (this.length < 2) return this.length === 0 ? NO_BYTES : SINGLE_BYTES[this.bytes[0]];
    return this.bytes.slice(0, this.length);
  }
}
