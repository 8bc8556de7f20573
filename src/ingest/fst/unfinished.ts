import { CaptureError } from '../../errors.js';
import { type Finding, finding } from '../../findings.js';
import { formatCount, printable } from '../../units.js';
import { pathSource } from '../bytes/file.js';
import type { ResourceScope, SeekableBytes } from '../bytes/source.js';
import { errorCode } from '../bytes/system-error.js';
import type { Header } from './layout.js';

const UNCLOSED = 'its simulation crashed, was killed or is still running';
const KEEP_ALL = 'Let it end by itself, or call $dumpflush before the place where it stops';

/** A writer counts its blocks in the header as it closes the file. So that tells a crash from a bad copy. */
const wasClosed = (header: Header): boolean => header.changeBlockCount > 0;

const sidePath = (path: string): string => `${path.replace(/\.gz$/i, '')}.hier`;

/** The file in which a writer keeps the declarations until it closes the FST. */
export async function sideFile(path: string, scope: ResourceScope): Promise<SeekableBytes | null> {
  if (!path) return null;
  const source = await pathSource(sidePath(path), scope).catch((error: Error) => {
    if (errorCode(error.cause) !== 'ENOENT') throw error;
  });
  return source?.seekable ?? null;
}

const badCopy = ({ size }: SeekableBytes): CaptureError =>
  new CaptureError(`the FST ends at byte ${formatCount(size)}, before the names of its signals. Copy it again`);

export function lacksChanges(file: SeekableBytes, header: Header): CaptureError {
  if (wasClosed(header)) return badCopy(file);
  return new CaptureError(`the FST holds no changes: ${UNCLOSED}, and had written none out. ${KEEP_ALL}`);
}

export function lacksNames(file: SeekableBytes, header: Header, path: string): CaptureError {
  if (wasClosed(header)) return badCopy(file);
  const advice = path ? `Put that at ${printable(sidePath(path))}` : 'Pass the FST by its path';
  return new CaptureError(
    `the FST was never closed: ${UNCLOSED}. The names of its signals are in a .hier file beside it. ${advice}`,
  );
}

export function cutShort(offset: number, header: Header, endNs: number): Finding {
  const message = wasClosed(header)
    ? `The FST is cut short. Its whole blocks were read, up to byte ${formatCount(offset)}`
    : `The FST was never closed: ${UNCLOSED}. What it had written out was read, and any later traffic is missing`;
  return finding('capture/truncated', 'warning', endNs, message);
}
