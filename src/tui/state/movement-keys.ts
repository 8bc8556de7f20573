import { clamp } from '../../store/search.js';
import type { Key } from './state.js';

/** How many rows a key moves in a pane of this height; infinite for the ends, and null for any other key. */
export function rowsMoved(key: Key, height: number): number | null {
  const page = Math.max(1, height - 1);
  const moves: [keys: Key[], rows: number][] = [
    [['down', 'j'], 1],
    [['up', 'k'], -1],
    [['pagedown', 'ctrl-f'], page],
    [['pageup', 'ctrl-b'], -page],
    [['ctrl-d'], Math.ceil(page / 2)],
    [['ctrl-u'], -Math.ceil(page / 2)],
    [['end', 'G'], Number.POSITIVE_INFINITY],
    [['home', 'g'], Number.NEGATIVE_INFINITY],
  ];
  return moves.find(([keys]) => keys.includes(key))?.[1] ?? null;
}

/** A position from 0 to `last`, after a key. */
export const positionAfter = (position: number, last: number, key: Key, height: number): number =>
  clamp(Math.min(position, last) + (rowsMoved(key, height) ?? 0), 0, last);

type Direction = 1 | -1 | null;
const directionOf = (key: Key, back: Key[], on: Key[]): Direction =>
  on.includes(key) ? 1 : back.includes(key) ? -1 : null;

export const horizontalDirection = (key: Key): Direction => directionOf(key, ['left', 'h'], ['right', 'l']);
export const stepDirection = (key: Key): Direction => directionOf(key, [',', '<'], ['.', '>']);
/** What a key multiplies the size of a column or a cell by. */
export const zoomFactor = (key: Key): number => 2 ** (directionOf(key, ['+', '='], ['-', '_']) ?? 0);
