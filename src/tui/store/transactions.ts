import { foldsInto } from '../../export/fold.js';
import type { Finding, Severity } from '../../findings.js';
import type { Decoded } from '../../transaction.js';
import { Column } from './column.js';
import { fromPage, PAGE_SIZE, type Page, toPage } from './page.js';
import { countBelow } from './search.js';

export const SEVERITIES: readonly Severity[] = ['error', 'warning', 'info'];

export const worstSeverity = (findings: readonly Finding[]): Severity | undefined =>
  SEVERITIES.find((severity) => findings.some((finding) => finding.severity === severity));

/** Consecutive equal status polls, by index. */
export interface Run {
  first: number;
  last: number;
}

/** Every transaction of a capture, compactly, by index. */
export class TransactionStore {
  readonly startsNs = new Column();
  readonly endsNs = new Column();
  /** The transactions that have findings, under the worst severity of each. */
  readonly flagged: Record<Severity, Column> = { error: new Column(), warning: new Column(), info: new Column() };
  /** The time with /CS low before each transaction. */
  private readonly selectedBeforeNs = new Column();
  private selectedNs = 0;
  private readonly pages: Page[] = [];
  private open: Decoded[] = [];
  private readonly runFirsts: number[] = [];
  private readonly runLasts: number[] = [];
  private runOpener: Decoded | null = null;

  get size(): number {
    return this.startsNs.length;
  }

  add(transaction: Decoded): void {
    const severity = transaction.findings.length > 0 && worstSeverity(transaction.findings);
    if (severity) this.flagged[severity].push(this.size);
    this.extendRun(transaction);
    this.startsNs.push(transaction.startNs);
    this.endsNs.push(transaction.endNs);
    this.selectedBeforeNs.push(this.selectedNs);
    this.selectedNs += transaction.endNs - transaction.startNs;
    if (this.open.push(transaction) < PAGE_SIZE) return;
    this.pages.push(toPage(this.open));
    this.open = [];
  }

  get(index: number): Decoded {
    const page = this.pages[Math.floor(index / PAGE_SIZE)];
    return page ? fromPage(page, index, this.startsNs.at(index), this.endsNs.at(index)) : this.open[index % PAGE_SIZE];
  }

  runAround(index: number): Run | null {
    const at = countBelow(this.runLasts, index);
    return this.runFirsts[at] <= index ? { first: this.runFirsts[at], last: this.runLasts[at] } : null;
  }

  /** How long /CS has been low, in all, by this time. */
  selectedUntil(timeNs: number): number {
    const last = this.startsNs.countBelow(timeNs) - 1;
    if (last < 0) return 0;
    return this.selectedBeforeNs.at(last) + Math.min(timeNs, this.endsNs.at(last)) - this.startsNs.at(last);
  }

  private extendRun(transaction: Decoded): void {
    const index = this.size;
    if (this.runOpener === null || !foldsInto(this.runOpener, transaction)) {
      this.runOpener = transaction;
    } else if (this.runLasts.at(-1) === index - 1) {
      this.runLasts[this.runLasts.length - 1] = index;
    } else {
      this.runFirsts.push(index - 1);
      this.runLasts.push(index);
    }
  }
}
