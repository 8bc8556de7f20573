// The overwrite guard on file systems that number their files otherwise than this one may.
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { expect, test, vi } from 'vitest';
import { writeWhole } from '../../src/export/output-file.js';
import { temporaryFolder } from '../support/folder.js';

const inodes = vi.hoisted(() => new Map<string, bigint>());

vi.mock('node:fs/promises', async (original) => {
  const fs = await original<typeof import('node:fs/promises')>();
  async function stat(path, options) {
    const stats = await fs.stat(path, options);
    const ino = inodes.get(basename(path));
    return ino === undefined ? stats : Object.assign(stats, { ino: options?.bigint ? ino : Number(ino) });
  }
  return { ...fs, stat };
});

test.each([
  // A sequence number fills the top 16 bits, so neighbouring records are the same double.
  ['NTFS', (0x1234n << 48n) + 0x1000n, (0x1234n << 48n) + 0x1001n],
  ['a network drive without file numbers', 0n, 0n],
])('on %s, only the capture is refused', async (_, ofCapture, ofLog) => {
  const path = temporaryFolder();
  inodes.set('capture', ofCapture).set('log', ofLog);
  const capture = path('capture', 'precious');
  await writeWhole(path('log', 'old'), ['new'], [capture]);
  expect(readFileSync(path('log'), 'utf8')).toBe('new');
  await expect(writeWhole(`${path()}/./capture`, ['x'], [capture])).rejects.toThrow("won't overwrite");
});
