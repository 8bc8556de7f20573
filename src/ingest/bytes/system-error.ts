import { printable } from '../../units.js';

const PLAIN_WORDS: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'a part of the path is not a folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EBUSY: 'another program has it locked',
  ELOOP: 'its links go round in a loop',
  ENAMETOOLONG: 'the name is too long',
  EMFILE: 'too many files are open',
  ENOSPC: 'the disk is full',
  EROFS: 'the disk is read-only',
  EIO: 'the device reports an input/output error',
  ENXIO: 'it is a socket or a missing device',
};

export const errorCode = (error: unknown): string =>
  error instanceof Error && 'code' in error ? String(error.code) : '';

/** Why the system refused, as a clause. */
export const explainSystemError = (error: unknown): string =>
  PLAIN_WORDS[errorCode(error)] ?? printable(error instanceof Error ? error.message : String(error));
