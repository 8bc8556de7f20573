import { describe, expect, test } from 'vitest';
import { drawnFields, fieldsOf, noise } from '../support/fields.js';
import { run } from '../support/run.js';
import { bus, host } from '../support/waveform/index.js';
import { coarseTraffic, judge } from './coarse-traffic.js';

const RUNS = Number(process.env.COARSE_RUNS ?? 40);
const seeds = (first) => Array.from({ length: RUNS }, (_, n) => first + n);
const timeout = 5000 + 500 * RUNS;
const chip = 'W25Q128FV';

describe('a frame is right or doubtful, and the board gets no blame', () => {
  test.each([
    ['1.3 to 1.6 samples a clock', 1.3, 1.6, undefined],
    ['1.6 to 2', 1.6, 2, undefined],
    ['1.9 to 2.1', 1.9, 2.1, undefined],
    ['2 to 2.7, with pulses that may be narrower than one', 2, 2.7, [0.4, 0.45, 0.6]],
  ])(
    'at %s',
    async (_, least, most, duties) => {
      for (const seed of seeds(Math.round(1e6 * least))) {
        const traffic = coarseTraffic(seed, least, most, duties);
        const { wrong, alarms } = await judge(traffic);
        expect({ wrong, alarms }, JSON.stringify(traffic.about)).toEqual({ wrong: [], alarms: [] });
      }
    },
    timeout,
  );

  test.each([
    ['2 to 2.7 samples a clock, and few are doubtful', 2, 2.7, 0.03],
    ['2.7 to 4.5, and none is doubtful', 2.7, 4.5, 0],
  ])(
    'at %s',
    async (_, least, most, share) => {
      let [frames, doubts] = [0, 0];
      for (const seed of seeds(7e6)) {
        const traffic = coarseTraffic(seed, least, most, [0.5]);
        const { wrong, alarms, transactions, doubtful } = await judge(traffic);
        expect({ wrong, alarms }, JSON.stringify(traffic.about)).toEqual({ wrong: [], alarms: [] });
        frames += transactions.length;
        doubts += doubtful.length;
      }
      expect(doubts / frames).toBeLessThanOrEqual(share);
    },
    timeout,
  );
});

const reads = (traffic, count = 6) =>
  traffic.repeat(count, (each, n) => each.fastRead(0x5a30 + 32 * n, noise(32, n + 1)));

describe("a change in the launching edge's own sample", () => {
  test('is the next bit, though a slow clock in step with the samples always showed the chip a sample late', async () => {
    const traffic = reads(bus({ spiMode: 3, periodNs: 500, gapNs: 1000, tCLQV: 6 }).jedecId().timing({ periodNs: 91 }));
    for (const phase of [0.02, 0.05, 0.1, 0.5]) {
      const { transactions, rules } = await run(traffic.draw().sample(24e6, { phase }));
      expect(fieldsOf(transactions)).toEqual(drawnFields(traffic));
      expect(rules).toEqual([]);
    }
  });

  test.each([
    ['the next bit of a chip that takes less than a sample', 2],
    ['the last bit of a chip that takes more', 7],
  ])('is %s, at 100 MHz and 200 MS/s', async (_, tCLQV) => {
    const traffic = reads(reads(bus({ periodNs: 41.3, tCLQV, tCHSH: 20 }).jedecId(), 1).timing({ periodNs: 10 }));
    for (const phase of [0.1, 0.3, 0.5, 0.7, 0.9]) {
      const { transactions, rules } = await run(traffic.draw().sample(200e6, { phase }));
      expect(fieldsOf(transactions)).toEqual(drawnFields(traffic));
      expect(rules).toEqual([]);
    }
  });

  test('leaves the frame doubtful where nothing shows which', async () => {
    const traffic = bus({ periodNs: 10, tCLQV: 7, tCHSH: 20 }).fastRead(0, 'ff5a0fc3');
    const { transactions, check } = await run(traffic.draw().sample(200e6, { phase: 0.2 }), { chip });
    expect(transactions[0].doubtful).toBe(true);
    expect(check.findings[0].message).toContain('barely fast enough');
    expect(check.totals.error).toBe(0);
  });
});

test('a host that pauses between bytes at two samples a clock is believed', async () => {
  const paused = (bytes) =>
    bytes.flatMap((byte) => [
      host(byte, 1, { clocks: 1, timing: { highNs: 100, lowNs: 400 } }),
      host((byte << 1) & 0xff, 1, { clocks: 7 }),
    ]);
  const traffic = bus({ periodNs: 200.5, gapNs: 2000 }).repeat(3, (each, n) =>
    each
      .frame(paused([0x06]))
      .frame(paused([0x02, 0, n, 0, ...noise(8, n + 1)]))
      .pollUntilReady(1, 5000),
  );
  const { transactions, rules } = await run(traffic.draw().sample(10e6, { phase: 0.3 }), { chip });
  expect(transactions.map(({ opcode }) => opcode)).toEqual([6, 2, 5, 5, 6, 2, 5, 5, 6, 2, 5, 5]);
  expect(rules).toEqual([]);
});

describe('an analyzer that is too slow throughout', () => {
  const traffic = (megahertz, timing = {}) =>
    reads(bus({ periodNs: 1e3 / megahertz, gapNs: 2000, ...timing }).jedecId()).draw();
  const probed = (drawn) => drawn.pick('IO1', 'IO0', 'CS', 'CLK').sample(24e6, { phase: 0.37 });
  const figures = ({ message, fix }) => ({
    clock: Number(/CLK runs at (?:about )?([\d.]+) MHz/.exec(message)[1]),
    rate: Number(/^Capture at ([\d.]+) MS\/s/.exec(fix)[1]),
  });

  test.each([12.7, 14, 16, 18])(
    'is the first cause, with the real clock of %f MHz and four samples for it',
    async (megahertz) => {
      for (const capture of [probed(traffic(megahertz)), probed(traffic(megahertz)).unnamed()]) {
        const { check, transactions } = await run(capture);
        expect(check.causes.map(({ rule }) => rule)).toEqual(['capture/undersampled']);
        expect(transactions.filter(({ doubtful }) => !doubtful)).toEqual([]);
        expect(check.totals.error).toBe(0);
        const { clock, rate } = figures(check.causes[0]);
        expect(clock / megahertz).toBeCloseTo(1, 0.8);
        expect(rate / megahertz).toBeGreaterThan(3.7);
        expect(rate / megahertz).toBeLessThan(4.5);
      }
    },
  );

  test.each([22, 27, 33, 50])(
    'gives a lower bound for %i MHz, at which lanes change with every sample',
    async (megahertz) => {
      const { check } = await run(probed(traffic(megahertz)));
      expect(check.causes[0].message).toContain('MHz or more');
      expect(figures(check.causes[0]).clock).toBeLessThanOrEqual(1.05 * megahertz);
      expect(figures(check.causes[0]).clock).toBeGreaterThanOrEqual(20);
    },
  );

  test('asks for two samples in a narrow pulse', async () => {
    const { check } = await run(probed(traffic(7.1, { highNs: 28 })));
    expect(check.causes[0].message).toMatch(/about 7\.\d MHz there, with pulses of only (19|20|21)%/);
    expect(figures(check.causes[0]).rate).toBeCloseTo(2e3 / 28, -1);
  });

  test('at the rate that it names, the same traffic is read whole', async () => {
    const { rate } = figures((await run(probed(traffic(16)))).check.causes[0]);
    const { transactions, check } = await run(traffic(16).sample(rate * 1e6));
    expect(fieldsOf(transactions)).toEqual(drawnFields(traffic(16)));
    expect(check.causes).toEqual([]);
  });

  test('is not blamed for another device whose clock it just keeps up with', async () => {
    const other = bus({ periodNs: 100, gapNs: 2000 }).repeat(20, (each, n) =>
      each.frame([host([0x80 + n, ...noise(3, n + 1)])]),
    );
    await expect(run(other.draw().pick('CS', 'CLK', 'IO0').sample(24e6).unnamed())).rejects.toThrow(
      'no flash traffic found',
    );
  });
});
