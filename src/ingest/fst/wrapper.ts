import { CaptureError } from '../../errors.js';
import { gzipSource } from '../bytes/gzip.js';
import { type ByteSource, peek, type ResourceScope, type SeekableBytes } from '../bytes/source.js';
import { spool } from '../bytes/spool.js';
import { BLOCK, HEADER_BYTES, parseHeader } from './layout.js';

/** Its type, its length, and the length of its content. */
const WRAPPER_BYTES = 17;
const SPOOLED = { what: 'a piped or compressed FST', advice: 'Set TMPDIR to a folder with room, or dump a VCD' };

/** The plain file. GHDL, and Icarus with -fst-space, gzip it whole inside one block. */
export async function seekableFst(source: ByteSource, scope: ResourceScope): Promise<SeekableBytes> {
  let { head, chunks } = await peek(source.chunks, HEADER_BYTES);
  if (head[0] === BLOCK.gzipWrapper) {
    const content = gzipSource({ ...source, chunks: after(WRAPPER_BYTES, chunks) }, scope, (place) => {
      throw new CaptureError(
        `the FST is compressed as a whole, and is cut short after ${place} of that, so the names of its signals ` +
          'are lost. Copy it again',
      );
    });
    ({ head, chunks } = await peek(content.chunks, HEADER_BYTES));
  } else if (source.seekable) return source.seekable;
  // What is no FST is refused before it is copied.
  parseHeader(head);
  return spool(chunks, scope, SPOOLED);
}

/** The first chunk must hold all that is passed over, if the input does. */
async function* after(length: number, chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  let start = length;
  for await (const chunk of chunks) {
    yield chunk.subarray(start);
    start = 0;
  }
}
