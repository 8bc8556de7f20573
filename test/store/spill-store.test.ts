import { afterEach, expect, test, vi } from 'vitest';
import { SpillStore } from '../../src/store/spill-store.js';
import { noise } from '../support/fields.js';

afterEach(() => vi.unstubAllEnvs());

const pieces = [1, 2, 3, 4].map((seed) => Uint8Array.from(noise(100, seed)));

test('bytes over the budget leave memory, and come back the same', () => {
  const spillStore = new SpillStore(250);
  const stored = pieces.map((piece) => spillStore.put(piece));
  expect(stored.map((each) => each instanceof Uint8Array)).toEqual([true, true, false, false]);
  expect(stored.map((each) => spillStore.get(each))).toEqual(pieces);
});

test('nothing is lost where there is no temporary folder', () => {
  vi.stubEnv('TMPDIR', '/no/such/folder');
  const spillStore = new SpillStore(0);
  expect(pieces.map((piece) => spillStore.put(piece))).toEqual(pieces);
});
