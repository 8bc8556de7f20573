import { describe, expect, test } from 'vitest';
import { drawnFields, fieldsOf, noise } from '../support/fields.js';
import { run } from '../support/run.js';
import { bus, hex, sigrokSession } from '../support/waveform/index.js';

const chip = 'W25Q128FV';

const everyRead = (timing) =>
  bus(timing)
    .fastRead(0x100, noise(9, 1))
    .dualOutputRead(0x200, noise(9, 2))
    .dualIoRead(0x300, noise(9, 3))
    .quadOutputRead(0x400, noise(9, 4))
    .quadIoRead(0x500, noise(9, 5));

describe("the chip's bits are read where they are valid", () => {
  test.each([0, 3] as const)(
    '6 ns late on a 100 MHz clock, which is after the rising edge, in mode %i',
    async (spiMode) => {
      const traffic = everyRead({ periodNs: 10, tCLQV: 6, spiMode });
      for (const capture of [traffic, traffic.draw().sample(1e9)]) {
        const { transactions, rules } = await run(capture, { chip });
        expect(fieldsOf(transactions)).toEqual(drawnFields(traffic));
        expect(rules).toEqual([]);
      }
    },
  );

  test('more than a period late in a simulation, as the W25Q64ESDR-TD may be at 100 MHz', async () => {
    const traffic = bus({ periodNs: 10, tCLQV: 11, tSHQZ: 1.5 }).quadOutputRead(0, noise(12), { tCHSH: 20 });
    const { transactions, check } = await run(traffic, { chip: 'W25Q64ESDR-TD' });
    expect(fieldsOf(transactions)).toEqual(drawnFields(traffic));
    expect(check.timing.find(({ rule }) => rule === 'timing/tCLQV')).toMatchObject({ worst: 11, verdict: 'met' });
  });

  test('one sample before the falling edge is early, not a period late', async () => {
    const traffic = everyRead({ periodNs: 100, tCLQV: 3 });
    const { transactions, rules } = await run(traffic.draw().skew('CLK', 9).sample(100e6, { phase: 0.5 }), { chip });
    expect(fieldsOf(transactions)).toEqual(drawnFields(traffic));
    expect(rules).toEqual([]);
  });

  test('nearly a period late on a fast bus is late, not early', async () => {
    const traffic = everyRead({ periodNs: 10.5, tCLQV: 10.1, tCHSH: 20 });
    const { transactions, rules } = await run(traffic.draw().sample(8e9), { chip });
    expect(fieldsOf(transactions)).toEqual(drawnFields(traffic));
    expect(new Set(rules)).toEqual(new Set(['timing/tCLQV']));
  });

  test('skewed probes neither pass nor fail the output limits', async () => {
    const { check } = await run(everyRead({ periodNs: 50, tCLQV: 3 }).draw().skew('CLK', 4.5).sample(2e9), { chip });
    const output = check.timing.filter(({ parameter }) => parameter === 'tCLQV1' || parameter === 'tCLQX');
    expect(output.map(({ note }) => note)).toEqual([
      expect.stringContaining('skewed'),
      expect.stringContaining('skewed'),
    ]);
  });

  test('the last bit in mode 3 is not changed by what the line does long after it was sampled', async () => {
    const traffic = bus({ spiMode: 3, tCHSH: 100 }).readStatus(0x01);
    const { transactions, rules } = await run(traffic.draw().glitch('IO1', traffic.frames[0].risesNs[15] + 5, 95), {
      chip,
    });
    expect(transactions[0].data).toBe('01');
    expect(rules).toEqual([]);
  });

  test.each([2.1, 2.5, 3, 3.7])('at %f samples a clock', async (samples) => {
    const traffic = everyRead({ periodNs: 100, gapNs: 500 });
    for (const phase of [0, 0.3, 0.7]) {
      const { transactions, rules } = await run(traffic.draw().sample(samples * 10e6, { phase }), { chip });
      expect(fieldsOf(transactions)).toEqual(drawnFields(traffic));
      expect(rules).toEqual([]);
    }
  });

  test('a one-sample spike on a lane is neither data nor a late output', async () => {
    const traffic = bus({ periodNs: 100 }).read(0, '00ff', {
      glitch: { channel: 'IO1', afterClocks: 35, widthNs: 10, delayNs: 30 },
    });
    const { transactions, rules } = await run(traffic.draw().sample(100e6), { chip });
    expect(transactions[0].data).toBe('00ff');
    expect(rules).toEqual([]);
  });
});

describe("the host's bits, where they change in the sample of the rising edge", () => {
  test.each([
    ['are the next ones, if it launches on that edge', { tCHDX: 3.7 }],
    ['are these ones, if it is just late', { tDVCH: 3.7 }],
  ])('%s', async (_, timing) => {
    const traffic = everyRead({ periodNs: 58, ...timing })
      .jedecId()
      .readStatus(0);
    const { transactions, rules } = await run(traffic.draw().sample(100e6), { chip });
    expect(fieldsOf(transactions)).toEqual(drawnFields(traffic));
    expect(rules).toEqual([]);
  });
});

describe('a frame too long to hold', () => {
  const data = noise(80_000);

  test.each([
    ['read', (traffic) => traffic.quadIoRead(0x1000, data)],
    [
      'double-rate read',
      (traffic) =>
        traffic.command(0xed, {
          address: 0,
          addressLanes: 4,
          dataLanes: 4,
          mode: 0xff,
          dummyClocks: 7,
          doubleRate: true,
          read: data,
        }),
    ],
    ['write', (traffic) => traffic.quadProgram(0, data)],
  ])('is read in pieces: a %s', async (_, draw) => {
    const { transactions } = await run(sigrokSession(draw(bus()).readStatus(0).draw().sample(200e6)));
    expect(transactions.map(({ data: got }) => got === hex(data))).toEqual([true, false]);
    expect(transactions[1]).toMatchObject({ opcode: 0x05, data: '00' });
  });
});

describe('levels that are neither 0 nor 1', () => {
  const read = () => bus().jedecId().read(0x1234, 'a5');
  const spoil = (lane, fromClock) => {
    const { risesNs } = read().frames[1];
    const drawn = read().draw();
    const kept = drawn.changes(lane).filter(([at]) => at < risesNs[fromClock] - 15);
    return drawn.channel(lane, [...kept, [risesNs[fromClock] - 15, 'x']]);
  };

  test.each([
    ['opcode', spoil('IO0', 4), { opcode: null, address: null }],
    ['address', spoil('IO0', 20), { opcode: 3, address: null }],
    ['data', spoil('IO1', 36), { opcode: 3, address: 0x1234 }],
  ])('x in the %s is reported, not guessed', async (_, capture, fields) => {
    const { transactions, rules, memory } = await run(capture);
    expect(transactions[1]).toMatchObject(fields);
    expect(rules).toEqual(['capture/unknown-level']);
    expect(memory.ranges('after')).toEqual([]);
  });
});
