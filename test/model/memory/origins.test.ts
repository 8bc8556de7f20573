import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Origins } from '../../../src/model/memory/origins.js';

it('agrees with a origin stored for each byte', () => {
  const spans = fc.array(fc.tuple(fc.nat(31), fc.integer({ min: 1, max: 12 })), { maxLength: 30 });
  const property = fc.property(spans, (assignments) => {
    const origins = new Origins(-1);
    const plain = Array(48).fill(-1);
    assignments.forEach(([start, length], origin) => {
      origins.assign(start, start + length, origin);
      plain.fill(origin, start, start + length);
    });
    expect(plain.map((_, offset) => origins.at(offset))).toEqual(plain);
  });
  fc.assert(property, { seed: 1 });
});
