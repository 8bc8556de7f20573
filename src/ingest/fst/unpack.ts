import { unzipSync } from 'node:zlib';
import { damaged } from './fields.js';

/** Fills `out` exactly, or gives false. */
export type Unpacker = (packed: Buffer, out: Buffer) => boolean;

/** A call to copy costs as much as a loop over this many bytes. */
const SHORT_BYTES = 24;

function copyLiterals(packed: Buffer, from: number, out: Buffer, to: number, length: number): boolean {
  if (from + length > packed.length || to + length > out.length) return false;
  if (length > SHORT_BYTES) packed.copy(out, to, from, from + length);
  else for (let at = 0; at < length; at++) out[to + at] = packed[from + at];
  return true;
}

/** A match may overlap itself, and then repeats. */
function copyMatch(out: Buffer, to: number, distance: number, length: number): boolean {
  if (!(distance > 0 && distance <= to && to + length <= out.length)) return false;
  const from = to - distance;
  if (length <= SHORT_BYTES) for (let at = 0; at < length; at++) out[to + at] = out[from + at];
  else {
    for (let done = 0; done < length; done += distance + done) {
      out.copyWithin(to + done, from, from + Math.min(distance + done, length - done));
    }
  }
  return true;
}

/**
 * LZ4's block format: each sequence is a token of two lengths, literals, and but for the last, a match. The packages
 * for it are no faster: lz4js also takes a match from before the start for zeros, and lz4-napi and lz4-wasm can't
 * fill a given buffer, so they hold each chain twice.
 */
export const lz4: Unpacker = (packed, out) => {
  let [from, to] = [0, 0];
  while (from < packed.length) {
    const token = packed[from++];
    let length = token >> 4;
    for (let more = length === 15; more; more = packed[from++] === 255) length += packed[from] ?? 0;
    if (!copyLiterals(packed, from, out, to, length)) return false;
    from += length;
    to += length;
    if (from === packed.length) break;
    const distance = packed[from++] | (packed[from++] << 8);
    length = (token & 15) + 4;
    for (let more = length === 19; more; more = packed[from++] === 255) length += packed[from] ?? 0;
    if (!copyMatch(out, to, distance, length)) return false;
    to += length;
  }
  return from === packed.length && to === out.length;
};

/** The distance that, at level 2, announces 16 bits more of it. */
const FASTLZ_FAR = 8192;

/** FastLZ. The first byte's top bits give the level: 2, for inputs of 64 KiB or more, has longer and farther matches. */
export const fastLz: Unpacker = (packed, out) => {
  const level = (packed[0] >> 5) + 1;
  let [from, to] = [0, 0];
  while (from < packed.length && level <= 2) {
    const code = from === 0 ? packed[from++] & 31 : packed[from++];
    if (code < 32) {
      if (!copyLiterals(packed, from, out, to, code + 1)) return false;
      from += code + 1;
      to += code + 1;
      continue;
    }
    let length = (code >> 5) + 2;
    for (let more = length === 9; more; more = packed[from++] === 255 && level === 2) length += packed[from] ?? 0;
    let distance = (((code & 31) << 8) | packed[from++]) + 1;
    if (level === 2 && distance === FASTLZ_FAR) distance += (packed[from++] << 8) | packed[from++];
    if (!copyMatch(out, to, distance, length)) return false;
    to += length;
  }
  return from === packed.length && to === out.length;
};

/** With zlib's wrapping or gzip's. */
export const deflate: Unpacker = (packed, out) => {
  try {
    const sizes = { maxOutputLength: out.length + 1, chunkSize: Math.max(out.length + 1, 64) };
    const bytes = unzipSync(packed, sizes);
    return bytes.length === out.length && bytes.copy(out) === out.length;
  } catch {
    return false;
  }
};

export function unpack(unpacker: Unpacker, packed: Buffer, out: Buffer, place: string): Buffer {
  if (unpacker(packed, out)) return out;
  throw damaged(place, "its compressed data doesn't unpack");
}
