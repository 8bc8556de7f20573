import { describe, expect, test } from 'vitest';
import { OptionError } from '../../src/errors.js';
import { run } from '../support/run.js';
import { bus, sigrokSession } from '../support/waveform/index.js';

const traffic = bus().jedecId().writeEnable().program(0x10, 'cafe').readStatus(3, { gapNs: 20 });
const names = { CS: 'a.sel', CLK: 'a.tick', IO0: 'out, host', IO1: 'a.in', IO2: 'b.in', IO3: '0' };
const capture = sigrokSession(traffic.draw().rename(names));

describe('--map', () => {
  test.each([
    ['whole names, one with a comma', 'cs=a.sel,clk=a.tick,io0=out, host,io1=a.in'],
    ['tails, aliases and any case', 'CS=SEL, clk=tick, mosi=host, miso=a.in'],
    ['a list that PowerShell has joined with spaces', 'cs=a.sel clk=a.tick io0=out, host io1=a.in'],
    ['numbers', 'cs=a.sel,clk=1,io0=2,io1=3'],
    ['an object', { cs: 'sel', clk: 1, mosi: 2, miso: 3 }],
  ])('takes %s', async (_, map) => {
    expect((await run(capture, { map })).info.channels).toMatchObject({
      cs: 'a.sel',
      clk: 'a.tick',
      io0: 'out, host',
      io1: 'a.in',
    });
  });

  test('prefers a name to a number', async () => {
    expect((await run(capture, { map: 'hold=0' })).info.channels.io3).toBe('0');
  });

  test('leaves out a lane given as none', async () => {
    const { transactions } = await run(capture, { map: 'io1=none' });
    expect(transactions[0]).toMatchObject({ opcode: 0x9f, data: '' });
  });

  test('as info prints it gives the same channels', async () => {
    const { info } = await run(capture);
    expect((await run(capture, { map: info.map })).info.channels).toEqual(info.channels);
  });

  test('is followed when it is wrong, with a notice', async () => {
    const { info, rules } = await run(capture, { map: 'cs=sel,clk=tick,io0=a.in,io1=host' });
    expect(info.channels.io0).toBe('a.in');
    expect(rules).toContain('capture/assumed');
  });
});

test.each([
  [{ map: 'cs' }, /PIN=CHANNEL/],
  [{ map: 'data=1' }, /"data" is no pin/],
  [{ map: 'io0=2,mosi=3' }, /io0 twice/],
  [{ map: 'cs=1,clk=1' }, /both cs and clk/],
  [{ map: 'io1=in' }, /several channels: a.in, b.in/],
  [{ map: 'cs=CS' }, /no such channel. It has a.sel/],
  [{ chip: 'W25Q80' }, /Did you mean W25Q80DV or W25Q80DL\? "flashtrace chips" lists them/],
  [{ vcc: 1.8 }, /2.7 to 3.6 V/],
  [{ vcc: Number.NaN }, /volts/],
  [{ sampleRate: 'fast' }, /100MHz/],
  [{ start: 'quad' }, /continuous=OPCODE/],
  [{ start: 'qpi', chip: 'W25Q80DV' }, /has no QPI/],
  [{ start: 'continuous=03' }, /03h has no continuous read/],
  [{ dummy: '0b' }, /OPCODE=CLOCKS/],
  [{ dummy: '06=2' }, /carries no data/],
  [{ ignore: ['tSHLS'] }, /timing\/tSHSL/],
  [{ rpmcKey: new Uint8Array(3) }, /not 32/],
])('%o is refused with the cause', async (options, message) => {
  const failure = await run(capture, options).catch((error) => error);
  expect(failure).toBeInstanceOf(OptionError);
  expect(failure.message).toMatch(message);
});

test.each(['timing/tSHSL', 'tshsl', 'timing'])('--ignore %s leaves the rule out of everything', async (rule) => {
  expect((await run(capture)).rules).toEqual(['timing/tSHSL']);
  const { transactions, check } = await run(capture, { ignore: [rule] });
  expect(transactions.flatMap(({ findings }) => findings)).toEqual([]);
  expect(check.counts).toEqual({});
  expect(check.timing.map((row) => row.rule)).not.toContain('timing/tSHSL');
});

test('an ID read late names the chip from the first frame', async () => {
  const { rules } = await run(bus().writeEnable().erase(0).readStatus(3, { gapNs: 20 }).readStatus(0).jedecId());
  expect(rules).toEqual(['timing/tSHSL']);
});
