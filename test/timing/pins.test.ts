import { describe, expect, it } from 'vitest';
import { chip, host } from '../support/waveform/index.js';
import { us } from './datasheets.js';
import { judged, legalBus, MAP } from './judged.js';

const DATA = 'a55a3cc3';
const quadOff = (options?: Parameters<typeof legalBus>[0]) => legalBus(options).readStatus(0x00, { register: 2 });

describe('/HOLD', () => {
  it.each([
    ['a simulation', null, 0],
    ['a simulation in mode 3', null, 3],
    ['a sampled capture', 500e6, 0],
    ['a coarse capture', 100e6, 0],
  ] as const)('after any clock of %s leaves the fields and the verdicts right', async (_, rateHz, spiMode) => {
    const traffic = quadOff({ spiMode });
    for (let afterClocks = 1; afterClocks < 64; afterClocks++) {
      traffic.read(0x5aa53c, DATA, { hold: { afterClocks, clocks: afterClocks % 4 } });
      if (afterClocks < 40) traffic.dualIoRead(0x5aa53c, DATA, { hold: { afterClocks, clocks: 3 } });
    }
    const { transactions, rules, row } = await judged(rateHz ? traffic.draw().sample(rateHz) : traffic);
    expect(transactions).toMatchObject(traffic.frames.map(({ fields }) => fields));
    expect(rules).toEqual([]);
    expect(row('tCLQV1').worst).toBeLessThanOrEqual(rateHz ? 10 : 4);
  });

  it('is followed through a program, with QE unknown', async () => {
    const traffic = legalBus()
      .writeEnable()
      .program(0x100, DATA, { hold: { afterClocks: 45, clocks: 3 } });
    const { transactions, rules } = await judged(traffic);
    expect(transactions[1]).toMatchObject({ address: 0x100, data: DATA, clocks: 64 });
    expect(rules).toEqual([]);
  });

  it('is followed where a frame is too long to be read at once', async () => {
    const data = '5a'.repeat(6100);
    const traffic = quadOff().read(0, data, { hold: { afterClocks: 46_000, clocks: 8001 } });
    const { transactions, rules } = await judged(traffic);
    expect(transactions[1].data).toBe(data);
    expect(rules).toEqual([]);
  }, 30_000);

  it('hides neither a late bit elsewhere nor a short setup just after it', async () => {
    const late = await judged(quadOff().read(0, DATA, { tCLQV: 9, hold: { afterClocks: 36 } }));
    expect(late.broken).toMatchObject([{ parameter: 'tCLQV1', measured: 9 }]);
    const phases = [
      host(0x03),
      host(0, 1, { timing: { tDVCH: 1 }, clocks: 1 }),
      host(0, 1, { clocks: 23 }),
      chip(DATA),
    ];
    const short = await judged(quadOff().frame(phases, { hold: { afterClocks: 8 } }));
    expect(short.broken).toMatchObject([{ parameter: 'tDVCH', measured: 1 }]);
  });

  it('has no limits while QE is 1, or on a chip without the pin', async () => {
    const hold = { afterClocks: 36, clocks: 0, tCHHL: 1 };
    const quad = await judged(legalBus().readStatus(0x02, { register: 2 }).read(0, DATA, { hold }));
    expect(quad.row('tCHHL').verdict).toBe('not-seen');
    const pinless = await judged(legalBus().read(0, DATA, { hold }), { chip: 'W25R64JV' });
    expect(pinless.check.timing.map(({ parameter }) => parameter)).not.toContain('tCHHL');
  });

  it('is not seen in a dip of two samples, nor with QE unknown in one that pauses nothing', async () => {
    const dip = (widthNs: number) => ({ glitch: { channel: 'IO3', afterClocks: 12, widthNs, delayNs: 30 } });
    const sampled = await judged(quadOff().read(0, DATA, dip(20)).draw().sample(100e6));
    const simulated = await judged(legalBus().read(0, DATA, dip(8)));
    for (const { transactions, row, rules } of [sampled, simulated]) {
      expect(transactions.at(-1).data).toBe(DATA);
      expect(row('tHHCH').verdict).toBe('not-seen');
      expect(rules).toEqual([]);
    }
  });
});

describe('/WP', () => {
  it.each([
    ['SRP0 is 0', 0x00, 0x00],
    ['QE is 1', 0x80, 0x02],
  ])('has no limits while %s', async (_, first, second) => {
    const traffic = legalBus().wp(0).readStatus(first).readStatus(second, { register: 2 }).writeEnable();
    traffic
      .wait(100)
      .wp(1)
      .wait(5)
      .writeStatus([first, second])
      .wait(5)
      .wp(0)
      .wait(100)
      .readStatus(first | 3);
    const { row, rules } = await judged(traffic);
    expect([row('tWHSL').verdict, row('tSHWL').verdict]).toEqual(['not-seen', 'not-seen']);
    expect(rules).toEqual([]);
  });
});

describe('/RESET', () => {
  const PIN = { map: `${MAP},reset=RESET` };
  const onIo3 = (second: number, third: number, lowNs: number) =>
    legalBus()
      .readStatus(second, { register: 2 })
      .readStatus(third, { register: 3 })
      .resetPulse(lowNs, 'IO3')
      .wait(400 * us)
      .readStatus(0);

  it.each(['W25Q128FV', 'W25Q64ESDR-TD'])('on IO3 of the %s needs 1 µs while HOLD/RST is 1', async (chip) => {
    expect((await judged(onIo3(0, 0x80, 1010), { chip })).row('tRESET').verdict).toBe('met');
    expect((await judged(onIo3(0, 0x80, 990), { chip })).broken).toMatchObject([
      { parameter: 'tRESET', measured: 990 },
    ]);
  });

  it.each([
    ['HOLD/RST is 0', 0x00, 0x00],
    ['QE is 1', 0x02, 0x80],
  ])('is not on IO3 while %s', async (_, second, third) => {
    expect((await judged(onIo3(second, third, 100))).row('tRESET').verdict).toBe('not-seen');
  });

  it('clears WEL, unless the pulse was too short to be sure', async () => {
    const pulsed = (lowNs: number) =>
      legalBus()
        .writeEnable()
        .resetPulse(lowNs)
        .wait(40 * us)
        .program(0, DATA);
    expect((await judged(pulsed(1500), PIN)).rules).toEqual(['protocol/no-write-enable']);
    expect((await judged(pulsed(500), PIN)).rules).toEqual(['timing/tRESET']);
  });

  it('with a command soon after is a warning, since the datasheets give tRST for 99h', async () => {
    const { broken } = await judged(
      legalBus()
        .readStatus(0)
        .resetPulse(2 * us)
        .wait(5 * us)
        .readStatus(0),
      PIN,
    );
    expect(broken).toMatchObject([{ parameter: 'tRST', severity: 'warning', measured: 7 * us }]);
  });

  it('during a frame leaves nothing to hold against the next', async () => {
    const glitch = { channel: 'RESET', afterClocks: 34, widthNs: 1100 };
    const traffic = legalBus()
      .pin('RESET', 1)
      .writeEnable()
      .read(0, DATA, { glitch })
      .wait(40 * us)
      .readStatus(0);
    expect((await judged(traffic, PIN)).rules).toEqual([]);
  });

  it('is measured without a limit on a chip that has no such pin', async () => {
    const { row } = await judged(
      legalBus()
        .readStatus(0)
        .resetPulse(500)
        .wait(40 * us)
        .readStatus(0),
      { ...PIN, chip: 'W25Q64FV' },
    );
    expect(row('tRESET')).toMatchObject({ verdict: 'no-limit', note: 'W25Q64FV has no such limit' });
  });
});
