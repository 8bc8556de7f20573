import type { EdgeBlock } from '../capture.js';
import { EdgeWriter } from '../edge-writer.js';
import { TRACK_ROWS } from '../tracks.js';

/** The changes, by sample number, in a channel stored as a bit for each sample, the earliest in bit 0. */
export async function* bitTrack(chunks: AsyncIterable<Buffer>, samples: number): AsyncGenerator<EdgeBlock> {
  const writer = new EdgeWriter();
  let first = 0;
  let level = 0;

  /** Looks at 32 samples at a time until the block is full, and says where it stopped. */
  function scan(view: DataView, start: number): number {
    let last = level;
    let at = start;
    while (at < view.byteLength && writer.count < TRACK_ROWS) {
      const width = at + 4 <= view.byteLength ? 32 : 8;
      const word = width === 32 ? view.getInt32(at, true) : view.getInt8(at);
      for (let changes = (word ^ ((word << 1) | last)) | 0; changes !== 0; changes &= changes - 1) {
        const bit = 31 - Math.clz32(changes & -changes);
        const sample = first + at * 8 + bit;
        if (sample < samples) writer.push(sample, (word >>> bit) & 1);
      }
      // A lone byte is sign-extended, so its last sample fills the rest of the word.
      last = word >>> 31;
      at += width >> 3;
    }
    level = last;
    return at;
  }

  for await (const chunk of chunks) {
    if (first === 0) {
      level = chunk[0] & 1;
      writer.push(0, level);
    }
    const view = new DataView(chunk.buffer, chunk.byteOffset, chunk.length);
    for (let at = 0; at < chunk.length; ) {
      at = scan(view, at);
      if (writer.count > 0) yield writer.take();
    }
    first += chunk.length * 8;
  }
}
