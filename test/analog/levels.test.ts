import { describe, expect, it } from 'vitest';
import { onBoard, tableOf, waveformFile, waveformsOf } from '../support/instruments/index.js';
import { run } from '../support/run.js';
import { DATA, FOUR, host, idAndRead, recordOf, scope } from './support.js';

const ANSWERS = ['ef4018', DATA];

describe('a healthy bus is read, and raises nothing', () => {
  it.each([
    ['with no noise at all', { noise: 0, step: 0, ringing: 0 }],
    ['with 150 mV of noise', { noise: 0.15 }],
    ['with coarse codes', { noise: 0.01, step: 0.16 }],
    ['with edges that fall between samples', { edgeNs: 0.2, rateHz: 250e6 }],
    ['at 3.3 samples a clock', { rateHz: 83e6 }],
    ['at 4.4 samples a clock, through a slow front end', { rateHz: 110e6, edgeNs: 14, shape: 'smooth', ringing: 0 }],
    ['at 20 GS/s', { rateHz: 20e9, noise: 0.05 }],
    ['with a third of overshoot', { ringing: 0.33, ringNs: 8, ringDecay: 0.5 }],
    ['with a strong pull-up', { pullNs: 15 }],
    ['with a pull-up too weak to finish', { pullNs: 3000 }],
    ['at the bottom of the supply range', { supply: 2.7 }],
    ['at its top', { supply: 3.6 }],
    ['with an offset of 150 mV', { low: 0.15, high: 3.45 }],
  ])('%s', async (_, board) => {
    const { data, faults, check } = await scope(idAndRead(), board);
    expect([data, faults, check.causes]).toEqual([ANSWERS, [], []]);
  });

  it('on a 1.8 V part', async () => {
    const { data, faults, info } = await scope(idAndRead({}, 'ef6017'), { supply: 1.8 });
    expect([data, faults, info.chip.name]).toEqual([['ef6017', DATA], [], 'W25Q64FW']);
    expect(info.volts.supply_volts).toBeCloseTo(1.8, 1);
  });

  it('with a clock that the probe rounds to a sine of half the swing', async () => {
    const lines = { CLK: { shape: 'exponential', edgeNs: 19 } };
    const { data, faults } = await scope(idAndRead({ tSLCH: 60, tCHSH: 60, tCLQV: 5 }), {
      lines,
      edgeNs: 16,
      shape: 'exponential',
    });
    expect([data, faults]).toEqual([ANSWERS, []]);
  });

  it('with a spike of 12 V on a spare channel, and crosstalk on another', async () => {
    const drawing = idAndRead().draw();
    const lines = {
      IO2: { spoil: (volts, _, __, timeNs) => (Math.abs(timeNs - 900) < 1 ? 12 : volts) },
      IO3: { spoil: (volts, _, __, timeNs) => volts + 0.4 * Math.sin((Math.PI * timeNs) / 20) ** 9 },
    };
    const { data, faults } = await scope(drawing.channel('IO2', '0'), { lines }, {}, [...FOUR, 'IO2', 'IO3']);
    expect([data, faults]).toEqual([ANSWERS, []]);
  });
});

it('places edges at half the swing, to a fraction of a sample', async () => {
  const traffic = idAndRead({ periodNs: 30.3, tCLQV: 4.6 });
  const { transactions, row } = await scope(traffic, {}, { chip: 'W25Q128FV' });
  for (const [n, { startNs, endNs }] of traffic.frames.entries()) {
    expect(Math.abs(transactions[n].start_ns - startNs)).toBeLessThan(0.1);
    expect(Math.abs(transactions[n].end_ns - endNs)).toBeLessThan(0.1);
  }
  expect(Math.abs(row('tCLQV').worst - 4.6)).toBeLessThan(0.15);
});

it.each([
  ['ramp', 2.5],
  // 2.5 ns from 10% to 90%.
  ['smooth', 2.78],
])("at 1 GS/s with 2.5 ns edges, tCLQV's doubt is under 1 ns: %s", async (shape, edgeNs) => {
  // 7.5 ns is the limit of an ID read, and 6 ns that of an array read, at 3.3 V.
  const rowAt = async (tCLQV: number) =>
    (
      await scope(host({ periodNs: 30.3, tCLQV }).fastRead(0, DATA).wait(200), { shape, edgeNs }, { chip: 'W25Q128FV' })
    ).row('tCLQV');
  expect(await rowAt(4.9)).toMatchObject({ limit: 6, verdict: 'met' });
  expect(await rowAt(7.1)).toMatchObject({ limit: 6, verdict: 'violated' });
  const near = await rowAt(6.2);
  expect(near).toMatchObject({ verdict: 'unresolved', needs_sample_rate_hz: null });
  expect(near.doubt).toBeLessThan(1);
});

it('names a faster rate where the edges fall between samples', async () => {
  const { row } = await scope(idAndRead({ periodNs: 41.3, tCLQV: 6 }), { rateHz: 200e6 }, { chip: 'W25Q128FV' });
  expect(row('tCLQV').verdict).toBe('unresolved');
  expect(row('tCLQV').needs_sample_rate_hz).toBeGreaterThanOrEqual(1e9);
});

describe('the instrument', () => {
  it.each([
    ['a tenth, on every channel', { gain: 0.1 }, 'CH1, CH2, CH3 and CH4 are a tenth'],
    ['ten times, on every channel', { gain: 10 }, 'CH1, CH2, CH3 and CH4 are ten times'],
    ['a tenth, on the clock', { lines: { CLK: { gain: 0.1 } } }, 'CH2 are a tenth'],
    ['a tenth, on /CS', { lines: { CS: { gain: 0.1 } } }, 'CH1 are a tenth'],
    ["ten times, on the chip's output", { lines: { IO1: { gain: 10 } } }, 'CH4 are ten times'],
  ])('may show %s', async (_, board, words) => {
    const { data, faults, notes, info } = await scope(idAndRead(), board);
    expect([data, faults]).toEqual([ANSWERS, []]);
    expect(notes).toContain(words);
    for (const { high_volts } of info.volts.lines) expect(high_volts).toBeCloseTo(3.3, 1);
  });

  it('may be AC-coupled, which leaves the levels unjudged', async () => {
    const { data, faults, notes } = await scope(idAndRead(), { lines: { CLK: { low: -1.65, high: 1.65 } } });
    expect([data, faults]).toEqual([ANSWERS, []]);
    expect(notes).toMatch(/CH2 is at -1\.6\d V, as with AC coupling/);
  });

  it('has a skew that is named once, and a simulator has none', async () => {
    expect((await scope(idAndRead())).notes.match(/skew/g)).toHaveLength(2);
    const traces = onBoard(
      idAndRead()
        .draw()
        .pick(...FOUR),
      { noise: 0, step: 0 },
    );
    const { check, transactions } = await run(tableOf('ngspice', traces));
    expect(transactions.map(({ data }) => data)).toEqual(ANSWERS);
    expect(JSON.stringify(check.findings)).not.toContain('skew');
  });

  it('may drop samples, which loses only the frame that they were in', async () => {
    const lines = { IO1: { spoil: (volts, _, __, timeNs) => (timeNs > 700 && timeNs < 900 ? Number.NaN : volts) } };
    const { transactions, rules } = await scope(idAndRead(), { lines });
    expect(rules).toContain('capture/unknown-level');
    expect(transactions[1].data).toBe(DATA);
  });
});

describe('a released line', () => {
  it('is no late bit where it rises through a read that nothing answers', async () => {
    // After the ID's last 0, IO1 takes 1.45 µs to reach half its swing, which is inside the status byte.
    const traffic = host().jedecId().wait(1000).command(0x05, { extraClocks: 8 }).wait(300);
    const { faults, row } = await scope(traffic, { pullNs: 2100 }, { chip: 'W25Q128FV' });
    expect(faults.filter((fault) => /timing|signal/.test(fault))).toEqual([]);
    expect(row('tCLQV').worst).toBeLessThan(4.5);
  });

  it('is told from a weak driver, which is slow both ways', async () => {
    const lines = { IO1: { shape: 'exponential', edgeNs: 18 } };
    const { data, row } = await scope(
      idAndRead({ periodNs: 60, tCLQV: 12 }),
      { lines, edgeNs: 1 },
      { chip: 'W25Q128FV' },
    );
    expect(data).toEqual(ANSWERS);
    expect(row('tCLQV').verdict).toBe('violated');
  });
});

describe('--threshold', () => {
  it('moves every edge to that level', async () => {
    const traffic = idAndRead();
    const { transactions, info, data } = await scope(traffic, { edgeNs: 10, ringing: 0 }, { threshold: 0.99 });
    expect(data).toEqual(ANSWERS);
    // /CS falls through 30% a fifth of its edge after it passes 50%.
    expect(transactions[0].start_ns - traffic.frames[0].startNs).toBeCloseTo(2, 0);
    expect(info.volts.lines.map(({ threshold_volts }) => threshold_volts)).toEqual([0.99, 0.99, 0.99, 0.99]);
  });

  it('reads a record whose swing is too small to be taken for logic', async () => {
    const board = { gain: 0.01 };
    await expect(scope(idAndRead(), board)).rejects.toThrow(/1 GS\/s:\n {2}CH1: from -[\d.]+ mV to 3\d mV; always low/);
    const { data, faults } = await scope(idAndRead(), board, { threshold: 0.016 });
    expect([data, faults]).toEqual([ANSWERS, []]);
  });

  it('is refused for a logic capture, as is a channel for vcc', async () => {
    await expect(run(idAndRead(), { threshold: 1 })).rejects.toThrow('--threshold needs a record in volts');
    await expect(run(idAndRead(), { map: 'vcc=IO3' })).rejects.toThrow('--map vcc=IO3 needs a record in volts');
    await expect(scope(idAndRead(), {}, { map: 'vcc=CH9' })).rejects.toThrow(/no such channel.*CH4/);
    await expect(scope(idAndRead(), {}, { map: 'vcc=CH1,cs=CH1' })).rejects.toThrow('CH1 on both vcc and a pin');
  });
});

describe('the first stretch', () => {
  const slow = { periodNs: 400, gapNs: 1000 };
  const board = { rateHz: 20e6, pullNs: 1000 };
  const quietFor = (samples: number) => host(slow).wait(50 * samples);

  it('is not fooled by a supply that rises for most of the record', async () => {
    const traffic = quietFor(100_000).jedecId().fastRead(0, DATA).wait(2000);
    const supply = (timeNs: number) => (3.1 * timeNs) / 5e6;
    const { data, faults, notes } = await scope(traffic, { ...board, supply, probesSupply: true });
    expect([data, faults]).toEqual([ANSWERS, []]);
    expect(notes).toContain('--map vcc=CH5');
  });

  it('gives a line that is still all through it levels of its own when it moves', async () => {
    const traffic = host(slow).repeat(25, (each) => each.command(0x0b, { address: 0, extraClocks: 400 }));
    const lines = { IO1: { high: 1.8, low: 0 } };
    const { data, info } = await scope(traffic.fastRead(0, DATA).wait(2000), { ...board, lines });
    expect(data.at(-1)).toBe(DATA);
    expect(info.volts.lines[3].threshold_volts).toBeCloseTo(0.9, 1);
  });

  it('reaches past more idle samples than it can hold, and ends at a stated limit', async () => {
    const burst = waveformsOf(
      onBoard(
        idAndRead()
          .draw()
          .pick(...FOUR),
      ),
      'CH',
    );
    const idle = (samples: readonly number[], count: number) => Array(count).fill(samples[0]);
    const late = burst.map((each) => ({
      ...each,
      samples: [...idle(each.samples as number[], 1_100_000), ...each.samples],
    }));
    expect((await run(waveformFile('AG10', late))).transactions.map(({ data }) => data)).toEqual(ANSWERS);

    // A slow saw is no logic, but every block of it has to be kept.
    const saw = Array.from({ length: 70_000 }, (_, n) => (n % 100 < 50 ? 0 : 0.58));
    const many = Array.from({ length: 64 }, (_, n) => ({ ...burst[0], label: `CH${n + 1}`, samples: saw }));
    await expect(run(waveformFile('AG10', many))).rejects.toThrow(
      /first 65,536 samples at 1 GS\/s.*\n {2}CH1: from 0 mV to 0\.58 V[\s\S]*--threshold/,
    );
  });
});

it('what was read before a record is cut off is kept', async () => {
  const table = tableOf(
    'Keysight InfiniiVision',
    onBoard(
      idAndRead()
        .draw()
        .pick(...FOUR),
    ),
  );
  const whole = await run(
    recordOf(
      idAndRead()
        .draw()
        .pick(...FOUR),
    ),
  );
  const cut = await run(table.subarray(0, Math.round(0.5 * table.length)));
  expect(cut.transactions[0].data).toBe(whole.transactions[0].data);
});
