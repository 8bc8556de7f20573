import type { EdgeBlock } from '../ingest/capture.js';
import type { BusBlock, Sampling } from './bus.js';
import type { Format, FormatSource } from './format.js';
import { type Extras, FrameReader, type FrameSink } from './frame-reader.js';
import { Framer } from './framer.js';
import { lanesOf, PinMapper, type Wiring } from './pin-mapper.js';
import { CaptureQuality } from './quality/capture-quality.js';
import type { MakeSelect, SelectSource } from './select-source.js';
import { SplitInputs } from './split/inputs.js';
import { isSplit } from './split/lane.js';
import { type SplitBlock, SplitMapper } from './split/mapper.js';

/** The way into this folder: takes a capture's rows, and hands whole frames (frame.ts) to the sink. */
export class Demuxer<F extends Format> {
  readonly quality: CaptureQuality;
  onEdges: ((block: BusBlock) => void) | undefined;
  private readonly framer: Framer;
  private readonly select: SelectSource | undefined;
  private mapper: PinMapper | SplitMapper;

  /** `makeSelect` is for a wiring without /CS. */
  constructor(
    wiring: Wiring,
    sampling: Sampling,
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
    this.framer = new Framer(new FrameReader(sampling, formats, sink, this.quality, extras, inputs), selectSampling);
    this.mapper = inputs ? new SplitMapper(wiring, inputs) : new PinMapper(wiring);
  }

  push(block: EdgeBlock): void {
    this.feed(this.mapper.map(block));
  }

  /** Takes in lanes that were found late, as split ones never are. The next block must begin by restating every bank. */
  rewire(wiring: Wiring): void {
    this.feed(this.mapper.flush());
    this.mapper = new PinMapper(wiring);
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
