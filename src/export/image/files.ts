import type { KnownRange, MemoryImage, When } from '../../model/memory/image.js';
import { hexBytes, KiB } from '../../units.js';

/** A HEX record's address has 16 bits, so no piece crosses a multiple of this. */
const PIECE_BYTES = 64 * KiB;
const RECORD_BYTES = 16;

export type AddressRange = Pick<KnownRange, 'start' | 'end'>;

/** The image in small pieces, each of which holds until the next is asked for. */
export function* imageChunks(
  memory: MemoryImage,
  when: When,
  spans: Iterable<AddressRange>,
): Generator<[address: number, bytes: Uint8Array]> {
  const piece = new Uint8Array(PIECE_BYTES);
  for (const span of spans) {
    for (let start = span.start; start < span.end; ) {
      const end = Math.min(span.end, start - (start % PIECE_BYTES) + PIECE_BYTES);
      yield [start, memory.bytes(when, start, end, piece)];
      start = end;
    }
  }
}

export function* binaryImage(memory: MemoryImage, when: When, sizeBytes: number): Generator<Uint8Array> {
  for (const [, bytes] of imageChunks(memory, when, [{ start: 0, end: sizeBytes }])) yield bytes;
}

function record(type: number, address: number, data: ArrayLike<number>): string {
  const bytes = Buffer.allocUnsafe(data.length + 5).fill(0);
  bytes.set([data.length, (address >> 8) & 0xff, address & 0xff, type]);
  bytes.set(data, 4);
  bytes[data.length + 4] = -bytes.reduce((sum, byte) => sum + byte, 0);
  return `:${hexBytes(bytes).toUpperCase()}\n`;
}

/** Intel HEX of the known bytes only. */
export function* hexImage(memory: MemoryImage, when: When): Generator<string> {
  let upper = 0;
  for (const [address, bytes] of imageChunks(memory, when, memory.ranges(when))) {
    let text = address >>> 16 === upper ? '' : record(4, 0, [address >>> 24, (address >>> 16) & 0xff]);
    upper = address >>> 16;
    for (let at = 0; at < bytes.length; at += RECORD_BYTES)
      text += record(0, address + at, bytes.subarray(at, at + RECORD_BYTES));
    yield text;
  }
  yield record(1, 0, []);
}

export const rangesJson = (ranges: readonly KnownRange[], when: When): string =>
  `${JSON.stringify({ version: 1, when, ranges: ranges.map(({ start, end, how }) => ({ start, end, how })) }, null, 2)}\n`;
