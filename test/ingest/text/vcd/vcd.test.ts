import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { lines, read, times } from '../read.js';
import { SAMPLES } from '../samples.js';

const WIRE = '$var wire 1 ! a $end';
const vcd = (declarations, body, timescale = '1 ns') =>
  lines(`$timescale ${timescale} $end`, declarations, '$enddefinitions $end', body);

describe('declarations', () => {
  it('gives full names, bits and aliases', async () => {
    const { channels, rows, endNs } = await read(SAMPLES.simulatorVcd);
    expect(channels.map(({ name }) => name)).toEqual([
      'tb.cs',
      'tb.dq[0]',
      'tb.dq[1]',
      'tb.dq[2]',
      'tb.dq[3]',
      'tb.flash.µclk',
    ]);
    expect(channels[0].aliases).toEqual(['tb.flash.CSn']);
    expect(rows).toEqual(['0 1zzzz0', '1.5 0zzzz0', '12.5 001000', '13 001001', '130 010x11', '140 110x11']);
    expect(endNs).toBe(140);
  });

  it.each([
    ['4 ! dq[0:3]', 'b1', ['dq[0]', 'dq[1]', 'dq[2]', 'dq[3]'], '0001'],
    ['4 ! dq [5:2]', 'b1', ['dq[2]', 'dq[3]', 'dq[4]', 'dq[5]'], '1000'],
    ['2 ! dq', 'b10', ['dq[0]', 'dq[1]'], '01'],
    ['1 ! dq [3]', 'b1', ['dq[3]'], '1'],
    ['1 ! dq [0:0]', 'b1', ['dq[0]'], '1'],
    ['2 ! mem(0) [1:0]', 'B01', ['mem(0)[0]', 'mem(0)[1]'], '10'],
    ['1 ! \\a.b', '1', ['a.b'], '1'],
  ])('names the bits of %s', async (variable, value, names, levels) => {
    expect(await read(vcd(`$var wire ${variable} $end`, `#0 ${value} !`))).toMatchObject({
      names,
      rows: [`0 ${levels}`],
    });
  });

  it('takes any printable id', async () => {
    const ids = ['#', '$', '0', '10', 'b', '$end', 'abc', 'abcdefghi'];
    const declarations = ids.map((id, at) => `$var wire 1 ${id} s${at} $end`);
    const { rows } = await read(
      vcd(declarations, ['#0', ...ids.map((id) => `0${id}`), '#1 1# b1 $ 110 b1 $end 1abcdefghi']),
    );
    expect(rows).toEqual(['0 00000000', '1 11010101']);
  });

  it('passes over reals, strings, events and wide vectors', async () => {
    const others = [
      '$attrbegin misc 02 x 1 $end',
      '$var real 64 r v $end',
      '$var string 0 s t $end',
      '$var event 1 e go $end',
      '$var reg 65 w m $end',
    ];
    expect(await read(vcd([...others, WIRE], '#0 rNaN r sIDLE s 1e b101 w 1!'))).toMatchObject({
      names: ['a'],
      rows: ['0 1'],
    });
  });

  it("numbers an analyzer's default names as it does", async () => {
    const { channels } = await read(vcd(['$var wire 1 ! D2 $end', '$var wire 1 " D5 $end'], ''));
    expect(channels.map(({ index }) => index)).toEqual([2, 5]);
  });
});

describe('values', () => {
  it.each([
    ['b10', '0010'],
    ['bz01', 'zz01'],
    ['b0x1', '00x1'],
    ['bX', 'xxxx'],
    ['bHLWu', '10xx'],
    ['b-Z1U', 'xz1x'],
  ])('reads %s as %s', async (value, levels) => {
    expect((await read(vcd('$var wire 4 ! v [0:3] $end', `#0 b1111 ! #1 ${value} !`))).rows[1]).toBe(`1 ${levels}`);
  });

  it('writes a row only for a change, and one for each time', async () => {
    const body = '$dumpvars 0! $end #5 1! 0! #6 $dumpall 0! $end #7 0! #7 1! #8 $dumpoff $end #9 $dumpon 1! $end #12';
    expect(await read(vcd(WIRE, body))).toMatchObject({ rows: ['0 0', '7 1', '8 x', '9 1'], rowCount: 4, endNs: 12 });
  });

  it('lets a time close $dumpvars', async () => {
    expect((await read(vcd(WIRE, '#0 $dumpvars 0! #5 1!'))).notices).toEqual([]);
  });

  it('holds a vector across banks', async () => {
    const { rows, rowCount } = await read(
      vcd([WIRE, '$var wire 40 " v [39:0] $end'], `#0 1! b0 " #1 b11${'0'.repeat(14)} " #2 0!`),
    );
    const bits = `${'0'.repeat(14)}11${'0'.repeat(24)}`;
    expect(rows).toEqual([`0 1${'0'.repeat(40)}`, `1 1${bits}`, `2 0${bits}`]);
    expect(rowCount).toBe(3 + 2 + 1);
  });

  it('reads plain words as it reads the same changes spelled otherwise', async () => {
    const ids = times(20, (at) => '!#a'[at % 3] + (at < 3 ? '' : String.fromCharCode(62 + at)));
    const declarations = ids.map((id, at) => `$var wire 1 ${id} s${at} $end`);
    const steps = fc.array(
      fc.tuple(fc.nat(1e6), fc.nat(1), fc.constantFrom(...ids), fc.constantFrom(' ', '\n', '\r\n')),
      { minLength: 1 },
    );
    const property = fc.asyncProperty(steps, async (list) => {
      const spell = (word) => {
        let ticks = 0;
        const changes = list.map(([gap, level, id, blank]) => {
          ticks += gap;
          return word(ticks, level, id).join(blank);
        });
        return vcd(declarations, changes, '100 fs');
      };
      const plain = await read(spell((ticks, level, id) => [`#${ticks}`, `${level}${id}`]));
      expect(plain).toEqual(await read(spell((ticks, level, id) => [`#${ticks}.0`, `b${level}`, id])));
    });
    await fc.assert(property, { seed: 2 });
  });
});

describe('time', () => {
  it.each([
    ['1 s', 2, 2e9],
    ['100us', 3, 3e5],
    ['100 ps', 3, 0.3],
    ['1ps', 1434679, 1434.679],
    ['2.5 ns', 3, 7.5],
    ['1 fs', '12345678901234567890', 12345678901234.568],
  ])('scales by %s', async (timescale, ticks, timeNs) => {
    expect((await read(vcd(WIRE, `#0 0! #${ticks} 1!`, timescale))).rows[1]).toBe(`${timeNs} 1`);
  });

  it('adds $timezero', async () => {
    expect((await read(vcd([WIRE, '$timezero -10 $end'], '#0 0! #4 1! #15 0!'))).rows).toEqual([
      '-10 0',
      '-6 1',
      '5 0',
    ]);
  });

  it("takes sigrok's rate, and drops its scope", async () => {
    expect(await read(SAMPLES.sigrokVcd)).toMatchObject({
      names: ['CS#', 'SPI CLK'],
      timeBase: { origin: 'analyzer', periodNs: 1000 / 24, tickNs: 0.1 },
      endNs: 250,
    });
  });

  it.each([
    [WIRE, '1!', 'analyzer'],
    [WIRE, 'z!', 'simulator'],
    ['$var reg 1 ! a $end', '1!', 'simulator'],
    [`$scope module a $end $scope module b $end ${WIRE}`, '1!', 'simulator'],
    [`$version Generated by VerilatedVcd $end ${WIRE}`, '1!', 'simulator'],
    [`$version ChronoVu LA-8 $end ${WIRE}`, 'x!', 'analyzer'],
  ])('tells the origin of %s with %s', async (declarations, change, origin) => {
    expect((await read(vcd(declarations, `#0 0! #1 ${change}`))).timeBase.origin).toBe(origin);
  });

  it.each([
    vcd([WIRE, '$var reg 1 " _TRIGGER $end $var reg 1 # _WINDOW $end'], '#0 0! 0" 0# #3 1!', '1ps'),
    lines(WIRE, '$enddefinitions $end #0 0! #3 1!'),
  ])('needs a rate where ticks are not times', async (file) => {
    await expect(read(file)).rejects.toThrow(/--sample-rate/);
    expect(await read(file, { sampleRateHz: 5e7 })).toMatchObject({
      endNs: 60,
      timeBase: { origin: 'analyzer', periodNs: 20, tickNs: 0 },
    });
  });
});

it.each([
  ['backwards time', vcd(WIRE, ['#0 0!', '#9 1!', '#8 0!']), /line 6: time runs backwards/],
  ['an undeclared id', vcd(WIRE, '#0 1?'), /line 4: .*does not declare/],
  ['a value that is too wide', vcd(WIRE, '#0 b10 !'), /line 4: .*not a value/],
  ['a stray word', vcd(WIRE, '#0 1! oops'), /line 4: "oops"/],
  ['a hole', vcd(WIRE, '#0 1!\0\0\0\n#5 0!'), /line 4: zero bytes/],
  ['two dumps in one file', vcd(WIRE, '#0 1!').repeat(2), /line 5: .*joined/],
  ['analog data', vcd('$var real 64 ! v $end', '#0 r1.5 !'), /analog/],
  ['a strange timescale', vcd(WIRE, '', '1 parsec'), /line 1: .*timescale/],
  ['port strengths', vcd('$var port 1 <0 a $end', ''), /extended VCD/],
  ['deep scopes', vcd('$scope module m $end '.repeat(257), ''), /limit of 256/],
  ['too many signals', vcd('$var wire 64 ! v $end '.repeat(8000), ''), /limit of 500,000/],
])('refuses %s', async (_, file, message) => {
  await expect(read(file)).rejects.toThrow(message);
});
