import { existsSync, readFileSync } from 'node:fs';
import { Readable } from 'node:stream';
import { describe, expect, test } from 'vitest';
import { flashtrace, session } from '../../cli/command.js';
import { temporaryFolder } from '../../support/folder.js';
import { lateRead, scopeRecord } from '../../support/scope-record.js';
import { bus, vcd } from '../../support/waveform/index.js';

async function plotted(file: Uint8Array, ...args: string[]) {
  const path = temporaryFolder()('plot.svg');
  const result = await flashtrace(['check', '-', '--plot', path, ...args], { stdin: Readable.from([file]) });
  const svg = readFileSync(path, 'utf8');
  expect(svg).not.toMatch(/NaN|Infinity|undefined|="-[\d.]+"/);
  return { ...result, svg, panels: svg.split('class="panel"').slice(1) };
}

const numberIn = (markup: string, pattern: RegExp) => Number(pattern.exec(markup)?.[1]);

/** Reads a picture as a person would: by the ticks of its time axis. */
function clockOf(panel: string) {
  const zero = numberIn(panel, /<text x="([\d.]+)"[^>]*>0</);
  const [, x, ns] = /<text x="([\d.]+)"[^>]*>\+(\d+) ns</.exec(panel) ?? [];
  return (at: number) => ((at - zero) / (Number(x) - zero)) * Number(ns);
}

const traceOf = (panel: string, pin: string) =>
  /class="trace" d="([^"]*)"/.exec(panel.split(`>${pin}</text>`)[1])?.[1] ?? '';

describe('a logic capture', () => {
  test('has its violation first, with the edges and the limit at their times, then the three closest', async () => {
    const { panels, status } = await plotted(vcd(session(30)));
    expect(status).toBe(1);
    expect(panels.map((panel) => />(violated|met)</.exec(panel)?.[1])).toEqual(['violated', 'met', 'met', 'met']);
    const [panel] = panels;
    expect(panel).toContain('>tSHSL2 30 ns<');
    expect(panel).toContain('05h Read Status Register-1');
    const timeAt = clockOf(panel);
    const steps = [...traceOf(panel, '/CS').matchAll(/M([\d.]+) (\d+)V(?!\2H)/g)].map(([, x]) => timeAt(Number(x)));
    expect(steps).toEqual([expect.closeTo(0, 0), expect.closeTo(30, 0)]);
    expect(timeAt(numberIn(panel, /x1="([\d.]+)"[^>]*class="limit"/))).toBeCloseTo(50, 0);
  });

  test('finds an early violation again after thousands of transactions', async () => {
    const { panels } = await plotted(vcd(session(30).repeat(4200, (host) => host.writeEnable())));
    expect(panels[0]).toMatch(/05h Read Status Register-1[\s\S]*tSHSL2 30 ns/);
  });

  test('shows a released line as floating', async () => {
    const [panel] = (await plotted(vcd(session(30)))).panels;
    expect(panel.split('>IO1</text>').map((part) => part.includes('>z</text>'))).toEqual([false, true]);
  });

  test('leaves out what is ignored', async () => {
    expect((await plotted(vcd(session(30)), '--ignore', 'timing/tSHSL')).svg).not.toContain('tSHSL');
  });

  test('of an unknown chip has measurements, and no limits', async () => {
    const { panels, svg } = await plotted(vcd(bus().read(0, 'a55a').read(2, '1234')));
    expect(panels).toHaveLength(3);
    expect(svg).not.toContain('class="limit"');
  });
});

describe('a record in volts', () => {
  test('shows the output crossing its threshold at the measured time, and an eye with the limit', async () => {
    const [panel] = (await plotted(scopeRecord(lateRead(9)), '--chip', 'W25Q128FV')).panels;
    const [wave, eye] = panel.split('Eye diagram');
    expect(wave).toMatch(/tCLQV1 (?:8\.9|9)[\d.]* ns ± /);
    expect(wave).toMatch(/VIH 2\.3\d? V[\s\S]*VIL (?:0\.99|1) V/);
    const threshold = numberIn(wave.split('>IO1</text>')[1], /y1="([\d.]+)"[^>]*dasharray="1 3"/);
    const points = [...traceOf(wave, 'IO1').matchAll(/([\d.]+) ([\d.]+)/g)].map(([, x, y]) => [clockOf(wave)(+x), +y]);
    const passed = points.find(([ns, y], n) => ns > 0 && y > threshold !== points[n - 1][1] > threshold);
    expect(Math.abs((passed?.[0] ?? 0) - 9.5)).toBeLessThanOrEqual(0.6);
    expect(clockOf(eye)(numberIn(eye, /x1="([\d.]+)"[^>]*class="limit"/))).toBeCloseTo(6, 1);
    expect(eye.split('class="trace"').length).toBeGreaterThan(100);
  });

  test('shows the whole of a sag in the supply, with the limit on that trace alone', async () => {
    const file = scopeRecord(lateRead(4), ['CS', 'CLK', 'IO0'], (row, ns) => [
      ...row,
      ns > 3000 && ns < 3800 ? 2.3 : 3.3,
    ]);
    const [panel] = (await plotted(file, '--chip', 'W25Q128FV', '--map', 'vcc=CH4')).panels;
    expect(panel).toContain('signal/supply');
    expect(panel.split('>VCC</text>').map((part) => part.includes('limit 2.7 V'))).toEqual([false, true]);
    const heights = [...traceOf(panel, 'VCC').matchAll(/ ([\d.]+)/g)].map(([, y]) => Number(y));
    expect(heights.at(-1)).toBe(heights[0]);
    expect(Math.max(...heights)).toBeGreaterThan(heights[0] + 10);
  });
});

test('the report is the same with a plot as without', async () => {
  for (const file of [vcd(session(30)), scopeRecord(lateRead(9))]) {
    const { stdout } = await flashtrace(['check', '-', '--format', 'json'], { stdin: Readable.from([file]) });
    expect((await plotted(file, '--format', 'json')).stdout).toBe(stdout);
  }
});

test('names from the file stay text, and its folder is left out', async () => {
  const path = temporaryFolder();
  const file = vcd(session(30).draw().rename({ CS: '<a>&\x07' }));
  await flashtrace(['check', path('<b>".vcd', file), '--plot', path('plot.svg')]);
  const svg = readFileSync(path('plot.svg'), 'utf8');
  expect(svg).toContain('<title>&lt;b&gt;&quot;.vcd</title>');
  expect(svg).toContain('&lt;a&gt;&amp;');
  expect(svg.replaceAll('\n', '')).not.toMatch(/<[ab]>|\p{Cc}/u);
});

test.each([
  ['capture.svg', /which is an input/],
  ['plot.png', /must end in \.svg/],
  ['missing/plot.svg', /can't write .*no such file/],
])('refuses to write %s', async (name, message) => {
  const path = temporaryFolder();
  const file = vcd(session());
  const { status, stderr } = await flashtrace(['check', path('capture.svg', file), '--plot', path(name)]);
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  expect(readFileSync(path('capture.svg')).equals(file)).toBe(true);
});

test('a capture that is refused leaves no plot', async () => {
  const path = temporaryFolder();
  expect((await flashtrace(['check', path('empty.vcd', ''), '--plot', path('plot.svg')])).status).toBe(2);
  expect(existsSync(path('plot.svg'))).toBe(false);
});
