import { asBuffer } from './source.js';

/** Reads little-endian fields from a stream of chunks. */
export class ByteReader {
  private readonly iterator: AsyncIterator<Uint8Array>;
  private buffer: Buffer = Buffer.alloc(0);
  private at = 0;
  /** Of the next field, from the start of the stream. */
  offset = 0;

  constructor(chunks: AsyncIterable<Uint8Array>) {
    this.iterator = chunks[Symbol.asyncIterator]();
  }

  get available(): number {
    return this.buffer.length - this.at;
  }

  /** Makes this many bytes available, or says that the stream ends first. It spoils what `bytes` gave before. */
  async fill(length: number): Promise<boolean> {
    if (this.available >= length) return true;
    const parts: Buffer[] = [];
    let last = this.buffer.subarray(this.at);
    for (let size = last.length; size < length; size += last.length) {
      if (last.length > 0) parts.push(Buffer.from(last));
      const next = await this.iterator.next();
      last = next.done ? Buffer.alloc(0) : asBuffer(next.value);
      if (next.done) break;
    }
    this.buffer = parts.length > 0 ? Buffer.concat([...parts, last]) : last;
    this.at = 0;
    return this.available >= length;
  }

  /** Passes over bytes, and says where in the buffer they start. */
  skip(length: number): number {
    this.at += length;
    this.offset += length;
    return this.at - length;
  }

  bytes(length: number): Buffer {
    return this.buffer.subarray(this.skip(length), this.at);
  }

  u8(): number {
    return this.buffer[this.skip(1)];
  }

  u16(): number {
    return this.buffer.readUInt16LE(this.skip(2));
  }

  u32(): number {
    return this.buffer.readUInt32LE(this.skip(4));
  }

  /** Exact up to 2^53. */
  u64(): number {
    return this.u32() + this.u32() * 2 ** 32;
  }

  f64(): number {
    return this.buffer.readDoubleLE(this.skip(8));
  }
}
