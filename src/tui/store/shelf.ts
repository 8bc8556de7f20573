import { randomUUID } from 'node:crypto';
import { openSync, readSync, rmSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Bytes themselves, or their place in the shelf's file. */
export type Shelved = Uint8Array | { offset: number; length: number };

/** Keeps bytes in memory up to a budget, and the rest in a temporary file. If that can't be written, memory has to do. */
export class Shelf {
  private file: number | null = null;
  private fileBytes = 0;

  constructor(private budgetBytes: number) {}

  put(bytes: Uint8Array): Shelved {
    this.budgetBytes -= bytes.length;
    if (this.budgetBytes >= 0) return bytes;
    try {
      this.file ??= namelessFile();
      const place = { offset: this.fileBytes, length: writeSync(this.file, bytes, 0, bytes.length, this.fileBytes) };
      this.fileBytes += place.length;
      if (place.length === bytes.length) return place;
    } catch {
      this.budgetBytes = Number.POSITIVE_INFINITY;
    }
    return bytes;
  }

  get(shelved: Shelved): Uint8Array {
    if (shelved instanceof Uint8Array) return shelved;
    const bytes = new Uint8Array(shelved.length);
    readSync(this.file ?? -1, bytes, 0, shelved.length, shelved.offset);
    return bytes;
  }
}

/** With no name, the file goes however the process ends. */
function namelessFile(): number {
  const path = join(tmpdir(), `flashtrace-${randomUUID()}.edges`);
  const file = openSync(path, 'wx+', 0o600);
  rmSync(path);
  return file;
}
