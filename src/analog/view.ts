import type { Pin } from '../demux/bus.js';

/** One analog channel that is in use. Its levels are in true volts. */
export interface TraceView {
  name: string;
  /** Its place in a block's `volts`. */
  column: number;
  pin: Pin | 'vcc' | null;
  /** Turns the file's volts into true ones, where the instrument had the wrong probe factor. */
  factor: number;
  /** For a supply, 0 and its level. */
  lowVolts: number;
  highVolts: number;
  /** Null for a supply. */
  thresholdVolts: number | null;
}

/** What it takes to draw the samples of a record in volts. A figure is null where the supply isn't known. */
export interface VoltsView {
  traces: TraceView[];
  supplyVolts: number | null;
  vilVolts: number | null;
  vihVolts: number | null;
}
