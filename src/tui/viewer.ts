import { setImmediate as nextTurn } from 'node:timers/promises';
import { FlashtraceError } from '../errors.js';
import type { Analysis, AnalysisHooks } from '../pipeline/analysis.js';
import { formatCount } from '../units.js';
import { exportFiltered } from './export.js';
import { openPrompt } from './state/prompt.js';
import { reduce } from './state/reduce.js';
import { initialState, type Key, type SideEffect, type StateChange, showMessage } from './state/state.js';
import type { ViewContext } from './state/view-context.js';
import { LoadedCapture } from './store/loaded-capture.js';

/** The longest that loading or filtering holds up a key. */
const SLICE_MS = 8;
/** Between screens that only show progress. */
const REFRESH_MS = 250;

/** What the viewer needs of the terminal that it runs in. */
export interface TerminalHost {
  /** Shows `current()`. */
  draw(): void;
  quit(): void;
  suspend(): void;
  /** Draws afresh, whatever the terminal is thought to show. */
  redraw(): void;
  /** A fault in flashtrace itself. */
  fail(error: unknown): void;
}

/** Holds the state and the loaded capture, and does all that takes time: loading, filtering and exporting. */
export class Viewer {
  private context: ViewContext;
  private readonly exports = new Set<Promise<void>>();
  private searching = false;
  private closed = false;
  private shownAtMs = 0;

  constructor(
    title: string,
    private readonly host: TerminalHost,
    size: { columns: number; rows: number },
    private readonly inputs: readonly string[] = [],
  ) {
    const loaded = new LoadedCapture(title);
    this.context = { loaded, state: initialState(loaded, size.columns, size.rows) };
  }

  current(): ViewContext {
    return this.context;
  }

  press(keys: readonly Key[]): void {
    try {
      for (const key of keys) if (!this.closed) this.handleKey(key, SLICE_MS / keys.length);
      this.update();
    } catch (error) {
      this.host.fail(error);
    }
  }

  resize(columns: number, rows: number): void {
    this.update({ columns, rows });
  }

  /** Stops loading and filtering. An export that has begun is finished first. */
  async close(): Promise<void> {
    this.closed = true;
    await Promise.all(this.exports);
  }

  /** Reads the capture to its end. Rejects if not one transaction could be read; a later fault is shown. */
  async load(start: (hooks: AnalysisHooks) => Promise<Analysis>): Promise<void> {
    const { loaded } = this.context;
    let analysis: Analysis | null = null;
    let shown = 0;
    const refresh = () => {
      if (analysis) loaded.refresh(analysis);
      shown = loaded.transactions.size;
      this.update();
    };
    const timer = setInterval(refresh, REFRESH_MS);
    try {
      analysis = await start({
        ...loaded.hooks,
        detailed: true,
        onProgress: (share) => {
          loaded.progress = share;
        },
      });
      await this.storeTransactions(analysis, () => shown === 0 && loaded.transactions.size > 0 && refresh());
    } catch (error) {
      if (!(error instanceof FlashtraceError) || loaded.transactions.size === 0) throw error;
      loaded.failure = error.message;
    } finally {
      clearInterval(timer);
    }
    loaded.loading = false;
    refresh();
  }

  private handleKey(key: Key, budgetMs: number): void {
    const before = this.context.state.filtered;
    const state = reduce(this.context, key);
    this.context = { ...this.context, state };
    // In most captures this finds every match, so the next screen is the final one.
    if (state.filtered !== before) state.filtered.advance(budgetMs);
    if (state.effect) this.perform(state.effect);
  }

  private async storeTransactions({ batches }: Analysis, onPause: () => void): Promise<void> {
    const { loaded } = this.context;
    let pausedAtMs = performance.now();
    const due = () => performance.now() - pausedAtMs > SLICE_MS;
    const pause = async () => {
      onPause();
      await nextTurn();
      pausedAtMs = performance.now();
    };
    for await (const batch of batches) {
      for (const transaction of batch) {
        loaded.add(transaction);
        if (transaction.index % 256 === 0 && due()) await pause();
      }
      if (due()) await pause();
      if (this.closed) return;
    }
  }

  private update(change: StateChange = {}): void {
    if (this.closed) return;
    this.context = { ...this.context, state: { ...this.context.state, ...change } };
    this.shownAtMs = performance.now();
    this.host.draw();
    if (!this.searching && this.context.state.filtered.progress < 1) this.search().catch(this.host.fail);
  }

  private get isRedrawDue(): boolean {
    return performance.now() - this.shownAtMs > REFRESH_MS;
  }

  private async search(): Promise<void> {
    this.searching = true;
    for (let done = false; !done && !this.closed; ) {
      await nextTurn();
      const { filtered } = this.context.state;
      filtered.advance(SLICE_MS);
      done = filtered.progress === 1;
      if (this.isRedrawDue || (done && !this.context.loaded.loading)) this.update();
    }
    this.searching = false;
  }

  private perform(effect: SideEffect): void {
    if (effect.kind === 'export') {
      this.exports.add(this.export(effect).catch(this.host.fail));
      return;
    }
    this.closed ||= effect.kind === 'quit';
    this.host[effect.kind]();
  }

  private async export(request: Extract<SideEffect, { kind: 'export' }>): Promise<void> {
    const { loaded, state } = this.context;
    const { path } = request;
    try {
      const count = await exportFiltered({
        ...request,
        store: loaded.transactions,
        filtered: state.filtered,
        inputs: this.inputs,
        onProgress: (share) =>
          this.isRedrawDue && this.update(showMessage(`Writing ${path}: ${Math.floor(share * 100)}%`)),
      });
      if (count === null) this.update(openPrompt(this.context, 'overwrite', path));
      else this.update(showMessage(`Wrote ${formatCount(count, 'transaction')} to ${path}`, 'good'));
    } catch (error) {
      if (!(error instanceof FlashtraceError) || this.closed) throw error;
      this.update(openPrompt(this.context, 'export', path, error.message));
    }
  }
}
