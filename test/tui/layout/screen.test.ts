import { existsSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { README, violationScreen, withScreen } from '../../../scripts/screen.js';
import { screen } from '../../../src/tui/layout/screen.js';
import { plain, widthOf } from '../../../src/tui/layout/text.js';
import { lateRead, scopeRecord } from '../../support/scope-record.js';
import { bus, vcd } from '../../support/waveform/index.js';
import { storyFile } from '../support/captures.js';
import { loadedViewer } from '../support/view-context.js';

const file = storyFile();
const open = (columns = 100, rows = 30) => loadedViewer(file, { columns, rows });

describe('the header', () => {
  test('names the file, the chip and the resolution, and counts the findings', async () => {
    const { lines } = await open();
    expect(lines()[0]).toMatch(/^ capture\.vcd · W25Q128FV or W25Q128JV · 1 ps +✗ 2 errors {2}! 0 warnings/);
  });

  test('has a strip with the cursor and the findings at their times', async () => {
    const { lines, press } = await open(80, 24);
    expect(lines()[1]).toMatch(/^ ▼·+(?:[▁-▅]·+)+[▁-▅]?✗+ 30\.\d+ ms$/);
    press(':', '6', 'enter');
    // 15 of the capture's 30.3 ms, on a strip of 69 cells.
    expect(lines()[1].indexOf('▼')).toBe(1 + 34);
  });
});

describe('the list', () => {
  test('shows each field, and tells apart what is folded, continuous, ignored or wrong', async () => {
    const text = (await open(120, 60)).text();
    expect(text).toMatch(/ 11 +30\.\d+ ms +02h Page Program +1-1-1 001000h +10 +48 65 6c 6c 6f/);
    expect(text).toMatch(/ 4 +5\.\d+ ms +05h Read Status.* ×5 .*BUSY/);
    expect(text).toMatch(/ 17 .* \(EB\) Fast Read Quad I\/O +1-4-4 200000h +4 +de ad be ef/);
    expect(text).toMatch(/✗ +18 .*\[ignored\]/);
  });

  test('keeps every column at 80x24', async () => {
    expect((await open(80, 24)).press('G')).toMatch(
      /30\.\d+ ms +EBh Fast Read Quad I\/O +1-4-4 001000h +4 +48 65 6c 6c/,
    );
  });
});

describe('the detail', () => {
  test("has the measured value beside the limit, the register's bits and the chip's state", async () => {
    const text = (await open()).press('n', 'enter');
    expect(text).toContain('✗ error timing/tSHSL  tSHSL2 30 ns, limit 50 ns');
    expect(text).toMatch(/BUSY 1 +WEL 1 +BP0 0/);
    expect(text).toContain('Chip now');
  });

  test('dumps data with its addresses, and with dots for control characters', async () => {
    const text = (await open()).press([':11'], 'enter', 'enter');
    expect(text).toMatch(/001000h +48 65 6c 6c 6f 1b 5b 32 {2}4a 07 +Hello\.\[2J\./);
  });

  test('scrolls to the end of a long dump', async () => {
    const data = Array.from({ length: 1024 }, (_, n) => n >> 4);
    const { press } = await loadedViewer(vcd(bus().jedecId().read(0x8000, data)), { columns: 80, rows: 24 });
    expect(press('j', 'enter')).not.toContain('0083F0h');
    expect(press('G')).toMatch(/0083F0h +3f 3f/);
    expect(press('j', 'j', 'k')).not.toContain('0083F0h');
  });
});

describe('the timing view', () => {
  test('puts a violation first, with its margin and its histogram', async () => {
    const { press, selected } = await open(120, 40);
    const text = press('4');
    expect(selected()).toMatch(/✗ tSHSL2 .* ≥ 50 ns +30 ns +-20 ns +■■■│ +violated/);
    expect(text).toContain('limit 50 ns');
    expect(text).toMatch(/█.*┊/);
  });
});

describe('the memory map', () => {
  test('shows what was done where, but not the program that was ignored', async () => {
    const { press } = await open(80, 24);
    expect(press('5')).toMatch(/^ 200000h +r·/m);
    expect(press('+', '+')).toMatch(/^›000000h +·W··/m);
    expect(press()).toContain('001000h-001FFFh erased and programmed; also read');
  });
});

test('findings about the whole capture can be read in full', async () => {
  const traffic = bus({ tCLQV: 0 }).jedecId().quadIoRead(0, 'deadbeef');
  const { press, viewer } = await loadedViewer(vcd(traffic.draw().drop('IO2', 'IO3')), { columns: 80 });
  const notices = viewer.current().loaded.reports?.info.notices ?? [];
  const seen = [press('6'), ...notices.map(() => press('j'))].join(' ').replace(/\s+/g, ' ');
  expect(notices).not.toEqual([]);
  for (const { message } of notices) expect(seen).toContain(message);
});

test.each([
  ['logic', file],
  ['volts', scopeRecord(lateRead(9))],
])('no keys at any size give a line too long, a wrong height or a control character in %s', async (_, capture) => {
  const named = 'a\x1b]0;title\x07波形'.repeat(4);
  const { viewer } = await loadedViewer(capture, { title: named });
  const names = ['tab', 'enter', 'escape', 'pagedown', 'pageup', 'backspace', '\x9b'];
  const key = fc.constantFrom(...'jkhlgGnN+-f0,.m z1234567/:?HL', ...names);
  const size = fc.tuple(fc.integer({ min: 1, max: 220 }), fc.integer({ min: 1, max: 70 }));
  const check = fc.property(size, fc.array(key, { minLength: 12, maxLength: 30 }), ([columns, rows], keys) => {
    viewer.resize(columns, rows);
    for (const each of ['escape', ...keys]) {
      viewer.press([each]);
      const lines = screen(viewer.current());
      expect(lines).toHaveLength(rows);
      expect(Math.max(...lines.map(widthOf))).toBeLessThanOrEqual(columns);
      expect(lines.map(plain).join('')).not.toMatch(/\p{Cc}|NaN|undefined|Infinity/u);
    }
  });
  fc.assert(check, { seed: 7, numRuns: 50 });
});

const readme = existsSync(README) ? readFileSync(README, 'utf8') : '';

test.runIf(readme.includes('<!-- screen -->'))("the README's screen is the present one", async () => {
  expect(readme, 'run: npx tsx scripts/screen.ts --write').toBe(withScreen(readme, await violationScreen()));
});
