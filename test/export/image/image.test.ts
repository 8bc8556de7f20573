import { expect, test } from 'vitest';
import { compareImage } from '../../../src/export/image/compare.js';
import { binaryImage, hexImage } from '../../../src/export/image/files.js';
import type { MemoryImage } from '../../../src/model/memory/image.js';
import { bytes } from '../records.js';

function memoryOf(...runs: [address: number, hex: string][]): MemoryImage {
  const known = new Map(runs.flatMap(([address, hex]) => [...bytes(hex)].map((byte, n) => [address + n, byte])));
  return {
    ranges: () => runs.map(([start, hex]) => ({ start, end: start + hex.length / 2, how: 'read' })),
    bytes: (_, start, end) => Uint8Array.from({ length: end - start }, (_, n) => known.get(start + n) ?? 0xff),
  };
}

const hexLines = (memory: MemoryImage) => [...hexImage(memory, 'after')].join('').trimEnd().split('\n');

test('Intel HEX equals what GNU objcopy writes', () => {
  expect(hexLines(memoryOf([0x01000100, 'deadbeef']))).toEqual([
    ':020000040100F9',
    ':04010000DEADBEEFC3',
    ':00000001FF',
  ]);
  expect(hexLines(memoryOf())).toEqual([':00000001FF']);
});

test('Intel HEX splits at 64 KiB and after 16 bytes, and leaves gaps out', () => {
  expect(hexLines(memoryOf([0, '00'.repeat(17)], [0xffff, '0102'], [0xffffffff, '03']))).toEqual([
    `:10000000${'00'.repeat(16)}F0`,
    ':0100100000EF',
    ':01FFFF000100',
    ':020000040001F9',
    ':0100000002FD',
    ':02000004FFFFFC',
    ':01FFFF0003FE',
    ':00000001FF',
  ]);
});

test('a binary image comes in small pieces', () => {
  const pieces = Array.from(binaryImage(memoryOf([0xffff, '0102']), 'after', 0x10002), (piece) => piece.slice());
  expect(pieces.map((piece) => piece.length)).toEqual([0x10000, 2]);
  expect(Buffer.concat(pieces).toString('hex', 0xfffe)).toBe('ff0102ff');
});

test('only known bytes inside the file are compared, and a run goes on across pieces', () => {
  const memory = memoryOf([0, '55'], [0xfffd, '00010203'], [0x10002, '0405'], [0x20000, '55']);
  expect(compareImage(memory, 'after', bytes('01aabbccdd'), 0xfffe)).toEqual({
    comparedBytes: 4,
    differentBytes: 3,
    runCount: 2,
    runs: [
      { start: 0xffff, end: 0x10001, chip: [2, 3], file: [0xaa, 0xbb] },
      { start: 0x10002, end: 0x10003, chip: [4], file: [0xdd] },
    ],
  });
});

test('every difference is counted, though only the first are kept', () => {
  const comparison = compareImage(memoryOf([0, '0001'.repeat(500)]), 'after', new Uint8Array(1000), 0);
  expect(comparison).toMatchObject({ differentBytes: 500, runCount: 500, runs: { length: 50 } });
});
