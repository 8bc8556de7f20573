import { setImmediate as nextTurn } from 'node:timers/promises';
import { FlashtraceError } from '../errors.js';
import type { Analysis, AnalysisHooks } from '../pipeline/analysis.js';
import { formatCount } from '../units.js';
import { exportSelection } from './export.js';
import { openPrompt } from './state/prompt.js';
import { reduce } from './state/reduce.js';
import type { Scene } from './state/scene.js';
import { type Change, type Effect, initialState, type Key, say } from './state/state.js';
import { Model } from './store/model.js';

/** The longest that loading or filtering holds up a key. */
const SLICE_MS = 8;
/** Between screens that only show progress. */
const REFRESH_MS = 250;

/** What the viewer needs of the terminal that it runs in. */
export interface Host {
  quit(): void;
  suspend(): void;
  redraw(): void;
  /** A fault in flashtrace itself. */
  fail(error: unknown): void;
}

/** Holds the scene, and does all that takes time: loading, filtering and exporting. */
export class Viewer {
  private scene: Scene;
  private readonly listeners = new Set<() => void>();
  private readonly exports = new Set<Promise<void>>();
  private searching = false;
  private closed = false;
  private shownAtMs = 0;

  constructor(
    title: string,
    private readonly host: Host,
    size: { columns: number; rows: number },
    private readonly inputs: readonly string[] = [],
  ) {
    const model = new Model(title);
    this.scene = { model, state: initialState(model, size.columns, size.rows) };
  }

  readonly current = (): Scene => this.scene;

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  };

  press(keys: readonly Key[]): void {
    try {
      for (const key of keys) if (!this.closed) this.answer(key, SLICE_MS / keys.length);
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
    const { model } = this.scene;
    let analysis: Analysis | null = null;
    let shown = 0;
    const refresh = () => {
      if (analysis) model.refresh(analysis);
      shown = model.transactions.size;
      this.update();
    };
    const timer = setInterval(refresh, REFRESH_MS);
    try {
      analysis = await start({
        detailed: true,
        onEdges: (block) => model.edges.add(block),
        onProgress: (share) => {
          model.progress = share;
        },
      });
      await this.take(analysis, () => shown === 0 && model.transactions.size > 0 && refresh());
    } catch (error) {
      if (!(error instanceof FlashtraceError) || model.transactions.size === 0) throw error;
      model.failure = error.message;
    } finally {
      clearInterval(timer);
    }
    model.loading = false;
    refresh();
  }

  private answer(key: Key, budgetMs: number): void {
    const before = this.scene.state.selection;
    const state = reduce(this.scene, key);
    this.scene = { ...this.scene, state };
    // In most captures this finds every match, so the next screen is the final one.
    if (state.selection !== before) state.selection.advance(budgetMs);
    if (state.effect) this.perform(state.effect);
  }

  private async take({ batches }: Analysis, onPause: () => void): Promise<void> {
    const { model } = this.scene;
    let pausedAtMs = performance.now();
    const due = () => performance.now() - pausedAtMs > SLICE_MS;
    const pause = async () => {
      onPause();
      await nextTurn();
      pausedAtMs = performance.now();
    };
    for await (const batch of batches) {
      for (const transaction of batch) {
        model.add(transaction);
        if (transaction.index % 256 === 0 && due()) await pause();
      }
      if (due()) await pause();
      if (this.closed) return;
    }
  }

  private update(change: Change = {}): void {
    if (this.closed) return;
    this.scene = { ...this.scene, state: { ...this.scene.state, ...change } };
    this.shownAtMs = performance.now();
    for (const listener of this.listeners) listener();
    if (!this.searching && this.scene.state.selection.progress < 1) this.search().catch(this.host.fail);
  }

  private get stale(): boolean {
    return performance.now() - this.shownAtMs > REFRESH_MS;
  }

  private async search(): Promise<void> {
    this.searching = true;
    for (let done = false; !done && !this.closed; ) {
      await nextTurn();
      const { selection } = this.scene.state;
      selection.advance(SLICE_MS);
      done = selection.progress === 1;
      if (this.stale || (done && !this.scene.model.loading)) this.update();
    }
    this.searching = false;
  }

  private perform(effect: Effect): void {
    if (effect.kind === 'export') {
      this.exports.add(this.export(effect).catch(this.host.fail));
      return;
    }
    this.closed ||= effect.kind === 'quit';
    this.host[effect.kind]();
  }

  private async export(request: Extract<Effect, { kind: 'export' }>): Promise<void> {
    const { model, state } = this.scene;
    const { path } = request;
    try {
      const count = await exportSelection({
        ...request,
        store: model.transactions,
        selection: state.selection,
        inputs: this.inputs,
        onProgress: (share) => this.stale && this.update(say(`Writing ${path}: ${Math.floor(share * 100)}%`)),
      });
      if (count === null) this.update(openPrompt(this.scene, 'overwrite', path));
      else this.update(say(`Wrote ${formatCount(count, 'transaction')} to ${path}`, 'good'));
    } catch (error) {
      if (!(error instanceof FlashtraceError) || this.closed) throw error;
      this.update(openPrompt(this.scene, 'export', path, error.message));
    }
  }
}
