import { PassThrough } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { stripVTControlCharacters } from 'node:util';
import { expect, test, vi } from 'vitest';
import { screen } from '../../../src/tui/layout/screen.js';
import { toAnsi } from '../../../src/tui/terminal/ansi.js';
import { Display } from '../../../src/tui/terminal/display.js';
import { onKeys } from '../../../src/tui/terminal/keys.js';
import { storyFile } from '../support/captures.js';
import { loadedViewer } from '../support/view-context.js';

const ESC = '\x1b';
const COLOUR = new RegExp(`${ESC}\\[(?:[34]\\d|9\\d)[;m]`);

/** The groups of keys that these chunks of input give. */
async function typed(...chunks: (string | Uint8Array)[]) {
  const keyboard = new PassThrough();
  const groups: string[][] = [];
  onKeys(keyboard, (keys) => groups.push(keys));
  for (const chunk of chunks) {
    keyboard.write(chunk);
    await nextTurn();
  }
  await vi.waitFor(() => expect(groups).not.toEqual([]), { timeout: 30_000, interval: 5 });
  return groups;
}

test.each([
  ['arrows in both cursor modes', '^[A^OB^[C^OD', ['up', 'down', 'right', 'left']],
  ['Home and End of xterm, tmux and rxvt', '^[H^OF^[1~^[4~^[7~^[8~', ['home', 'end', 'home', 'end', 'home', 'end']],
  ['pages and tabs', '^[5~^[6~\t^[Z', ['pageup', 'pagedown', 'tab', 'shift-tab']],
  ['Enter and Backspace', '\r\n\x7f\b', ['enter', 'enter', 'backspace', 'backspace']],
  ['control keys', '\x03\x04\x1a', ['ctrl-c', 'ctrl-d', 'ctrl-z']],
  ['text', 'G /µ😀', ['G', ' ', '/', 'µ', '😀']],
  ['Esc alone', '^', ['escape']],
  ['Esc twice', '^^', ['escape', 'escape']],
  ['Esc joined to the next key', '^j^^[B^/', ['escape', 'j', 'escape', 'down', 'escape', '/']],
  ['past a focus report and a function key', '^[I^[15~j', ['j']],
])('reads %s', async (_, bytes, keys) => {
  expect(await typed(bytes.replaceAll('^', ESC))).toEqual([keys]);
});

test('joins a key that came in two chunks', async () => {
  expect(await typed(`${ESC}[`, '6~', Uint8Array.of(0xc2), Uint8Array.of(0xb5))).toEqual([['pagedown'], ['µ']]);
});

test('without colour, the screen says the same', async () => {
  const lines = screen((await loadedViewer(storyFile())).viewer.current());
  const [coloured, uncoloured] = [true, false].map((colour) => lines.map((line) => toAnsi(line, colour)).join('\n'));
  expect(coloured).toMatch(COLOUR);
  expect(uncoloured).not.toMatch(COLOUR);
  expect(stripVTControlCharacters(uncoloured)).toBe(stripVTControlCharacters(coloured));
});

test('the display sends only the rows that changed, and nothing once it has left', () => {
  const sent: string[] = [];
  const display = new Display({ columns: 10, rows: 3, write: (text) => sent.push(stripVTControlCharacters(text)) });
  display.enter();
  for (const frame of ['abc', 'aBc', 'aBc']) display.draw([...frame]);
  display.leave();
  display.draw([...'xyz']);
  expect(sent).toEqual(['', 'abc', 'B', '']);
});
