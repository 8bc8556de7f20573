import { CaptureError } from '../../errors.js';
import { formatCount } from '../../units.js';

export const damaged = (place: string, why: string): CaptureError =>
  new CaptureError(`the FST is damaged in ${place}: ${why}. Copy it again, or run the simulation again`);

export const blockAt = (offset: number): string => `the block at byte ${formatCount(offset)}`;

/** Reads the fields of a part of an FST. Fixed ones are big-endian; varints have 7 bits to a byte, the lowest first. */
export class Fields {
  at = 0;

  constructor(
    private readonly bytes: Buffer,
    readonly place: string,
  ) {}

  get isDone(): boolean {
    return this.at === this.bytes.length;
  }

  private skip(length: number): number {
    if (this.at + length > this.bytes.length) throw damaged(this.place, 'it ends in the middle of a field');
    this.at += length;
    return this.at - length;
  }

  u8(): number {
    return this.bytes[this.skip(1)];
  }

  /** Exact up to 2^53. */
  u64(): number {
    return Number(this.bytes.readBigUInt64BE(this.skip(8)));
  }

  /** Exact up to 2^53. */
  varint(): number {
    for (let value = 0, weight = 1; weight < 2 ** 64; weight *= 128) {
      const byte = this.u8();
      value += (byte & 127) * weight;
      if (byte < 128) return value;
    }
    throw damaged(this.place, 'a number has more than 64 bits');
  }

  longVarint(): bigint {
    const start = this.at;
    this.varint();
    return this.bytes.subarray(start, this.at).reduceRight((value, byte) => (value << 7n) | BigInt(byte & 127), 0n);
  }

  /** In two's complement. */
  signedVarint(): number {
    const start = this.at;
    const value = this.varint();
    return this.bytes[this.at - 1] & 64 ? value - 128 ** (this.at - start) : value;
  }

  /** The bytes up to a zero, which is passed over. */
  terminated(): Buffer {
    const end = this.bytes.indexOf(0, this.at);
    const start = this.skip((end < 0 ? this.bytes.length : end) + 1 - this.at);
    return this.bytes.subarray(start, end);
  }

  rest(): Buffer {
    return this.bytes.subarray(this.skip(this.bytes.length - this.at));
  }
}
