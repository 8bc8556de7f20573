import type { Finding } from '../findings.js';
import type { Capture, Channel, EdgeBlock } from './capture.js';

/** One probe, or one node of a simulated circuit. */
export interface AnalogChannel {
  /** As the file names it: `CH1`, `Kanal A`, `v(clk)`. */
  name: string;
  /** The number that the instrument shows for it, else its position. No other channel of the record has it. */
  index: number;
  /** Set where the file has no name for it, and `name` is made from its position. */
  isUnnamed?: boolean;
}

/**
 * Samples in time order; two may share a time. The arrays are reused and may be longer than `count`, so a block holds
 * only until the next is asked for.
 */
export interface SampleBlock {
  count: number;
  timesNs: Float64Array;
  /** One array for each analog channel, in their order. NaN where a sample is missing or marked as out of range. */
  volts: Float32Array[];
  /**
   * The rows of the logic channels since the block before, up to the time of this block's last sample; null if the
   * record has none. Rows that outlast the samples come in blocks whose `count` is 0.
   */
  logic: EdgeBlock | null;
}

/** A record in volts, with any logic channels that were taken beside it. */
export interface AnalogCapture {
  /** Such as `oscilloscope-csv`, `spice-text` or `sigrok-session`. */
  format: string;
  /** A circuit simulator has no noise, no probes and no skew. */
  origin: 'instrument' | 'simulator';
  analogChannels: AnalogChannel[];
  logicChannels: Channel[];
  /** The time between samples; null where the steps are uneven. */
  periodNs: number | null;
  /** The sample period of the logic channels, where it is known. */
  logicPeriodNs: number | null;
  /** The step that times were rounded to when written; 0 if they are exact, or were put back on their even grid. */
  tickNs: number;
  /** Can be walked once. Leaving it early closes the input. */
  samples: AsyncIterable<SampleBlock>;
  /** Faults of the file. Grows while `samples` is walked, so share the array rather than copy it. */
  notices: Finding[];
}

/** Turns volts into edges. It may walk the first samples before it resolves. */
export type Digitizer = (record: AnalogCapture) => Promise<Capture>;

export const isAnalog = (capture: Capture | AnalogCapture): capture is AnalogCapture => 'samples' in capture;
