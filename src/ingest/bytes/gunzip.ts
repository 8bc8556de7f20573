import type { TransformOptions } from 'node:stream';
import { createUnzip, type ZlibOptions } from 'node:zlib';
import { MiB } from '../../units.js';
import { errorCode } from './system-error.js';

/** Compressed data that stops early, or is wrong. */
export class InflateError extends Error {
  constructor(
    cause: Error,
    /** How much of the input had been taken in. */
    readonly offset: number,
    readonly cutShort = errorCode(cause) === 'Z_BUF_ERROR',
  ) {
    super(/data check|length check/.test(cause.message) ? 'its checksum is wrong' : cause.message, { cause });
  }
}

const closedPort = new MessageChannel().port1;
closedPort.close();
/** Less is left to the collector, since after the first `free` V8 checks every typed array before each use. */
const FREE_ABOVE_BYTES = 24 * MiB;

/**
 * Frees a buffer now, by sending it nowhere. zlib makes a new one for each chunk, and the collector would let 64 MB
 * of them pile up, each on fresh pages. Small ones may be Node's shared pool.
 */
function releaseBuffer(buffer: ArrayBuffer | null): void {
  if (buffer && buffer.byteLength > Buffer.poolSize) closedPort.postMessage(null, [buffer]);
}

/**
 * Inflates gzip or zlib on the thread pool, a chunk ahead. All that precedes a cut is given before the error, which
 * a stream pipeline would not do; and an input chunk is finished with before the next is asked for. So must the
 * reader be with each chunk of output, whose memory is then freed unless `allBytes`, what the whole file inflates
 * to, is small.
 */
export async function* gunzip(
  input: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  chunkSize: number,
  signal: AbortSignal,
  allBytes = Number.POSITIVE_INFINITY,
): AsyncGenerator<Buffer> {
  const frees = allBytes > FREE_ABOVE_BYTES;
  // In object mode, chunks that are waiting are not joined by copying.
  const options: ZlibOptions & TransformOptions = { chunkSize, readableObjectMode: true, readableHighWaterMark: 2 };
  const stream = createUnzip(options);
  let lent: ArrayBuffer | null = null;
  let wake = (): void => {};
  for (const event of ['readable', 'end', 'error']) stream.on(event, () => wake());

  async function* drain(isDone: () => boolean): AsyncGenerator<Buffer> {
    for (;;) {
      signal.throwIfAborted();
      const chunk: Buffer<ArrayBuffer> | null = stream.read();
      if (chunk) {
        // zlib may go on filling a buffer that it has given out a part of.
        if (frees && chunk.buffer !== lent) releaseBuffer(lent);
        lent = chunk.buffer;
        yield chunk;
      } else if (stream.errored) throw new InflateError(stream.errored, stream.bytesWritten);
      else if (isDone() || stream.readableEnded) return;
      else await new Promise<void>((resolve) => (wake = resolve));
    }
  }

  try {
    for await (const chunk of input) {
      let taken = false;
      stream.write(chunk, () => {
        taken = true;
        wake();
      });
      yield* drain(() => taken);
      if (stream.readableEnded) return;
    }
    stream.end();
    yield* drain(() => false);
    if (frees) releaseBuffer(lent);
  } finally {
    stream.destroy();
  }
}
