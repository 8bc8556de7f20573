import { stripVTControlCharacters } from 'node:util';
import { cleanup, render } from 'ink-testing-library';
import { createElement } from 'react';
import { afterEach, expect, test, vi } from 'vitest';
import { App } from '../../../src/tui/terminal/app.js';
import { Display } from '../../../src/tui/terminal/display.js';
import { storyFile } from '../support/captures.js';
import { loadedViewer } from '../support/view-context.js';

const ESC = '\x1b';
const COLOUR = new RegExp(`${ESC}\\[(?:[34]\\d|9\\d)[;m]`);

afterEach(cleanup);

async function mounted(colour = true) {
  const user = await loadedViewer(storyFile());
  const { stdin, lastFrame } = render(createElement(App, { viewer: user.viewer, colour }));
  const frame = () => lastFrame() ?? '';
  const shown = () => stripVTControlCharacters(frame()).replace(/ +$/gm, '');
  async function type(bytes: string, expected: RegExp) {
    stdin.write(bytes);
    await vi.waitFor(() => expect(shown()).toMatch(expected), { timeout: 30_000, interval: 5 });
  }
  return { ...user, frame, shown, type };
}

test("draws the screen, and follows the terminal's key codes", async () => {
  const { shown, text, type } = await mounted();
  expect(shown()).toBe(text());
  await type(`${ESC}[B${ESC}OB`, /^›.*Write Enable/m);
  await type(`${ESC}[F`, /^›.*\[ignored\]/m);
  await type('\t', /\[2 Detail\]/);
  await type(`${ESC}[Z${ESC}[Z`, /\[7 Info\]/);
  await type(ESC, /\[1 List\]/);
});

test('takes every key of a chunk', async () => {
  const { type, calls } = await mounted();
  await type('/op:ecc\x7f\x7fb\rj', /^›.*\(EB\)/m);
  await type('k\x03', /Filter op:eb/);
  expect(calls).toEqual(['quit']);
});

test('without colour, the screen says the same', async () => {
  const [coloured, uncoloured] = [await mounted(true), await mounted(false)];
  expect(coloured.frame()).toMatch(COLOUR);
  expect(uncoloured.frame()).not.toMatch(COLOUR);
  expect(uncoloured.shown()).toBe(coloured.shown());
});

test('the display sends only the rows that changed, and nothing once it has left', () => {
  const sent: string[] = [];
  const display = new Display({ columns: 10, rows: 3, write: (text) => sent.push(stripVTControlCharacters(text)) });
  display.enter();
  for (const frame of ['a\nb\nc', 'a\nB\nc', 'a\nB\nc']) display.write(frame);
  display.leave();
  display.write('x\ny\nz');
  expect(sent).toEqual(['', 'abc', 'B', '']);
});
