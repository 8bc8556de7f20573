import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fastLz, lz4 } from '../../../src/ingest/fst/unpack.js';
import * as pack from '../../support/waveform/lz.js';

function unpacked(unpacker, packed, size) {
  const out = Buffer.alloc(size);
  return unpacker(Buffer.from(packed, 'hex'), out) ? out.toString('latin1') : null;
}

test.each([
  ['literals', lz4, '30616263', 'abc'],
  ['a match that overlaps itself', lz4, '2161620200107a', 'abababaz'],
  ['long lengths', lz4, `ff01${'61'.repeat(16)}0100ff02107a`, `${'a'.repeat(16 + 19 + 257)}z`],
  ['FastLZ literals and a short match', fastLz, '0261626320020021', 'abcabc!'],
  ["level 1's longest match", fastLz, '0061e0ff00', 'a'.repeat(265)],
  ["level 2's longer one", fastLz, '2061e0ff0100', 'a'.repeat(266)],
])('%s', (_, unpacker, packed, text) => {
  expect(unpacked(unpacker, packed, text.length)).toBe(text);
  expect(unpacked(unpacker, packed, text.length + 1)).toBeNull();
  expect(unpacked(unpacker, packed, text.length - 1)).toBeNull();
});

test.each([
  ['a match from before the start', lz4, '10610200107a', 6],
  ['a match at no distance', lz4, '10610000107a', 6],
  ['literals that are not there', lz4, '4061', 4],
  ['half a distance', lz4, '106101', 5],
  ['a FastLZ match from before the start', fastLz, '00612001', 4],
  ['a FastLZ match with no distance', fastLz, '006120', 4],
  ['level 3', fastLz, '4061', 1],
])('refuses %s', (_, unpacker, packed, size) => {
  expect(unpacked(unpacker, packed, size)).toBeNull();
});

test('gives back whatever was packed, with matches near and far', () => {
  const run = fc.tuple(fc.uint8Array({ minLength: 1, maxLength: 40 }), fc.constantFrom(1, 7, 40, 300, 9000));
  const property = fc.property(fc.array(run, { minLength: 1, maxLength: 5 }), (runs) => {
    const bytes = Buffer.concat([...runs, ...runs].map(([pattern, size]) => Buffer.alloc(size, pattern)));
    for (const [unpacker, packed] of [
      [lz4, pack.lz4(bytes)],
      [fastLz, pack.fastLz(bytes, 1)],
      [fastLz, pack.fastLz(bytes, 2)],
    ]) {
      expect(unpacked(unpacker, packed, bytes.length)).toBe(bytes.toString('latin1'));
    }
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});
