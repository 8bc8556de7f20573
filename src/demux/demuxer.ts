import type { EdgeBlock, RawSamples } from '../ingest/capture.js';
import type { BusBlock, Sampling } from './bus.js';
import type { Format, FormatSource } from './format.js';
import { type Extras, FrameReader, type FrameSink } from './frame-reader.js';
import { Framer } from './framer.js';
import { lanesOf, PinMapper, type Wiring } from './pin-mapper.js';
import { CaptureQuality } from './quality/capture-quality.js';
import type { MakeSelect, SelectSource } from './select-source.js';
import { SamplePins } from './skim/sample-pins.js';
import { Skimmer } from './skim/skimmer.js';
import { SplitInputs } from './split/inputs.js';
import { isSplit } from './split/lane.js';
import { type SplitBlock, SplitMapper } from './split/mapper.js';

/** The way into this folder: takes a capture's rows, and hands whole frames (frame.ts) to the sink. */
export class Demuxer<F extends Format> {
  readonly quality: CaptureQuality;
  onEdges: ((block: BusBlock) => void) | undefined;
  private readonly reader: FrameReader<F>;
  private readonly framer: Framer;
  private skimmer: Skimmer<F> | null = null;
  private readonly select: SelectSource | undefined;
  private mapper: PinMapper | SplitMapper;

  /** `makeSelect` is for a wiring without /CS. */
  constructor(
    private wiring: Wiring,
    private readonly sampling: Sampling,
    formats: FormatSource<F>,
    sink: FrameSink<F>,
    extras: Extras,
    makeSelect?: MakeSelect,
  ) {
    this.select = makeSelect?.((block) => this.framer.push(block));
    this.quality = new CaptureQuality(sampling, lanesOf(wiring), this.select);
    // A made-up /CS has no glitches.
    const selectSampling = this.select ? { ...sampling, sampleNs: 0 } : sampling;
    const inputs = Object.values(wiring).some(isSplit) ? new SplitInputs() : null;
    this.reader = new FrameReader(sampling, formats, sink, this.quality, extras, inputs);
    this.framer = new Framer(this.reader, selectSampling);
    this.mapper = inputs ? new SplitMapper(wiring, inputs) : new PinMapper(wiring);
  }

  push(block: EdgeBlock): void {
    this.feed(this.mapper.map(block));
  }

  /**
   * Reads on from the last block in the samples themselves, if the traffic allows and while the `spare` bits stay as they
   * are. `onEdges` gets none of that. Says whether another call may read more.
   */
  skim(samples: RawSamples, spare: number): boolean {
    const { mapper, reader, sampling } = this;
    if (!reader.maySkim || !(mapper instanceof PinMapper)) return false;
    // --sample-rate may have given the capture another resolution than its samples have.
    if (Math.abs(samples.timeNs(1) - samples.timeNs(0) - sampling.sampleNs) > 1e-4 * sampling.sampleNs) return false;
    this.feed(mapper.flush());
    this.skimmer ??= new Skimmer(
      new SamplePins(this.wiring, mapper, samples.levels.BYTES_PER_ELEMENT),
      sampling,
      this.framer,
      reader,
    );
    const goesOn = this.skimmer.skim(samples, spare);
    mapper.resume(samples.levels[samples.at - 1]);
    return goesOn;
  }

  /** Takes in lanes that were found late, as split ones never are. The next block must begin by restating every bank. */
  rewire(wiring: Wiring): void {
    this.feed(this.mapper.flush());
    this.wiring = wiring;
    this.mapper = new PinMapper(wiring);
    this.skimmer = null;
    this.quality.lanes.captured = lanesOf(wiring);
    if (this.select) this.select.lanes = lanesOf(wiring);
  }

  /** Gives out the last whole frame, for when a live capture pauses. */
  flush(): void {
    this.feed(this.mapper.flush());
    this.select?.drain();
    this.framer.flush();
  }

  end(endNs: number): void {
    this.feed(this.mapper.flush());
    this.select?.drain(endNs);
    this.framer.end(endNs);
  }

  private feed(block: BusBlock | SplitBlock): void {
    if (block.count === 0) return;
    this.onEdges?.('shown' in block ? { ...block, words: block.shown } : block);
    if (this.select) this.select.push(block);
    else this.framer.push(block);
  }
}
