import { describe, expect, test } from 'vitest';
import { probe, scientific, TABLES, tableOf } from '../../../../support/instruments/index.js';
import { bus } from '../../../../support/waveform/index.js';
import { pieces } from '../../../fixtures.js';
import { readVolts } from '../../../volts.js';
import { lines, times } from '../../read.js';

const { NaN: NONE } = Number;

describe('layouts', () => {
  test.each([
    [
      'a Rigol index that starts late',
      ['X,CH2,Start,Increment,', 'Sequence,Volt,-1.0e-06,2.0e-09,', '22,3.1e-02,', '23,3.0e+00,'],
      { indexes: [2], times: [-956, -954] },
    ],
    [
      'an empty first name',
      [',CH1,', 'Second,Volt,', '0.0e+00,1.5,', '2.0e-09,2.5,'],
      { names: ['CH1'], times: [0, 2] },
    ],
    [
      'units in the names',
      ['X,CH 1 (V),CH 2 (mV)', '0.0e+00,1.5,40.0'],
      { names: ['CH 1', 'CH 2'], volts: [[1.5], [0.04]] },
    ],
    [
      "Keysight's empty cells at either end",
      ['x-axis,1,2', 'second,Volt,Volt', '-2E-09,,', '0E+00,+1.5E+00,', '+2E-09,,+2.5E+00', '+4E-09,,'],
      {
        volts: [
          [NONE, 1.5, NONE, NONE],
          [NONE, NONE, 2.5, NONE],
        ],
      },
    ],
    [
      "Keysight's pod beside volts",
      ['x-axis,1,D0-D7', 'second,Volt,', '0E+00,+1.5E+00,1', '+2E-09,+1.5E+00,130'],
      { names: ['1'], logic: ['0 10000000', '2 01000001'] },
    ],
    [
      "Tektronix's digital channels, with their own column of times",
      [
        'Model,MDO3014',
        'Label,,,Label,,',
        'TIME,CH1,,TIME,D1,D0',
        '0.0e+00,0.68,,0.0e+00,0,0',
        '4.0e-09,3.04,,4.0e-09,1,0',
      ],
      { volts: [[0.68, 3.04]], logicNames: ['D1', 'D0'], logic: ['0 00', '4 10'] },
    ],
    [
      "Tektronix's settings beside the samples",
      ['Record Length,3,,-0.000000002,0.08,', 'Source,CH2,,-0.000000000,3.20,', ',,,00.000000002,3.28,'],
      { names: ['CH2'], times: [-2, 0, 2], volts: [[0.08, 3.2, 3.28]] },
    ],
    [
      "PicoScope's mark for a sample out of range",
      ['Time,Channel A', '(ns),(V)', '', '0.0,1.5', '2.0,∞'],
      { volts: [[1.5, NONE]], notices: ['warning capture/assumed'] },
    ],
    [
      "ngspice's time before each vector, in uneven steps",
      [0, 1e-11, 3e-9].map((time) => [time, 3.3, time, 0.5].map((value) => ` ${scientific(value, 8)} `).join('')),
      { origin: 'simulator', periodNs: null, names: ['CH1', 'CH2'], times: [0, 0.01, 3], notices: [] },
    ],
    [
      "LTspice's currents",
      ['time\tV(clk)\tI(R1)', '0.0e+000\t3.3e+000\t1.0e-003'],
      { format: 'spice-text', names: ['V(clk)'], notices: ['info capture/assumed'] },
    ],
    [
      'times in the last column',
      ['Volt,Volt,Second', '1.5,2.5,1.0e-09', '1.5,2.5,2.0e-09'],
      { names: ['CH1', 'CH2'], times: [1, 2] },
    ],
    [
      'units above times in the last column',
      ['A,Zeit', '(mV),(ns)', '1500.0,1.0', '2500.0,2.0'],
      { volts: [[1.5, 2.5]], times: [1, 2] },
    ],
    [
      'a column of notes',
      ['in s,C1 in V,Note', '1.0E-09,1.5E+00,boot', '2.0E-09,2.5E+00,boot'],
      { names: ['C1'], times: [1, 2] },
    ],
    ['full-width brackets', ['Time (ns),CH1 （mV）', '0.0,1500.0'], { names: ['CH1'], volts: [[1.5]] }],
    ['capitals', ['IN S,C1 IN MV', '0.0,1500.0'], { names: ['C1'], volts: [[1.5]] }],
    [
      'no header, and no first reading',
      ['1.0e-09,NaN,3.3', '2.0e-09,1.5,3.3'],
      { names: ['CH1', 'CH2'], times: [1, 2] },
    ],
  ])('%s', async (_, text, expected) => {
    expect(await readVolts(lines(text))).toMatchObject(expected);
  });
});

describe('times', () => {
  test('that were rounded to more than a sample go back on their grid', async () => {
    const rows = times(40_000, (n) => `${scientific(0.0395 + n * 4e-9, 6)},${n % 2}.5`);
    const record = await readVolts(lines('Time (s),CH1', rows));
    expect(record.periodNs).toBe(4);
    expect(record.times.filter((timeNs, n) => Math.abs(timeNs - 39.5e6 - 4 * n) > 0.1)).toEqual([]);
  });

  test('that are too coarse to show a step follow the header, unless they contradict it', async () => {
    const rows = times(20_000, (n) => `${scientific(1.5 + n * 1.6e-9, 5)},1.5`);
    const record = await readVolts(lines('Sample Interval,1.6e-09', 'Time (s),CH1', rows));
    expect(record).toMatchObject({ periodNs: 1.6, notices: ['info capture/assumed'] });
    expect(record.times.filter((timeNs, n) => Math.abs(timeNs - 1.5e9 - 1.6 * n) > 1e-3)).toEqual([]);
    const { notices } = await readVolts(lines('Sample Interval,8e-09', 'Time (s),CH1', rows));
    expect(notices).toEqual(['warning capture/precision']);
  });

  test('with a gap leave the level unknown there', async () => {
    const record = await readVolts(
      lines(
        'Time [ns],CH1',
        times(40, (n) => `${n < 20 ? n : n + 500},1.5`),
      ),
    );
    expect(record.volts[0].findIndex(Number.isNaN)).toBe(20);
    expect(record.notices).toEqual(['warning capture/assumed']);
  });

  test('that a spreadsheet rounded beyond repair are told of', async () => {
    const record = await readVolts(
      lines(
        'Time [s],CH1',
        times(40, (n) => `${scientific(1e-5 + n * 1e-8, 2)},1.5`),
      ),
    );
    expect(record.notices).toEqual(['warning capture/precision']);
  });
});

test('a last row that was cut is left out', async () => {
  expect(await readVolts('Time [ns],CH1\n0,3.28e+00\n2,3.28e+00\n4,4.00e-0')).toMatchObject({
    times: [0, 2],
    notices: ['warning capture/truncated'],
  });
});

test.each([
  [['Time [ns],CH1', '0,1.5', '2,1.5', '1,1.5'], /line 4: time runs backwards/],
  [['Time [ns],CH1', '0,1.5', '1,1.5', '2,high'], /line 4: column "CH1" holds "high", which is not a voltage/],
  [['Время,Канал A', '(мкс),(В)', '0.1,1.5', '0.2,1.5'], /the unit of the times, "мкс", is unknown/],
  [['Zeit;Kanal A;Kanal B', '(us);(V);(V)', ';1,5;2,5', ';1,5;2,5'], /no whole row|not a row/],
  [['X,CH1,Start,Increment,', 'Sequence,Volt,0.0e+00,1.0e-09'], /the table is empty/],
  [['X,CH1,Start,Increment,', 'Sequence,Volt,0.0e+00,0.0e+00', '0,1.5e+00,'], /no usable time between samples/],
  [['LECROYWP715Zi,1,Waveform', 'Segments,10,SegmentSize,2', 'Time,Ampl', '1e-9,0.5'], /10 segments/],
  [['time\tV(a)', 'Step Information: R=1K  (Run: 1/3)', '0.0e+000\t3.3e+000'], /several steps/],
  [['Title: bus', 'Plotname: Transient Analysis', 'Values:', ' 0\t0.0e+00', '\t3.3e+00'], /raw file.*wrdata/],
  [['Time [ns],A,Time [ns],B', '0,1.5,7,1.5'], /column 3 has times of its own/],
  [
    [`Time [s],${times(65, (n) => `CH${n}`)}`, `0.0,${times(65, () => 1.5)}`],
    /65 analog channels, and the limit is 64/,
  ],
])('refuses %#', async (text, message) => {
  await expect(readVolts(lines(text))).rejects.toThrow(message);
});

describe('the quick way through rows', () => {
  /** Quotes send every row the plain way. */
  const inQuotes = (text, delimiter) =>
    text.replace(/^[-+\d].*$/gm, (row) => row.replace(new RegExp(`[^${delimiter}]+`, 'g'), '"$&"'));
  const traces = probe(bus().jedecId().draw().pick('CS', 'CLK', 'IO0', 'IO1'), 250e6, -100);

  test.each(Object.keys(TABLES).filter((maker) => !/LeCroy|ngspice/.test(maker)))(
    'equals the plain way for %s',
    async (maker) => {
      const file = tableOf(maker as keyof typeof TABLES, traces);
      const plain = await readVolts(inQuotes(`${file}`, /German/.test(maker) ? ';' : ',\t'));
      expect(await readVolts(file)).toEqual(plain);
      expect(await readVolts(pieces(file, 509))).toEqual(plain);
    },
  );

  test('takes the same text in each column at its own unit', async () => {
    const { volts } = await readVolts(lines('Time [ns],A [V],B [mV]', '0,3.30,3.30', '1,3.30,3.30'));
    expect(volts).toEqual([
      [3.3, 3.3],
      [0.0033, 0.0033],
    ]);
  });

  test.each([3, 4, 5, 8, 9, 12, 13])(
    'tells apart cells of %d characters, and longer ones that start alike',
    async (width) => {
      let seed = width;
      const digit = () => {
        seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
        return seed >>> 30;
      };
      // The exponent makes the last character count, however many there are.
      const number = () =>
        width < 8
          ? `${digit()}.${times(width - 2, digit).join('')}`
          : `${digit()}.${times(width - 5, digit).join('')}e+${digit()}`;
      const cells = times(
        6000,
        (n) => `${['', '-', '+', ''][digit()]}${number()}${n > 300 && width < 8 && digit() === 0 ? 'e1' : ''}`,
      );
      const { volts } = await readVolts(
        lines(
          'Time [ns],A [V],B [V]',
          cells.map((cell, n) => `${n},${cell},${cell}`),
        ),
      );
      const expected = cells.map((cell) => Number(Math.fround(Number(cell)).toFixed(5)) + 0);
      expect(volts).toEqual([expected, expected]);
    },
  );
});
