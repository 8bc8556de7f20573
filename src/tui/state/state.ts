import type { LogFormat } from '../../export/log/log.js';
import type { Finding } from '../../findings.js';
import type { TextStyle } from '../layout/text.js';
import { FilteredList } from '../store/filtered-list.js';
import type { LoadedCapture } from '../store/loaded-capture.js';

export const VIEWS = ['list', 'detail', 'wave', 'timing', 'memory', 'findings', 'info'] as const;
export type View = (typeof VIEWS)[number];

/** A character, or a name such as `up`, `enter` or `ctrl-d`. */
export type Key = string;

/** The stretch of time that the waveform shows. */
export interface TimeWindow {
  startNs: number;
  columnNs: number;
}

/** A measured time, to be bracketed in the waveform. */
export interface Interval extends Pick<Finding, 'parameter' | 'measured' | 'limit' | 'unit'> {
  startNs: number;
  endNs: number;
  style: TextStyle;
}

export interface Prompt {
  kind: 'filter' | 'goto' | 'export' | 'overwrite';
  text: string;
  /** In characters. */
  caret: number;
  error: string | null;
  /** A filter applies as it is typed; this is what Esc brings back. */
  before: FilteredList;
}

/** What a key asks of the world outside the state. */
export type SideEffect =
  { kind: 'quit' | 'suspend' | 'redraw' } | { kind: 'export'; path: string; format: LogFormat; replace: boolean };

export interface State {
  columns: number;
  rows: number;
  view: View;
  filtered: FilteredList;
  /** The chosen transaction. While the filter hides it, the nearest one stands in. */
  cursor: number;
  /** The cursor's row within the list's pane. */
  cursorRow: number;
  /** Which of the chosen transaction's findings, the gravest first. */
  finding: number;
  /** The cause that the last key went to. */
  cause: number | null;
  foldPolls: boolean;
  /** The runs of polls, by their first index, that differ from `foldPolls`. */
  toggledRuns: ReadonlySet<number>;
  scroll: number;
  /** Null until the user pans or zooms. */
  window: TimeWindow | null;
  worstCase: Interval | null;
  edgeNs: number | null;
  markNs: number | null;
  timingRow: number;
  ruleRow: number;
  /** Null for the first address in use. */
  address: number | null;
  /** Null for cells of the size that shows the whole chip. */
  cellBytes: number | null;
  /** How far the help is scrolled; null while it is closed. */
  help: number | null;
  prompt: Prompt | null;
  /** Takes the footer until the next key. */
  message: { text: string; style: TextStyle } | null;
  effect: SideEffect | null;
}

/** A cursor that stays on the last transaction as more arrive, until the next key. */
export const FOLLOW_END = Number.POSITIVE_INFINITY;

/** What starts afresh whenever another transaction is chosen. */
export const NEW_CURSOR_STATE = { finding: 0, scroll: 0, window: null, worstCase: null, edgeNs: null, markNs: null };

export const initialState = (loaded: LoadedCapture, columns: number, rows: number): State => ({
  columns,
  rows,
  view: 'list',
  filtered: new FilteredList(loaded.transactions),
  cursor: 0,
  cursorRow: 0,
  ...NEW_CURSOR_STATE,
  cause: null,
  foldPolls: true,
  toggledRuns: new Set(),
  timingRow: 0,
  ruleRow: 0,
  address: null,
  cellBytes: null,
  help: null,
  prompt: null,
  message: null,
  effect: null,
});

/** What a key changes. */
export type StateChange = Partial<State>;

export const showMessage = (text: string, style: TextStyle = null): StateChange => ({ message: { text, style } });
