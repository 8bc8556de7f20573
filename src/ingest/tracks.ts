import { BLOCK_ROWS } from './analyzer.js';
import { BANK_WIDTH, type EdgeBlock } from './capture.js';
import { EdgeWriter } from './edge-writer.js';

/** One channel's changes, as blocks in which it has slot 0. */
export type Track = AsyncIterator<EdgeBlock>;

/** A track hands on its rows once it has this many, so that many tracks fit the cache. */
export const TRACK_ROWS = 1 << 13;
/** A track's word for x. */
export const NO_DATA = 1 << BANK_WIDTH;
/** A track's word for a cut: nothing is known after this time, so the whole capture ends. */
export const CUT = -1;

const BOTH_BITS = 1 | NO_DATA;
const NO_ROWS: EdgeBlock = { count: 0, timesNs: new Float64Array(0), words: new Int32Array(0), banks: null };

/** Merges channels that were stored apart. A channel's slot is its place in the list. */
export async function* mergeTracks(tracks: readonly Track[]): AsyncGenerator<EdgeBlock> {
  const merger = new TrackMerger(tracks.length);
  try {
    while (!merger.done) {
      for (let slot = 0; slot < tracks.length; slot++) {
        while (merger.needs(slot)) {
          const next = await tracks[slot].next();
          merger.supply(slot, next.done ? null : next.value);
        }
      }
      merger.advance();
      if (merger.writer.count >= BLOCK_ROWS) yield merger.writer.take();
    }
    if (merger.writer.count > 0) yield merger.writer.take();
  } finally {
    await Promise.allSettled(tracks.map((track) => track.return?.()));
  }
}

class TrackMerger {
  done = false;
  readonly writer: EdgeWriter;
  private readonly blocks: EdgeBlock[];
  private readonly rows: Int32Array;
  /** The time of each track's next row: NaN while it needs a block, and infinite once it has ended. */
  private readonly heads: Float64Array;
  private readonly words: Int32Array;
  private readonly written: Int32Array;
  private now = Number.NaN;
  private cut = false;

  constructor(trackCount: number) {
    const bankCount = Math.ceil(trackCount / BANK_WIDTH);
    this.writer = new EdgeWriter(bankCount);
    this.blocks = new Array(trackCount).fill(NO_ROWS);
    this.rows = new Int32Array(trackCount);
    this.heads = new Float64Array(trackCount).fill(Number.NaN);
    this.words = new Int32Array(bankCount);
    for (let slot = 0; slot < trackCount; slot++) this.words[slot >> 4] |= NO_DATA << (slot & 15);
    this.written = this.words.slice();
  }

  needs(slot: number): boolean {
    return Number.isNaN(this.heads[slot]);
  }

  supply(slot: number, block: EdgeBlock | null): void {
    this.blocks[slot] = block ?? NO_ROWS;
    this.rows[slot] = 0;
    if (!block) this.heads[slot] = Number.POSITIVE_INFINITY;
    else if (block.count > 0) this.heads[slot] = block.timesNs[0];
  }

  /** Merges until a track needs its next block, the block is full, or all is done. */
  advance(): void {
    const { blocks, rows, heads, words, writer } = this;
    while (writer.count < BLOCK_ROWS) {
      let slot = 0;
      let time = heads[0];
      for (let other = 1; other < heads.length; other++) {
        if (heads[other] < time) {
          slot = other;
          time = heads[other];
        }
      }
      if (time !== this.now) {
        this.writeChanged();
        this.now = time;
        this.done = this.cut || time === Number.POSITIVE_INFINITY;
        if (this.done) return;
      }
      const block = blocks[slot];
      const word = block.words[rows[slot]++];
      if (word === CUT) this.cut = true;
      else words[slot >> 4] = (words[slot >> 4] & ~(BOTH_BITS << (slot & 15))) | (word << (slot & 15));
      if (rows[slot] === block.count) {
        heads[slot] = Number.NaN;
        return;
      }
      heads[slot] = block.timesNs[rows[slot]];
    }
  }

  private writeChanged(): void {
    const { words, written } = this;
    for (let bank = 0; bank < words.length; bank++) {
      if (words[bank] !== written[bank]) this.writer.push(this.now, words[bank], bank);
      written[bank] = words[bank];
    }
  }
}
