import type { Transaction } from '../../src/transaction.js';
import type { Drawing } from './waveform/index.js';

/** The fields that the generator also knows, for comparing with `drawnFields`. */
export const fieldsOf = (transactions: Transaction[]) =>
  transactions.map(({ opcode, lanes, continuous, address, mode, dummy_clocks, data }) => ({
    opcode,
    lanes,
    continuous,
    address,
    mode,
    dummy_clocks,
    data,
  }));

export const drawnFields = (drawing: Drawing) => drawing.draw().frames.map(({ fields }) => fields);

/** Bytes that look random, and are the same on every run. */
export const noise = (length: number, seed = 1) => {
  let state = seed * 0x9e3779b1;
  return Array.from({ length }, () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state >>> 24;
  });
};
