import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { FlashMemory } from '../../../src/model/memory/flash-memory.js';

const of = (...values) => Uint8Array.from(values);
const shown = (memory, when, start, length) => [...memory.bytes(when, start, start + length)];

describe('reads', () => {
  it('give both images, across a page end', () => {
    const memory = new FlashMemory();
    expect(memory.read(4095, of(1, 2), 0)).toBeNull();
    for (const when of ['before', 'after'] as const) {
      expect(memory.ranges(when)).toEqual([{ start: 4095, end: 4097, how: 'read' }]);
      expect(shown(memory, when, 4094, 4)).toEqual([0xff, 1, 2, 0xff]);
    }
  });

  it('name the first differing byte, count the rest, and then believe the chip', () => {
    const memory = new FlashMemory();
    memory.read(4094, of(1, 2, 3, 4), 5);
    const conflict = { address: 4095, known: 2, given: 9, count: 2, how: 'read', origin: 5, wasRead: false };
    expect(memory.read(4094, of(1, 9, 3, 8), 6)).toEqual(conflict);
    expect(memory.read(4094, of(1, 9, 3, 8), 7)).toBeNull();
  });

  it('blame the transaction that established the very byte', () => {
    const memory = new FlashMemory();
    memory.read(0, of(1, 1), 1);
    memory.read(2, of(2, 2), 2);
    memory.read(0, of(1, 1, 2, 2, 3), 3);
    expect([0, 2, 4].map((address) => memory.read(address, of(7), 4)?.origin)).toEqual([1, 2, 3]);
  });

  it('count agreements, but not the levels of an idle line', () => {
    const memory = new FlashMemory();
    memory.read(0, of(0xff, 0, 5, 6), 0);
    expect(memory.agreements).toBe(0);
    memory.read(0, of(0xff, 0, 5, 7), 1);
    expect(memory.agreements).toBe(1);
  });

  it('reach the last of 4 GiB', () => {
    const memory = new FlashMemory();
    memory.read(2 ** 32 - 2, of(1, 2), 0);
    expect(memory.ranges('after')).toEqual([{ start: 2 ** 32 - 2, end: 2 ** 32, how: 'read' }]);
    expect(shown(memory, 'after', 2 ** 32 - 3, 3)).toEqual([0xff, 1, 2]);
  });
});

describe('programs', () => {
  it('only clear bits, and keep the earlier image', () => {
    const memory = new FlashMemory();
    memory.read(0, of(0x0f, 0x0f, 0x00), 1);
    const conflict = { address: 1, known: 0x0f, given: 0x3c, count: 1, how: 'read', origin: 1, wasRead: false };
    expect(memory.program(0, of(0x03, 0x3c, 0xff), 2)).toEqual(conflict);
    expect(shown(memory, 'after', 0, 3)).toEqual([0x03, 0x0c, 0x00]);
    expect(shown(memory, 'before', 0, 3)).toEqual([0x0f, 0x0f, 0x00]);
  });

  it('over unknown content fix only their 0 bits, until a read', () => {
    const memory = new FlashMemory();
    memory.program(0, of(0xf0, 0xf0, 0xf0), 1);
    expect(memory.ranges('after')).toEqual([{ start: 0, end: 3, how: 'programmed' }]);
    expect(memory.read(0, of(0x30, 0xf0, 0xf1), 2)).toMatchObject({ address: 2, count: 1, origin: 1 });
    expect(memory.agreements).toBe(0);
    expect(memory.read(1, of(0x30), 3)).toMatchObject({ known: 0xf0, how: 'programmed', origin: 1 });
    expect(memory.ranges('before')).toEqual([]);
  });

  it('leave padding alone, and keep data with FFh inside it in one range', () => {
    const memory = new FlashMemory();
    memory.erase(0, 4096, 1);
    memory.program(0, of(0xff, 1, 0xff, 2, 0xff), 2);
    memory.read(0, of(0xff, 1, 0xff, 2, 0xff), 3);
    expect(memory.ranges('after')).toEqual([
      { start: 0, end: 1, how: 'erased' },
      { start: 1, end: 4, how: 'programmed' },
      { start: 4, end: 4096, how: 'erased' },
    ]);
  });

  it('of FFh teach nothing about unknown content', () => {
    const memory = new FlashMemory();
    memory.program(0, of(1, 0xff, 2), 1);
    expect(memory.read(1, of(0x55), 2)).toBeNull();
    expect(memory.ranges('before')).toEqual([{ start: 1, end: 2, how: 'read' }]);
  });
});

describe('erase, forget and distrust', () => {
  it('erases a 256 MiB chip without storing it', () => {
    const memory = new FlashMemory();
    memory.read(8192, of(7), 0);
    const used = process.memoryUsage().arrayBuffers;
    memory.erase(0, 2 ** 28, 1);
    expect(process.memoryUsage().arrayBuffers - used).toBeLessThan(2 ** 20);
    expect(memory.ranges('after')).toEqual([{ start: 0, end: 2 ** 28, how: 'erased' }]);
    expect(shown(memory, 'before', 8192, 1)).toEqual([7]);
    expect(memory.read(2 ** 27, of(0), 2)).toMatchObject({ known: 0xff, how: 'erased', origin: 1 });
    expect(shown(memory, 'after', 2 ** 27 + 4096, 1)).toEqual([0xff]);
  });

  it('forgets content, and learns no more of what was there before', () => {
    const memory = new FlashMemory();
    memory.read(0, of(1), 0);
    memory.forget(0, 8192);
    expect(memory.ranges('after')).toEqual([]);
    expect(memory.read(0, of(2, 3), 1)).toBeNull();
    memory.read(5000, of(4), 2);
    expect(memory.ranges('before')).toEqual([{ start: 0, end: 1, how: 'read' }]);
    expect(shown(memory, 'before', 0, 2)).toEqual([1, 0xff]);
  });

  it('raises no conflict on distrusted bytes until they are read or erased again', () => {
    const memory = new FlashMemory();
    memory.read(0, of(1, 1), 0);
    memory.erase(4096, 8192, 1);
    memory.distrust();
    expect(shown(memory, 'after', 0, 2)).toEqual([1, 1]);
    expect(memory.program(1, of(2), 2)).toBeNull();
    expect(memory.read(0, of(2, 2), 3)).toBeNull();
    expect(memory.read(4096, of(2), 4)).toBeNull();
    expect(memory.read(0, of(3), 5)).toMatchObject({ origin: 3 });
    expect(shown(memory, 'before', 0, 2)).toEqual([1, 1]);
    memory.erase(4096, 8192, 6);
    expect(memory.read(4100, of(2), 7)).toMatchObject({ origin: 6 });
  });
});

it('never contradicts a real memory, whatever is done to it', () => {
  const SIZE = 3 * 4096;
  const step = fc.record({
    kind: fc.constantFrom('read', 'read', 'program', 'erase', 'forget', 'distrust'),
    start: fc.oneof(fc.nat(SIZE - 1), fc.constantFrom(0, 4000, 4096, 8192)),
    length: fc.oneof(fc.integer({ min: 1, max: 300 }), fc.constantFrom(4096, 8192)),
    salt: fc.nat(255),
  });
  const property = fc.property(fc.array(step, { maxLength: 30, size: 'max' }), (steps) => {
    const first = Uint8Array.from({ length: SIZE }, (_, i) => (i * 37) ^ (i >> 5));
    const truth = first.slice();
    const memory = new FlashMemory();
    steps.forEach(({ kind, start, length, salt }, index) => {
      const end = Math.min(SIZE, start + length);
      const part = truth.subarray(start, end);
      const data = part.map((_, i) => (i * 11 + salt) | salt);
      if (kind === 'read') expect(memory.read(start, part, index)).toBeNull();
      else if (kind === 'distrust') memory.distrust();
      else if (kind === 'program') {
        const conflict = memory.program(start, data, index);
        if (conflict) expect(conflict.given & ~truth[conflict.address]).not.toBe(0);
        part.set(part.map((value, i) => value & data[i]));
      } else {
        memory[kind](start, end, index);
        part.fill(kind === 'erase' ? 0xff : salt);
      }
    });
    for (const { start, end } of memory.ranges('before')) {
      expect(Buffer.compare(memory.bytes('before', start, end), first.subarray(start, end))).toBe(0);
    }
    for (const { start, end, how } of memory.ranges('after')) {
      const wrongBits = (value, i) => (how === 'programmed' ? ~value & truth[start + i] : value ^ truth[start + i]);
      expect(memory.bytes('after', start, end).some(wrongBits)).toBe(false);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 150 });
});
