import { describe, expect, it } from 'vitest';
import { type Driver, vcd } from '../support/waveform/index.js';
import { us } from './datasheets.js';
import { judged, legalBus } from './judged.js';

const DATA = 'a55a3cc3';
const at = (traffic: Driver, rateHz: number, phase = 0) => traffic.draw().sample(rateHz, { phase });
const afterWrite = (gapNs: number) => legalBus().writeEnable().program(0, DATA).readStatus(0x03, { gapNs });
const NO_CHIP = { chip: undefined };

describe('one sample of doubt', () => {
  it.each([
    [30, 'violated'],
    [40, 'unresolved'],
    [50, 'unresolved'],
    [60, 'met'],
  ])('makes %d ns against a minimum of 50 ns %s at 100 MS/s', async (gapNs, verdict) => {
    const { row, rules } = await judged(at(afterWrite(gapNs), 100e6));
    expect(row('tSHSL2')).toMatchObject({ verdict, worst: gapNs, margin: gapNs - 50, index: 2 });
    expect(rules).toEqual(verdict === 'violated' ? ['timing/tSHSL'] : []);
  });

  it.each([
    [6, 'met'],
    [7, 'unresolved'],
    [8, 'unresolved'],
    [9, 'violated'],
  ])('makes %d ns against a maximum of 7 ns %s at 1 GS/s', async (tCLQV, verdict) => {
    expect((await judged(at(legalBus({ tCLQV }).read(0, DATA), 1e9))).row('tCLQV1')).toMatchObject({
      verdict,
      worst: tCLQV,
    });
  });

  it('shrinks for a clock rate, which is measured over many periods', async () => {
    const rate = async (megahertz: number) =>
      (await judged(at(legalBus({ periodNs: 1000 / megahertz }).read(0, DATA), 250e6))).row('fR').verdict;
    expect([await rate(49.5), await rate(50), await rate(50.5)]).toEqual(['met', 'unresolved', 'violated']);
  });

  it("leaves room for two crystals to disagree, and for a simulator's rounded period", async () => {
    const long = legalBus({ periodNs: 20 * (1 - 100e-6) }).read(0, DATA.repeat(200));
    expect((await judged(at(long, 2e9))).row('fR')).toMatchObject({
      verdict: 'unresolved',
      needs_sample_rate_hz: null,
    });
    expect((await judged(legalBus({ periodNs: 9.615 }).fastRead(0, DATA))).rules).toEqual([]);
    expect((await judged(legalBus({ periodNs: 20 }).read(0, DATA))).row('fR').verdict).toBe('met');
  });

  it('finds a fast stretch in a frame that is slow on average', async () => {
    const traffic = legalBus({ periodNs: 15 })
      .readStatus(0, { register: 2 })
      .read(0, DATA, { hold: { afterClocks: 20, clocks: 0, lowNs: 5000 } });
    expect((await judged(at(traffic, 500e6))).row('fR').verdict).toBe('violated');
  });
});

describe('an unresolved row', () => {
  it.each<[string, number, Driver, string]>([
    ['tSHSL2', 100e6, afterWrite(44.5), 'violated'],
    ['tSHSL2', 100e6, afterWrite(55.5), 'met'],
    ['tCLQV1', 100e6, legalBus({ tCLQV: 5.9 }).read(0, DATA), 'met'],
    ['tCLQV1', 100e6, legalBus({ tCLQV: 8.1 }).read(0, DATA), 'violated'],
    ['tDVCH', 200e6, legalBus({ tDVCH: 0.9 }).read(0, DATA), 'violated'],
    ['tDVCH', 200e6, legalBus({ tDVCH: 3.1 }).read(0, DATA), 'met'],
    ['FR', 400e6, legalBus({ periodNs: 9.85 }).writeDisable(), 'met'],
    ['FR', 400e6, legalBus({ periodNs: 9.4 }).writeDisable(), 'violated'],
  ])('of %s at %d S/s names a rate that settles it', async (symbol, rateHz, traffic, truth) => {
    const phases = [0.05, 0.3, 0.55, 0.8];
    const rowAt = async (hertz: number, phase: number) => (await judged(at(traffic, hertz, phase))).row(symbol);
    const rows = await Promise.all(phases.map((phase) => rowAt(rateHz, phase)));
    const rates = new Set(
      rows.filter(({ verdict }) => verdict === 'unresolved').map((row) => row.needs_sample_rate_hz),
    );
    expect(rates.size).toBeGreaterThan(0);
    for (const hertz of rates) {
      expect(hertz).toBeLessThanOrEqual(5e9);
      for (const phase of phases) expect((await rowAt(hertz, phase)).verdict).toBe(truth);
    }
  });

  it('of a simulation names no sample rate', async () => {
    const exact = (await judged(afterWrite(50))).row('tSHSL2');
    expect(exact).toMatchObject({
      verdict: 'unresolved',
      needs_sample_rate_hz: null,
      note: expect.stringMatching(/on the limit/),
    });
    const coarse = (await judged(vcd(legalBus({ tDVCH: 2 }).read(0, DATA).draw(), { tickNs: 1 }))).row('tDVCH');
    expect(coarse).toMatchObject({
      verdict: 'unresolved',
      needs_sample_rate_hz: null,
      note: expect.stringMatching(/timescale/),
    });
  });

  it('stands for a pass where part of the capture is undersampled', async () => {
    const traffic = legalBus({ periodNs: 200 })
      .jedecId()
      .read(0, DATA)
      .read(0, DATA.repeat(4), { periodNs: 18.7, tSLCH: 200, tCHSH: 200 });
    const { row, rules } = await judged(at(traffic, 100e6));
    expect(row('fR')).toMatchObject({ verdict: 'unresolved', note: expect.stringMatching(/undersampled/) });
    expect(new Set(rules)).toEqual(new Set(['capture/undersampled']));
  });
});

describe('the chip', () => {
  it('being unknown leaves measurements and no limit', async () => {
    const { check, row, rules } = await judged(legalBus({ gapNs: 3, tCLQV: 15 }).read(0, DATA).read(4, DATA), NO_CHIP);
    expect(row('tSHSL')).toMatchObject({ verdict: 'no-limit', worst: 3, limit: null, margin: null });
    expect(row('tSHSL').note).toMatch(/^suits none of \d+ known parts/);
    expect(row('tCLQV')).toMatchObject({ verdict: 'no-limit', worst: 15 });
    expect(new Set(check.timing.map(({ verdict }) => verdict))).toEqual(new Set(['no-limit']));
    expect(rules).toEqual(['timing/tSHSL']);
    expect(check.findings).toMatchObject([{ severity: 'warning' }]);
  });

  // EF4014h is the W25Q80DV (fR 50 MHz) or the DL (33). EF4017h is the W25Q64FV (tCHSH 5 ns) or the W25R64JV (3).
  it.each([
    ['ef4014', 'fR', { periodNs: 1000 / 32 }, 'met'],
    ['ef4014', 'fR', { periodNs: 1000 / 40 }, 'unresolved'],
    ['ef4014', 'fR', { periodNs: 1000 / 51 }, 'violated'],
    ['ef4017', 'tCHSH', { tCHSH: 5.1 }, 'met'],
    ['ef4017', 'tCHSH', { tCHSH: 4 }, 'unresolved'],
    ['ef4017', 'tCHSH', { tCHSH: 2.9 }, 'violated'],
  ])('with ID %s has %s at %o %s for all its candidates', async (id, symbol, timing, verdict) => {
    const { row, check, rules } = await judged(legalBus().jedecId(id).read(0, DATA, timing), NO_CHIP);
    expect(check.chip).toMatchObject({ name: null, source: 'id' });
    expect(row(symbol)).toMatchObject({ verdict, needs_sample_rate_hz: null });
    expect(row(symbol).note?.includes('--chip') ?? false).toBe(verdict === 'unresolved');
    expect(rules).toHaveLength(verdict === 'violated' ? 1 : 0);
  });

  it('lists a limit that its candidates spell differently', async () => {
    const { check } = await judged(legalBus().jedecId('ef4017').read(0, DATA), NO_CHIP);
    const delays = check.timing.filter(({ rule }) => rule === 'timing/tCLQV');
    expect(delays).toMatchObject([
      { limit: 7, verdict: 'met' },
      { limit: 8.5, verdict: 'met' },
    ]);
  });

  it('is judged from the first frame by an ID that comes later', async () => {
    const { broken } = await judged(legalBus().read(0, DATA, { periodNs: 18 }).jedecId(), NO_CHIP);
    expect(broken).toMatchObject([{ index: 0, parameter: 'fR' }]);
  });
});

describe('what was not seen', () => {
  it('is listed with its limit', async () => {
    const { row } = await judged(legalBus().writeEnable().erase(0, { sizeKiB: 32 }).pollUntilReady(), {
      chip: 'W25Q64ESDR-TD',
    });
    expect(row('tPP')).toMatchObject({ verdict: 'not-seen', limit: 2.4e6, worst: null, count: 0 });
    expect([row('tBE', 1.6e9).verdict, row('tBE', 2e9).verdict]).toEqual(['met', 'not-seen']);
  });

  /** Logic's export of bytes, which gives their starts and no /CS edges. */
  const byteTable = (rows: [us: number, packet: number, mosi: string, miso: string][]) =>
    new TextEncoder().encode(
      `Time [s],Packet ID,MOSI,MISO\n${rows.map(([time, packet, mosi, miso]) => `${(time / 1e6).toFixed(9)},${packet},0x${mosi},0x${miso}\n`).join('')}`,
    );
  const waking = (byteUs: number, afterUs: number) =>
    judged(
      byteTable([
        [10, 0, 'B9', 'FF'],
        [100, 1, 'AB', 'FF'],
        ...['9F FF', '00 EF', '00 40', '00 18'].map((pair, n) => [100 + afterUs + n * byteUs, 2, ...pair.split(' ')]),
      ]),
      { map: undefined },
    );

  it('is every limit on edges in a table of bytes', async () => {
    const { row, check } = await waking(0.4, 50);
    expect(check.resolution_ns).toBeNull();
    for (const symbol of ['FR', 'tCLH', 'tSHSL1', 'tDVCH', 'tCLQV2'])
      expect(row(symbol)).toMatchObject({ verdict: 'not-seen', note: 'a table of bytes has no edges' });
    expect(row('tRES1').verdict).toBe('met');
  });

  it('includes, in a table of bytes, where in its last byte a command ended', async () => {
    expect((await waking(10, 11)).row('tRES1').verdict).toBe('unresolved');
    expect((await waking(0.4, 1)).row('tRES1').verdict).toBe('violated');
  });

  it('is every hold and output time in a simulation without delays', async () => {
    const { row, check, rules } = await judged(legalBus({ tCHDX: 0, tCLQV: 0, tSHQZ: 0 }).jedecId().read(0x5a, DATA));
    for (const symbol of ['tCHDX', 'tCLQX', 'tCLQV1'])
      expect(row(symbol)).toMatchObject({ verdict: 'not-seen', note: 'the simulation has no delays' });
    expect(check.counts).toEqual({ 'capture/zero-delay': 1 });
    expect(rules).toEqual([]);
  });

  it('is no pass where only some frames have no delays', async () => {
    const { row } = await judged(legalBus().jedecId().read(0x5a, DATA, { tCHDX: 0 }));
    expect(row('tCHDX').verdict).toBe('unresolved');
  });
});

describe('findings', () => {
  it('are one for each rule in a transaction, with the worst value and its place', async () => {
    const traffic = legalBus({ tDVCH: 1.5 }).read(0x5a5a5a, DATA);
    const riseNs = traffic.frames[0].risesNs[9];
    const waveform = traffic.draw().glitch('IO0', riseNs - 0.7, 0.2);
    const { broken, row } = await judged(waveform);
    expect(broken).toMatchObject([{ rule: 'timing/tDVCH', measured: 0.5, at_ns: riseNs - 0.5, end_ns: riseNs }]);
    expect(row('tDVCH')).toMatchObject({ count: 1, violations: 1, margin: -1.5 });
  });

  it('are kept up to 1,000 for each rule, and counted exactly', async () => {
    const traffic = legalBus({ gapNs: 8 })
      .repeat(1101, (bus) => bus.writeDisable())
      .writeDisable({ tSLCH: 1, gapNs: 100 });
    const { check, row, broken } = await judged(traffic);
    expect(check.counts).toEqual({ 'timing/tSHSL': 1100, 'timing/tSLCH': 1 });
    expect(broken).toHaveLength(1001);
    expect(row('tSHSL1')).toMatchObject({ count: 1101, violations: 1100 });
  });

  it('go with their rows when the rule is ignored', async () => {
    const { check, rules, transactions } = await judged(legalBus({ tSLCH: 1, tCLQV: 9 }).read(0, DATA), {
      ignore: ['timing/tCLQV'],
    });
    expect(rules).toEqual(['timing/tSLCH']);
    expect(transactions[0].findings).toHaveLength(1);
    expect(check.timing.filter(({ rule }) => rule === 'timing/tCLQV')).toEqual([]);
  });

  it('spell out a difference that rounding hides', async () => {
    const { broken } = await judged(
      legalBus()
        .reset()
        .wait(30 * us - 2)
        .readStatus(0),
    );
    expect(broken[0].message).toMatch(/30 µs after .* needs 30 µs, which is 2 ns more\./);
  });
});

describe('the mean output delay', () => {
  let seed = 1;
  const noise = Uint8Array.from({ length: 256 }, () => {
    seed = (seed * 48271) % 2147483647;
    return seed >> 8;
  });
  const estimate = async (periodNs: number) => {
    const traffic = legalBus({ periodNs, tCLQV: 4 }).repeat(8, (bus) => bus.quadOutputRead(0, noise));
    return (await judged(at(traffic, 100e6, 0.37))).check.tclqv_estimate;
  };

  it('of a true 4.0 ns is recovered at 100 MS/s', async () => {
    const { mean_ns, low_ns, high_ns } = await estimate(1000 / 23.7);
    expect(Math.abs(mean_ns - 4)).toBeLessThan(0.5);
    expect(low_ns < 4 && 4 < high_ns).toBe(true);
  });

  it.each([40, 45])('is not estimated where a clock of %d ns is locked to the samples', async (periodNs) => {
    expect(await estimate(periodNs)).toBeNull();
  });
});
