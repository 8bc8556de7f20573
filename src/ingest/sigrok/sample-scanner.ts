import { endianness } from 'node:os';
import { BLOCK_ROWS, SampleClock } from '../analyzer.js';
import { BANK_WIDTH, type EdgeBlock, type RawSamples } from '../capture.js';
import { EdgeWriter } from '../edge-writer.js';

/** Samples are judged idle or busy in stretches of this many, which pays for the call that compares them. */
const STRETCH_SAMPLES = 2048;
/** Whoever reads the samples without rows needs only so many to get into the next chunk. */
const BRIDGE_ROWS = 512;
/** Unlike any sample. */
const NO_LEVELS = 1 << BANK_WIDTH;

class ChunkSamples implements RawSamples {
  at = 0;

  constructor(
    readonly levels: RawSamples['levels'],
    readonly first: number,
    private readonly clock: SampleClock,
  ) {}

  timeNs(at: number): number {
    return this.clock.timeNs(this.first + at);
  }
}

/** Samples of one bank as numbers, where that takes no copy. */
function wholeSamples(bytes: Buffer, unitBytes: number): RawSamples['levels'] | null {
  const { buffer, byteOffset, length } = bytes;
  if (unitBytes === 1) return new Uint8Array(buffer, byteOffset, length);
  const fits = unitBytes === 2 && byteOffset % 2 === 0 && endianness() === 'LE';
  return fits ? new Uint16Array(buffer, byteOffset, length / 2) : null;
}

/** Finds the changes in samples of `unitBytes` each. A block's times are sample numbers, multiplied by the clock's numerator. */
export class SampleScanner {
  samples = 0;
  /** While a block is out, the chunk's samples, and where the scan will go on. */
  rest: RawSamples | null = null;
  /** Where the blocks hold each of the bits asked for. */
  readonly slots: number[];
  private readonly writer: EdgeWriter;
  /** For each bank: its first byte in a sample, its named bits, and its last levels. */
  private readonly offsets: number[] = [];
  private readonly masks: number[] = [];
  private readonly levels: number[] = [];
  private blockRows = BLOCK_ROWS;
  private partial: Buffer = Buffer.alloc(0);

  /** `bits` must rise. A bank starts at the first byte that needs one, so a bus on high channels takes only one. */
  constructor(
    private readonly unitBytes: number,
    bits: readonly number[],
    private readonly clock = new SampleClock(1e9),
  ) {
    this.slots = bits.map((bit) => {
      let bank = this.offsets.length - 1;
      if (bank < 0 || bit >= this.offsets[bank] * 8 + BANK_WIDTH) {
        this.offsets[++bank] = Math.max(0, Math.min(bit >> 3, unitBytes - 2));
        this.levels[bank] = NO_LEVELS;
        this.masks[bank] = 0;
      }
      const place = bit - this.offsets[bank] * 8;
      this.masks[bank] |= 1 << place;
      return bank * BANK_WIDTH + place;
    });
    this.writer = new EdgeWriter(this.offsets.length);
    this.writer.reserve(BLOCK_ROWS + (STRETCH_SAMPLES + 1) * this.offsets.length);
  }

  /** Bytes left over that make no whole sample. */
  get strayBytes(): number {
    return this.partial.length;
  }

  *scan(chunk: Buffer): Generator<EdgeBlock> {
    const { unitBytes, writer } = this;
    let at = this.completePartial(chunk);
    const end = chunk.length - ((chunk.length - at) % unitBytes);
    if (end < chunk.length) this.partial = Buffer.from(chunk.subarray(end));
    const view = new DataView(chunk.buffer, chunk.byteOffset, chunk.length);
    const start = at;
    const levels = wholeSamples(chunk.subarray(start, end), unitBytes);
    const rest = levels && new ChunkSamples(levels, this.samples, this.clock);
    while (at < end) {
      at = this.fill(chunk, view, at, end);
      if (writer.count < this.blockRows) continue;
      if (rest) rest.at = this.samples - rest.first;
      this.rest = rest;
      yield writer.take();
      this.rest = null;
      const isReadOn = rest !== null && rest.first + rest.at > this.samples;
      this.blockRows = isReadOn ? BRIDGE_ROWS : BLOCK_ROWS;
      if (!isReadOn) continue;
      at = start + rest.at * unitBytes;
      this.samples = rest.first + rest.at;
      this.levels[0] = rest.levels[rest.at - 1] & this.masks[0];
    }
  }

  finish(): EdgeBlock {
    return this.writer.take();
  }

  /** Scans a sample that straddles two chunks, and says how much of this chunk that took. */
  private completePartial(chunk: Buffer): number {
    if (this.partial.length === 0) return 0;
    const taken = Math.min(this.unitBytes - this.partial.length, chunk.length);
    const sample = Buffer.concat([this.partial, chunk.subarray(0, taken)]);
    this.partial = sample;
    if (sample.length === this.unitBytes) {
      this.scanBanks(new DataView(sample.buffer, sample.byteOffset, sample.length), 0, sample.length);
      this.samples++;
      this.partial = sample.subarray(0, 0);
    }
    return taken;
  }

  /** Scans until the block is full or the bytes run out, and says where it stopped. */
  private fill(chunk: Buffer, view: DataView, start: number, end: number): number {
    const { unitBytes, writer } = this;
    let at = start;
    let dense = false;
    while (at < end && writer.count < this.blockRows) {
      let stop = Math.min(end, at + STRETCH_SAMPLES * unitBytes);
      // Bytes that equal themselves shifted by a sample are all one sample.
      const idle = !dense && chunk.compare(chunk, at, stop - unitBytes, at + unitBytes, stop) === 0;
      if (idle && at === start && chunk.compare(chunk, at, end - unitBytes, at + unitBytes, end) === 0) stop = end;
      const busyEnd = idle ? at + unitBytes : stop;
      const before = writer.count;
      if (this.offsets.length === 1) this.scanOneBank(chunk, at, busyEnd);
      else this.scanBanks(view, at, busyEnd);
      dense = writer.count - before > STRETCH_SAMPLES / 16;
      this.samples += (stop - at) / unitBytes;
      at = stop;
    }
    return at;
  }

  /** Writes a row for every sample and keeps it only if it differs, so that nothing branches on the data. */
  private scanOneBank(chunk: Buffer, start: number, end: number): void {
    const { unitBytes, writer } = this;
    const scale = this.clock.numerator;
    const { timesNs, words } = writer;
    const mask = this.masks[0];
    let last = this.levels[0];
    let count = writer.count;
    // The half makes V8 count in floating point, and saves a conversion for each sample.
    let sample = this.samples + 0.5;
    for (let at = start + this.offsets[0]; at < end; at = (at + unitBytes) | 0) {
      const levels = (mask > 0xff ? chunk[at] | (chunk[at + 1] << 8) : chunk[at]) & mask;
      timesNs[count] = (sample++ - 0.5) * scale;
      words[count] = levels;
      count = (count + (-(levels ^ last) >>> 31)) | 0;
      last = levels;
    }
    this.levels[0] = last;
    writer.count = count;
  }

  private scanBanks(view: DataView, start: number, end: number): void {
    const { unitBytes, writer, offsets, masks, levels } = this;
    for (let at = start, sample = this.samples; at < end; at += unitBytes, sample++) {
      for (let bank = 0; bank < offsets.length; bank++) {
        const word = view.getUint16(at + offsets[bank], true) & masks[bank];
        if (word === levels[bank]) continue;
        levels[bank] = word;
        writer.push(sample * this.clock.numerator, word, bank);
      }
    }
  }
}
