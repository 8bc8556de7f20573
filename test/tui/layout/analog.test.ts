import { expect, test } from 'vitest';
import { BraillePlot } from '../../../src/tui/layout/braille.js';
import { Canvas, plain } from '../../../src/tui/layout/text.js';
import { lateRead, scopeRecord } from '../../support/scope-record.js';
import { loadedViewer } from '../support/view-context.js';

const BRAILLE = /[\u2801-\u28ff]/;
const file = scopeRecord(lateRead(9));
const open = (columns: number, rows: number) => loadedViewer(file, { columns, rows, options: { chip: 'W25Q128FV' } });

test.each([
  ['low', [0, 3.9], [0, 0], '⣀⣀'],
  ['high, from beyond both ends', [-1e9, 1e9], [3, 3], '⠉⠉'],
  ['a step', [0, 2.1, 2.1, 3.9], [0, 0, 3, 3], '⣀⡏'],
  ['a ramp', [0, 8], [0, 8], '⡠⠊'],
  ['a gap', [0, 1.9, 2.5, 3.9], [0, 0, Number.NaN, 0], '⣀ '],
])('Braille dots draw %s', (_, timesNs, volts, drawn) => {
  const row = new Canvas(2);
  new BraillePlot([row], { startNs: 0, columnNs: 2 }, [0, 3]).draw([{ timesNs, volts }], null);
  expect(plain(row.toLine())).toBe(drawn);
});

test('the wave brackets the delay from the slope of the clock to that of the output, between VIL and VIH', async () => {
  const lines = (await open(140, 50)).press('3', 'n').split('\n');
  const bracket = lines.find((line) => /├─+┤ tCLQV1 (?:8\.9|9)[\d.]* ns, limit 6 ns/.test(line)) ?? '';
  const [from, to] = [bracket.indexOf('├'), bracket.indexOf('┤')];
  const betweenLevels = (pin: string) => {
    const strip = lines.slice(lines.findIndex((line) => line.startsWith(` ${pin} `)));
    return strip.slice(
      strip.findIndex((line) => /VIH 2\.3\d V$/.test(line)) + 1,
      strip.findIndex((line) => /VIL [\d.]+ V$/.test(line)),
    );
  };
  const isTracedAt = (pin: string, column: number) =>
    betweenLevels(pin).some((line) => BRAILLE.test(line.slice(column - 1, column + 2)));
  expect([isTracedAt('CLK', from), isTracedAt('CLK', to)]).toEqual([true, false]);
  expect([isTracedAt('IO1', from), isTracedAt('IO1', to)]).toEqual([false, true]);
  expect(Math.abs(betweenLevels('IO1')[0].indexOf('│') - from - ((to - from) * 6) / 9)).toBeLessThanOrEqual(1);
});

test('80x24 has room for four traces, their thresholds and the interval', async () => {
  const text = (await open(80, 24)).press('3', 'n');
  expect(text.match(/Vth 1\.\d\d V/g)).toHaveLength(4);
  expect(text).toMatch(/├─+┤ tCLQV1/);
});

test.each([
  [80, 24],
  [200, 60],
])('at %dx%d the eye has the limit at 6 ns, and edges on both sides of it', async (columns, rows) => {
  const lines = (await open(columns, rows)).press('4').split('\n');
  const mark = lines.findIndex((line) => line.includes('▲ tCLQV1 ≤ 6 ns'));
  const [zero, ten] = ['╵0', '╵+10 ns'].map((tick) => lines[mark + 1].indexOf(tick));
  const timeAt = (column: number) => ((column - zero) / (ten - zero)) * 10;
  expect(Math.abs(timeAt(lines[mark].indexOf('▲')) - 6)).toBeLessThan(1);
  const [high, low] = ['VIH', 'VIL'].map((level) => lines.findLastIndex((line) => line.includes(level)));
  const middle = lines[Math.round((high + low) / 2)];
  const delays = [...middle.matchAll(/[\u2801-\u28ff]+/g)].map(({ index, 0: dots }) => timeAt(index + dots.length / 2));
  expect(delays.map((ns) => (Math.abs(ns - 4) < 1.5 ? 4 : Math.abs(ns - 9) < 1.5 ? 9 : ns))).toEqual([4, 9]);
});

test('in a narrow terminal, other limits keep their histogram', async () => {
  const text = (await open(80, 24)).press('4', 'j', 'j');
  expect(text).not.toContain('Eye');
  expect(text).toContain('█');
});
