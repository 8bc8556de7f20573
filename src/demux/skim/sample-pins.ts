import { levelBitOf, type RawSamples } from '../../ingest/capture.js';
import { type BusBlock, PINS } from '../bus.js';
import { busWordOf, type PinMapper, type Wiring } from '../pin-mapper.js';

/** Where the pins are in an analyzer's own samples. */
export class SamplePins {
  /** The bus word for each value of a sample. */
  readonly words: Uint16Array;
  private block: BusBlock = { count: 0, timesNs: new Float64Array(0), words: new Uint16Array(0) };

  constructor(
    private readonly wiring: Wiring,
    mapper: PinMapper,
    sampleBytes: number,
  ) {
    this.words = new Uint16Array(256 ** sampleBytes);
    for (let levels = 0; levels < this.words.length; levels++) this.words[levels] = mapper.wordOf(levels);
  }

  /** The bits of a sample that hold these bits of a bus word. */
  maskOf(busBits: number): number {
    return PINS.reduce((mask, pin, at) => {
      const channel = this.wiring[pin];
      return channel && busBits & busWordOf(1 << at) ? mask | levelBitOf(channel) : mask;
    }, 0);
  }

  /** The rows of samples `from` to `to - 1`. The block is reused. */
  rows(samples: RawSamples, from: number, to: number): BusBlock {
    if (this.block.words.length < to - from)
      this.block = { count: 0, timesNs: new Float64Array(to - from), words: new Uint16Array(to - from) };
    const { block, words } = this;
    const { levels } = samples;
    let last = words[levels[from - 1]];
    block.count = 0;
    for (let at = from; at < to; at++) {
      const word = words[levels[at]];
      if (word === last) continue;
      block.timesNs[block.count] = samples.timeNs(at);
      block.words[block.count++] = last = word;
    }
    return block;
  }
}
