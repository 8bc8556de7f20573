import { formatSize, MiB } from '../../units.js';
import { isSampleRate } from '../analyzer.js';
import type { EdgeBlock } from '../capture.js';
import { EdgeWriter } from '../edge-writer.js';
import { NO_DATA, TRACK_ROWS } from '../tracks.js';
import type { ChannelFile } from './channel-file.js';

/** Versions 2 and 4 are laid out as version 3. */
const VERSIONS = [1, 2, 3, 4];
const DIGITAL = 100;
const INDEX_ENTRY_BYTES = 20;
/** A version 1 block gives its level last, so it is held whole. Real ones stay under 2 MiB. */
const MAX_BLOCK_BYTES = 16 * MiB;

export interface SampleRange {
  first: number;
  /** One past the last sample. */
  end: number;
}

/** Runs of alternating level that fill the samples from `sample` to `end`. It is used up as it is decoded. */
interface Block {
  offset: number;
  sample: number;
  end: number;
  level: number;
  runs: Uint8Array;
  at: number;
}

/** One `digital-N.bin` of a Logic 2 session. */
export class SessionChannel {
  /** One past the last sample of the blocks read so far. */
  end = 0;
  private readonly writer = new EdgeWriter();
  private level = NO_DATA;

  private constructor(
    readonly file: ChannelFile,
    readonly rateHz: number,
    /** The valid samples, as far as the header states them. */
    readonly valid: Partial<SampleRange>,
    private readonly blockCount: number,
  ) {}

  static async open(file: ChannelFile): Promise<SessionChannel> {
    await file.readIdentity(VERSIONS, DIGITAL);
    await file.need(25);
    file.skip(1);
    const rateHz = file.f64();
    if (!isSampleRate(rateHz)) throw file.fault(17, `${rateHz} is no sample rate`);
    file.skip(16);
    const first = await readOptional(file);
    const last = await readOptional(file);
    await file.need(8);
    return new SessionChannel(file, rateHz, { first, end: last === undefined ? last : last + 1 }, file.u64());
  }

  /** The changes by sample number. Blocks overhang the recording, so they are clipped to the range. */
  async *track(range: SampleRange): AsyncGenerator<EdgeBlock> {
    const { file, writer } = this;
    for (let count = 0; count < this.blockCount; count++) {
      const block = file.version === 1 ? await this.readIndexedBlock() : await this.readPlainBlock();
      if (block.sample < this.end || block.end < block.sample || !Number.isSafeInteger(block.end)) {
        throw file.fault(block.offset, 'time runs backwards or leaps out of range');
      }
      if (block.sample > this.end) this.set(this.end, block.sample, NO_DATA, range);
      // A channel that never moves may be one empty block.
      if (block.runs.length === 0 && this.blockCount === 1) this.set(block.sample, range.end, block.level, range);
      while (block.at < block.runs.length) {
        this.decode(block, range);
        if (writer.count >= TRACK_ROWS) yield writer.take();
      }
      if (block.sample !== block.end) throw file.fault(block.offset, "a block's runs don't add up to its length");
      this.end = block.end;
    }
    await file.expectEnd();
    yield writer.take();
  }

  private set(from: number, to: number, level: number, range: SampleRange): void {
    if (level === this.level || to <= range.first || from >= range.end) return;
    this.writer.push(Math.max(from, range.first), level);
    this.level = level;
  }

  /** A run is its length less one, high digits first: 6 bits in the first byte, then 7, each with a bit for more. */
  private decode(block: Block, range: SampleRange): void {
    const { runs } = block;
    let { at, sample, level } = block;
    while (at < runs.length && this.writer.count < TRACK_ROWS) {
      let length = runs[at] & 0x3f;
      let sound = runs[at] < 0x80;
      for (let more = runs[at++] & 0x40; more && sound; more = runs[at++] & 0x80) {
        sound = at < runs.length;
        length = length * 128 + (runs[at] & 0x7f);
      }
      const next = sample + length + 1;
      if (!sound || next > block.end) throw this.file.fault(block.offset, "a block's runs don't add up to its length");
      this.set(sample, next, level, range);
      sample = next;
      level ^= 1;
    }
    block.at = at;
    block.sample = sample;
    block.level = level;
  }

  private async readPlainBlock(): Promise<Block> {
    const { file } = this;
    const { offset } = file;
    if (file.available < 26) await file.need(26);
    const [sample, end, level, size] = [file.u64(), file.u64(), file.u16() & 1, this.readSize(1)];
    if (file.available < size) await file.need(size);
    return { offset, sample, end, level, runs: file.bytes(size), at: 0 };
  }

  /** The runs are followed by an index into them, whose first entry has the starting level. */
  private async readIndexedBlock(): Promise<Block> {
    const { file } = this;
    const { offset } = file;
    if (file.available < 48) await file.need(48);
    const [sample, end] = [file.u64(), file.u64()];
    file.skip(24);
    const size = this.readSize(1);
    if (file.available < size + 8) await file.need(size + 8);
    const runs = Buffer.from(file.bytes(size));
    const indexBytes = this.readSize(INDEX_ENTRY_BYTES);
    if (indexBytes === 0) throw file.fault(offset, 'a block has no starting level');
    if (file.available < indexBytes) await file.need(indexBytes);
    file.skip(16);
    const level = file.u32() & 1;
    file.skip(indexBytes - INDEX_ENTRY_BYTES);
    return { offset, sample, end, level, runs, at: 0 };
  }

  private readSize(itemBytes: number): number {
    const size = this.file.u64() * itemBytes;
    if (size <= MAX_BLOCK_BYTES) return size;
    throw this.file.fault(this.file.offset - 8, `a block is over the limit of ${formatSize(MAX_BLOCK_BYTES)}`);
  }
}

async function readOptional(file: ChannelFile): Promise<number | undefined> {
  await file.need(9);
  return file.u8() ? file.u64() : undefined;
}
