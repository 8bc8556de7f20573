import { bodyRows } from '../layout/panes.js';
import { scrollingText } from '../layout/screen.js';
import { filterBy } from './filtering.js';
import { jumpTo, listKey, moveRows } from './list-keys.js';
import { moved, sideways } from './motion.js';
import { exportName, openPrompt, promptKey } from './prompt.js';
import { findingsKey, memoryKey, timingKey } from './report-keys.js';
import { type Scene, shownIndex, shownTransaction } from './scene.js';
import { type Change, FOLLOW_END, FRESH_FOCUS, type Key, type State, say, VIEWS, type View } from './state.js';
import { waveKey } from './wave-keys.js';

function scrolled(scene: Scene, from: number, key: Key): number {
  const height = bodyRows(scene) - 1;
  const last = Math.max(0, (scrollingText(scene)?.document.length ?? 0) - height);
  return moved(from, last, key === ' ' ? 'pagedown' : key, height);
}

const scrollKey = (scene: Scene, key: Key): Change => ({ scroll: scrolled(scene, scene.state.scroll, key) });

function detailKey(scene: Scene, key: Key): Change {
  const direction = sideways(key);
  if (direction) return moveRows(scene, direction);
  return key === 'enter' ? { view: 'wave' } : scrollKey(scene, key);
}

const VIEW_KEYS: Record<View, (scene: Scene, key: Key) => Change> = {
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

function noFindings({ state, model }: Scene): Change {
  if (state.selection.text !== '') return say('No transaction that the filter shows has a finding.');
  const notices = model.reports?.info.notices.length ? ' Press 6 for those about the whole capture.' : '';
  return say(`No transaction has a finding${model.loading ? ' so far' : ''}.${notices}`);
}

/** Visits each finding of a transaction, then those of the next, and goes round at the ends. */
function nextFinding(scene: Scene, direction: 1 | -1): Change {
  const { state, model } = scene;
  const current = shownTransaction(scene);
  if (!current) return {};
  const view = transactionView(state);
  const finding = state.finding + direction;
  if (finding >= 0 && finding < current.findings.length) return { ...FRESH_FOCUS, finding, view };
  const ahead = state.selection.flaggedBeyond(current.index, direction);
  const index = ahead ?? state.selection.flaggedBeyond(direction > 0 ? -1 : model.transactions.size, direction);
  if (index === null) return noFindings(scene);
  const round = ahead === null ? say(`Went round to the ${direction > 0 ? 'first' : 'last'} finding.`) : {};
  const first = direction > 0 ? 0 : model.transactions.get(index).findings.length - 1;
  return { ...jumpTo(scene, index), ...round, finding: first, view };
}

function goBack(scene: Scene): Change {
  const { view, selection, cursor } = scene.state;
  if (view !== 'list') return { view: 'list', scroll: 0 };
  return selection.text === '' ? {} : { ...filterBy(scene, ''), cursor: shownIndex(scene) ?? cursor };
}

function commonKey(scene: Scene, key: Key): Change | null {
  const { state, model } = scene;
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
      return nextFinding(scene, key === 'n' ? 1 : -1);
    case '/':
      return { ...openPrompt(scene, 'filter', state.selection.text), view: transactionView(state) };
    case ':':
      return model.transactions.size > 0 ? { ...openPrompt(scene, 'goto', ''), view: transactionView(state) } : {};
    case 'e':
      if (state.selection.size === 0) return say('There is nothing to export.');
      return openPrompt(scene, 'export', exportName(model.title));
    case 'escape':
      return goBack(scene);
    default:
      return /^[1-7]$/.test(key) ? { view: VIEWS[Number(key) - 1], scroll: 0 } : null;
  }
}

function changeFor(scene: Scene, key: Key): Change {
  const { prompt, help, view } = scene.state;
  if (key === 'ctrl-c') return { effect: { kind: 'quit' } };
  if (key === 'ctrl-z') return { effect: { kind: 'suspend' } };
  if (key === 'ctrl-l') return { effect: { kind: 'redraw' } };
  if (prompt) return promptKey(scene, prompt, key);
  if (help !== null) return { help: ['?', 'q', 'escape', 'enter'].includes(key) ? null : scrolled(scene, help, key) };
  return commonKey(scene, key) ?? VIEW_KEYS[view](scene, key);
}

/** The state after a key. */
export function reduce(scene: Scene, key: Key): State {
  const cursor = scene.state.cursor === FOLLOW_END ? (shownIndex(scene) ?? 0) : scene.state.cursor;
  const state = { ...scene.state, cursor, message: null, effect: null };
  return { ...state, ...changeFor({ ...scene, state }, key) };
}
