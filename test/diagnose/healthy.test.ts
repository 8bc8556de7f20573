import fc from 'fast-check';
import { expect, it } from 'vitest';
import { run } from '../support/run.js';
import { board, content, ms, WIRED } from './support.js';

/** Data up to 1 MiB, erased flash from there, and zeros from 2 MiB. */
const flash = (address: number, length: number) =>
  address < 0x100000 ? content(address, length) : Array(length).fill(address < 0x200000 ? 0xff : 0x00);

/** A few reads of one length, in sequence or a record apart, as drivers make them. */
const burst = fc.record({
  read: fc.constantFrom('read', 'fastRead', 'dualOutputRead', 'quadOutputRead', 'quadIoRead'),
  start: fc.constantFrom(0, 0x100, 0x1234, 0x8000, 0x110000, 0x210000),
  length: fc.oneof(fc.constantFrom(4, 16, 32, 64), fc.integer({ min: 1, max: 70 })),
  apart: fc.constantFrom(null, null, 0x100, 0x1000),
  count: fc.integer({ min: 1, max: 6 }),
  pause: fc.boolean(),
});

const session = fc.record({
  id: fc.constantFrom(null, 'ef4018', 'c84019'),
  idle: fc.constantFrom('0111', '1111', '0011', '0110'),
  fourByte: fc.boolean(),
  bursts: fc.array(burst, { minLength: 1, maxLength: 4 }),
});

it('finds no cause in the reads of a working driver', { timeout: 30_000 }, async () => {
  await fc.assert(
    fc.asyncProperty(session, async ({ id, idle, fourByte, bursts }) => {
      const traffic = board(idle);
      const wide = fourByte && id === 'c84019';
      if (id) traffic.jedecId(id);
      else traffic.read(0x40, flash(0x40, 8));
      if (wide) traffic.command(0xb7);
      for (const { read, start, length, apart, count, pause } of bursts) {
        if (pause) traffic.wait(5 * ms);
        traffic.repeat(count, (_, n) => {
          const address = start + n * (apart ?? length);
          traffic[read](address, flash(address, length), { addressBytes: wide ? 4 : 3 });
        });
      }
      expect((await run(traffic, WIRED)).check.causes).toEqual([]);
    }),
    { seed: 12, numRuns: 200 },
  );
});
