import { constants, createReadStream, openSync, readSync, type Stats } from 'node:fs';
import { type FileHandle, open, stat } from 'node:fs/promises';
import { CaptureError } from '../../errors.js';
import { formatCount, printable } from '../../units.js';
import { type ByteSource, CHUNK_BYTES, type ResourceScope, type SeekableBytes } from './source.js';
import { streamSource } from './stream.js';
import { explainSystemError } from './system-error.js';

/** Runs a system call on a path, and puts its failure in plain words. */
export async function atPath<T>(path: string, call: () => Promise<T>): Promise<T> {
  try {
    return await call();
  } catch (cause) {
    throw new CaptureError(`can't open ${printable(path)}: ${explainSystemError(cause)}`, { cause });
  }
}

/** Opens a file, a pipe or a device; null for a folder. */
export function pathSource(path: string, scope: ResourceScope): Promise<ByteSource | null> {
  return atPath(path, async () => {
    const stats = await stat(path);
    if (stats.isDirectory()) return null;
    if (!stats.isFile()) return streamSource(await openStream(path, stats), scope);
    const handle = await open(path);
    scope.defer(() => handle.close());
    return fileSource(handle, stats.size, scope);
  });
}

async function openStream(path: string, stats: Stats): Promise<AsyncIterable<Uint8Array>> {
  // Standard input may be a socket, which can't be opened again by name.
  if (path === '/dev/stdin') return process.stdin;
  if (!stats.isFIFO()) return createReadStream(path, { fd: await open(path) });
  // A blocking read of a silent pipe can't be cancelled, and would keep the process from exiting.
  const { Socket } = await import('node:net');
  return new Socket({ fd: openSync(path, constants.O_RDONLY | constants.O_NONBLOCK), writable: false });
}

function readFailure(offset: number, cause: unknown): CaptureError {
  return new CaptureError(`reading failed at byte ${formatCount(offset)}: ${explainSystemError(cause)}`, { cause });
}

function fileSource(handle: FileHandle, size: number, { signal }: ResourceScope): ByteSource {
  let position = 0;
  const readInto = (buffer: Buffer): Promise<Buffer | CaptureError> =>
    handle.read(buffer, 0, buffer.length, position).then(
      ({ bytesRead }) => buffer.subarray(0, bytesRead),
      (cause: unknown) => readFailure(position, cause),
    );

  /** One buffer fills while the other is parsed. */
  async function* chunks(): AsyncGenerator<Uint8Array> {
    const buffers = [Buffer.allocUnsafe(CHUNK_BYTES), Buffer.allocUnsafe(CHUNK_BYTES)];
    let pending = readInto(buffers[0]);
    for (let turn = 1; ; turn ^= 1) {
      const chunk = await pending;
      signal.throwIfAborted();
      if (chunk instanceof CaptureError) throw chunk;
      if (chunk.length === 0) return;
      position += chunk.length;
      pending = readInto(buffers[turn]);
      yield chunk;
    }
  }
  return {
    chunks: chunks(),
    seekable: seekableFile(handle, size),
    progress: () => Math.min(1, position / (size || 1)),
  };
}

export function seekableFile(handle: FileHandle, size: number): SeekableBytes {
  function read(offset: number, length: number): Buffer {
    const buffer = Buffer.allocUnsafe(Math.max(0, Math.min(length, size - offset)));
    let filled = 0;
    try {
      while (filled < buffer.length) {
        const count = readSync(handle.fd, buffer, filled, buffer.length - filled, offset + filled);
        if (count === 0) throw new Error('the file has shrunk since it was opened');
        filled += count;
      }
    } catch (cause) {
      throw readFailure(offset + filled, cause);
    }
    return buffer;
  }
  return { size, read };
}
