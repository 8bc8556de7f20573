import { randomUUID } from 'node:crypto';
import { open, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { CaptureError } from '../../errors.js';
import { formatSize, MiB, printable } from '../../units.js';
import { seekableFile } from './file.js';
import type { ResourceScope, SeekableBytes } from './source.js';
import { explainSystemError } from './system-error.js';

const MAX_SPOOL_BYTES = 16 * 1024 * MiB;
const ARCHIVE = { what: 'a piped or gzipped archive', advice: 'Save the archive, and pass its path' };

/** Copies a stream to a temporary file, for a format whose directory is at its end. */
export async function spool(
  chunks: AsyncIterable<Uint8Array>,
  scope: ResourceScope,
  { what, advice } = ARCHIVE,
): Promise<SeekableBytes> {
  function refuse(cause: unknown): never {
    const problem = `${what} needs a temporary file in ${printable(tmpdir())}`;
    throw new CaptureError(`${problem}, but ${explainSystemError(cause)}. ${advice}`, { cause });
  }
  const path = join(tmpdir(), `flashtrace-${randomUUID()}`);
  const handle = await open(path, 'wx+', 0o600).catch(refuse);
  scope.defer(() => handle.close());
  // With no name, the file goes when it is closed, however the process ends.
  await rm(path).catch(refuse);
  let size = 0;
  for await (const chunk of chunks) {
    size += chunk.length;
    if (size > MAX_SPOOL_BYTES) {
      throw new CaptureError(`${what} may be at most ${formatSize(MAX_SPOOL_BYTES)}. ${advice}`);
    }
    await handle.appendFile(chunk).catch(refuse);
  }
  return seekableFile(handle, size);
}
