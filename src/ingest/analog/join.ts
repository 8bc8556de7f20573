import { type Finding, finding } from '../../findings.js';
import { formatDuration, printable } from '../../units.js';
import type { SampleBlock } from '../analog-capture.js';
import { BLOCK_SAMPLES, sampleBlock } from './record.js';

/** Channels that were stored apart from the others of their record. */
export interface Part {
  /** For a message: its file, or its channel. */
  name: string;
  channelCount: number;
  samples: AsyncIterable<SampleBlock>;
}

/** Times this close, as a share of the step, are the same time. */
const SAME = 1e-3;
/** Parts may end this many samples apart with none of them cut. */
export const SLACK_SAMPLES = 64;

/** Walks one part, and gives its volts at the times of another. */
class Cursor {
  block: SampleBlock = { count: 0, timesNs: new Float64Array(0), volts: [], logic: null };
  at = 0;
  private readonly iterator: AsyncIterator<SampleBlock>;
  /** The last sample of the block before. */
  private beforeNs = Number.NaN;
  private readonly before: Float32Array;

  constructor(readonly part: Part) {
    this.iterator = part.samples[Symbol.asyncIterator]();
    this.before = new Float32Array(part.channelCount).fill(Number.NaN);
  }

  /** Makes sure of a sample at `at`; false at the end. */
  async load(): Promise<boolean> {
    while (this.at >= this.block.count) {
      const { count, timesNs, volts } = this.block;
      if (count > 0) this.beforeNs = timesNs[count - 1];
      if (count > 0) for (const [channel, values] of volts.entries()) this.before[channel] = values[count - 1];
      const next = await this.iterator.next();
      this.block = next.done ? { ...this.block, count: 0 } : next.value;
      this.at = 0;
      if (next.done) return false;
    }
    return true;
  }

  /** Fills `out` for the times from `from` on, as far as the block reaches, and says how far that is. */
  resample(times: Float64Array, from: number, to: number, out: Float32Array[], sameNs: number): number {
    const { count, timesNs, volts } = this.block;
    let { at } = this;
    let row = from;
    for (; row < to; row++) {
      const timeNs = times[row];
      while (at < count && timesNs[at] < timeNs - sameNs) at++;
      if (at === count) break;
      const leadNs = timesNs[at] - timeNs;
      const share = leadNs <= sameNs ? 0 : leadNs / (timesNs[at] - (at > 0 ? timesNs[at - 1] : this.beforeNs));
      for (let channel = 0; channel < volts.length; channel++) {
        const values = volts[channel];
        const value = values[at];
        out[channel][row] =
          share === 0 ? value : value + share * ((at > 0 ? values[at - 1] : this.before[channel]) - value);
      }
    }
    this.at = at;
    return row;
  }

  /** Whether many samples are left. Reading to the end also has a checksum checked, where there is one. */
  async goesOn(): Promise<boolean> {
    for (let left = 0; await this.load(); this.at = this.block.count) {
      left += this.block.count - this.at;
      if (left > SLACK_SAMPLES) return true;
    }
    return false;
  }

  async close(): Promise<void> {
    await this.iterator.return?.();
  }
}

/** Puts parts side by side, at the times of the first. Where the others' times differ, they are interpolated. */
export async function* joinParts(
  parts: readonly Part[],
  periodNs: number | null,
  notices: Finding[],
): AsyncGenerator<SampleBlock> {
  const cursors = parts.map((part) => new Cursor(part));
  const [lead, ...others] = cursors;
  const block = sampleBlock(parts.reduce((sum, { channelCount }) => sum + channelCount, 0));
  const spare = [...block.volts];
  const [leadVolts, ...otherVolts] = parts.map(({ channelCount }) => spare.splice(0, channelCount));
  let shortest = lead;
  let endNs = Number.NaN;
  try {
    while (shortest === lead && (await lead.load())) {
      const { at } = lead;
      let count = Math.min(BLOCK_SAMPLES, lead.block.count - at);
      block.timesNs.set(lead.block.timesNs.subarray(at, at + count));
      for (const [channel, volts] of leadVolts.entries()) volts.set(lead.block.volts[channel].subarray(at, at + count));
      for (const [place, cursor] of others.entries()) {
        let row = 0;
        while (row < count && (await cursor.load())) {
          row = cursor.resample(block.timesNs, row, count, otherVolts[place], (periodNs ?? 0) * SAME);
        }
        if (row < count) [shortest, count] = [cursor, row];
      }
      lead.at += count;
      block.count = count;
      if (count === 0) break;
      endNs = block.timesNs[count - 1];
      yield block;
    }
    let isCut = false;
    for (const cursor of cursors) isCut = (await cursor.goesOn()) || isCut;
    if (!isCut) return;
    const extent = Number.isNaN(endNs) ? 'nothing was read' : `every channel was read up to ${formatDuration(endNs)}`;
    const message = `The samples of ${printable(shortest.part.name)} end before the others; ${extent}`;
    notices.push(finding('capture/truncated', 'warning', Number.isNaN(endNs) ? null : endNs, message));
  } finally {
    await Promise.allSettled(cursors.map((cursor) => cursor.close()));
  }
}
