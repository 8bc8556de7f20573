import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { DEMOS } from '../../scripts/demos.js';
import { run } from '../support/run.js';

const pathOf = (name: string) => fileURLToPath(new URL(`../../captures/${name}`, import.meta.url));

it('captures/ holds exactly what `npm run demos` draws', () => {
  const files = readdirSync(pathOf('')).filter((name) => !/^\.|\.md$/.test(name));
  expect(files.sort()).toEqual(Object.keys(DEMOS).sort());
  const stale = Object.entries(DEMOS).filter(([name, draw]) => !readFileSync(pathOf(name)).equals(draw()));
  expect(stale.map(([name]) => name)).toEqual([]);
});

// Both answer EF4018h. The JV has QE fixed at 1, so a QE that reads 0 leaves the FV.
const BOTH = ['W25Q128FV', 'W25Q128JV'];

it.each([
  ['short-deselect.vcd', ['timing/tSHSL'], BOTH],
  ['driver-mistakes.vcd', ['protocol/no-write-enable', 'protocol/page-wrap', 'protocol/busy'], BOTH],
  ['quad-boot.sr', [], ['W25Q128FV']],
  ['slow-output.sr', Array(4).fill('timing/tCLQV'), BOTH],
])('%s shows its faults and no others', async (name, faults, candidates) => {
  const { rules, check } = await run(pathOf(name));
  expect(rules).toEqual(faults);
  expect(check.chip.candidates).toEqual(candidates);
});

it('scope-slow-output.csv breaks tCLQV alone, with no options', async () => {
  const { check, transactions } = await run(pathOf('scope-slow-output.csv'));
  expect(Buffer.from(transactions[1].data, 'hex').toString()).toBe('Late');
  expect(check.causes.map(({ rule }) => rule)).toEqual(['timing/tCLQV']);
  expect(check.timing.find(({ verdict }) => verdict === 'violated').worst).toBeCloseTo(8.2, 0);
});

it('asleep-at-boot.sr has one cause for all that fails in it', async () => {
  const { check } = await run(pathOf('asleep-at-boot.sr'));
  expect(check.causes).toMatchObject([{ rule: 'protocol/powered-down', index: 0, explains: 41 }]);
});

it('quad-boot.sr gives up its channels and its text with no options', async () => {
  const { info, memory } = await run(pathOf('quad-boot.sr'));
  expect(info.channels).toEqual({ cs: 'D6', clk: 'D2', io0: 'D3', io1: 'D7', io2: 'D0', io3: 'D5' });
  expect(info.other_chips).toEqual([]);
  expect(Buffer.from(memory.bytes('after', 0, 256)).toString()).toMatch(/^BOOT image [ -~]+ Jumping to it\.$/);
});
