import type { SampleBlock } from '../ingest/analog-capture.js';
import { MiB } from '../units.js';
import { cached } from './compression.js';
import { firstWhere } from './search.js';
import { SpillStore, type StoredBytes } from './spill-store.js';

const CHUNK_SAMPLES = 1024;
const MEMORY_BYTES = 16 * MiB;
/** A sample is kept as its place between the lowest and the highest of its chunk. */
const TOP_CODE = 0xfffe;
const MISSING = 0xffff;
/** Times that are this close to an even grid, as a share of its step, are not kept. */
const EVEN_WITHIN = 1e-3;
/** Up to this many for each step, samples are given as they are. */
const PLAIN_SAMPLES = 4;

/** Points to be joined by straight lines. NaN volts break the line. */
export interface Curve {
  timesNs: number[];
  volts: number[];
}

/** With its extremes, a view from afar needn't unpack it. */
interface Chunk {
  count: number;
  firstNs: number;
  lastNs: number;
  /** For each column. */
  lowest: number[];
  highest: number[];
  /** Each column's codes in turn. */
  codes: StoredBytes;
  /** Null on an even grid. */
  times: StoredBytes | null;
}

function isEven(timesNs: Float64Array, count: number): boolean {
  const stepNs = (timesNs[count - 1] - timesNs[0]) / Math.max(1, count - 1);
  for (let at = 1; at < count; at++) {
    if (Math.abs(timesNs[at] - timesNs[0] - at * stepNs) > stepNs * EVEN_WITHIN) return false;
  }
  return true;
}

function encode(volts: Float32Array, codes: Uint16Array): [lowest: number, highest: number] {
  let lowest = Number.POSITIVE_INFINITY;
  let highest = Number.NEGATIVE_INFINITY;
  for (let at = 0; at < codes.length; at++) {
    if (!Number.isFinite(volts[at])) continue;
    if (volts[at] < lowest) lowest = volts[at];
    if (volts[at] > highest) highest = volts[at];
  }
  const scale = highest > lowest ? TOP_CODE / (highest - lowest) : 0;
  for (let at = 0; at < codes.length; at++) {
    codes[at] = Number.isFinite(volts[at]) ? (volts[at] - lowest) * scale + 0.5 : MISSING;
  }
  return [lowest, highest];
}

const gridNs = ({ firstNs, lastNs, count }: Chunk, slot: number): number =>
  firstNs + ((lastNs - firstNs) * slot) / Math.max(1, count - 1);

const voltsOf = ({ lowest, highest }: Chunk, column: number, code: number): number =>
  code === MISSING ? Number.NaN : lowest[column] + ((highest[column] - lowest[column]) * code) / TOP_CODE;

/** Every sample of a record in volts, numbered from 0, in two bytes for each channel. */
export class SampleStore {
  size = 0;
  private readonly chunks: Chunk[] = [];
  private readonly spillStore = new SpillStore(MEMORY_BYTES);
  private readonly openTimesNs = new Float64Array(CHUNK_SAMPLES);
  private openVolts: Float32Array[] = [];
  /** The chunk that is being filled, once it has been asked for. */
  private open: Chunk | null = null;
  private readonly unpacked = cached(1024, ({ codes, times }: Chunk) => ({
    codes: new Uint16Array(this.spillStore.get(codes).buffer),
    timesNs: times && new Float64Array(this.spillStore.get(times).buffer),
  }));

  add({ count, timesNs, volts }: SampleBlock): void {
    if (this.size === 0) this.openVolts = volts.map(() => new Float32Array(CHUNK_SAMPLES));
    this.open = null;
    for (let from = 0; from < count; ) {
      const filled = this.size % CHUNK_SAMPLES;
      const to = Math.min(count, from + CHUNK_SAMPLES - filled);
      this.openTimesNs.set(timesNs.subarray(from, to), filled);
      for (const [column, open] of this.openVolts.entries()) open.set(volts[column].subarray(from, to), filled);
      this.size += to - from;
      from = to;
      if (this.size % CHUNK_SAMPLES === 0) this.chunks.push(this.pack(CHUNK_SAMPLES, (b) => this.spillStore.put(b)));
    }
  }

  /**
   * A column between two times, with a sample beyond each. Where samples crowd, each of `steps` equal parts gives only
   * its lowest and highest, so that no spike is lost.
   */
  curve(column: number, startNs: number, endNs: number, steps: number): Curve {
    const first = Math.max(0, this.firstFrom(startNs) - 1);
    const end = Math.min(this.size, this.firstFrom(endNs) + 1);
    if (end - first <= PLAIN_SAMPLES * steps) return this.plainCurve(column, first, end);
    const [timesNs, volts]: number[][] = [[], []];
    const stepNs = (endNs - startNs) / steps;
    for (let from = first, step = 0; from < end; step++) {
      // The samples beyond the ends may be far away, so each stands alone.
      const slackNs = step > 0 && step < steps ? stepNs / 2 : 0;
      const to = step > steps ? end : Math.min(end, this.firstFrom(startNs + step * stepNs, slackNs));
      if (to <= from) continue;
      const [lowest, highest] = this.extremes(column, from, to);
      const falls = (volts.at(-1) ?? lowest) > (lowest + highest) / 2;
      timesNs.push(this.timeNs(from), this.timeNs(to - 1));
      volts.push(falls ? highest : lowest, falls ? lowest : highest);
      from = to;
    }
    return { timesNs, volts };
  }

  private plainCurve(column: number, from: number, to: number): Curve {
    const curve: Curve = { timesNs: [], volts: [] };
    for (let sample = from; sample < to; ) {
      const chunk = this.chunkAt(Math.floor(sample / CHUNK_SAMPLES));
      const { codes, timesNs } = this.unpacked(chunk);
      for (let slot = sample % CHUNK_SAMPLES; slot < chunk.count && sample < to; slot++, sample++) {
        curve.timesNs.push(timesNs ? timesNs[slot] : gridNs(chunk, slot));
        curve.volts.push(voltsOf(chunk, column, codes[column * chunk.count + slot]));
      }
    }
    return curve;
  }

  /** NaN if all are missing. */
  private extremes(column: number, from: number, to: number): [lowest: number, highest: number] {
    let lowest = Number.POSITIVE_INFINITY;
    let highest = Number.NEGATIVE_INFINITY;
    for (let at = Math.floor(from / CHUNK_SAMPLES); at * CHUNK_SAMPLES < to; at++) {
      const chunk = this.chunkAt(at);
      const first = Math.max(0, from - at * CHUNK_SAMPLES);
      const end = Math.min(chunk.count, to - at * CHUNK_SAMPLES);
      if (end - first === chunk.count) {
        lowest = Math.min(lowest, chunk.lowest[column]);
        highest = Math.max(highest, chunk.highest[column]);
        continue;
      }
      const { codes } = this.unpacked(chunk);
      let least = MISSING;
      let most = -1;
      for (let slot = column * chunk.count + first; slot < column * chunk.count + end; slot++) {
        const code = codes[slot];
        if (code < least) least = code;
        if (code > most && code !== MISSING) most = code;
      }
      if (most < 0) continue;
      lowest = Math.min(lowest, voltsOf(chunk, column, least));
      highest = Math.max(highest, voltsOf(chunk, column, most));
    }
    return lowest <= highest ? [lowest, highest] : [Number.NaN, Number.NaN];
  }

  private timeNs(sample: number): number {
    const chunk = this.chunkAt(Math.floor(sample / CHUNK_SAMPLES));
    const { count, firstNs, lastNs, times } = chunk;
    const slot = sample % CHUNK_SAMPLES;
    if (slot === 0 || slot === count - 1) return slot === 0 ? firstNs : lastNs;
    return (times && this.unpacked(chunk).timesNs?.[slot]) ?? gridNs(chunk, slot);
  }

  /** The first sample at this time or later. It may be off by `slackNs`, where that saves unpacking. */
  private firstFrom(timeNs: number, slackNs = 0): number {
    const chunks = Math.ceil(this.size / CHUNK_SAMPLES);
    const at = firstWhere(chunks, (position) => this.chunkAt(position).lastNs >= timeNs);
    if (at === chunks) return this.size;
    const { count, firstNs, lastNs } = this.chunkAt(at);
    const first = at * CHUNK_SAMPLES;
    if (lastNs - firstNs < 2 * slackNs) return timeNs - firstNs < lastNs - timeNs ? first : first + count;
    return first + firstWhere(count, (slot) => this.timeNs(first + slot) >= timeNs);
  }

  private chunkAt(at: number): Chunk {
    if (at < this.chunks.length) return this.chunks[at];
    this.open ??= this.pack(this.size % CHUNK_SAMPLES, (bytes) => bytes);
    return this.open;
  }

  private pack(count: number, keep: (bytes: Uint8Array) => StoredBytes): Chunk {
    const { openTimesNs, openVolts } = this;
    const codes = new Uint16Array(count * openVolts.length);
    const extremes = openVolts.map((volts, at) => encode(volts, codes.subarray(at * count, (at + 1) * count)));
    return {
      count,
      firstNs: openTimesNs[0],
      lastNs: openTimesNs[count - 1],
      lowest: extremes.map(([lowest]) => lowest),
      highest: extremes.map(([, highest]) => highest),
      codes: keep(new Uint8Array(codes.buffer)),
      times: isEven(openTimesNs, count) ? null : keep(new Uint8Array(openTimesNs.slice(0, count).buffer)),
    };
  }
}
