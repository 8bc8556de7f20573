import type { Unzip } from 'node:zlib';

const MOST_SPARE = 6;
const spare: Buffer[] = [];

/**
 * Makes a zlib stream fill buffers that have been read before. Left alone it takes fresh pages for each chunk, and the
 * collector lets 64 MB of them pile up; freeing them by a transfer makes V8 check every typed array from then on, which
 * costs a fifth of a decode. Node has no option for this, so its `_outBuffer` is swapped, and if that field should go
 * the stream works as usual.
 */
export class OutputBuffers {
  private readonly filled: Buffer[] = [];

  constructor(stream: Unzip, chunkSize: number) {
    // Smaller ones are parts of Node's shared pool.
    if (chunkSize <= Buffer.poolSize || !('_outBuffer' in stream) || !Buffer.isBuffer(stream._outBuffer)) return;
    const { filled } = this;
    const take = (fresh: Buffer): void => {
      const at = spare.findIndex(({ length }) => length === fresh.length);
      filled.push(at < 0 ? fresh : spare.splice(at, 1)[0]);
    };
    take(stream._outBuffer);
    Object.defineProperty(stream, '_outBuffer', { get: () => filled.at(-1), set: take });
  }

  /** The reader has come to this chunk, or with null to the end. zlib may give out one buffer in several chunks. */
  reach(chunk: Buffer | null): void {
    const { filled } = this;
    const passed = chunk ? filled.findIndex(({ buffer }) => buffer === chunk.buffer) : filled.length;
    spare.push(...filled.splice(0, Math.max(passed, 0)));
    spare.splice(0, Math.max(spare.length - MOST_SPARE, 0));
  }
}
