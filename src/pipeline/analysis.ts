import type { VoltsView } from '../analog/view.js';
import type { BusBlock } from '../demux/bus.js';
import type { Severity } from '../findings.js';
import type { AnalogCapture, SampleBlock } from '../ingest/analog-capture.js';
import type { MemoryImage } from '../model/memory/image.js';
import type { Cause, CheckReport, InfoReport, TimingRow } from '../report.js';
import type { Decoded } from '../transaction.js';

export interface AnalysisHooks {
  /** Fills `Decoded.view`, at some cost in speed. */
  detailed?: boolean;
  /** Fills it only for a record in volts. */
  detailedInVolts?: boolean;
  /** Leaves out `tclqv_estimate`, for a caller that wants only the transactions. */
  logOnly?: boolean;
  /** Reads every bit and frame the plain way, which the quick ways are tested against. */
  noShortcuts?: boolean;
  /** Sees the bus's edges, ahead of the transactions that they make. */
  onEdges?(block: BusBlock): void;
  /** Sees each block of a record in volts as it is read, from before its levels and its bus are known. */
  onSamples?(block: SampleBlock, record: AnalogCapture): void;
  /** Called for each block read, also while the bus is still being looked for. */
  onProgress?(share: number | null): void;
}

/** How often each value was measured, in rising order of value. Close values may share an entry. */
export type Histogram = { value: number; count: number }[];

/** One pass over a capture. The reports describe what has been read so far, and are final once `batches` ends. */
export interface Analysis {
  /** Every transaction in order, for the caller to keep. Can be walked once; leaving it early closes the input. */
  batches: AsyncIterable<Decoded[]>;
  check(): CheckReport;
  /** Those of `check`, for less work. */
  causes(): Cause[];
  info(): InfoReport;
  /** Exact counts of each rule's findings, by severity. */
  tally(): ReadonlyMap<string, Record<Severity, number>>;
  /** The measurements behind a row of `check().timing`. */
  histogram(row: TimingRow): Histogram;
  /** How to draw the samples that `onSamples` saw; null if no analog channel is in use. */
  volts(): VoltsView | null;
  memory: MemoryImage;
}
