import { expect, test } from 'vitest';
import { clip, paragraph, plain, span, widthOf } from '../../../src/tui/layout/text.js';

test('control and direction characters become visible escapes', () => {
  expect(span('a\x1b[2J\x9b\u202e\n').text).toBe(String.raw`a\x1b[2J\x9b\u202e\x0a`);
});

test('wide characters take two cells, and combining marks none', () => {
  expect(['µs ─✗', '波形', 'e\u0301', '🙂'].map((text) => widthOf([span(text)]))).toEqual([5, 4, 1, 2]);
  expect(plain(clip([span('波形波形')], 6))).toBe('波形…');
});

test('a line is cut only when it is too long', () => {
  const line = [span('abc'), span('def', 'bold')];
  expect([6, 5, 3, 0].map((width) => plain(clip(line, width)))).toEqual(['abcdef', 'abcd…', 'ab…', '']);
});

test('a paragraph keeps a number with its unit, and loses nothing of a long word', () => {
  expect(paragraph('high for 30 ns', 12).map(plain)).toEqual(['high for', '30 ns']);
  expect(paragraph('0123456789', 6, [span('> ')]).map(plain)).toEqual(['> 0123', '  4567', '  89']);
});
