import type { Key as InkKey } from 'ink';
import type { Key } from '../state/state.js';

const NAMED: readonly (readonly [flag: keyof InkKey, key: Key])[] = [
  ['upArrow', 'up'],
  ['downArrow', 'down'],
  ['leftArrow', 'left'],
  ['rightArrow', 'right'],
  ['pageUp', 'pageup'],
  ['pageDown', 'pagedown'],
  ['home', 'home'],
  ['end', 'end'],
  ['return', 'enter'],
  ['escape', 'escape'],
  ['backspace', 'backspace'],
  // ink reports the Backspace key of most terminals as Delete.
  ['delete', 'backspace'],
];
const CONTROLS: Record<string, Key> = {
  '\r': 'enter',
  '\n': 'enter',
  '\t': 'tab',
  '\b': 'backspace',
  '\x7f': 'backspace',
};

function characterKey(character: string): Key {
  const code = character.charCodeAt(0);
  return CONTROLS[character] ?? (code < 0x20 ? `ctrl-${String.fromCharCode(code + 0x60)}` : character);
}

/** Typing fast, pasting and slow links all put several keys into one of ink's events. */
export function keysOf(input: string, flags: InkKey): Key[] {
  if (flags.tab) return [flags.shift ? 'shift-tab' : 'tab'];
  const named = NAMED.find(([flag]) => flags[flag]);
  if (named) return [named[1]];
  if (flags.ctrl) return [`ctrl-${input}`];
  // What is left of an escape sequence that ink doesn't know, such as a focus report.
  if (/^\[[\d;<?]*[A-Za-z~]$/.test(input)) return [];
  return [...(flags.meta && input !== '' ? ['escape'] : []), ...[...input].map(characterKey)];
}
