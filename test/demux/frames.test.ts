import { describe, expect, test } from 'vitest';
import { analyze } from '../../src/pipeline/analyze.js';
import { drawnFields, fieldsOf, noise } from '../support/fields.js';
import { run } from '../support/run.js';
import { bus, clocks, host, vcd } from '../support/waveform/index.js';

const chip = 'W25Q128FV';
const slow = { periodNs: 100, gapNs: 500 };
const sampled = (traffic) => traffic.draw().sample(100e6, { phase: 0.3 });
const pulse = (channel, afterClocks, delayNs?) => ({ glitch: { channel, afterClocks, widthNs: 10, delayNs } });

describe('a one-sample pulse on /CS', () => {
  test('is bridged wherever it falls in a quad read, and reported once', async () => {
    const traffic = bus(slow).repeat(35, (each, n) =>
      each.quadIoRead(8 * n, noise(8, n), pulse('CS', n + 1, (n * 10) % 100)),
    );
    const { transactions, rules, check } = await run(sampled(traffic), { chip });
    expect(fieldsOf(transactions)).toEqual(drawnFields(traffic));
    expect(rules).toEqual(['capture/glitch']);
    expect(check.findings[0].message).toContain('35 pulses');
  });

  test('is bridged in continuous read', async () => {
    const traffic = bus(slow).quadIoRead(0, noise(8), { mode: 0xa0 });
    traffic.repeat(27, (each, n) =>
      each.quadIoRead(8 * n + 8, noise(8, n), { mode: 0xa0, continuous: true, ...pulse('CS', n + 1) }),
    );
    expect(fieldsOf((await run(sampled(traffic), { chip })).transactions)).toEqual(drawnFields(traffic));
  });

  test('is bridged in a page program', async () => {
    const traffic = bus(slow).repeat(12, (each, n) =>
      each
        .writeEnable()
        .program(256 * n, '00ff0081', pulse('CS', 5 * n + 1))
        .pollUntilReady(),
    );
    const { transactions, rules } = await run(sampled(traffic), { chip });
    expect(fieldsOf(transactions)).toEqual(drawnFields(traffic));
    expect(rules).toEqual(['capture/glitch']);
  });

  test('that parts two complete commands is kept, even if the clock keeps its beat', async () => {
    const traffic = bus({ periodNs: 100, gapNs: 10, tSLCH: 30, tCHSH: 60 })
      .wait(500)
      .readStatus(0)
      .read(0, '1234')
      .writeEnable()
      .erase(0)
      .readStatus(3);
    const { transactions, rules } = await run(sampled(traffic), { chip });
    expect(fieldsOf(transactions)).toEqual(drawnFields(traffic));
    expect(rules).toEqual(['timing/tSHSL']);
  });

  test('is a real deselect in a simulation, which has no noise', async () => {
    const { transactions } = await run(bus(slow).jedecId().read(0, '1234', pulse('CS', 36)), { chip });
    expect(transactions.map(({ clocks }) => clocks)).toEqual([32, 36, 12]);
  });
});

test.each([
  ['high', 70],
  ['low', 20],
])('a one-sample %s pulse on a slow clock is left out, and reported', async (_, delayNs) => {
  const traffic = bus(slow)
    .writeEnable()
    .program(0, 'a55a', pulse('CLK', 20, delayNs));
  const { transactions, rules } = await run(sampled(traffic), { chip });
  expect(fieldsOf(transactions)).toEqual(drawnFields(traffic));
  expect(rules).toEqual(['capture/glitch']);
});

test('frames cut by the ends of the capture are marked, and nothing in them is guessed', async () => {
  const traffic = bus().read(0x50505, noise(8)).readStatus(0).writeEnable().program(0x100, noise(8));
  const { frames } = traffic;
  const { transactions, rules, memory } = await run(
    traffic.draw().cut(frames[0].risesNs[15] + 25, frames[3].risesNs[51] + 25),
    { chip },
  );
  expect(transactions.map(({ opcode }) => opcode)).toEqual([null, 0x05, 0x06, 0x02]);
  expect(transactions.map(({ findings }) => findings.map(({ rule }) => rule))).toEqual([
    ['capture/truncated'],
    [],
    [],
    ['capture/truncated'],
  ]);
  expect(transactions[3].data).toHaveLength(4);
  expect(rules).toEqual([]);
  expect(memory.ranges('after')).toEqual([]);
});

test('stray clocks and unknown opcodes leave the next frame whole', async () => {
  const traffic = bus()
    .readStatus(0)
    .frame([clocks(5)])
    .readStatus(0)
    .frame([host(0x2c), clocks(3)])
    .read(0x10, 'cafe');
  const { transactions } = await run(traffic);
  expect(transactions.map(({ opcode, name }) => opcode ?? name)).toEqual([0x05, 'Stray clocks', 0x05, 0x2c, 0x03]);
  expect(transactions[4]).toMatchObject({ address: 0x10, data: 'cafe', findings: [] });
});

test('a command that only some chip has names that chip', async () => {
  const { batches } = await analyze(vcd(bus().readStatus(0).command(0x96, { dummyClocks: 8, read: '80' })), {});
  const summaries = [];
  for await (const batch of batches) summaries.push(...batch.map(({ meaning }) => meaning.summary));
  expect(summaries[1]).toBe('Read RPMC Status/Data, with --chip W25R64JV');
});

describe('an undersampled stretch', () => {
  const traffic = bus(slow)
    .jedecId()
    .repeat(20, (each, n) => each.read(4 * n, noise(4, n)))
    .repeat(12, (each, n) => each.fastRead(0x1000 + 16 * n, noise(16, n), { periodNs: 19 }))
    .repeat(20, (each, n) => each.read(4 * n, noise(4, n)));

  test('is marked doubtful, blames nothing on the board, and passes no limit', async () => {
    const { transactions, check, memory } = await run(sampled(traffic));
    expect(transactions.map(({ doubtful }) => doubtful)).toEqual(
      transactions.map((_, index) => index > 20 && index <= 32),
    );
    expect(Object.keys(check.counts)).toEqual(['capture/undersampled']);
    expect(check.findings[0].message).toMatch(/about 5[23] MHz there. Capture at 2[12]0 MS\/s/);
    expect(check.causes).toEqual([]);
    expect(check.timing.filter(({ verdict }) => verdict === 'met')).toEqual([]);
    expect(memory.ranges('after')).toEqual([{ start: 0, end: 80, how: 'read' }]);
  });

  test.each([7, 11, 13, 15, 17])('is noticed with a period of %i ns at 100 MS/s', async (periodNs) => {
    const fast = bus(slow)
      .jedecId()
      .repeat(8, (each) => each.readStatus(0))
      .repeat(12, (each, n) => each.quadIoRead(32 * n, noise(32, n), { periodNs, tCLQV: 3 }));
    const { transactions, check } = await run(sampled(fast));
    expect(transactions.slice(9).filter(({ doubtful }) => !doubtful)).toEqual([]);
    expect(check.totals.error).toBe(0);
  });
});

test('clock pulses narrower than a sample make frames doubtful, not faulty', async () => {
  const traffic = bus({ periodNs: 29.85, highNs: 4.4 }).repeat(10, (each, n) =>
    each.quadIoRead(16 * n, noise(16, n), { mode: 0xa0, continuous: n > 0 }),
  );
  const { transactions, check } = await run(traffic.draw().sample(200e6), { chip, map: 'cs=CS,clk=CLK' });
  const intact = transactions.filter(({ doubtful }) => !doubtful);
  expect(fieldsOf(intact)).toEqual(intact.map(({ index }) => drawnFields(traffic)[index]));
  expect(check.counts).toHaveProperty(['capture/undersampled']);
  expect(check.totals.error).toBe(0);
});

test('without IO2 and IO3, quad frames keep their opcodes and get no invented data', async () => {
  const traffic = bus()
    .jedecId()
    .quadOutputRead(0x40, noise(8))
    .quadIoRead(0x1000, noise(8), { mode: 0xa0 })
    .quadIoRead(0x2000, noise(8), { continuous: true })
    .read(0x10, 'cafe');
  const { transactions, rules } = await run(traffic.draw().drop('IO2', 'IO3').sample(500e6));
  expect(transactions.map(({ opcode, address, data }) => [opcode, address, data])).toEqual([
    [0x9f, null, 'ef4018'],
    [0x6b, 0x40, ''],
    [0xeb, null, ''],
    [0xeb, null, ''],
    [0x03, 0x10, 'cafe'],
  ]);
  expect(new Set(rules)).toEqual(new Set(['capture/missing-lanes']));
});

describe('a lane that never moves in quad data', () => {
  const traffic = (byte) =>
    bus()
      .jedecId()
      .repeat(8, (each, n) => each.quadOutputRead(32 * n, noise(32, n).map(byte)))
      .draw();

  test('is reported, with or without a name', async () => {
    const stuck = traffic((byte) => byte)
      .channel('IO2', '1')
      .sample(200e6);
    expect((await run(stuck)).rules).toContain('capture/stuck-line');
    expect((await run(stuck.unnamed())).rules).toContain('capture/stuck-line');
  });

  test('is not reported for erased flash', async () => {
    expect((await run(traffic(() => 0xff).sample(200e6))).rules).toEqual([]);
  });
});
