import { describe, expect, it } from 'vitest';
import { lines, read, times } from '../read.js';

const ROWS = ['0 10', '1240 00', '2500 01'];

describe('a table as people save it', () => {
  it.each([
    ['semicolons and decimal commas', ['Time [s];CS;CLK', '0;1;0', '0,00000124;0;0', '2,5E-06;0;1']],
    ['quoted decimal commas', ['Time [s],CS,CLK', '0,1,0', '"0,00000124",0,0', '"0,0000025",0,1']],
    ['tabs', ['Time [ns]\tCS\tCLK', '0\t1\t0', '1240\t0\t0', '2500\t0\t1']],
    ['bars', ['Time [ns]|CS|CLK', '0|1|0', '1240|0|0', '2500|0|1']],
    ['aligned columns', ['Time [ns]  CS  CLK', '      0   1    0', '   1240   0    0', '   2500   0    1']],
    ['a header in a comment', ['# time_ns CS CLK', '0 1 0', '1240 0 0', '2500 0 1']],
    ['each line in quotes', ['"Time [ns],CS,CLK"', '"0,1,0"', '"1240,0,0"', '"2500,0,1"']],
    ['a sep line and upper case', ['sep=;', 'TIME (NS);CS;CLK', '0;1;0', '1240;0;0', '2500;0;1']],
    ['padded titles and empty rows', ['Boot 2,,,', ',,,', 't/µs,CS,CLK,', '0,1,0,', ',,,', '1.24,0,0,', '2.5,0,1,']],
    ['an empty first column', [';Time [ns];CS;CLK', ';0;1;0', ';1240;0;0', ';2500;0;1']],
    ['an index column', [',Time [ns],CS,CLK', '0,0,1,0', '1,1240,0,0', '2,2500,0,1']],
    ['the time last', ['CS,CLK,Time [ns]', '1,0,0', '0,0,1240', '0,1,2500']],
    ['a row of units', ['Time,CS,CLK', '(us),,', '0,1,0', '1.24,0,0', '2.5,0,1']],
    [
      'a row of remarks under the header',
      ['Time [ns],CS,CLK', 'from start,active low,[1]', '0,1,0', '1240,0,0', '2500,0,1'],
    ],
    ['a row of dashes', ['Times;CS;CLK', ';-;-', '0 ns;1;0', '1240 ns;0;0', '2500 ns;0;1']],
    ['a comment under the header', ['Time [ns],CS,CLK', '# armed', '0,1,0', '1240,0,0', '2500,0,1']],
    ['full-width brackets', ['Time（ns）,CS,CLK', '0,1,0', '1240,0,0', '2500,0,1']],
    ['settings above the header', ['Time,12:00', 'Depth,4096', 'Time [ns],CS,CLK', '0,1,0', '1240,0,0', '2500,0,1']],
    ['units in the cells', ['When,CS,CLK', '0,1,0', '1.24us,0,0', '2500 ns,0,1']],
    ['spaces between thousands', ['Time [ns];CS;CLK', '0;1;0', '1\u00a0240;0;0', "2'500;0;1"]],
    ['commas between thousands', ['Time [ps],CS,CLK', '0,1,0', '"1,240,000",0,0', '"2,500,000",0,1']],
    ['levels as words and fractions', ['Time [ns],CS,CLK', '0,TRUE,0.0', '1240,low,0.00', '2500,L,1.0']],
    ['a column of notes', ['Time [ns],CS,CLK,Note', '0,1,0,', '1240,0,0,"here, see"', '2500,0,1']],
    [
      'comments and a repeated header',
      ['Time [ns],CS,CLK', '0,1,0', '# go', '1240,0,0', 'Time [ns],CS,CLK', '2500,0,1'],
    ],
  ])('with %s', async (_, file) => {
    expect(await read(lines(file))).toMatchObject({ names: ['CS', 'CLK'], rows: ROWS, notices: [] });
  });

  it.each([
    ['no unit', ['Time,CS,CLK', '0,1,0', '1.24e-6,0,0', '2.5e-6,0,1'], 'warning'],
    ['a comma that may be either', ['Time [ns];CS;CLK', '0;1;0', '1,240;0;0', '2,500;0;1'], 'warning'],
    ['a point that may be either', ['Time [ns];CS;CLK', '0;1;0', '1.240;0;0', '2.500;0;1'], 'warning'],
    ['empty cells', ['Time [ns],CS,CLK', '0,1,0', '1240,0,', '2500,,1'], 'warning'],
    ['a footer', ['Time [ns],CS,CLK', '0,1,0', '1240,0,0', '2500,0,1', 'Total,1,1'], 'info'],
    [
      'Unix times',
      ['Time [s],CS,CLK', '1700000000.000000001,1,0', '1700000000.000001241,0,0', '1700000000.000002501,0,1'],
      'info',
    ],
  ])('says what it assumes of %s', async (_, file, severity) => {
    expect(await read(lines(file))).toMatchObject({ rows: ROWS, notices: [`${severity} capture/assumed`] });
  });

  it.each([
    ['volts among levels', ['Time [s],CH1', '0.0,1', '0.1,3.3 V'], /line 3: .*analog/],
    ['a strange level', ['Time [s],A', '0.0,0', '0.1,?'], /line 3: "A" holds "\?"/],
    ['a short row', ['Time [s],A,B', '0.0,0,1', '0.1,1', '0.2,0,0'], /line 3: .*2 cells, not 3/],
    ['commas in two roles', ['Time [s],A,B', '0,000,0,1'], /line 2: .*decimal mark/],
    ['commas in two roles further down', ['Time [s],A,B', '0,0,1', '0,1,1,1'], /line 3: .*4 cells/],
    ['a spoilt time', ['Time [s],A', '0.0,0', '#VALUE!,1', '0.2,0'], /line 3: .*not a row/],
    ['a time too wide for its column', ['Time [s],A', '0.0,0', '#####,1', '0.2,0'], /line 3: .*not a row/],
    ['a spoilt first time', ['Time [s],A', 'NaN,1', '0.2,0'], /line 2: .*not a row/],
    ['a first time that looks like a comment', ['Time [s],A,B', '#DIV/0!,1,0', '0.2,0,0'], /line 2: .*not a row/],
    ['a spoilt first time with no header', ['n/a,1,0', '0.2,0,0'], /line 1: .*not a row/],
    ['a spoilt first level', ['Time [s],A,B', '0.1,NaN,1', '0.2,0,1', '0.3,1,1'], /line 2: "A" holds "NaN"/],
    ['text among the rows', ['Time [s],A', '0.0,0', 'oops', '0.2,0'], /line 3: "oops"/],
    ['an unknown unit', ['Time [min],A', '0.5,0'], /unit of .*Time \[min\]/],
    ['whole numbers with no unit', ['Time,A', '0,0', '50,1'], /no unit.*--sample-rate/],
    ['a number too wide for its vector', ['Time [s],v[1:0]', '0.0,7'], /line 2: .*2-bit/],
    ['too many channels', [`Time [s]${',A'.repeat(4097)}`, `0.0${',0'.repeat(4097)}`], /limit of 4,096/],
  ])('refuses %s', async (_, file, message) => {
    await expect(read(lines(file))).rejects.toThrow(message);
  });
});

describe('precision', () => {
  const table = (spell, timesNs) =>
    lines(
      'Time [s],CLK',
      timesNs.map((ns, at) => `${spell(ns / 1e9)},${at & 1}`),
    );
  const burst = (startNs, gapNs) => times(100, (at) => startNs + at * gapNs);

  it.each([
    ['six decimals', (s) => s.toFixed(6), burst(0, 130), 1000],
    ["a spreadsheet's scientific format", (s) => s.toExponential(2), burst(1390, 130), 100],
    ['six significant digits', (s) => Number(s.toPrecision(6)), [...burst(123457, 131), ...burst(45e6, 1317)], 100],
  ])('warns of times rounded to %s', async (_, spell, timesNs, tickNs) => {
    expect(await read(table(spell, timesNs))).toMatchObject({
      notices: ['warning capture/precision'],
      timeBase: { tickNs },
    });
  });

  it.each([
    ['dropped zeros', (s) => Number(s.toFixed(9)), [...burst(1390, 10), ...burst(45e6, 1000)]],
    ['long mantissas', (s) => s.toExponential(18), [...burst(1391, 130), ...burst(45e6, 130)]],
    ['mantissas that are just long enough', (s) => s.toExponential(6), [...burst(1390, 130), ...burst(45e6, 130)]],
    ['binary noise', (s) => (s * 3 * (1 / 3)).toExponential(), [...burst(1390, 110), ...burst(45e6, 1000)]],
  ])("doesn't warn of %s", async (_, spell, timesNs) => {
    const { notices, timeBase } = await read(table(spell, timesNs));
    expect(notices).toEqual([]);
    expect(timeBase.tickNs).toBeLessThanOrEqual(10);
  });

  it('takes the two rows of a step plot as one edge', async () => {
    const file = lines('Time [ns],A', '0,0', '5,0', '5,1', '9,1', '9,0');
    expect(await read(file)).toMatchObject({ rows: ['0 0', '5 1', '9 0'], notices: [] });
  });
});
