import type { TransformOptions } from 'node:stream';
import { createUnzip, type ZlibOptions } from 'node:zlib';
import { OutputBuffers } from './output-buffers.js';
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

/**
 * Inflates gzip or zlib on the thread pool, a chunk ahead. All that precedes a cut is given before the error, which
 * a stream pipeline would not do; and an input chunk is finished with before the next is asked for. So must the
 * reader be with each chunk of output, whose memory is then used again.
 */
export async function* gunzip(
  input: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  chunkSize: number,
  signal: AbortSignal,
): AsyncGenerator<Buffer> {
  // In object mode, chunks that are waiting are not joined by copying.
  const options: ZlibOptions & TransformOptions = { chunkSize, readableObjectMode: true, readableHighWaterMark: 2 };
  const stream = createUnzip(options);
  const buffers = new OutputBuffers(stream, chunkSize);
  let wake = (): void => {};
  for (const event of ['readable', 'end', 'error']) stream.on(event, () => wake());

  async function* drain(isDone: () => boolean): AsyncGenerator<Buffer> {
    for (;;) {
      signal.throwIfAborted();
      const chunk: Buffer | null = stream.read();
      if (chunk) {
        buffers.reach(chunk);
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
    buffers.reach(null);
  } finally {
    stream.destroy();
  }
}
