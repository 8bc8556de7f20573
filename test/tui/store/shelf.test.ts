import { afterEach, expect, test, vi } from 'vitest';
import { Shelf } from '../../../src/tui/store/shelf.js';
import { noise } from '../../support/fields.js';

afterEach(() => vi.unstubAllEnvs());

const pieces = [1, 2, 3, 4].map((seed) => Uint8Array.from(noise(100, seed)));

test('bytes over the budget leave memory, and come back the same', () => {
  const shelf = new Shelf(250);
  const shelved = pieces.map((piece) => shelf.put(piece));
  expect(shelved.map((each) => each instanceof Uint8Array)).toEqual([true, true, false, false]);
  expect(shelved.map((each) => shelf.get(each))).toEqual(pieces);
});

test('nothing is lost where there is no temporary folder', () => {
  vi.stubEnv('TMPDIR', '/no/such/folder');
  const shelf = new Shelf(0);
  expect(pieces.map((piece) => shelf.put(piece))).toEqual(pieces);
});
