import { bodyRows } from '../layout/panes.js';
import { scrollingText } from '../layout/screen.js';
import { nextCause } from './causes.js';
import { filterBy } from './filtering.js';
import { jumpTo, listKey, moveRows } from './list-keys.js';
import { horizontalDirection, positionAfter } from './movement-keys.js';
import { exportName, openPrompt, promptKey } from './prompt.js';
import { findingsKey, memoryKey, timingKey } from './report-keys.js';
import { rowAt } from './rows.js';
import {
  FOLLOW_END,
  type Key,
  NEW_CURSOR_STATE,
  type State,
  type StateChange,
  showMessage,
  VIEWS,
  type View,
} from './state.js';
import { shownIndex, shownTransaction, type ViewContext } from './view-context.js';
import { waveKey } from './wave-keys.js';

function scrolled(context: ViewContext, from: number, key: Key): number {
  const height = bodyRows(context) - 1;
  const last = Math.max(0, (scrollingText(context)?.document.length ?? 0) - height);
  return positionAfter(from, last, key === ' ' ? 'pagedown' : key, height);
}

const scrollKey = (context: ViewContext, key: Key): StateChange => ({
  scroll: scrolled(context, context.state.scroll, key),
});

function detailKey(context: ViewContext, key: Key): StateChange {
  const direction = horizontalDirection(key);
  if (direction) return moveRows(context, direction);
  return key === 'enter' ? { view: 'wave' } : scrollKey(context, key);
}

const VIEW_KEYS: Record<View, (context: ViewContext, key: Key) => StateChange> = {
  list: listKey,
  detail: detailKey,
  wave: waveKey,
  timing: timingKey,
  memory: memoryKey,
  findings: findingsKey,
  info: scrollKey,
};

/** A view that shows the chosen transaction: the present one if it does. */
const transactionView = ({ view }: State): View => (view === 'detail' || view === 'wave' ? view : 'list');

function noFindings({ state, loaded }: ViewContext): StateChange {
  if (state.filtered.text !== '') return showMessage('No transaction that the filter shows has a finding.');
  const notices = loaded.reports?.info.notices.length ? ' Press 6 for those about the whole capture.' : '';
  return showMessage(`No transaction has a finding${loaded.loading ? ' so far' : ''}.${notices}`);
}

/** Visits each finding of a transaction, then those of the next, and goes round at the ends. */
function nextFinding(context: ViewContext, direction: 1 | -1): StateChange {
  const { state, loaded } = context;
  const current = shownTransaction(context);
  if (!current) return {};
  const view = transactionView(state);
  const finding = state.finding + direction;
  if (finding >= 0 && finding < current.findings.length) return { ...NEW_CURSOR_STATE, finding, view };
  // The polls of a folded row have the same findings.
  const row = rowAt(context, current.index);
  const ahead = state.filtered.flaggedBeyond(direction > 0 ? row.last : row.first, direction);
  const index = ahead ?? state.filtered.flaggedBeyond(direction > 0 ? -1 : loaded.transactions.size, direction);
  if (index === null) return noFindings(context);
  const round = ahead === null ? showMessage(`Went round to the ${direction > 0 ? 'first' : 'last'} finding.`) : {};
  const first = direction > 0 ? 0 : loaded.transactions.get(index).findings.length - 1;
  return { ...jumpTo(context, index), ...round, finding: first, view };
}

function goBack(context: ViewContext): StateChange {
  const { view, filtered, cursor } = context.state;
  if (view !== 'list') return { view: 'list', scroll: 0 };
  return filtered.text === '' ? {} : { ...filterBy(context, ''), cursor: shownIndex(context) ?? cursor };
}

function commonKey(context: ViewContext, key: Key): StateChange | null {
  const { state, loaded } = context;
  const viewAt = (offset: number) => VIEWS[(VIEWS.indexOf(state.view) + offset + VIEWS.length) % VIEWS.length];
  switch (key) {
    case 'q':
      return { effect: { kind: 'quit' } };
    case '?':
      return { help: 0 };
    case 'tab':
    case 'shift-tab':
      return { view: viewAt(key === 'tab' ? 1 : -1), scroll: 0 };
    case 'n':
    case 'N':
      return nextFinding(context, key === 'n' ? 1 : -1);
    case 'c':
      return nextCause(context, transactionView(state));
    case '/':
      return { ...openPrompt(context, 'filter', state.filtered.text), view: transactionView(state) };
    case ':':
      return loaded.transactions.size > 0 ? { ...openPrompt(context, 'goto', ''), view: transactionView(state) } : {};
    case 'e':
      if (state.filtered.size === 0) return showMessage('There is nothing to export.');
      return openPrompt(context, 'export', exportName(loaded.title));
    case 'escape':
      return goBack(context);
    default:
      return /^[1-7]$/.test(key) ? { view: VIEWS[Number(key) - 1], scroll: 0 } : null;
  }
}

function changeFor(context: ViewContext, key: Key): StateChange {
  const { prompt, help, view } = context.state;
  if (key === 'ctrl-c') return { effect: { kind: 'quit' } };
  if (key === 'ctrl-z') return { effect: { kind: 'suspend' } };
  if (key === 'ctrl-l') return { effect: { kind: 'redraw' } };
  if (prompt) return promptKey(context, prompt, key);
  if (help !== null) return { help: ['?', 'q', 'escape', 'enter'].includes(key) ? null : scrolled(context, help, key) };
  return commonKey(context, key) ?? VIEW_KEYS[view](context, key);
}

/** The state after a key. */
export function reduce(context: ViewContext, key: Key): State {
  const cursor = context.state.cursor === FOLLOW_END ? (shownIndex(context) ?? 0) : context.state.cursor;
  const cause = key === 'c' ? context.state.cause : null;
  const state = { ...context.state, cursor, cause, message: null, effect: null };
  return { ...state, ...changeFor({ ...context, state }, key) };
}
