import { MiB } from '../../units.js';

/** Bytes that can be read at any place. */
export interface SeekableBytes {
  size: number;
  /** Gives fewer bytes than asked only at the end. */
  read(offset: number, length: number): Buffer;
}

export interface ByteSource {
  /** A chunk may be reused once the next is asked for. */
  chunks: AsyncIterable<Uint8Array>;
  seekable: SeekableBytes | null;
  progress(): number | null;
}

/** The lifetime of one open capture. */
export interface ResourceScope {
  /** Aborts when the caller gives up, or closes the capture. */
  signal: AbortSignal;
  /** Registers something to release when the capture is closed. */
  defer(release: () => unknown): void;
}

export const CHUNK_BYTES = MiB;

export const asBuffer = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

/** For a loop that waits for nothing else: lets timers run, and so lets progress show and an abort in. */
export async function yieldToEventLoop(signal: AbortSignal): Promise<void> {
  await new Promise(setImmediate);
  signal.throwIfAborted();
}

export function memorySource(bytes: Uint8Array, { signal }: ResourceScope): ByteSource {
  const buffer = asBuffer(bytes);
  let position = 0;
  async function* chunks(): AsyncGenerator<Uint8Array> {
    while (position < buffer.length) {
      await yieldToEventLoop(signal);
      const chunk = buffer.subarray(position, position + CHUNK_BYTES);
      position += chunk.length;
      yield chunk;
    }
  }
  return {
    chunks: chunks(),
    seekable: { size: buffer.length, read: (offset, length) => buffer.subarray(offset, offset + length) },
    progress: () => position / (buffer.length || 1),
  };
}

interface Peeked {
  /** At least the length asked for, unless the input is shorter. */
  head: Buffer;
  /** The whole input, from its first byte. */
  chunks: AsyncIterable<Uint8Array>;
}

export async function peek(input: AsyncIterable<Uint8Array>, length: number): Promise<Peeked> {
  const iterator = input[Symbol.asyncIterator]();
  let head: Buffer = Buffer.alloc(0);
  while (head.length < length) {
    const next = await iterator.next();
    if (next.done) break;
    head = head.length === 0 && next.value.length >= length ? asBuffer(next.value) : Buffer.concat([head, next.value]);
  }
  async function* replay(): AsyncGenerator<Uint8Array> {
    if (head.length > 0) yield head;
    yield* { [Symbol.asyncIterator]: () => iterator };
  }
  return { head, chunks: replay() };
}
