import type { Severity } from '../../findings.js';
import type { Analysis, Histogram } from '../../pipeline/analysis.js';
import type { CheckReport, InfoReport, TimingRow } from '../../report.js';
import { EdgeStore } from '../../store/edges.js';
import type { Decoded } from '../../transaction.js';
import { ArrayUsage } from './array-usage.js';
import { TransactionStore } from './transactions.js';

export interface Reports {
  check: CheckReport;
  info: InfoReport;
  tally: ReadonlyMap<string, Record<Severity, number>>;
  histogram(row: TimingRow): Histogram;
}

/** All that is known of the capture. It grows while the file loads; keys never change it. */
export class LoadedCapture {
  readonly transactions = new TransactionStore();
  readonly edges = new EdgeStore();
  readonly usage = new ArrayUsage();
  /** Null until the bus is found. */
  reports: Reports | null = null;
  loading = true;
  /** The share of the file read; null where its size is unknown. */
  progress: number | null = null;
  /** Why loading stopped early. */
  failure: string | null = null;

  constructor(readonly title: string) {}

  add(transaction: Decoded): void {
    this.transactions.add(transaction);
    this.usage.add(transaction);
  }

  refresh(analysis: Analysis): void {
    this.reports = {
      check: analysis.check(),
      info: analysis.info(),
      tally: analysis.tally(),
      histogram: (row) => analysis.histogram(row),
    };
  }

  /** The time that the capture covers, as far as it has been read. */
  get extent(): { startNs: number; endNs: number } {
    const { edges, transactions } = this;
    const startNs = Math.min(this.reports?.info.start_ns ?? edges.firstNs, edges.firstNs);
    const lastFrameNs = transactions.size > 0 ? transactions.endsNs.at(transactions.size - 1) : startNs;
    const recordedNs = this.reports ? this.reports.info.start_ns + this.reports.info.duration_ns : startNs;
    return { startNs, endNs: Math.max(startNs + 1, edges.lastNs, lastFrameNs, recordedNs) };
  }
}
