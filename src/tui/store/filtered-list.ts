import { SEVERITIES } from '../../findings.js';
import type { Decoded } from '../../transaction.js';
import { NumberList } from './number-list.js';
import type { TransactionStore } from './transactions.js';

const TESTS_PER_CLOCK_CHECK = 256;

/** The transactions that a filter lets through, in order. They are found in slices, so that keys never wait. */
export class FilteredList {
  private readonly matches = new NumberList();
  private readonly flagged = new NumberList();
  private scanned = 0;

  constructor(
    private readonly store: TransactionStore,
    readonly text = '',
    private readonly test: ((transaction: Decoded) => boolean) | null = null,
  ) {}

  get size(): number {
    return this.test ? this.matches.length : this.store.size;
  }

  /** The share of the transactions tested so far. */
  get progress(): number {
    return this.test && this.scanned < this.store.size ? this.scanned / this.store.size : 1;
  }

  /** Tests more transactions, for about this long. */
  advance(budgetMs: number): void {
    const { store, test } = this;
    const get = store.sequentialReader(false);
    const deadline = performance.now() + budgetMs;
    while (test && this.scanned < store.size) {
      const transaction = get(this.scanned);
      if (test(transaction)) {
        this.matches.push(this.scanned);
        if (transaction.findings.length > 0) this.flagged.push(this.scanned);
      }
      if (++this.scanned % TESTS_PER_CLOCK_CHECK === 0 && performance.now() > deadline) return;
    }
  }

  /** The index of the transaction at this position. */
  at(position: number): number {
    return this.test ? this.matches.at(position) : position;
  }

  /** The position of this index, or of the first one after it that is let through. */
  positionOf(index: number): number {
    return this.test ? this.matches.countBelow(index) : Math.min(index, this.store.size);
  }

  /** This index if it is let through, else the next that is, else the last; null if there is none. */
  nearest(index: number): number | null {
    return this.size === 0 ? null : this.at(Math.min(this.positionOf(index), this.size - 1));
  }

  /** The closest transaction with findings beyond this index, in either direction. */
  flaggedBeyond(index: number, direction: 1 | -1): number | null {
    const lists = this.test ? [this.flagged] : SEVERITIES.map((severity) => this.store.flagged[severity]);
    const candidates = lists.flatMap((list) => {
      const at = direction > 0 ? list.countBelow(index + 1) : list.countBelow(index) - 1;
      return at >= 0 && at < list.length ? [list.at(at)] : [];
    });
    if (candidates.length === 0) return null;
    return direction > 0 ? Math.min(...candidates) : Math.max(...candidates);
  }
}
