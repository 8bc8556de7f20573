import { expect, it } from 'vitest';
import { attempt, caseOf } from './fuzz.js';

it.each([
  ['bytes', 0, 120],
  ['edges', 1, 60],
])(
  'damaged %s are decoded or refused, and never crash',
  async (_, firstSeed, count) => {
    const outcomes = new Set<string>();
    for (let seed = firstSeed; seed < 2 * count; seed += 2) {
      outcomes.add(await attempt(caseOf(seed)).catch((error) => `seed ${seed}: ${error.stack}`));
    }
    expect([...outcomes].sort()).toEqual(['decoded', 'refused']);
  },
  60_000,
);
