import { ALL_UNKNOWN, type Channel, type EdgeBlock } from '../ingest/capture.js';
import { EdgeWriter } from '../ingest/edge-writer.js';

const REPLAY_ROWS = 1 << 14;

/** The rows in blocks of the usual size, so that no stage makes room for all of them. */
export function* inBlocks({ count, timesNs, words, banks }: EdgeBlock): Generator<EdgeBlock> {
  for (let from = 0; from < count; from += REPLAY_ROWS) {
    const to = Math.min(from + REPLAY_ROWS, count);
    const own = banks?.subarray(from, to) ?? null;
    yield { count: to - from, timesNs: timesNs.subarray(from, to), words: words.subarray(from, to), banks: own };
  }
}

/** The state of every bank at one moment, for starting a stretch in the middle of a capture. */
export class Levels {
  readonly words: Int32Array;
  timeNs = Number.NaN;

  constructor(bankCount: number) {
    this.words = new Int32Array(bankCount).fill(ALL_UNKNOWN);
  }

  advance({ count, timesNs, words, banks }: EdgeBlock): void {
    if (count === 0) return;
    this.timeNs = timesNs[count - 1];
    if (!banks) this.words[0] = words[count - 1];
    else for (let row = 0; row < count; row++) this.words[banks[row]] = words[row];
  }
}

/** Rows that are held back to be studied, and then replayed. */
export class Stretch extends EdgeWriter {
  constructor(from: Levels) {
    super(from.words.length);
    if (!Number.isNaN(from.timeNs)) for (const [bank, word] of from.words.entries()) this.push(from.timeNs, word, bank);
  }

  add({ count, timesNs, words, banks }: EdgeBlock): void {
    this.reserve(count);
    this.timesNs.set(timesNs.subarray(0, count), this.count);
    this.words.set(words.subarray(0, count), this.count);
    if (banks) this.banks?.set(banks.subarray(0, count), this.count);
    this.count += count;
  }

  /** Gives the rows again, once, and lets go of them. */
  *replay(): Generator<EdgeBlock> {
    yield* inBlocks(this);
    Object.assign(this, new EdgeWriter());
  }
}

/**
 * The first rows of up to 16 channels, as one bank in the order given. Rows are left out while the first channel, /CS,
 * is high, so that other devices' traffic costs nothing.
 */
export function project(stretch: EdgeBlock, channels: readonly Channel[], mostRows: number): EdgeBlock {
  const { count, timesNs, words, banks } = stretch;
  const out = new EdgeWriter();
  const byBank: number[][] = [];
  for (const [position, { slot }] of channels.entries()) {
    byBank[slot >> 4] ??= [];
    byBank[slot >> 4].push(position, slot & 15);
  }
  let word = ALL_UNKNOWN;
  for (let row = 0; row < count && out.count < mostRows; row++) {
    const moves = byBank[banks ? banks[row] : 0];
    if (!moves) continue;
    const before = word;
    for (let at = 0; at < moves.length; at += 2) {
      word = (word & ~(0x10001 << moves[at])) | (((words[row] >> moves[at + 1]) & 0x10001) << moves[at]);
    }
    if (word === before) continue;
    if (out.count > 2 && word & before & out.words[out.count - 2] & out.words[out.count - 3] & 1) out.count--;
    out.push(timesNs[row], word);
  }
  return out;
}
