import { type BusBlock, CLK } from '../demux/bus.js';
import { MiB } from '../units.js';
import { cached } from './compression.js';
import { decodeEdges, type Edges, encodeEdges, PS_PER_NS } from './edge-codec.js';
import { countBelow, firstWhere } from './search.js';
import { SpillStore, type StoredBytes } from './spill-store.js';

const CHUNK_EDGES = 4096;
/** For each column of a drawing. */
const DENSE_EDGES = 1000;
const MEMORY_BYTES = 32 * MiB;
/** Times are kept to the picosecond, so two that are closer than this are the same instant. */
export const SAME_INSTANT_NS = 0.75 / PS_PER_NS;

/** What a stretch of time holds: the bits that changed in it, those that changed again, and the word at its end. */
export interface Activity {
  changed: number;
  repeated: number;
  word: number;
}

/** With its summary, a view from afar needn't unpack it. */
interface Chunk extends Activity {
  firstNs: number;
  lastNs: number;
  wordBefore: number;
  risesBefore: number;
  /** Null while it is being filled. */
  packed: StoredBytes | null;
}

function include(activity: Activity, changed: number, repeated: number, word: number): void {
  activity.repeated |= repeated | (activity.changed & changed);
  activity.changed |= changed;
  activity.word = word;
}

/** Every edge of the bus, in compressed chunks. Edges are numbered from 0, which is the bus's opening state. */
export class EdgeStore {
  size = 0;
  private rises = 0;
  private readonly chunks: Chunk[] = [];
  private readonly spillStore = new SpillStore(MEMORY_BYTES);
  private readonly open: Edges = { timesNs: new Float64Array(CHUNK_EDGES), words: new Uint16Array(CHUNK_EDGES) };
  private readonly unpacked = cached(256, ({ packed, firstNs }: Chunk) =>
    packed ? decodeEdges(this.spillStore.get(packed), CHUNK_EDGES, firstNs) : this.open,
  );

  get firstNs(): number {
    return this.chunks[0]?.firstNs ?? 0;
  }

  get lastNs(): number {
    return this.chunks.at(-1)?.lastNs ?? 0;
  }

  add(block: BusBlock): void {
    for (let from = 0; from < block.count; ) {
      const to = Math.min(block.count, from + CHUNK_EDGES - (this.size % CHUNK_EDGES));
      this.append(block.timesNs.subarray(from, to), block.words.subarray(from, to));
      from = to;
    }
  }

  timeNs(edge: number): number {
    return this.edgesOf(Math.floor(edge / CHUNK_EDGES)).timesNs[edge % CHUNK_EDGES];
  }

  word(edge: number): number {
    return this.edgesOf(Math.floor(edge / CHUNK_EDGES)).words[edge % CHUNK_EDGES];
  }

  /** The number of the first edge at this time or later. It may be off by `slackNs`, where that saves unpacking. */
  firstFrom(timeNs: number, slackNs = 0): number {
    const fromNs = timeNs - SAME_INSTANT_NS;
    const at = firstWhere(this.chunks.length, (position) => this.chunks[position].lastNs >= fromNs);
    if (at === this.chunks.length) return this.size;
    const { firstNs, lastNs } = this.chunks[at];
    if (fromNs - firstNs <= slackNs) return at * CHUNK_EDGES;
    if (lastNs - fromNs < slackNs) return Math.min(this.size, (at + 1) * CHUNK_EDGES);
    return at * CHUNK_EDGES + countBelow(this.edgesOf(at).timesNs, fromNs);
  }

  /** What the edges from `from` up to `to` do; null if the capture has not begun by then. */
  activity(from: number, to: number): Activity | null {
    if (to === 0) return null;
    const word =
      from > 0 && from % CHUNK_EDGES === 0
        ? this.chunks[from / CHUNK_EDGES - 1].word
        : this.word(Math.max(0, from - 1));
    const activity = { changed: 0, repeated: 0, word };
    for (let at = Math.floor(from / CHUNK_EDGES); at * CHUNK_EDGES < to; at++) {
      const [first, end] = [Math.max(0, from - at * CHUNK_EDGES), Math.min(CHUNK_EDGES, to - at * CHUNK_EDGES)];
      const chunk = this.chunks[at];
      if (end - first === CHUNK_EDGES) include(activity, chunk.changed, chunk.repeated, chunk.word);
      else summarize(activity, this.edgesOf(at).words.subarray(first, end));
    }
    return activity;
  }

  /** What happens in each column of a drawing; null outside the capture, which lasts until `lastNs`. */
  columns(startNs: number, columnNs: number, count: number, lastNs: number): (Activity | null)[] {
    const timeAt = (column: number) => startNs + column * columnNs;
    // From afar, where thousands of edges share a column, half a column either way can't be seen.
    const edgesInSight = this.firstFrom(timeAt(count)) - this.firstFrom(startNs);
    const slackNs = edgesInSight > count * DENSE_EDGES ? columnNs / 2 : 0;
    const bounds = Array.from({ length: count + 1 }, (_, column) => this.firstFrom(timeAt(column), slackNs));
    return Array.from({ length: count }, (_, column) =>
      timeAt(column) > lastNs ? null : this.activity(bounds[column], bounds[column + 1]),
    );
  }

  /** How often CLK rose before this time. */
  risesBefore(timeNs: number): number {
    const edge = this.firstFrom(timeNs);
    if (edge === this.size) return this.rises;
    const at = Math.floor(edge / CHUNK_EDGES);
    const { risesBefore, wordBefore } = this.chunks[at];
    return risesBefore + countRises(this.edgesOf(at).words.subarray(0, edge % CHUNK_EDGES), wordBefore);
  }

  /** The edge at which CLK rose after rising this many times before; null if it never did. */
  edgeOfRise(rise: number): number | null {
    if (rise < 0 || rise >= this.rises) return null;
    const at = firstWhere(this.chunks.length, (position) => this.chunks[position].risesBefore > rise) - 1;
    const { words } = this.edgesOf(at);
    let { wordBefore: before, risesBefore: seen } = this.chunks[at];
    for (let slot = 0; slot < words.length; before = words[slot++]) {
      if (words[slot] & ~before & CLK && seen++ === rise) return at * CHUNK_EDGES + slot;
    }
    return null;
  }

  /** When CLK last fell before this rising edge, which is when the bit that it clocks was launched. */
  launchNs(rise: number): number {
    let edge = Math.max(0, rise - 1);
    while (edge > Math.max(0, rise - CHUNK_EDGES) && !(this.word(edge - 1) & CLK)) edge--;
    return this.timeNs(edge);
  }

  private edgesOf(at: number): Edges {
    const chunk = this.chunks[at];
    if (chunk.packed) return this.unpacked(chunk);
    const count = this.size % CHUNK_EDGES;
    return { timesNs: this.open.timesNs.subarray(0, count), words: this.open.words.subarray(0, count) };
  }

  private append(timesNs: Float64Array, words: Uint16Array): void {
    const filled = this.size % CHUNK_EDGES;
    if (filled === 0) {
      const word = this.chunks.at(-1)?.word ?? words[0];
      const place = { firstNs: timesNs[0], lastNs: timesNs[0], wordBefore: word, risesBefore: this.rises };
      this.chunks.push({ changed: 0, repeated: 0, word, packed: null, ...place });
    }
    const chunk = this.chunks[this.chunks.length - 1];
    this.open.timesNs.set(timesNs, filled);
    this.open.words.set(words, filled);
    this.rises += countRises(words, chunk.word);
    summarize(chunk, words);
    chunk.lastNs = timesNs[timesNs.length - 1];
    this.size += words.length;
    if (this.size % CHUNK_EDGES === 0) chunk.packed = this.spillStore.put(encodeEdges(this.open));
  }
}

function summarize(activity: Activity, words: Uint16Array): void {
  let [changed, repeated, word] = [0, 0, activity.word];
  for (let at = 0; at < words.length; at++) {
    const change = word ^ words[at];
    repeated |= changed & change;
    changed |= change;
    word = words[at];
  }
  include(activity, changed, repeated, word);
}

function countRises(words: Uint16Array, wordBefore: number): number {
  let rises = 0;
  for (let at = 0, before = wordBefore; at < words.length; before = words[at++]) {
    if (words[at] & ~before & CLK) rises++;
  }
  return rises;
}
