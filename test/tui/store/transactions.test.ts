import fc from 'fast-check';
import { expect, test } from 'vitest';
import { finding } from '../../../src/findings.js';
import type { Decoded } from '../../../src/transaction.js';
import { ArrayUsage, ERASED, PROGRAMMED, READ } from '../../../src/tui/store/array-usage.js';
import { FilteredList } from '../../../src/tui/store/filtered-list.js';
import { TransactionStore } from '../../../src/tui/store/transactions.js';
import { decoded, poll } from '../support/decoded.js';

function storeOf(transactions: Decoded[]) {
  const store = new TransactionStore();
  for (const transaction of transactions) store.add(transaction);
  return store;
}

const maybe = <T>(value: fc.Arbitrary<T>) => fc.option(value, { nil: null, freq: 2 });
const address = fc.integer({ min: 0, max: 2 ** 32 - 1 });
const time = fc.integer().map((eighths) => eighths / 8);
const fields = fc.record({
  opcode: maybe(fc.nat(255)),
  name: fc.string(),
  address: maybe(address),
  mode: maybe(fc.nat(255)),
  clocks: fc.nat(2 ** 28),
  continuous: fc.boolean(),
  ignored: fc.boolean(),
  doubtful: fc.boolean(),
  data: fc.uint8Array(),
  range: maybe(address.map((start) => ({ start, end: start + 4096 }))),
  meaning: fc.record({ summary: fc.string(), details: fc.record({ WEL: fc.nat(1) }) }),
  findings: fc.array(
    fc.string().map((message) => finding('protocol/busy', 'error', 1.5, message)),
    { maxLength: 2 },
  ),
  view: fc.record({
    phases: fc.array(
      fc.record({
        name: fc.constantFrom('opcode', 'dummy', 'data'),
        startNs: time,
        endNs: time,
        clocks: fc.nat(2 ** 28),
      }),
      { maxLength: 5 },
    ),
    state: fc.array(fc.tuple(fc.string(), fc.string()), { maxLength: 2 }),
    busy: maybe(fc.record({ name: fc.string(), cause: fc.nat(), startNs: fc.nat(), endNs: fc.nat() })),
  }),
});

test('gives back every field of every transaction, also where all in a page differ', () => {
  const all = fc.sample(fields, { seed: 5, numRuns: 700 }).map((each, index) => decoded(index, each));
  const store = storeOf(all);
  expect(all.map((_, index) => store.get(index))).toEqual(all);
  expect(store.sequentialReader(true)(300)).toEqual(all[300]);
  expect(store.sequentialReader(false)(300)).toEqual({ ...all[300], view: null });
});

test('finds runs of equal polls, also where one run follows another', () => {
  const store = storeOf([decoded(0), poll(1, 3), poll(2, 3), poll(3, 3), poll(4, 0), poll(5, 0), poll(6, 3)]);
  const [busy, ready] = [
    { first: 1, last: 3 },
    { first: 4, last: 5 },
  ];
  expect([0, 1, 2, 3, 4, 5, 6].map((index) => store.runAround(index))).toEqual([
    null,
    busy,
    busy,
    busy,
    ready,
    ready,
    null,
  ]);
});

test('sums the time with /CS low up to any moment', () => {
  const store = storeOf([decoded(1), decoded(2)]);
  expect([0, 1100, 1900, 2100, 9000].map((ns) => store.selectedUntil(ns))).toEqual([0, 100, 400, 500, 800]);
});

test('a filtered list is found in slices, and catches up with a store that grows', () => {
  const flagged = { findings: [finding('protocol/busy', 'error', 0, 'busy')] };
  const store = storeOf(Array.from({ length: 1000 }, (_, index) => decoded(index, index % 150 === 0 ? flagged : {})));
  const filtered = new FilteredList(store, 'hundreds', ({ index }) => index % 100 === 0);
  filtered.advance(-1);
  expect([filtered.size, filtered.progress]).toEqual([3, 0.256]);
  store.add(decoded(1000));
  filtered.advance(Number.POSITIVE_INFINITY);
  expect([filtered.size, filtered.progress]).toEqual([11, 1]);
  expect([0, 1, 5000].map((index) => filtered.nearest(index))).toEqual([0, 100, 1000]);
  expect([filtered.flaggedBeyond(0, 1), filtered.flaggedBeyond(600, -1), filtered.flaggedBeyond(900, 1)]).toEqual([
    300,
    300,
    null,
  ]);
});

test('usage tells what was done to each page, and leaves out what the chip ignored', () => {
  const usage = new ArrayUsage();
  usage.add(decoded(0, { kind: 'erase', range: { start: 0x10000, end: 0x20000 } }));
  usage.add(decoded(1, { kind: 'program', range: { start: 0x10100, end: 0x10104 } }));
  usage.add(decoded(2, { kind: 'read', range: { start: 0x1ffff, end: 0x20001 } }));
  usage.add(decoded(3, { kind: 'program', range: { start: 0, end: 4 }, ignored: true }));
  const pages = [0, 0x10000, 0x10100, 0x1ff00, 0x20000, 0x20100].map((start) => usage.within(start, start + 256));
  expect(pages).toEqual([0, ERASED, ERASED | PROGRAMMED, ERASED | READ, READ, 0]);
  expect(usage.within(0, 0x100000)).toBe(READ | PROGRAMMED | ERASED);
});
