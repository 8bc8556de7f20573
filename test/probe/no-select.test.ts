import { describe, expect, it } from 'vitest';
import { bytewise, pausing, random, withoutSelect } from '../cutter/hosts.js';
import { run } from '../support/run.js';
import { ascii, bus, chip, host } from '../support/waveform/index.js';
import { settle, Waveform } from '../support/waveform/waveform.js';

const TEXT = ascii('What the flash holds, at length.');
const board = (options = {}) => bus({ idle: '0111', gapNs: 400, ...options });
const reads = (b, name = 'read', count = 6, options = {}) =>
  b.repeat(count, (_, n) => b[name](0x51000 + 32 * n, TEXT, options));
const noticesOf = ({ info }) => info.notices.map(({ rule }) => rule);

describe('with no options', () => {
  it('finds unnamed lines in any order', async () => {
    const lines = reads(board().jedecId()).draw().pick('IO1', 'CLK', 'IO0').sample(200e6).unnamed();
    const result = await run(lines);
    expect(result.info.channels).toEqual({ cs: null, clk: 'D1', io0: 'D2', io1: 'D0' });
    expect(result.info.map).toBe('cs=none,clk=D1,io0=D2,io1=D0');
    expect(noticesOf(result)).toEqual(['capture/no-select']);
    expect(result.transactions.map(({ opcode }) => opcode)).toEqual([0x9f, 3, 3, 3, 3, 3, 3]);
  });

  it('puts four unnamed lanes in order', async () => {
    const lines = reads(reads(board(), 'read', 2), 'quadIoRead')
      .draw()
      .pick('IO3', 'IO1', 'CLK', 'IO2', 'IO0');
    const { info } = await run(lines.sample(200e6).unnamed());
    expect(info.map).toBe('cs=none,clk=D2,io0=D4,io1=D1,io2=D3,io3=D0');
  });

  it('finds a bus that opens in continuous read', async () => {
    const traffic = reads(board(), 'quadIoRead', 12, { mode: 0xa0, continuous: true }).wait(5000);
    const { right, info } = await withoutSelect(traffic, {}, 200e6);
    expect([right, info.start]).toEqual([12, 'continuous=eb']);
  });

  it('finds a host that pauses between bytes, beside a faster clock', async () => {
    const pauses = bytewise(() => 600);
    const traffic = pausing(reads(board().jedecId(), 'read', 3).readStatus(0), pauses, () => 5000).square('OSC', 30);
    expect((await withoutSelect(traffic, {}, 200e6)).right).toBe(5);
  });

  it('takes in lanes that begin to move late', async () => {
    const traffic = reads(board().jedecId(), 'read', 150);
    traffic.repeat(20, (b, n) => b.quadOutputRead(0x51000 + 32 * n, TEXT)).readStatus(0);
    const { transactions } = await run(traffic.draw().drop('CS').sample(100e6).unnamed());
    expect(transactions.at(-2)).toMatchObject({ opcode: 0x6b, data: Buffer.from(TEXT).toString('hex') });
  });

  it('prefers a /CS that is there, unless told otherwise', async () => {
    const traffic = reads(board().jedecId()).draw().sample(200e6);
    expect((await run(traffic)).info.channels.cs).toBe('CS');
    const { info, transactions } = await run(traffic, { map: 'cs=none' });
    expect([info.channels.cs, transactions.length]).toEqual([null, 7]);
  });
});

describe('other buses without a select', () => {
  const next = random(7);
  const byte = () => Math.floor(256 * next());
  const bitsOf = (value, count) => Array.from({ length: count }, (_, bit) => (value >> (count - 1 - bit)) & 1);
  /** Each line as a level for each step of 500 ns. */
  const steps = (...lines) =>
    new Waveform(
      lines.map((levels, n) => ({ name: `D${n}`, changes: settle(levels.map((bit, at) => [500 * at, `${bit}`])) })),
      500 * lines[0].length,
    ).sample(20e6);
  const times = (count, make) => Array.from({ length: count }, (_, n) => make(n)).flat();
  const rest = (count, level) => Array(count).fill(level);

  // Address 01h with its read bit is 03h.
  const messages = times(20, () => [[0x03, 0, 0, byte(), byte()].flatMap((each) => [...bitsOf(each, 8), 0])]);
  const i2c = steps(
    messages.flatMap((bits) => [...rest(20, 1), ...bits.flatMap(() => [0, 0, 1, 1]), 0, 0, 1, 1]),
    messages.flatMap((bits) => [...rest(19, 1), 0, 0, ...bits.flatMap((bit) => rest(4, bit)), 0, 0, 1]),
  );
  const i2s = steps(
    times(64 * 16, () => [0, 1]),
    times(64, (n) => rest(32, n % 2)),
    times(64, () => bitsOf(0x0300 + byte(), 16).flatMap((bit) => [bit, bit])),
  );
  const uart = (value) => times(60, () => [...rest(6, 1), 0, ...bitsOf(value(), 8), 1]);
  const registers = board().repeat(40, (b, n) => b.frame([host([1 + (n % 8), byte()])]));
  const converter = board().repeat(40, (b) => b.frame([host(0x06), chip([byte(), byte()])]));

  it.each([
    ['I2C', i2c],
    ['I2S', i2s],
    [
      'a UART whose 55h looks like a clock',
      steps(
        uart(() => 0xaa),
        uart(byte),
      ),
    ],
    ["a display's registers", registers.draw().pick('CLK', 'IO0').sample(200e6)],
    ['a converter', converter.draw().pick('CLK', 'IO0', 'IO1').sample(200e6)],
  ])('refuses %s', (_, lines) => expect(run(lines)).rejects.toThrow(/no flash traffic/));

  it('refuses I2C also with --chip', () => expect(run(i2c, { chip: 'W25Q128FV' })).rejects.toThrow(/I2C/));
});

describe('the clock and IO1 alone', () => {
  const probes = (traffic) => traffic.draw().pick('CLK', 'IO1').sample(1e9).unnamed();
  const rowOf = ({ check }, rule) => check.timing.find((row) => row.rule === `timing/${rule}` && row.count > 0);
  const CHIP = { chip: 'W25Q128FV' };
  const MAPPED = { ...CHIP, map: 'clk=D0,io1=D1' };

  // The loosest tCLQV is 8.5 ns, and the loosest clock 104 MHz (9.6).
  it.each([
    [CHIP, 0, ['capture/assumed']],
    [MAPPED, 3, []],
  ])('judges a late output with %o, in mode %i', async (options, spiMode, notices) => {
    const result = await run(probes(reads(board({ tCLQV: 11, spiMode }))), options);
    expect(result.info.map).toBe('cs=none,clk=D0,io0=none,io1=D1');
    expect(result.transactions.map(({ opcode, clocks }) => [opcode, clocks])).toEqual(Array(6).fill([null, 288]));
    expect(rowOf(result, 'tCLQV')).toMatchObject({ verdict: 'violated', limit: 8.5, worst: 11 });
    expect(new Set(result.rules)).toEqual(new Set([...notices, 'timing/tCLQV']));
  });

  it('passes what only an array read would break, and 03h at 80 MHz', async () => {
    const result = await run(probes(reads(board({ tCLQV: 7.4, periodNs: 12.5 }))), MAPPED);
    expect(result.rules).toEqual([]);
    expect(rowOf(result, 'fCLK')).toMatchObject({ verdict: 'met', limit: 104 });
  });

  it('judges the clock', async () => {
    const { rules } = await run(probes(reads(board({ periodNs: 8, tCLQV: 2 }), 'fastRead')), CHIP);
    expect(rules).toContain('timing/fCLK');
  });

  it.each([
    [
      'rises slowly into the next frame',
      (b) => reads(b.timing({ gapNs: 100, tSHQZ: 333 }).repeat(9, () => b.readStatus(0x54))),
    ],
    ['is let go before the last clock falls', (b) => reads(b.timing({ periodNs: 200, tCHSH: 10 }))],
    ['is driven late by the host in an address', (b) => reads(b.timing({ tDVCH: 5 }), 'dualIoRead')],
    ['changes on both edges', (b) => reads(b, 'fastRead', 6, { doubleRate: true })],
  ])('raises nothing where the line %s', async (_, draw) => {
    const { rules, transactions } = await run(probes(draw(board())), MAPPED);
    expect(rules).toEqual([]);
    expect(transactions.length).toBeGreaterThanOrEqual(6);
  });

  it('needs --chip or --map', () => expect(run(probes(reads(board())))).rejects.toThrow(/no flash traffic/));

  it('does not take /CS or IO0 for IO1', async () => {
    const traffic = reads(board().jedecId()).draw().sample(200e6);
    await expect(run(traffic.pick('CLK', 'CS').unnamed(), CHIP)).rejects.toThrow(/no flash traffic/);
    expect((await run(traffic.pick('CLK', 'IO0').unnamed(), CHIP)).info.map).toBe('cs=none,clk=D0,io0=D1');
  });
});
