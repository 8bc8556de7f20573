import type { Rule } from '../../findings.js';
import { type Decoded, flag } from '../../transaction.js';
import type { Range } from '../range.js';

const MOST_KEPT = 4096;

/** The writes that no poll has seen running, by transaction. What rests on one is likely, and never proved. */
export class AssumedWrites {
  /** Each with what it erases, if anything. */
  private readonly writes = new Map<number, Range | null>();
  /** Past the limit, all writes up to this one count as assumed. */
  private through = -1;

  add(index: number, erased: Range | null = null): void {
    this.writes.set(index, erased);
    if (this.writes.size <= MOST_KEPT) return;
    [this.through] = this.writes.keys();
    this.writes.delete(this.through);
  }

  /** An erase that ran also makes it moot whether earlier ones inside it did. */
  confirm(index: number): void {
    const erased = this.writes.get(index);
    this.writes.delete(index);
    if (!erased) return;
    for (const [earlier, range] of this.writes)
      if (range && range.start >= erased.start && range.end <= erased.end) this.writes.delete(earlier);
  }

  /** The first of these transactions that is an assumed write. */
  among(...indexes: (number | undefined)[]): number | undefined {
    return indexes.find((index) => index !== undefined && (index <= this.through || this.writes.has(index)));
  }

  /** The latest assumed erase of an address. */
  eraseOf(address: number): number | undefined {
    return [...this.writes].findLast(([, range]) => range && address >= range.start && address < range.end)?.[0];
  }
}

/** Adds an error; or, where it rests on an assumed write, a warning that says so between the evidence and the advice. */
export function flagUnlessAssumed(decoded: Decoded, rule: Rule, write: number | undefined, message: string): void {
  const proviso = `. That holds only if the chip took the write at #${write}, which no poll or read-back shows. `;
  if (write === undefined) flag(decoded, rule, 'error', message);
  else flag(decoded, rule, 'warning', message.replace(/\. |\.$/, proviso).trimEnd());
}
