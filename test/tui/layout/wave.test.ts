import { expect, test } from 'vitest';
import { bus, vcd } from '../../support/waveform/index.js';
import { storyFile } from '../support/captures.js';
import { loadedViewer } from '../support/view-context.js';

const GUTTER = 8;

function traceOf(text: string, pin: string) {
  const lines = text.split('\n');
  const row = lines.findIndex((line) => line.startsWith(` ${pin} `) || line === ` ${pin}`);
  return { upper: lines[row].slice(GUTTER), lower: lines[row + 1].slice(GUTTER) };
}

const columnsOf = (line: string, glyph: string) =>
  [...line].flatMap((each, column) => (each === glyph ? [column] : []));

/** Reads a lane as a person would: its level over each rising clock edge. */
function bitsOn(text: string, pin: string) {
  const { upper } = traceOf(text, pin);
  return columnsOf(traceOf(text, 'CLK').upper, '┌')
    .map((column) => ('─┌'.includes(upper[column] ?? ' ') ? 1 : 0))
    .join('');
}

test('the drawn edges spell the bytes that were sent, under their phases and values', async () => {
  const { press } = await loadedViewer(vcd(bus().jedecId().read(0x123456, 'a53c')), { columns: 220, rows: 30 });
  const text = press('3', 'j');
  expect(bitsOn(text, 'IO0').slice(0, 32)).toBe((0x03123456).toString(2).padStart(32, '0'));
  expect(bitsOn(text, 'IO1').slice(32, 48)).toBe((0xa53c).toString(2));
  expect(text).toMatch(/─ opcode ─+┼─+ address ─+┼─+ data ─+┤/);
  expect(text).toMatch(/03h Read Data +123456h +a5 +╵ +3c/);
});

test('deep in a long frame, each byte is still over its own clocks', async () => {
  const data = Array.from({ length: 600 }, (_, n) => (n * 37) & 0xff);
  const { press } = await loadedViewer(vcd(bus().jedecId().read(0, data)), { columns: 100, rows: 30 });
  const text = press('3', 'j', '+', ['L'.repeat(150)]);
  const values = text.split('\n').find((line) => /╵ +\w\w +╵/.test(line)) ?? '';
  const [from, to] = columnsOf(values.slice(GUTTER), '╵');
  const clocks = columnsOf(traceOf(text, 'CLK').upper, '┌');
  const bits = [...bitsOn(text, 'IO1')].filter((_, n) => clocks[n] > from && clocks[n] < to).join('');
  expect(bits).toHaveLength(8);
  expect(values.slice(GUTTER + from + 1, GUTTER + to).trim()).toBe(
    Number.parseInt(bits, 2).toString(16).padStart(2, '0'),
  );
});

test('a timing finding is bracketed from edge to edge, with its length and limit', async () => {
  const text = (await loadedViewer(storyFile(), { columns: 80, rows: 24 })).press('3', 'n');
  const bracket = text.split('\n').find((line) => /├─+┤┄+┤ tSHSL2 30 ns, limit 50 ns/.test(line)) ?? '';
  const { upper } = traceOf(text, '/CS');
  expect([bracket.indexOf('├'), bracket.indexOf('┤')]).toEqual([
    GUTTER + upper.indexOf('┌'),
    GUTTER + upper.indexOf('┐'),
  ]);
});

test('Enter on a timing row goes to its worst case, also where the limit is met', async () => {
  const traffic = bus().jedecId().writeEnable({ tSLCH: 6 }).writeDisable();
  const { press, selected } = await loadedViewer(vcd(traffic), { options: { chip: 'W25Q128FV' } });
  press('4');
  for (let row = 0; row < 40 && !selected().includes('tSLCH'); row++) press('j');
  expect(press('enter')).toMatch(/#1 06h Write Enable[\s\S]*tSLCH 6 ns, limit 5 ns/);
});

test('stepping from a marked edge measures the time between', async () => {
  const { press } = await loadedViewer(vcd(bus({ periodNs: 40 }).jedecId().command(0x00).writeDisable()));
  // 00h moves only the clock: after some steps, two more are one period.
  expect(press('3', 'j', ['......m..'])).toMatch(/[├┤─] 40 ns/);
});

test('zooming out ends at the whole capture, and panning chooses the frame in sight', async () => {
  const { press, selected } = await loadedViewer(storyFile());
  expect(press('3', ['-'.repeat(40)])).toMatch(/30\.\d+ ms across/);
  press('0', 'L');
  expect(selected()).not.toContain('JEDEC');
});
