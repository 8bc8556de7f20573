import { extname, parse } from 'node:path';
import { OptionError } from '../../errors.js';
import type { LogFormat } from '../../export/log/log.js';
import { filterBy, goToTransaction } from './filtering.js';
import { type Key, NEW_CURSOR_STATE, type Prompt, type StateChange, showMessage } from './state.js';
import type { ViewContext } from './view-context.js';

export const EXPORT_FORMATS: Record<string, LogFormat | undefined> = {
  '.csv': 'csv',
  '.jsonl': 'jsonl',
  '.txt': 'text',
  '.json': 'perfetto',
};

export function openPrompt(
  { state }: ViewContext,
  kind: Prompt['kind'],
  text: string,
  error: string | null = null,
): StateChange {
  return { prompt: { kind, text, caret: [...text].length, error, before: state.filtered } };
}

export const exportName = (title: string): string =>
  `${
    parse(title)
      .name.replace(/[^\p{L}\p{N}_.]+/gu, '-')
      .replace(/^[-.]+|-+$/g, '') || 'capture'
  }-log.csv`;

function edited(prompt: Prompt, key: Key): Prompt {
  const characters = [...prompt.text];
  const [before, after] = [characters.slice(0, prompt.caret).join(''), characters.slice(prompt.caret).join('')];
  const keeping = (head: string, tail = after) => ({
    ...prompt,
    text: head + tail,
    caret: [...head].length,
    error: null,
  });
  switch (key) {
    case 'left':
      return { ...prompt, caret: Math.max(0, prompt.caret - 1) };
    case 'right':
      return { ...prompt, caret: Math.min(characters.length, prompt.caret + 1) };
    case 'home':
    case 'ctrl-a':
      return { ...prompt, caret: 0 };
    case 'end':
    case 'ctrl-e':
      return { ...prompt, caret: characters.length };
    case 'backspace':
      return keeping(before.replace(/.$/u, ''));
    case 'ctrl-w':
      return keeping(before.replace(/\S*\s*$/, ''));
    case 'ctrl-u':
      return keeping('');
    case 'ctrl-k':
      return keeping(before, '');
    default:
      return [...key].length === 1 ? keeping(before + key) : prompt;
  }
}

/** The filter applies whenever its text makes sense; only Enter complains when it doesn't. */
function tryFilter(context: ViewContext, prompt: Prompt, submit: boolean): StateChange {
  try {
    const change = prompt.text.trim() === context.state.filtered.text ? {} : filterBy(context, prompt.text);
    return { ...change, prompt: submit ? null : prompt };
  } catch (error) {
    if (!(error instanceof OptionError)) throw error;
    return { prompt: submit ? { ...prompt, error: error.message } : prompt };
  }
}

function goTo(context: ViewContext, prompt: Prompt): StateChange {
  const digits = prompt.text.replace(/[#,\s]/g, '');
  const last = context.loaded.transactions.size - 1;
  if (/^\d+$/.test(digits) && Number(digits) <= last)
    return { ...goToTransaction(context, Number(digits)), prompt: null };
  return { prompt: { ...prompt, error: `Type a number from 0 to ${last}.` } };
}

function exportTo(prompt: Prompt, replace: boolean): StateChange {
  const path = prompt.text.trim();
  const format = EXPORT_FORMATS[extname(path).toLowerCase()];
  if (format) return { prompt: null, effect: { kind: 'export', path, format, replace } };
  return { prompt: { ...prompt, error: `End the name with one of ${Object.keys(EXPORT_FORMATS).join(', ')}.` } };
}

export function promptKey(context: ViewContext, prompt: Prompt, key: Key): StateChange {
  if (prompt.kind === 'overwrite') {
    if (key === 'y' || key === 'Y') return exportTo(prompt, true);
    if (key === 'escape') return { prompt: null, ...showMessage('Nothing was written.') };
    return key === 'n' || key === 'N' ? openPrompt(context, 'export', prompt.text) : {};
  }
  if (key === 'escape') {
    return {
      prompt: null,
      ...(prompt.before !== context.state.filtered && { ...NEW_CURSOR_STATE, filtered: prompt.before }),
    };
  }
  if (prompt.kind === 'filter') return tryFilter(context, edited(prompt, key), key === 'enter');
  if (key !== 'enter') return { prompt: edited(prompt, key) };
  return prompt.kind === 'goto' ? goTo(context, prompt) : exportTo(prompt, false);
}
