import { isRepeatedPoll } from '../../export/log/repeated-polls.js';
import type { Finding, Severity } from '../../findings.js';
import { SEVERITIES } from '../../findings.js';
import { cached } from '../../store/compression.js';
import { countBelow } from '../../store/search.js';
import type { Decoded } from '../../transaction.js';
import { NumberList } from './number-list.js';
import { fromPage, type OpenPage, openPage, PAGE_SIZE, type TransactionPage, toPage } from './transaction-page.js';

export const worstSeverity = (findings: readonly Finding[]): Severity | undefined =>
  SEVERITIES.find((severity) => findings.some((finding) => finding.severity === severity));

/** Consecutive equal status polls, by index. */
export interface PollRun {
  first: number;
  last: number;
}

/** Every transaction of a capture, compactly, by index. */
export class TransactionStore {
  readonly startsNs = new NumberList();
  readonly endsNs = new NumberList();
  /** The transactions that have findings, under the worst severity of each. */
  readonly flagged: Record<Severity, NumberList> = {
    error: new NumberList(),
    warning: new NumberList(),
    info: new NumberList(),
  };
  /** The time with /CS low before each transaction. */
  private readonly selectedBeforeNs = new NumberList();
  private selectedNs = 0;
  private readonly pages: TransactionPage[] = [];
  /** Enough for a tall screen whose rows all lie in different pages. */
  private readonly shownPages = cached(128, (page: TransactionPage) => openPage(page, true));
  private open: Decoded[] = [];
  private readonly runFirsts: number[] = [];
  private readonly runLasts: number[] = [];
  private firstOfRun: Decoded | null = null;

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
    return this.read(index, this.shownPages);
  }

  /** A `get` for a walk in order, which keeps no pages behind it: they would pile up in the old heap. */
  sequentialReader(detailed: boolean): (index: number) => Decoded {
    const opened = cached(1, (page: TransactionPage) => openPage(page, detailed));
    return (index) => this.read(index, opened);
  }

  runAround(index: number): PollRun | null {
    const at = countBelow(this.runLasts, index);
    return this.runFirsts[at] <= index ? { first: this.runFirsts[at], last: this.runLasts[at] } : null;
  }

  /** How long /CS has been low, in all, by this time. */
  selectedUntil(timeNs: number): number {
    const last = this.startsNs.countBelow(timeNs) - 1;
    if (last < 0) return 0;
    return this.selectedBeforeNs.at(last) + Math.min(timeNs, this.endsNs.at(last)) - this.startsNs.at(last);
  }

  private read(index: number, opened: (page: TransactionPage) => OpenPage): Decoded {
    const page = this.pages[Math.floor(index / PAGE_SIZE)];
    if (!page) return this.open[index % PAGE_SIZE];
    return fromPage(opened(page), index, this.startsNs.at(index), this.endsNs.at(index));
  }

  private extendRun(transaction: Decoded): void {
    const index = this.size;
    if (this.firstOfRun === null || !isRepeatedPoll(this.firstOfRun, transaction)) {
      this.firstOfRun = transaction;
    } else if (this.runLasts.at(-1) === index - 1) {
      this.runLasts[this.runLasts.length - 1] = index;
    } else {
      this.runFirsts.push(index - 1);
      this.runLasts.push(index);
    }
  }
}
