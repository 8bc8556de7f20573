import { parseFilter } from '../../export/log/filter.js';
import { FilteredList } from '../store/filtered-list.js';
import { jumpTo } from './list-keys.js';
import { NEW_CURSOR_STATE, type StateChange, showMessage } from './state.js';
import type { ViewContext } from './view-context.js';

/** Throws an `OptionError` if the text is no filter. */
export function filterBy({ loaded }: ViewContext, typed: string): StateChange {
  const text = typed.trim();
  return {
    ...NEW_CURSOR_STATE,
    filtered: new FilteredList(loaded.transactions, text, text === '' ? null : parseFilter(text)),
  };
}

/** Goes to a transaction, and drops the filter if that hides it. */
export function goToTransaction(context: ViewContext, index: number): StateChange {
  if (context.state.filtered.nearest(index) === index) return jumpTo(context, index);
  return {
    ...filterBy(context, ''),
    ...jumpTo(context, index),
    ...showMessage(`Cleared the filter, which hid #${index}.`),
  };
}
