import { mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Windows has no `sh`, `mkfifo`, signals, permission bits or `#!` lines. */
export const isWindows = process.platform === 'win32';

/** On Windows, links take a privilege. */
export function canSymlink() {
  const folder = mkdtempSync(join(tmpdir(), 'flashtrace-'));
  try {
    symlinkSync('target', join(folder, 'link'));
    return true;
  } catch {
    return false;
  } finally {
    rmSync(folder, { recursive: true });
  }
}
