import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';

/** A folder for the running test. `path(name, content)` also writes the file; `path()` is the folder. */
export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'flashtrace-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return (name = '', content?: string | Uint8Array) => {
    if (content !== undefined) writeFileSync(join(folder, name), content);
    return join(folder, name);
  };
}
