import fc from 'fast-check';
import { expect, it } from 'vitest';
import { run } from '../support/run.js';
import { BASE, play, SIZE, sessions } from './session.js';

/** The first address at which two views of the array differ, in hex. */
function firstDifference(actual: Uint8Array, expected: Uint8Array) {
  if (Buffer.compare(actual, expected) === 0) return null;
  return (BASE + expected.findIndex((byte, n) => byte !== actual[n])).toString(16);
}

it.each([
  ['named', { chip: 'W25Q128FV', vcc: 3.3 }, 1],
  ['found by its ID', {}, 2],
])(
  'a correct driver raises nothing, and the image is the reference memory: chip %s',
  async (_, options, seed) => {
    const property = fc.asyncProperty(sessions, async (session) => {
      const reference = play(session);
      const { check, transactions, memory } = await run(reference.traffic, options);
      expect(check.findings.filter(({ severity }) => severity !== 'info')).toEqual([]);
      expect(transactions.filter(({ ignored, doubtful }) => ignored || doubtful)).toEqual([]);
      for (const when of ['before', 'after'] as const) {
        const { bytes, shown } = reference[when];
        const known = new Uint8Array(SIZE);
        for (const { start, end } of memory.ranges(when)) {
          expect([start >= BASE, end <= BASE + SIZE]).toEqual([true, true]);
          known.fill(1, start - BASE, end - BASE);
        }
        expect(firstDifference(known, shown), `what is known ${when}`).toBeNull();
        const content = bytes.map((byte, n) => (shown[n] ? byte : 0xff));
        expect(firstDifference(memory.bytes(when, BASE, BASE + SIZE), content), `the content ${when}`).toBeNull();
      }
    });
    await fc.assert(property, { seed, numRuns: 40 });
  },
  60_000,
);
