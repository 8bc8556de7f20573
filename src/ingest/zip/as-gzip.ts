import type { SeekableBytes } from '../bytes/source.js';
import { DEFLATED, type Member, STORED } from './member.js';

const GZIP_HEADER = Buffer.from([0x1f, 0x8b, DEFLATED, 0, 0, 0, 0, 0, 0, 0xff]);
/** The most that a stored deflate block holds (RFC 1951, 3.2.4). */
const STORED_BLOCK_BYTES = 0xffff;

/** Dresses a member as a gzip file, so that zlib checks its CRC and length as it inflates. */
export function* asGzip(
  file: SeekableBytes,
  { method, packedBytes, content }: Member,
  start: number,
  pieceBytes: number,
): Generator<Buffer> {
  let parts: Buffer[] = [GZIP_HEADER];
  for (let done = 0; done < packedBytes; done += pieceBytes) {
    if (done > 0) {
      yield Buffer.concat(parts);
      parts = [];
    }
    const piece = file.read(start + done, Math.min(pieceBytes, packedBytes - done));
    if (method === DEFLATED) parts.push(piece);
    else parts.push(...asStoredBlocks(piece));
  }
  if (content) {
    if (method === STORED) parts.push(storedBlockHeader(0, true));
    const trailer = Buffer.alloc(8);
    trailer.writeUInt32LE(content.crc, 0);
    trailer.writeUInt32LE(content.sizeBytes % 2 ** 32, 4);
    parts.push(trailer);
  }
  yield Buffer.concat(parts);
}

function* asStoredBlocks(bytes: Buffer): Generator<Buffer> {
  for (let at = 0; at < bytes.length; at += STORED_BLOCK_BYTES) {
    const block = bytes.subarray(at, at + STORED_BLOCK_BYTES);
    yield storedBlockHeader(block.length, false);
    yield block;
  }
}

const storedBlockHeader = (length: number, last: boolean): Buffer =>
  Buffer.from([Number(last), length, length >> 8, ~length, ~length >> 8]);
