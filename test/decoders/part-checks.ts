/** Checks that hold a part's decoder against figures typed from its datasheet. */
import { expect } from 'vitest';
import { run } from '../support/run.js';
import { bus } from '../support/waveform/index.js';

export const us = 1e3;
export const ms = 1e6;
export const s = 1e9;
export const DATA = '5ac3179e';

export const lanes = (addressLanes, dataLanes) => ({ addressLanes, dataLanes });

/** Legal on every part, with pull-ups. */
export const board = (options = {}) => bus({ idle: '0111', tSHQZ: 1, ...options });

const WIRED = { map: 'cs=CS,clk=CLK,io0=IO0,io1=IO1,io2=IO2,io3=IO3', start: 'spi' };

/** `found` has each error and warning as `index rule`, and a timing fault's limit after that. */
export async function play(traffic, options = {}) {
  const result = await run(traffic, { ...WIRED, ...options });
  const faults = result.check.findings.filter(({ severity, rule }) => severity !== 'info' && !/^capture/.test(rule));
  const found = faults.map(({ index, rule, limit }) => [index, rule.split('/')[1], limit].join(' ').trim());
  return { ...result, found };
}

/** Every frame decodes to the fields that it was drawn from, and raises no error or warning. */
export async function expectExact(traffic, options = {}) {
  const result = await play(traffic, options);
  expect(result.transactions).toMatchObject(traffic.frames.map(({ fields }) => fields ?? {}));
  expect(result.found).toEqual([]);
  return result;
}

/** Four frames: a write, and polls that find it busy and then done. */
export const written = (b, opcode, layout = {}, status = 0) =>
  b.writeEnable().command(opcode, layout).pollUntilReady(1, us, status);

/** Sets the status register, and the registers that 01h carries after it. */
export const configured = (b, ...bytes) => written(b, 0x01, { write: bytes }, bytes[0]);

/** For each level of BP3-0, the first and last protected 64 KiB block, as `first-last`, `none` or `all`. */
export async function expectProtection(chip, blockCount, levels, prepare = (b) => b) {
  const b = prepare(board());
  const expected = [];
  for (const [level, cell] of levels.split(' ').entries()) {
    const [first, last] =
      { none: [blockCount, blockCount], all: [0, blockCount - 1] }[cell] ?? cell.split('-').map(Number);
    configured(b, level << 2);
    for (const block of new Set([0, first - 1, first, last, last + 1])) {
      if (block < 0 || block >= blockCount) continue;
      const erase = block < 256 ? [0xd8, { address: block << 16 }] : [0xdc, { address: block << 16, addressBytes: 4 }];
      if (block < first || block > last) written(b, ...erase, level << 2);
      else expected.push(`${b.writeEnable().command(...erase).frames.length - 1} protected`);
    }
  }
  expect((await play(b, { chip })).found).toEqual(expected);
  expect(expected.length).toBeGreaterThan(15);
}

const busy = (opcode, layout) => (b, value) =>
  b.writeEnable().command(opcode, layout).readStatus(0x03, { gapNs: value }).readStatus(0x00);
const erasing = (b) => b.writeEnable().erase(0x1000).readStatus(0x03);

/** By name: the rule, whether the figure is a least (1) or a most (-1), and traffic that takes a value for it. */
const LIMITS = {
  fast: ['fCLK', -1, (b, MHz) => b.command(0x04, { ...clocked(MHz) })],
  read: ['fCLK', -1, (b, MHz) => b.read(0, DATA, clocked(MHz))],
  high: ['tCLH', 1, (b, ns) => b.writeDisable({ highNs: ns, tDVCH: 10 })],
  readHigh: ['tCLH', 1, (b, ns) => b.read(0, DATA, { highNs: ns })],
  readLow: ['tCLL', 1, (b, ns) => b.read(0, DATA, { lowNs: ns, tDVCH: 5 })],
  tSLCH: ['tSLCH', 1, (b, ns) => b.writeDisable({ tSLCH: ns })],
  tCHSH: ['tCHSH', 1, (b, ns) => b.writeDisable({ tCHSH: ns })],
  tDVCH: ['tDVCH', 1, (b, ns) => b.writeDisable({ tDVCH: ns })],
  tCHDX: ['tCHDX', 1, (b, ns) => b.writeDisable({ tCHDX: ns })],
  tCLQV: ['tCLQV', -1, (b, ns) => b.fastRead(0, DATA, { tCLQV: ns })],
  afterRead: ['tSHSL', 1, (b, ns) => b.read(0, DATA).read(0, DATA, { gapNs: ns })],
  afterWrite: ['tSHSL', 1, (b, ns) => b.writeEnable().erase(0x1000).readStatus(0x03, { gapNs: ns }).readStatus(0)],
  tDP: ['tDP', 1, (b, ns) => b.powerDown().wait(ns).releasePowerDown()],
  tRES: ['tRES', 1, (b, ns) => b.powerDown().wait(ms).releasePowerDown().wait(ns).readStatus(0)],
  tRST: ['tRST', 1, (b, ns) => b.reset().wait(ns).readStatus(0)],
  suspend: ['tSUS', 1, (b, ns) => erasing(b).command(0xb0).wait(ns).read(0, DATA).command(0x30).pollUntilReady()],
  tW: ['tW', -1, busy(0x01, { write: 0 })],
  tPP: ['tPP', -1, busy(0x02, { address: 0x2000, write: DATA })],
  tSE: ['tSE', -1, busy(0x20, { address: 0x10000 })],
  tBE32: ['tBE', -1, busy(0x52, { address: 0x10000 })],
  tBE64: ['tBE', -1, busy(0xd8, { address: 0x10000 })],
  tCE: ['tCE', -1, busy(0xc7, {})],
};

/** A frame at this clock rate, with every other interval legal. */
export const clocked = (MHz) => ({ periodNs: 1e3 / MHz, tSLCH: 20, tCHSH: 20, tCLQV: 2.5 });

/** Traffic 1 % inside each figure is clean, and 1 % outside breaks that figure. */
export async function expectLimits(chip, figures, { prepare = (b) => b, ...options } = {}) {
  for (const [name, limit] of Object.entries(figures)) {
    const [rule, sign, draw] = LIMITS[name];
    const faults = async (share) => {
      const { found } = await play(draw(prepare(board()), limit * (1 + sign * share)), { chip, ...options });
      return found.map((each) => each.replace(/^\d+ /, ''));
    };
    expect(await faults(0.01), `inside ${name}`).toEqual([]);
    expect(await faults(-0.01), `outside ${name}`).toContain(`${rule} ${limit}`);
  }
}

/** A read is legal at its clock limit, and breaks that limit at 2 % more. */
export async function expectRate(traffic, opcode, layout, MHz, options) {
  const read = { address: 0x100, read: DATA, ...layout };
  const { length } = traffic.command(opcode, { ...read, ...clocked(MHz * 0.995) }).frames;
  const { found, transactions } = await play(traffic.command(opcode, { ...read, ...clocked(MHz * 1.02) }), options);
  expect(found).toEqual([`${length} fCLK ${MHz}`]);
  expect(transactions).toMatchObject(traffic.frames.map(({ fields }) => fields));
}

/** The opcodes that a part has in a bus mode, by its decoder. */
export const opcodesOf = (definition, mode) =>
  definition.commands
    .filter(({ bus: accepted = 'spi' }) => accepted === mode || accepted === 'both')
    .map(({ opcode }) => opcode.toString(16).padStart(2, '0'))
    .sort();
