import { expect, it } from 'vitest';
import { brokenPromises } from './broken-promises.js';

const finding = { rule: 'protocol/busy', message: 'Wait' };
const released = { address: 16, mode: null, ranges: [1, 2], findings: [finding] };

it.each([
  ['a new field', { causes: [] }],
  ['a new finding', { findings: [{ rule: 'bus/new', message: '' }, finding] }],
  ['a reworded message', { findings: [{ ...finding, message: 'Poll first' }] }],
])('allows %s', (_, change) => {
  expect(brokenPromises({ ...released, ...change }, released)).toEqual([]);
});

it.each([
  ['a removed field', { mode: undefined }],
  ['another type', { address: '16' }],
  ['another value', { address: 17 }],
  ['another order', { ranges: [2, 1] }],
  ['a longer list', { ranges: [1, 2, 3] }],
  ['a lost finding', { findings: [] }],
  ['a renamed rule', { findings: [{ ...finding, rule: 'protocol/wip' }] }],
  ['a message that is no text', { findings: [{ ...finding, message: {} }] }],
])('refuses %s', (_, change) => {
  expect(brokenPromises({ ...released, ...change }, released)).not.toEqual([]);
});
