import { openSync } from 'node:fs';
import { ReadStream } from 'node:tty';
import { OptionError } from '../../errors.js';

/** Standard input if it is the terminal; else it carries the capture, and the terminal is opened by name. */
export function openKeyboard(): ReadStream {
  if (process.stdin.isTTY) return process.stdin;
  try {
    return new ReadStream(openSync(process.platform === 'win32' ? '\\\\.\\CONIN$' : '/dev/tty', 'r+'));
  } catch (cause) {
    throw new OptionError('the viewer has no terminal to read keys from; use flashtrace decode', { cause });
  }
}
