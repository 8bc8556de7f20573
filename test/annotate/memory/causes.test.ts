import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Causes } from '../../../src/annotate/memory/causes.js';

it('agrees with a cause stored for each byte', () => {
  const spans = fc.array(fc.tuple(fc.nat(31), fc.integer({ min: 1, max: 12 })), { maxLength: 30 });
  const property = fc.property(spans, (assignments) => {
    const causes = new Causes(-1);
    const plain = Array(48).fill(-1);
    assignments.forEach(([start, length], cause) => {
      causes.assign(start, start + length, cause);
      plain.fill(cause, start, start + length);
    });
    expect(plain.map((_, offset) => causes.at(offset))).toEqual(plain);
  });
  fc.assert(property, { seed: 1 });
});
