import { type BigIntStats, existsSync, fstatSync, rmSync } from 'node:fs';
import { access, chmod, constants, type FileHandle, open, readlink, realpath, rename, stat } from 'node:fs/promises';
import { devNull } from 'node:os';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { getSystemErrorMap } from 'node:util';
import { FlashtraceError, OptionError } from '../errors.js';
import { printable } from '../units.js';
import { onExit } from './on-exit.js';

export type Chunks = AsyncIterable<string | Uint8Array> | Iterable<string | Uint8Array>;

/** These may lead to a regular file, but one that the shell has opened and that a rename would take from it. */
const DESCRIPTOR = /^\/(?:dev\/(?:stdout|stderr|fd\/\d+)|proc\/self\/fd\/\d+)$/;

/** Turns a failed system call into `can't write out.bin: no space left on device`. */
export function fileError(action: 'read' | 'write', path: string, cause: unknown): FlashtraceError {
  const { errno, message } = cause as NodeJS.ErrnoException;
  const reason = getSystemErrorMap().get(errno ?? 0)?.[1] ?? message;
  return new FlashtraceError(printable(`can't ${action} ${path}: ${reason}`), { cause });
}

/** NTFS numbers its files with 64 bits, which collide as doubles. Windows has no name for standard input. */
async function statOrNull(path: string): Promise<BigIntStats | null> {
  try {
    return path === '/dev/stdin' ? fstatSync(0, { bigint: true }) : await stat(path, { bigint: true });
  } catch {
    return null;
  }
}

async function isSameFile(first: string, second: string): Promise<boolean> {
  const [a, b] = await Promise.all([first, second].map(statOrNull));
  if (!a || !b || a.dev !== b.dev || a.ino !== b.ino) return false;
  // Some network drives give every file the number 0.
  if (a.ino !== 0n) return true;
  const [one, other] = await Promise.all([first, second].map((path) => realpath(path).catch(() => resolve(path))));
  return one === other;
}

/** The file that a write to this path reaches, also through a link to a file that doesn't exist yet. */
async function destination(path: string, linksLeft = 40): Promise<string> {
  const folder = await realpath(dirname(path)).catch(() => dirname(path));
  const link = linksLeft > 0 ? await readlink(path).catch(() => null) : null;
  if (link !== null) return destination(resolve(folder, link), linksLeft - 1);
  return join(folder, basename(path));
}

export async function isSameDestination(first: string, second: string): Promise<boolean> {
  const [a, b] = await Promise.all([destination(first), destination(second)]);
  const ignoresCase = process.platform === 'win32' || process.platform === 'darwin';
  return ignoresCase ? a.toLowerCase() === b.toLowerCase() : a === b;
}

/** Throws if writing to `path` would replace one of the inputs, or a file inside one that is a folder. */
export async function refuseInputs(path: string, protectedPaths: readonly string[]): Promise<void> {
  if (path === '') throw new OptionError('the name of the file to write is empty');
  const existing = await statOrNull(path);
  if (existing?.isDirectory() || path.endsWith('/') || path.endsWith(sep))
    throw new OptionError(`${printable(path)} is a folder; name a file to write`);
  if (!existing?.isFile()) return;
  const folder = dirname(await destination(path));
  for (const input of protectedPaths) {
    if (await isSameFile(input, path)) {
      throw new OptionError(`won't overwrite ${printable(path)}, which is an input; write to another file`);
    }
    if (await isSameFile(input, folder)) {
      throw new OptionError(`won't overwrite ${printable(path)} in the capture's folder; write to another file`);
    }
  }
}

async function writeChunks(file: FileHandle, chunks: Chunks, fail: (cause: unknown) => never): Promise<void> {
  try {
    for await (const chunk of chunks) if (chunk.length > 0) await file.writeFile(chunk).catch(fail);
  } finally {
    await file.close().catch(fail);
  }
}

/** Writes a file whole or not at all: an error or Ctrl-C leaves what was there. Devices and pipes are written directly. */
export async function writeWhole(path: string, chunks: Chunks, protectedPaths: readonly string[]): Promise<void> {
  const fail = (cause: unknown): never => {
    throw fileError('write', path, cause);
  };
  // Node would make a file of that name, which Explorer can't delete.
  if (process.platform === 'win32' && /^nul$/i.test(path))
    return writeChunks(await open(devNull, 'w').catch(fail), chunks, fail);
  await refuseInputs(path, protectedPaths);
  const existing = await statOrNull(path);
  if (DESCRIPTOR.test(path)) return writeChunks(await open(path, 'a').catch(fail), chunks, fail);
  if (existing && !existing.isFile()) return writeChunks(await open(path, 'w').catch(fail), chunks, fail);
  if (existing) await access(path, constants.W_OK).catch(fail);

  const target = await destination(path);
  const temporary = join(dirname(target), `.flashtrace-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
  const remove = onExit(() => existsSync(temporary) && rmSync(temporary));
  try {
    await writeChunks(await open(temporary, 'wx', existing ? 0o600 : 0o666).catch(fail), chunks, fail);
    // Some file systems have no permissions to set.
    if (existing) await chmod(temporary, Number(existing.mode) & 0o777).catch(() => {});
    await rename(temporary, target).catch(fail);
  } finally {
    remove();
  }
}
