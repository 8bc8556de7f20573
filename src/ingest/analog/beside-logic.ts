import type { AnalogCapture, SampleBlock } from '../analog-capture.js';
import type { Capture, EdgeBlock } from '../capture.js';
import { numberAnalog } from './record.js';

const NO_ROWS: EdgeBlock = { count: 0, timesNs: new Float64Array(0), words: new Int32Array(0), banks: null };

/** Walks blocks in pieces that end at given times. */
class Pieces<Block extends SampleBlock | EdgeBlock> {
  private at = 0;
  private readonly iterator: AsyncIterator<Block>;

  constructor(
    blocks: AsyncIterable<Block>,
    public block: Block,
  ) {
    this.iterator = blocks[Symbol.asyncIterator]();
  }

  /** The last time of the block at hand; infinite at the end. */
  async reachNs(): Promise<number> {
    while (this.at >= this.block.count) {
      const next = await this.iterator.next();
      this.block = next.done ? { ...this.block, count: 0 } : next.value;
      this.at = 0;
      if (next.done) return Number.POSITIVE_INFINITY;
    }
    return this.block.timesNs[this.block.count - 1];
  }

  take(untilNs: number): [from: number, to: number] {
    const { at: from, block } = this;
    while (this.at < block.count && !(block.timesNs[this.at] > untilNs)) this.at++;
    return [from, this.at];
  }

  async close(): Promise<void> {
    await this.iterator.return?.();
  }
}

async function* interleave(record: AnalogCapture, logic: Capture): AsyncGenerator<SampleBlock> {
  const unknown = record.analogChannels.map(() => Float32Array.of(Number.NaN));
  const noSample = (timeNs: number): SampleBlock => ({
    count: 1,
    timesNs: Float64Array.of(timeNs),
    volts: unknown,
    logic: NO_ROWS,
  });
  const samples = new Pieces(record.samples, { ...noSample(0), count: 0 });
  const rows = new Pieces(logic.blocks, NO_ROWS);
  const periodNs = record.periodNs ?? 0;
  /** When the next sample is due; null once the analog channels are marked as ended. */
  let dueNs: number | null = null;
  let doneNs = Number.NEGATIVE_INFINITY;
  try {
    for (;;) {
      const [samplesNs, rowsNs] = [await samples.reachNs(), await rows.reachNs()];
      const untilNs = Math.min(samplesNs, rowsNs);
      logic.notices.push(...record.notices.splice(0));
      if (untilNs === Number.POSITIVE_INFINITY) break;
      // The last volts must not seem to hold while the logic channels go on.
      if (samplesNs === Number.POSITIVE_INFINITY && dueNs !== null && rowsNs > dueNs + periodNs) {
        yield noSample(Math.max(dueNs, doneNs));
        dueNs = null;
      }
      const [from, to] = samples.take(untilNs);
      const [first, end] = rows.take(untilNs);
      const { timesNs, words, banks } = rows.block;
      if (to > from) dueNs = samples.block.timesNs[to - 1] + periodNs;
      doneNs = untilNs;
      yield {
        count: to - from,
        timesNs: samples.block.timesNs.subarray(from, to),
        volts: samples.block.volts.map((volts) => volts.subarray(from, to)),
        logic: {
          count: end - first,
          timesNs: timesNs.subarray(first, end),
          words: words.subarray(first, end),
          banks: banks?.subarray(first, end) ?? null,
        },
      };
    }
    const lastNs = (logic.endNs ?? doneNs) - periodNs;
    if (lastNs > doneNs + periodNs) yield noSample(lastNs);
  } finally {
    await Promise.allSettled([samples.close(), rows.close()]);
  }
}

/** Joins analog channels and logic channels that were stored apart. */
export function besideLogic(record: AnalogCapture, logic: Capture): AnalogCapture {
  const names = record.analogChannels.map(({ name }) => name);
  return {
    ...record,
    format: logic.format,
    analogChannels: numberAnalog(names, logic.channels),
    logicChannels: logic.channels,
    get logicPeriodNs() {
      return logic.timeBase.periodNs;
    },
    samples: interleave(record, logic),
    notices: logic.notices,
  };
}
