import type { Decoded } from '../../../src/transaction.js';

const NO_MEANING = { summary: '', details: {} };

/** A Write Enable at `index` µs, with any fields replaced. */
export const decoded = (index: number, fields: Partial<Decoded> = {}): Decoded => ({
  index,
  startNs: index * 1000,
  endNs: index * 1000 + 400,
  clocks: 8,
  opcode: 0x06,
  name: 'Write Enable',
  kind: 'control',
  lanes: '1-1-1',
  continuous: false,
  address: null,
  mode: null,
  dummyClocks: 0,
  direction: 'none',
  data: new Uint8Array(),
  range: null,
  ignored: false,
  doubtful: false,
  meaning: NO_MEANING,
  findings: [],
  view: { phases: [], state: [], busy: null },
  ...fields,
});

export const poll = (index: number, status: number): Decoded =>
  decoded(index, { opcode: 0x05, name: 'Read Status Register-1', kind: 'poll', data: Uint8Array.of(status) });
