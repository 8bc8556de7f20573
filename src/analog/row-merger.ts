import { ALL_UNKNOWN, BANK_WIDTH, type EdgeBlock } from '../ingest/capture.js';
import { EdgeWriter } from '../ingest/edge-writer.js';
import { MISSING } from './edge-finder.js';

/** One line's rows, whose words are its level; or with no slot, the rows of the logic channels. */
export interface RowSource {
  readonly rows: EdgeWriter;
  readonly slot: number | null;
}

/** Joins the rows of several sources into blocks in time order. */
export class RowMerger {
  private readonly writer: EdgeWriter;
  private readonly words: Int32Array;
  private readonly heads: Int32Array;
  private readonly nextNs: Float64Array;
  private lastNs = Number.NEGATIVE_INFINITY;

  constructor(
    private readonly sources: readonly RowSource[],
    bankCount: number,
  ) {
    this.writer = new EdgeWriter(bankCount);
    this.words = new Int32Array(bankCount).fill(ALL_UNKNOWN);
    // Slots that no line has are low, not unknown, which keeps the usual quick ways open.
    const lines = sources.flatMap(({ slot }) => slot ?? []);
    for (const slot of lines) this.words[slot >> 4] = 0;
    for (const slot of lines) this.words[slot >> 4] |= 1 << (BANK_WIDTH + (slot % BANK_WIDTH));
    this.heads = new Int32Array(sources.length);
    this.nextNs = new Float64Array(sources.length);
  }

  /** Takes the sources' rows up to this time. */
  take(untilNs: number): EdgeBlock {
    const { sources, heads, nextNs, writer, words } = this;
    heads.fill(0);
    for (const [at, { rows }] of sources.entries()) nextNs[at] = rows.count > 0 ? rows.timesNs[0] : Infinity;
    writer.reserve(sources.reduce((sum, { rows }) => sum + rows.count, 0));
    const { timesNs: outTimes, words: outWords, banks: outBanks } = writer;
    let { lastNs } = this;
    let count = 0;
    for (;;) {
      let first = 0;
      for (let at = 1; at < nextNs.length; at++) if (nextNs[at] < nextNs[first]) first = at;
      const timeNs = nextNs[first];
      if (timeNs > untilNs || timeNs === Infinity) break;
      const { rows, slot } = sources[first];
      const row = heads[first]++;
      nextNs[first] = row + 1 < rows.count ? rows.timesNs[row + 1] : Infinity;
      let word = rows.words[row];
      let bank = rows.banks ? rows.banks[row] : 0;
      if (slot !== null) {
        bank = slot >> 4;
        const bit = 1 << (slot & 15);
        word = (words[bank] & ~(bit | (bit << BANK_WIDTH))) | (word === MISSING ? bit << BANK_WIDTH : word * bit);
        words[bank] = word;
      }
      // Of a bank's rows at one time only the last counts, as at the start, where every line has one.
      if (count > 0 && timeNs <= lastNs && (!outBanks || outBanks[count - 1] === bank)) count--;
      if (timeNs > lastNs) lastNs = timeNs;
      if (outBanks) outBanks[count] = bank;
      outTimes[count] = lastNs;
      outWords[count++] = word;
    }
    for (const [at, { rows }] of sources.entries()) {
      for (const array of [rows.timesNs, rows.words, rows.banks]) array?.copyWithin(0, heads[at], rows.count);
      rows.count -= heads[at];
    }
    this.lastNs = lastNs;
    writer.count = count;
    return writer.take();
  }
}
