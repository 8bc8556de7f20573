import type { RawSamples } from '../../ingest/capture.js';
import type { Sampling } from '../bus.js';
import type { Format } from '../format.js';
import type { FrameReader } from '../frame-reader.js';
import type { Framer } from '../framer.js';
import { ReadSkimmer } from './long-read.js';
import { PollSkimmer } from './polls.js';
import type { SamplePins } from './sample-pins.js';

/** After a read proves unsteady, so many of its clocks go by before the next try. */
const UNSTEADY_CLOCKS = 1 << 16;

/** The two kinds of traffic that make captures long are read from an analyzer's own samples, with no rows in between. */
export class Skimmer<F extends Format> {
  private readonly polls: PollSkimmer<F>;
  private readonly reads: ReadSkimmer;
  private readonly unsteady = { startNs: Number.NaN, untilClock: 0 };

  constructor(
    pins: SamplePins,
    sampling: Sampling,
    private readonly framer: Framer,
    private readonly reader: FrameReader<F>,
  ) {
    this.polls = new PollSkimmer(pins, framer, reader);
    this.reads = new ReadSkimmer(pins, sampling, reader.fields, reader.intervals);
  }

  /** Moves `samples.at` past what it has read. Says whether another call may read more. */
  skim(samples: RawSamples, spare: number): boolean {
    const { framer, reader, unsteady } = this;
    const layout = reader.longRead;
    if (!layout) return this.polls.skim(samples, spare);
    const frame = framer.openFrame;
    if (!frame || (frame.startNs === unsteady.startNs && frame.totalClocks < unsteady.untilClock)) return false;
    if (!this.reads.hasRoom(samples)) return false;
    framer.shorten(0);
    if (frame.isFiltered || !this.reads.skim(samples, frame, layout, spare)) {
      unsteady.startNs = frame.startNs;
      unsteady.untilClock = frame.totalClocks + UNSTEADY_CLOCKS;
    }
    return false;
  }
}
