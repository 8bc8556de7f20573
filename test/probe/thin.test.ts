import { describe, expect, test } from 'vitest';
import { drawnFields, fieldsOf, noise } from '../support/fields.js';
import { run } from '../support/run.js';
import { bus } from '../support/waveform/index.js';
import { probed, spi } from './serial.js';

const BLANK_READ = `030855c0${'00'.repeat(16)}`;

describe.each([false, true])('a thin capture (named: %s)', (named) => {
  test.each([
    [1, 'ffffff'],
    [0, '000000'],
  ])('of one unanswered 9Fh, with the line at %i, shows a silent chip', async (idle, data) => {
    const { transactions } = await run(probed(spi(['9f000000'], { idle }), named));
    expect(transactions).toMatchObject([{ opcode: 0x9f, data, findings: [{ rule: 'protocol/no-response' }] }]);
  });

  test('of one read of a blank chip has no finding', async () => {
    const { transactions } = await run(probed(spi([BLANK_READ]), named));
    expect(transactions).toMatchObject([{ opcode: 3, address: 0x0855c0, data: 'ff'.repeat(16), findings: [] }]);
  });

  test.each([
    ['0500', 'ff02'],
    ['05ff', ''],
    ['ab', ''],
    ['06', ''],
    ['20003000', ''],
    ['020010005a17c3e9', ''],
    ['ab00000000', 'ffffffff17'],
    ['900000000000', 'ffffffffef17'],
    ['0b0010000000', 'ffffffffff42'],
  ])('of the one frame %s decodes', async (sent, heard) => {
    const { transactions } = await run(probed(spi([[sent, heard]]), named));
    expect(transactions).toMatchObject([{ opcode: Number.parseInt(sent.slice(0, 2), 16), clocks: 4 * sent.length }]);
  });

  test('of a 9Fh whose floating IO1 echoes the host shows a silent chip', async () => {
    const { rules } = await run(probed(spi([['9f000000', '9f000000']], { idle: 0 }), named));
    expect(rules).toContain('protocol/no-response');
  });

  test('in which IO1 stops moving decodes to its end', async () => {
    const { transactions } = await run(probed(spi([['0500', 'ff00'], ...Array(60).fill('0500')]), named));
    expect(transactions.map(({ data }) => data)).toEqual(['00', ...Array(60).fill('ff')]);
  });

  test('that lies wholly inside one frame says so, and how to trigger', async () => {
    const inside = spi([[Array(64).fill(0), noise(64)]]).cut(10_010, 60_000);
    await expect(run(probed(inside, named))).rejects.toThrow(/wholly inside one frame[\s\S]*falling edge of \/CS/);
  });
});

test.each(['dualIoRead', 'dualOutputRead', 'quadOutputRead', 'quadIoRead'])(
  'one %s at 2.5 samples a clock is taken for flash',
  async (read) => {
    const traffic = bus()[read](0x057520, noise(32));
    const { transactions, info } = await run(traffic.draw().unnamed().sample(62.5e6));
    expect(transactions.map(({ opcode }) => opcode)).toEqual([drawnFields(traffic)[0].opcode]);
    expect(info.notices.filter(({ message }) => message.includes('only info'))).toEqual([]);
  },
);

test('a capture inside one frame says so with --map too', async () => {
  const inside = spi([[Array(64).fill(0), noise(64)]]).cut(10_010, 60_000);
  const { info } = await run(probed(inside, true), { map: 'cs=CS,clk=CLK,io0=MOSI,io1=MISO' });
  expect(info.notices).toMatchObject([
    { rule: 'capture/truncated', message: expect.stringMatching(/wholly.*Trigger/) },
  ]);
});

describe('a channel that never moves', () => {
  const withSpares = (waveform) =>
    [...'ABCD']
      .reduce((each, name) => each.channel(name, '0'), waveform)
      .unnamed()
      .sample(40e6);

  test("is said to be assumed as the chip's output", async () => {
    const { info } = await run(probed(spi([BLANK_READ])));
    expect(info.notices[0].message).toMatch(/D0, which is always high, was taken for the chip's output/);
  });

  test('gives no data where it may as well be an unused input', async () => {
    const { transactions } = await run(withSpares(spi([BLANK_READ])));
    expect(transactions).toMatchObject([{ data: '', findings: [{ rule: 'capture/missing-lanes' }] }]);
  });

  test('still shows that an ID goes unanswered', async () => {
    expect((await run(withSpares(spi(['9f000000'])))).rules).toContain('protocol/no-response');
  });

  test('gives way to one that begins to answer', async () => {
    const frames = [...Array(3000).fill('0500'), ...Array(4).fill(['9f000000', 'ffef4018'])];
    const waveform = spi(frames).channel('spare', '1').pick('CS', 'CLK', 'MOSI', 'spare', 'MISO');
    expect((await run(waveform.unnamed().sample(40e6))).transactions.at(-1).data).toBe('ef4018');
  });
});

describe('a full set of pin names in one scope', () => {
  const tidy = bus({ idle: '0111' }).repeat(8, (each, n) => each.read(16 * n, noise(16, n + 1)));
  const withRegisters = (pins) =>
    ['CS', 'CLK', 'IO0', 'IO1'].reduce((design, name, n) => design.channel(`r${n}`, tidy.draw().changes(name)), pins);

  test('settles /CS and the clock, although some registers make more legal traffic', async () => {
    const traffic = bus({ periodNs: 70 }).fastRead(0, 'ffffffff', { extraClocks: 1 }).wait(tidy.nowNs);
    const { info, transactions } = await run(withRegisters(traffic.draw().rename({ CLK: 'sclk' })));
    expect(info.channels).toMatchObject({ cs: 'tb.CS', clk: 'tb.sclk', io0: 'tb.IO0', io1: 'tb.IO1' });
    expect(transactions).toMatchObject([{ opcode: 0x0b }]);
  });

  test('keeps the fault of the pins in sight', async () => {
    const pins = spi(['9f000000', '0500'], { lowBitFirst: true, gapNs: tidy.nowNs }).rename({ CLK: 'SCK' });
    expect((await run(withRegisters(pins))).rules).toContain('bus/bit-order');
  });

  test("may be Micron's S, C and DQ", async () => {
    const traffic = bus({ periodNs: 70 }).jedecId('ffffff').wait(tidy.nowNs);
    const pins = traffic.draw().rename({ CS: 'S', CLK: 'C', IO0: 'DQ0', IO1: 'DQ1', IO2: 'W_DQ2', IO3: 'HOLD_DQ3' });
    const { info, transactions } = await run(withRegisters(pins));
    expect(info.channels).toMatchObject({ cs: 'tb.S', clk: 'tb.C' });
    expect(fieldsOf(transactions)).toEqual(drawnFields(traffic));
  });
});
