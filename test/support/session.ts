import { expect, it } from 'vitest';
import { run } from './run.js';
import { bus } from './waveform/index.js';

export const us = 1e3;
export const ms = 1e6;

export const Q64 = 'W25Q64FV';
export const Q128 = 'W25Q128FV';
export const R64 = 'W25R64JV';
export const TD = 'W25Q64ESDR-TD';
export const DV = 'W25Q80DV';
export const DL = 'W25Q80DL';
export const CHIPS = [Q64, Q128, R64, TD, DV, DL];

/** Legal on every chip, and with pull-ups, so that a chip which doesn't answer reads FFh. */
export const board = (options = {}) => bus({ idle: '0111', tSHQZ: 1, ...options });

const WIRED = { map: 'cs=CS,clk=CLK,io0=IO0,io1=IO1,io2=IO2,io3=IO3', start: 'spi' };

/** `found` has each finding as `index rule severity`, without the rule's `protocol/`. A null chip is found by its ID. */
export async function play(chip, drawing, options = {}) {
  const result = await run(drawing, { ...WIRED, ...(chip && { chip }), ...options });
  const findings = result.check.findings.filter(({ rule }) => !rule.startsWith('capture/'));
  const found = findings.map(({ index, rule, severity }) => `${index} ${rule.replace('protocol/', '')} ${severity}`);
  return { ...result, found, messages: findings.map(({ message }) => message) };
}

/** One test for each chip: this traffic gives exactly these findings, and the first one's message matches. */
export function gives(title, chips, draw, expected, message?: RegExp) {
  for (const chip of [chips].flat()) {
    it(`${title} (${chip ?? 'no --chip'})`, async () => {
      const { found, messages } = await play(chip, draw(board()));
      expect(found).toEqual([expected].flat());
      if (message) expect(messages[0]).toMatch(message);
    });
  }
}

export const clean = (title, chips, draw) => gives(title, chips, draw, []);

// Whole steps of a driver. Each comment gives its number of frames.

/** 4 */
export const erased = (b, address, options = {}, status = 0) =>
  b.writeEnable().erase(address, options).pollUntilReady(1, us, status);
/** 4 */
export const programmed = (b, address, data) => b.writeEnable().program(address, data).pollUntilReady();
/** 4: a non-volatile write of registers 1 and 2. */
export const statusWritten = (b, sr1, sr2) => b.writeEnable().writeStatus([sr1, sr2]).pollUntilReady(1, us, sr1);
/** 2 */
export const statusRead = (b, sr1, sr2) => b.readStatus(sr1).readStatus(sr2, { register: 2 });
/** 2, and the longest tRST. */
export const wasReset = (b) => b.reset().wait(400 * us);
