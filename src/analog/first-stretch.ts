import { BLOCK_SAMPLES } from '../ingest/analog/record.js';
import type { SampleBlock } from '../ingest/analog-capture.js';
import type { EdgeBlock } from '../ingest/capture.js';
import { EdgeWriter } from '../ingest/edge-writer.js';
import { findLevels, type Samples } from './levels.js';

/** The most that is held, over all channels. */
const MOST_VALUES = 1 << 22;
const MOST_SAMPLES = 1 << 20;
const MOST_LOGIC_ROWS = 1 << 20;
/** It is enough to have this many samples near edges, and this many edges on the busiest channel. */
const ENOUGH_SAMPLES = 1 << 16;
const ENOUGH_EDGES = 1 << 10;
/** A block in which nothing switches keeps its ends, and the mean of each group between them. */
const END_SAMPLES = 32;
const GROUP_SAMPLES = 255;

/** The samples that the levels are found from, held to be read again. Those long before or between edges are thinned. */
export class FirstStretch {
  count = 0;
  /** With those that were thinned out. */
  samplesRead = 0;
  readonly timesNs: Float64Array;
  readonly logic: EdgeWriter;
  private readonly volts: Float32Array[];
  private readonly capacity: number;
  private activeSamples = 0;
  private edges = 0;
  private busiest = 0;

  constructor(channelCount: number, logicBanks: number) {
    this.capacity = Math.min(MOST_VALUES / channelCount, MOST_SAMPLES);
    // Pages that are never written cost nothing.
    const room = Math.floor(this.capacity) + BLOCK_SAMPLES;
    this.timesNs = new Float64Array(room);
    this.volts = Array.from({ length: channelCount }, () => new Float32Array(room));
    this.logic = new EdgeWriter(logicBanks);
  }

  get isFull(): boolean {
    return this.count >= this.capacity || this.logic.count >= MOST_LOGIC_ROWS;
  }

  get isEnough(): boolean {
    return this.isFull || (this.activeSamples >= ENOUGH_SAMPLES && this.edges >= ENOUGH_EDGES);
  }

  channel(column: number): Samples {
    return { count: this.count, timesNs: this.timesNs, volts: this.volts[column].subarray(0, this.count) };
  }

  /** The block may have up to `BLOCK_SAMPLES`. */
  add(block: SampleBlock): void {
    const { count, logic } = block;
    if (logic) appendRows(this.logic, logic);
    this.samplesRead += count;
    const edges = this.edgesIn(block);
    this.edges += edges;
    if (edges > 0) this.activeSamples += count;
    if (edges > 0 || count < BLOCK_SAMPLES) this.copy(block, 0, count);
    else this.thin(block);
  }

  *replay(): Generator<SampleBlock> {
    for (let from = 0; from === 0 || from < this.count; from += BLOCK_SAMPLES) {
      yield {
        count: Math.min(this.count - from, BLOCK_SAMPLES),
        timesNs: this.timesNs.subarray(from),
        volts: this.volts.map((each) => each.subarray(from)),
        logic: from === 0 ? this.logic : null,
      };
    }
  }

  /** Those of the busiest channel, or of any that is busy enough. */
  private edgesIn({ count, timesNs, volts }: SampleBlock): number {
    let most = 0;
    for (let tried = 0, first = this.busiest; tried < volts.length && most < ENOUGH_EDGES / 4; tried++) {
      const column = (first + tried) % volts.length;
      const edges = findLevels({ count, timesNs, volts: volts[column] }).swing?.edges ?? 0;
      if (edges > most) [most, this.busiest] = [edges, column];
    }
    return most;
  }

  private copy({ timesNs, volts }: SampleBlock, from: number, to: number): void {
    this.timesNs.set(timesNs.subarray(from, to), this.count);
    for (const [column, own] of this.volts.entries()) own.set(volts[column].subarray(from, to), this.count);
    this.count += to - from;
  }

  private thin(block: SampleBlock): void {
    let from = END_SAMPLES;
    this.copy(block, 0, from);
    for (; from + GROUP_SAMPLES <= block.count - END_SAMPLES; from += GROUP_SAMPLES) {
      this.timesNs[this.count] = block.timesNs[from + (GROUP_SAMPLES >> 1)];
      for (const [column, volts] of block.volts.entries()) {
        let sum = 0;
        for (let at = from; at < from + GROUP_SAMPLES; at++) sum += volts[at];
        this.volts[column][this.count] = sum / GROUP_SAMPLES;
      }
      this.count++;
    }
    this.copy(block, from, block.count);
  }
}

export function appendRows(writer: EdgeWriter, { count, timesNs, words, banks }: EdgeBlock): void {
  for (let row = 0; row < count; row++) writer.push(timesNs[row], words[row], banks ? banks[row] : 0);
}
