import { describe, expect, it } from 'vitest';
import { onBoard } from '../support/instruments/index.js';
import { run } from '../support/run.js';
import { DATA, FOUR, host, idAndRead, scope } from './support.js';

const chip = 'W25Q128FV';
const LONG = 'a55a3c9669c35aa5f00f1ee1';

describe('quad frames on four probes', () => {
  const quad = (tCLQV: number) =>
    host({ tCLQV, periodNs: 30.3 })
      .readStatus(0x02, { register: 2, tCLQV: 4 })
      .quadOutputRead(0x012345, LONG)
      .quadIoRead(0x012344, LONG, { mode: 0xff })
      .wait(300);

  it.each([
    [4, 'met'],
    [9.5, 'violated'],
  ])('give their opcodes, and a tCLQV of %d ns is %s', async (tCLQV, verdict) => {
    const { transactions, check, faults, rules } = await scope(quad(tCLQV), {}, { chip });
    expect(transactions.map(({ opcode }) => opcode)).toEqual([0x35, 0x6b, 0xeb]);
    const row = check.timing.find(({ parameter }) => parameter === 'tCLQV1');
    expect(row).toMatchObject({ verdict, count: 2 });
    expect(Math.abs(row.worst - tCLQV)).toBeLessThan(0.2);
    expect(faults).toEqual(verdict === 'met' ? [] : ['error timing/tCLQV']);
    expect(rules).toContain('capture/missing-lanes');
  });

  it('do so with the supply in place of IO1', async () => {
    const { transactions, row } = await scope(quad(9.5), { probesSupply: true }, { chip, map: 'vcc=CH4' }, [
      'CS',
      'CLK',
      'IO0',
    ]);
    expect(transactions.map(({ opcode }) => opcode)).toEqual([0x35, 0x6b, 0xeb]);
    expect(row('tCLQV').verdict).toBe('violated');
  });
});

describe('the clock and IO1 alone', () => {
  it.each([
    [{ tCLQV: 4 }, { tCLQV: 'met', fCLK: 'met', tCLH: 'met', tCLL: 'met', tCLCH: 'met' }],
    [{ tCLQV: 10.5 }, { tCLQV: 'violated', fCLK: 'met' }],
    [
      { periodNs: 8, highNs: 2.6, tCLQV: 4 },
      { fCLK: 'violated', tCLH: 'violated' },
    ],
  ])('judge %j', async (timing, verdicts) => {
    const traffic = host(timing).jedecId().fastRead(0x012345, LONG).wait(500);
    for (const pins of [
      ['CLK', 'IO1'],
      ['IO1', 'CLK'],
    ]) {
      const { row } = await scope(traffic, { edgeNs: 1.5, rateHz: 2e9 }, { chip }, pins);
      expect(Object.fromEntries(Object.keys(verdicts).map((rule) => [rule, row(rule)?.verdict]))).toEqual(verdicts);
    }
  });

  it('take /CS as a third probe', async () => {
    const { row } = await scope(idAndRead({ tCLQV: 10.5 }), {}, { chip, map: 'cs=CH1,clk=CH2,io1=CH3' }, [
      'CS',
      'CLK',
      'IO1',
    ]);
    expect([row('tCLQV').verdict, row('tSHSL').verdict]).toEqual(['violated', 'met']);
  });
});

it('three probes without /CS give the commands', async () => {
  const { data, faults } = await scope(idAndRead({ gapNs: 400 }), {}, {}, ['CLK', 'IO0', 'IO1']);
  expect([data, faults]).toEqual([['ef4018', DATA], []]);
});

describe('analog beside logic channels', () => {
  const drawing = idAndRead({ periodNs: 30.3, tCLQV: 9.6 }).draw();
  function table(analog: string[], logic: string[]) {
    const rows = [...onBoard(drawing.pick(...analog), { phase: 0 }).rows()].map((volts, n) => {
      const levels = logic.map((name) => (drawing.levelAt(name, n) === '0' ? 0 : 1));
      return [`${n}e-9`, ...volts.map((each) => each.toFixed(3)), ...levels].join();
    });
    const names = [...analog.map((_, n) => `CH${n + 1} (V)`), ...logic.map((_, n) => `D${n}`)];
    return Buffer.from([['Time (s)', ...names].join(), ...rows, ''].join('\n'));
  }
  const doubtOf = ({ timing }) => timing.find(({ parameter }) => parameter === 'tCLQV1').doubt;

  it('make one bus', async () => {
    const { info, transactions, check } = await run(table(['CLK', 'IO1'], ['CS', 'IO0']));
    expect(info.channels).toEqual({ cs: 'D0', clk: 'CH1', io0: 'D1', io1: 'CH2' });
    expect(transactions.map(({ data }) => data)).toEqual(['ef4018', DATA]);
    expect(doubtOf(check)).toBeLessThan(1);
  });

  it('are left out where they copy a logic channel, unless --map names them', async () => {
    const file = table(['CLK', 'IO1'], FOUR);
    expect((await run(file)).info.channels).toEqual({ cs: 'D0', clk: 'D1', io0: 'D2', io1: 'D3' });
    const { info, check } = await run(file, { map: 'clk=CH1,io1=CH2' });
    expect(info.channels).toEqual({ cs: 'D0', clk: 'CH1', io0: 'D2', io1: 'CH2' });
    expect(doubtOf(check)).toBeLessThan(1);
  });
});
