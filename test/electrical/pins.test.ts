import { describe, expect, it } from 'vitest';
import { DATA, FOUR, host, idAndRead, scope } from '../analog/support.js';

/** VIL is 0.3 VCC and VIH 0.7 VCC; a pin may be from -0.6 V to VCC + 0.4 V, and 2 V beyond the rails for 20 ns (9.1, 9.4). */
const chip = 'W25Q128FV';
const UNKNOWN_ID = '5e4018';
const hostPins = (line) => ({ lines: { CS: line, CLK: line, IO0: line } });

describe('signal/level', () => {
  it('finds a 1.8 V host on a 3.3 V chip, and still reads the bus', async () => {
    const { data, faults, found, check } = await scope(idAndRead(), hostPins({ high: 1.8 }), { chip });
    expect(check.causes[0].explains).toBe(2);
    expect([data, faults]).toEqual([['ef4018', DATA], ['error signal/level']]);
    expect(found('signal/level')).toMatchObject({
      parameter: 'VIH',
      unit: 'V',
      measured: expect.closeTo(1.8, 1),
      limit: expect.closeTo(2.31, 1),
    });
    expect(check.causes[0]).toMatchObject({ rule: 'signal/level', fix: expect.stringContaining('level shifter') });
  });

  it.each([
    ['a high of 2.5 V', hostPins({ high: 2.5, ringing: 0 }), {}, []],
    ['a high of 2.1 V, which a supply of 2.7 V would allow', hostPins({ high: 2.1 }), {}, ['warning signal/level']],
    ['the same at a given supply', hostPins({ high: 2.1 }), { vcc: 3.3 }, ['error signal/level']],
    ['a low of 0.7 V', { lines: { CLK: { low: 0.7 } } }, {}, []],
    ['a low of 1.3 V', { lines: { CLK: { low: 1.3 } } }, {}, ['error signal/level']],
    ['a weak output at a given supply', { lines: { IO1: { high: 2 } } }, { vcc: 3.3 }, ['warning signal/level']],
  ])('%s', async (_, board, options, faults) => {
    expect((await scope(idAndRead(), board, { chip, ...options })).faults).toEqual(faults);
  });

  it("goes by the chip's least supply where nothing shows it", async () => {
    const traffic = host().writeEnable().erase(0).wait(300);
    const pins = ['CS', 'CLK', 'IO0'];
    expect((await scope(traffic, { high: 1.95 }, { chip }, pins)).faults).toEqual([]);
    expect((await scope(traffic, { high: 1.75 }, { chip }, pins)).faults).toEqual(['error signal/level']);
  });

  it('holds an unknown chip to 70%, as a warning', async () => {
    const { faults, notes } = await scope(idAndRead({}, UNKNOWN_ID), hostPins({ high: 1.8 }));
    expect(faults).toEqual(['warning signal/level']);
    expect(notes).toContain('a usual flash chip needs 2.31 V');
  });

  it('finds a /HOLD that floats', async () => {
    const board = { lines: { IO3: { high: 1.9 } } };
    const { faults, notes } = await scope(idAndRead(), board, { chip, map: 'io3=CH5' }, [...FOUR, 'IO3']);
    expect(faults).toEqual(['warning signal/level']);
    expect(notes).toMatch(/IO3 rests at 1\.9\d? V/);
  });
});

describe('signal/ringing', () => {
  /** A dip to this level, 6 ns after each rising edge or each falling one. */
  const dip = (toVolts: number, afterRise = true) => ({
    ringing: 0,
    spoil: (volts, sinceNs, isHigh) =>
      isHigh === afterRise ? volts + (toVolts - volts) * Math.exp(-(((sinceNs - 6) / 1.4) ** 2)) : volts,
  });

  it.each([
    ['CLK', 2.6, true, []],
    ['CLK', 2.0, true, ['error signal/ringing']],
    ['CLK', 1.5, true, ['error signal/ringing']],
    ['CLK', 0.8, true, ['error signal/ringing']],
    ['CLK', 0.7, false, []],
    ['CLK', 1.9, false, ['error signal/ringing']],
    ['CS', 1.5, true, ['error signal/ringing']],
    ['CS', 2.1, false, ['error signal/ringing']],
    ['IO0', 1.5, true, []],
  ])('%s back to %d V', async (pin, volts, afterRise, faults) => {
    const result = await scope(
      idAndRead({ periodNs: 25 }),
      { rateHz: 2e9, lines: { [pin]: dip(volts, afterRise) } },
      { chip },
    );
    expect([result.data, result.faults]).toEqual([['ef4018', DATA], faults]);
    if (faults.length > 0) expect(Math.abs(result.found('signal/ringing').measured - volts)).toBeLessThan(0.15);
  });

  it('is found in a clock that rings all through its pulses', async () => {
    const lines = { CLK: { ringing: 0.55, ringDecay: 0.8, ringNs: 6 } };
    const { data, check } = await scope(idAndRead(), { lines, rateHz: 2e9 }, { chip });
    expect([data, check.causes.map(({ rule }) => rule)]).toEqual([['ef4018', DATA], ['signal/ringing']]);
  });

  it('is a warning on an unknown chip', async () => {
    expect((await scope(idAndRead({}, UNKNOWN_ID), { lines: { CLK: dip(1.5) } })).faults).toEqual([
      'warning signal/ringing',
    ]);
  });
});

describe('signal/overshoot', () => {
  const bump = (volts: number, widthNs: number) => ({
    lines: {
      IO0: {
        ringing: 0,
        spoil: (own, sinceNs, isHigh) =>
          isHigh === volts > 0 && sinceNs > 2 && sinceNs < 2 + widthNs ? own + volts : own,
      },
    },
  });

  it.each([
    [1.5, 15, []],
    [0.3, 60, []],
    [0.9, 30, ['error signal/overshoot']],
    [2.6, 3, ['error signal/overshoot']],
    [-1.5, 15, []],
    [-0.9, 30, ['error signal/overshoot']],
    [-2.4, 3, ['error signal/overshoot']],
  ])('%d V beyond a rail for %d ns', async (volts, widthNs, faults) => {
    const result = await scope(idAndRead({ periodNs: 120 }), { ...bump(volts, widthNs), rateHz: 500e6 }, { chip });
    expect([result.data, result.faults]).toEqual([['ef4018', DATA], faults]);
  });

  it.each([
    ['a 5 V host', 'ef4018', { ...hostPins({ high: 5 }) }],
    ['a 3.3 V host on a 1.8 V part', 'ef6017', { supply: 1.8, ...hostPins({ high: 3.3 }) }],
  ])('%s is reported once', async (_, id, board) => {
    const { faults, check } = await scope(idAndRead({}, id), board);
    expect([faults, check.counts['signal/overshoot']]).toEqual([['error signal/overshoot'], 1]);
  });
});

describe('timing/tCLCH, at least 0.1 V/ns', () => {
  const slow = idAndRead({ periodNs: 400 });
  const board = { rateHz: 200e6, ringing: 0 };

  it.each([
    [80, 'violated'],
    [45, 'violated'],
    [33, 'unresolved'],
    [20, 'met'],
  ])('an edge of %d ns is %s', async (edgeNs, verdict) => {
    const { row } = await scope(slow, { ...board, lines: { CLK: { edgeNs } } }, { chip });
    expect(row('tCLCH')).toMatchObject({ verdict, limit: 0.1, unit: 'V/ns', worst: expect.closeTo(3.3 / edgeNs, 1) });
  });

  it.each([
    ['every line is as slow, as through slow probes', { ...board, edgeNs: 80 }],
    ['the samples are too far apart', { rateHz: 12.5e6 }],
  ])('is not judged where %s', async (_, own) => {
    const { row, faults } = await scope(slow, own, { chip });
    expect([row('tCLCH').verdict, faults]).toEqual(['unresolved', []]);
  });

  it('is broken by a clock that only a pull-up raises', async () => {
    const drawing = slow.draw();
    const open = drawing.channel(
      'CLK',
      drawing.changes('CLK').map(([ns, level]) => [ns, level === '1' ? 'z' : level]),
    );
    const { data, found } = await scope(open, { ...board, lines: { CLK: { pullNs: 40 } } }, { chip });
    expect(data).toEqual(['ef4018', DATA]);
    expect(found('timing/tCLCH').message).toMatch(/^CLK rose at 0\.0\d+ V\/ns/);
  });

  it('can be ignored', async () => {
    const { faults, row } = await scope(
      slow,
      { ...board, lines: { CLK: { edgeNs: 80 } } },
      { chip, ignore: ['tCLCH'] },
    );
    expect([faults, row('tCLCH')]).toEqual([[], undefined]);
  });
});
