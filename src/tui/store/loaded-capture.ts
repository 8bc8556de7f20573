import type { VoltsView } from '../../analog/view.js';
import type { Severity } from '../../findings.js';
import type { Analysis, Histogram } from '../../pipeline/analysis.js';
import type { CheckReport, InfoReport, TimingRow } from '../../report.js';
import { cached } from '../../store/compression.js';
import { type Eye, eyeOf } from '../../store/eye.js';
import { Recording } from '../../store/recording.js';
import type { Decoded } from '../../transaction.js';
import { ArrayUsage } from './array-usage.js';
import { TransactionStore } from './transactions.js';

export interface Reports {
  check: CheckReport;
  info: InfoReport;
  volts: VoltsView | null;
  /** For a row of the output delay, in a record in volts. */
  eye(row: TimingRow): Eye | null;
  tally: ReadonlyMap<string, Record<Severity, number>>;
  histogram(row: TimingRow): Histogram;
}

/** All that is known of the capture. It grows while the file loads; keys never change it. */
export class LoadedCapture extends Recording {
  readonly transactions = new TransactionStore();
  readonly usage = new ArrayUsage();
  /** Null until the bus is found. */
  reports: Reports | null = null;
  loading = true;
  /** The share of the file read; null where its size is unknown. */
  progress: number | null = null;
  /** Why loading stopped early. */
  failure: string | null = null;

  constructor(readonly title: string) {
    super();
  }

  override add(transaction: Decoded): void {
    super.add(transaction);
    this.transactions.add(transaction);
    this.usage.add(transaction);
  }

  refresh(analysis: Analysis): void {
    const volts = analysis.volts();
    this.reports = {
      volts,
      eye: cached(4, (row: TimingRow) => volts && eyeOf(this, volts, row)),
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
