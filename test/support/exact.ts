import { expect } from 'vitest';
import type { Options } from '../../src/options.js';
import { run } from './run.js';
import type { Driver } from './waveform/index.js';

/** Every frame decodes to the fields that it was drawn from, and the errors and warnings are these. */
export async function expectExact(traffic: Driver, options: Options = {}, rules: string[] = []) {
  const result = await run(traffic, options);
  expect(result.transactions).toMatchObject(traffic.frames.map(({ fields }) => fields ?? {}));
  expect(result.rules).toEqual(rules);
  return result;
}
