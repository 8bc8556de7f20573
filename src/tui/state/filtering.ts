import { parseFilter } from '../../export/log/filter.js';
import { Selection } from '../store/selection.js';
import { jumpTo } from './list-keys.js';
import type { Scene } from './scene.js';
import { type Change, FRESH_FOCUS, say } from './state.js';

/** Throws an `OptionError` if the text is no filter. */
export function filterBy({ model }: Scene, typed: string): Change {
  const text = typed.trim();
  return { ...FRESH_FOCUS, selection: new Selection(model.transactions, text, text === '' ? null : parseFilter(text)) };
}

/** Goes to a transaction, and drops the filter if that hides it. */
export function reveal(scene: Scene, index: number): Change {
  if (scene.state.selection.nearest(index) === index) return jumpTo(scene, index);
  return { ...filterBy(scene, ''), ...jumpTo(scene, index), ...say(`Cleared the filter, which hid #${index}.`) };
}
