import { randomUUID } from 'node:crypto';
import { openSync, readSync, rmSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Bytes themselves, or their place in the temporary file. */
export type StoredBytes = Uint8Array | { offset: number; length: number };

/** Keeps bytes in memory up to a budget, and the rest in a temporary file. If that can't be written, memory has to do. */
export class SpillStore {
  private file: number | null = null;
  private fileBytes = 0;

  constructor(private budgetBytes: number) {}

  put(bytes: Uint8Array): StoredBytes {
    this.budgetBytes -= bytes.length;
    if (this.budgetBytes >= 0) return bytes;
    try {
      this.file ??= openUnlinkedFile();
      const place = { offset: this.fileBytes, length: writeSync(this.file, bytes, 0, bytes.length, this.fileBytes) };
      this.fileBytes += place.length;
      if (place.length === bytes.length) return place;
    } catch {
      this.budgetBytes = Number.POSITIVE_INFINITY;
    }
    return bytes;
  }

  get(stored: StoredBytes): Uint8Array {
    if (stored instanceof Uint8Array) return stored;
    const bytes = new Uint8Array(stored.length);
    readSync(this.file ?? -1, bytes, 0, stored.length, stored.offset);
    return bytes;
  }
}

/** With no name, the file goes however the process ends. */
function openUnlinkedFile(): number {
  const path = join(tmpdir(), `flashtrace-${randomUUID()}.edges`);
  const file = openSync(path, 'wx+', 0o600);
  rmSync(path);
  return file;
}
