import { CaptureError } from '../../errors.js';
import { formatSize, MiB } from '../../units.js';
import type { SeekableBytes } from '../bytes/source.js';
import { damaged, Fields } from './fields.js';
import { BLOCK, type Block } from './layout.js';
import { deflate, fastLz, lz4, type Unpacker, unpack } from './unpack.js';

/** Twice what GTKWave's library, which the simulators use, collects before it writes a block. */
const MAX_UNPACKED_BYTES = 256 * MiB;
/** A block of up to this size is read at once, which spares a system call for each signal. */
const SMALL_BLOCK_BYTES = 4 * MiB;
const MAX_VARINT_BYTES = 10;
const UNPACKERS: Record<string, Unpacker> = { '4': lz4, F: fastLz };

/** Bytes of the file, which are deflated unless they are already as many as `size`. */
export interface Stretch {
  start: number;
  length: number;
  size: number;
}

/** The changes of one signal, from `start` to `end` of the block's unpacked bytes. */
export interface Chain {
  handle: number;
  start: number;
  end: number;
}

/**
 * A block of value changes. From its start: two times and a size; the opening values; and each signal's chain of
 * changes, packed by itself. From its end: the table of times, and before that the index of the chains.
 */
export class ChangeBlock {
  readonly place: string;
  readonly startTicks: bigint;
  readonly times: Stretch & { count: number };
  private readonly opening: Stretch & { signalCount: number };
  /** The byte that names the chains' compression. The index counts from here. */
  private readonly origin: number;
  private readonly indexStart: number;
  private readonly indexEnd: number;
  private readonly whole: Buffer | null;

  constructor(
    private readonly file: SeekableBytes,
    private readonly block: Block,
  ) {
    const { start, end } = block;
    this.place = block.place;
    this.whole = end - start <= SMALL_BLOCK_BYTES ? file.read(start, end - start) : null;
    this.startTicks = this.read(start, 24).readBigUInt64BE();
    const head = this.fieldsAt(start + 24, 3 * MAX_VARINT_BYTES);
    const [size, length, signalCount] = [head.varint(), head.varint(), head.varint()];
    this.opening = { start: start + 24 + head.at, length, size, signalCount };
    const chainCount = this.fieldsAt(this.opening.start + length, MAX_VARINT_BYTES);
    chainCount.varint();
    this.origin = this.opening.start + length + chainCount.at;

    const tail = this.fieldsAt(end - 24, 24);
    const times = { size: tail.u64(), length: tail.u64(), count: tail.u64() };
    this.times = { ...times, start: end - 24 - times.length };
    this.indexEnd = this.times.start - 8;
    this.indexStart = this.indexEnd - this.fieldsAt(this.indexEnd, 8).u64();
    if (this.indexStart <= this.origin) throw damaged(this.place, 'its parts overlap');
    if (times.count > Math.min(times.size, 2 ** 31 - 1)) throw damaged(this.place, 'it counts more times than it has');
  }

  read(offset: number, length: number): Buffer {
    const { start, end } = this.block;
    if (offset < start || length < 0 || offset + length > end) throw damaged(this.place, 'a part lies outside it');
    this.checkSize(length);
    return this.whole?.subarray(offset - start, offset - start + length) ?? this.file.read(offset, length);
  }

  private fieldsAt(offset: number, most: number): Fields {
    return new Fields(this.read(offset, Math.min(most, this.block.end - offset)), this.place);
  }

  private checkSize(bytes: number): void {
    if (bytes <= MAX_UNPACKED_BYTES) return;
    throw new CaptureError(
      `${this.place} of the FST unpacks to more than the limit of ${formatSize(MAX_UNPACKED_BYTES)}. ` +
        'If the file is sound, dump fewer signals',
    );
  }

  inflate({ start, length, size }: Stretch): Buffer {
    this.checkSize(size);
    const bytes = this.read(start, length);
    return length === size ? bytes : unpack(deflate, bytes, Buffer.allocUnsafe(size), this.place);
  }

  /** The values as the block opens: a letter for each bit of each signal that had been declared by then. */
  openingValues(sizes: readonly number[]): Buffer {
    const { signalCount, size } = this.opening;
    if (signalCount > sizes.length || size !== sizes.slice(0, signalCount).reduce((sum, each) => sum + each, 0)) {
      throw damaged(this.place, "its values don't fit the declared signals");
    }
    return this.inflate(this.opening);
  }

  /** Unpacks the chains of the signals that aren't passed over, into the buffer that `allocate` gives. */
  chains(signals: readonly number[], allocate: (size: number) => Buffer): Chain[] {
    const chains: Chain[] = [];
    const stored = new Map<Extent, Chain & { from: number; isPacked: boolean }>();
    let total = 0;
    for (const [handle, extent] of this.index(signals.length)) {
      if (signals[handle] === 0) continue;
      let chain = stored.get(extent);
      if (!chain) {
        // A chain opens with its unpacked size, or 0 if it isn't packed.
        const head = this.fieldsAt(extent.start, Math.min(MAX_VARINT_BYTES, extent.end - extent.start));
        const [size, from] = [head.varint(), extent.start + head.at];
        chain = { handle, start: total, end: total + (size || extent.end - from), from, isPacked: size > 0 };
        stored.set(extent, chain);
        total = chain.end;
      }
      chains.push({ handle, start: chain.start, end: chain.end });
    }
    this.checkSize(total);
    const bytes = allocate(total);
    const unpacker = UNPACKERS[this.read(this.origin, 1).toString('latin1')] ?? deflate;
    for (const [extent, { start, end, from, isPacked }] of stored) {
      const packed = this.read(from, extent.end - from);
      if (isPacked) unpack(unpacker, packed, bytes.subarray(start, end), this.place);
      else packed.copy(bytes, start);
    }
    return chains;
  }

  /**
   * Where each handle's chain lies. An even entry passes over half as many handles. An odd one is twice the step from
   * the last chain, or says that the handle has the same changes as an earlier one.
   */
  private index(signalCount: number): Map<number, Extent> {
    const bytes = this.read(this.indexStart, this.indexEnd - this.indexStart);
    const fields = new Fields(bytes, this.place);
    const isSigned = this.block.type === BLOCK.signedAliasedChanges;
    const extents = new Map<number, Extent>();
    let last: Extent = { start: this.origin, end: this.indexStart };
    let twin = -1;
    for (let handle = 0; !fields.isDone; ) {
      const isOdd = (bytes[fields.at] & 1) === 1;
      const step = Math.floor((isOdd && isSigned ? fields.signedVarint() : fields.varint()) / 2);
      if (!isOdd && step > 0) {
        handle += step;
        continue;
      }
      if (step > 0) {
        last.end = last.start + step;
        last = { start: last.end, end: this.indexStart };
      } else if (!isSigned) twin = fields.varint() - 1;
      else if (step < 0) twin = -step - 1;
      const extent = step > 0 ? last : extents.get(twin);
      if (!extent || extent.start >= this.indexStart || handle >= signalCount) {
        throw damaged(this.place, 'its index names a signal or a place that does not exist');
      }
      extents.set(handle++, extent);
    }
    return extents;
  }
}

interface Extent {
  start: number;
  end: number;
}
