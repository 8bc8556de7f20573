import { MiB } from '../units.js';
import { LANES } from './bus.js';

const FIRST_BYTES = 256;
const LONG_BYTES = MiB;
const GROWTH = 5;

export const NO_BYTES = new Uint8Array(0);
// Status polls are most frames of most captures, and can share their one byte.
const SINGLE_BYTES = Array.from({ length: 256 }, (_, byte) => Uint8Array.of(byte));

/** Collects a frame's data bits into bytes. */
export class Payload {
  private bytes = new Uint8Array(FIRST_BYTES);
  private length = 0;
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
    if (this.length === this.bytes.length) this.reserve(1);
    this.bytes[this.length++] = partial;
    this.partial = 1;
  }

  /** Adds a beat for each of `rows[from]` to `rows[to - 1]`: the bus word before that row, less all but `mask`. */
  addBefore(
    words: Uint16Array,
    rows: Int32Array,
    from: number,
    to: number,
    mask: number,
    shift: number,
    width: number,
  ) {
    this.reserve((((to - from) * width) >> 3) + 1);
    const { bytes } = this;
    let { anyOf, allOf, partial, length } = this;
    for (let beat = from; beat < to; beat++) {
      const word = words[rows[beat] - 1] & mask;
      anyOf |= word;
      allOf &= word;
      partial = (partial << width) | ((word & LANES) >> shift);
      if (partial < 0x100) continue;
      bytes[length++] = partial;
      partial = 1;
    }
    this.anyOf = anyOf;
    this.allOf = allOf;
    this.partial = partial;
    this.length = length;
  }

  /** The bits of the unfinished byte, under a leading 1. */
  get unfinished(): number {
    return this.partial;
  }

  /** Adds the whole bytes of a read on `width` lanes. The first of them begins with the bits of `unfinished`. */
  addBytes(bytes: Uint8Array, width: number): void {
    let anyOf = 0;
    let allOf = 0xff;
    for (let at = 0; at < bytes.length && (anyOf & ~allOf) !== 0xff; at++) {
      anyOf |= bytes[at];
      allOf &= bytes[at];
    }
    const asLanes = (byte: number, bit: number) => ((byte >> bit) & ((1 << width) - 1)) << (width === 1 ? 1 : 0);
    for (let bit = 0; bit < 8; bit += width) {
      this.anyOf |= asLanes(anyOf, bit);
      this.allOf &= asLanes(allOf, bit);
    }
    this.reserve(bytes.length);
    this.bytes.set(bytes, this.length);
    this.length += bytes.length;
    this.partial = 1;
  }

  /** The whole bytes. They may be shared, so nobody changes them. */
  take(): Uint8Array {
    if (this.length < 2) return this.length === 0 ? NO_BYTES : SINGLE_BYTES[this.bytes[0]];
    if (this.length < LONG_BYTES) return this.bytes.slice(0, this.length);
    // A whole chip's bytes are given away, since a copy would double them.
    const taken = this.bytes.subarray(0, this.length);
    this.bytes = new Uint8Array(FIRST_BYTES);
    this.length = 0;
    return taken;
  }

  private reserve(count: number): void {
    const { bytes, length } = this;
    if (length + count <= bytes.length) return;
    // Pages that are never written cost nothing, so a long read may as well grow by few steps.
    this.bytes = new Uint8Array(Math.max(length + count, bytes.length * (length < LONG_BYTES ? 2 : GROWTH)));
    this.bytes.set(bytes.subarray(0, length));
  }
}
