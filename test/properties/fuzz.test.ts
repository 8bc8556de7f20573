import { expect, it } from 'vitest';
import { RECORDS } from '../support/instruments/index.js';
import { attempt, caseOf, recordCaseOf } from './fuzz.js';

it.each([
  ['bytes', caseOf, 0, 2, 120],
  ['edges', caseOf, 1, 2, 60],
  ['records of volts', recordCaseOf, 0, 1, 3 * Object.keys(RECORDS).length],
])(
  'damaged %s are decoded or refused, and never crash',
  async (_, make, firstSeed, step, count) => {
    const outcomes = new Set<string>();
    for (let seed = firstSeed; seed < step * count; seed += step) {
      outcomes.add(await attempt(make(seed)).catch((error) => `seed ${seed}: ${error.stack}`));
    }
    expect([...outcomes].sort()).toEqual(['decoded', 'refused']);
  },
  60_000,
);
