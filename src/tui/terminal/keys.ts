import { emitKeypressEvents, type Interface, type Key as Keypress } from 'node:readline';
import type { Key } from '../state/state.js';

const ESC = '\x1b';
/** Esc also opens the codes of other keys, so it counts as itself only when nothing follows this soon. */
const ESCAPE_WAIT_MS = 10;
const NAMED = new Set(['up', 'down', 'left', 'right', 'pageup', 'pagedown', 'home', 'end', 'enter', 'backspace']);
const RENAMED: Record<string, Key> = { return: 'enter', delete: 'backspace' };

function keysOf({ sequence = '', name = '', ctrl, shift, code }: Keypress & { code?: string }): Key[] {
  if (name === 'escape') return [...sequence].map(() => 'escape');
  // A slow link joins Esc to the next key, which then reads as that key with Alt.
  const before = sequence.startsWith(code ? ESC + ESC : ESC) ? ['escape'] : [];
  if (name === 'tab') return [...before, shift ? 'shift-tab' : 'tab'];
  if (NAMED.has(name) || name in RENAMED) return [...before, RENAMED[name] ?? name];
  // A function key, or a report from the terminal.
  if (code) return before;
  const character = sequence.slice(before.length);
  return [...before, ctrl || character < ' ' ? `ctrl-${name}` : character];
}

/** Typing fast, pasting and slow links all bring several keys at once. They are passed on together, for one screen. */
export function onKeys(keyboard: NodeJS.ReadableStream, press: (keys: Key[]) => void): void {
  const keys: Key[] = [];
  emitKeypressEvents(keyboard, { escapeCodeTimeout: ESCAPE_WAIT_MS } as unknown as Interface);
  keyboard.on('keypress', (_, keypress: Keypress) => {
    keys.push(...keysOf(keypress));
    queueMicrotask(() => keys.length > 0 && press(keys.splice(0)));
  });
}
