import fc from 'fast-check';
import { expect, test } from 'vitest';
import { PinMapper } from '../../src/demux/pin-mapper.js';
import { noise } from '../support/fields.js';

const wiring = Object.fromEntries(
  Object.entries({ cs: 5, clk: 0, io0: 7, io1: 2 }).map(([pin, slot]) => [
    pin,
    { name: pin, aliases: [], index: slot, slot },
  ]),
);

function mapInBlocks(timesNs, words, size) {
  const mapper = new PinMapper(wiring);
  const rows = [];
  const take = (block) =>
    rows.push(...Array.from({ length: block.count }, (_, row) => [block.timesNs[row], block.words[row]]));
  for (let from = 0; from < words.length; from += size) {
    const block = words.subarray(from, from + size);
    take(mapper.map({ count: block.length, timesNs: timesNs.subarray(from), words: block, banks: null }));
  }
  take(mapper.flush());
  return rows;
}

// Long blocks may take the quick way; short ones never do.
test('long blocks give the same rows as short ones, with or without a row that the quick way must refuse', () => {
  const odd = fc.constantFrom('none', 'same time', 'no pin', 'undriven');
  const property = fc.property(
    fc.integer({ min: 1, max: 999 }),
    odd,
    fc.constantFrom(1500, 3000, 3001, 4499),
    (seed, kind, row) => {
      const words = Int32Array.from(noise(4500, seed), (byte, at) => (byte & 0xfe) | (at & 1));
      const timesNs = Float64Array.from(words, (_, at) => 10 * at);
      if (kind === 'same time') timesNs[row] = timesNs[row - 1];
      if (kind === 'no pin') words[row] = words[row - 1] ^ 0b10;
      if (kind === 'undriven') words[row] |= 1 << 18;
      expect(mapInBlocks(timesNs, words, 1500)).toEqual(mapInBlocks(timesNs, words, 7));
    },
  );
  fc.assert(property, { seed: 1, numRuns: 40 });
});
