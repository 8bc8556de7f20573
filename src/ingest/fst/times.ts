import { MiB } from '../../units.js';
import { gunzip, InflateError } from '../bytes/gunzip.js';
import type { TickClock } from '../dump/tick-clock.js';
import type { ChangeBlock } from './change-block.js';
import { damaged } from './fields.js';

const PIECE_BYTES = 1 << 16;

/** Reads a block's times in pieces: whole, as doubles, they would take more room than all its changes. */
export class TimeTable {
  private readonly timesNs = new Float64Array(PIECE_BYTES);
  /** The time so far is the sum of these; the second takes over what a double can't count. */
  private ticks = 0;
  private longTicks = 0n;
  /** The varint that is being read, which is the step from the last time: its low 49 bits, and the rest. */
  private low = 0;
  private high = 0;
  private digits = 0;

  constructor(
    private readonly clock: TickClock,
    private readonly signal: AbortSignal,
  ) {}

  /** A piece holds until the next is asked for. */
  async *read(block: ChangeBlock): AsyncGenerator<Float64Array> {
    [this.ticks, this.longTicks] = [0, 0n];
    let count = 0;
    try {
      for await (const bytes of this.bytesOf(block)) {
        for (let at = 0; at < bytes.length; at += PIECE_BYTES) {
          const timesNs = this.parse(bytes.subarray(at, at + PIECE_BYTES), block.place);
          count += timesNs.length;
          if (count > block.times.count) throw damaged(block.place, 'it has more times than it counts');
          yield timesNs;
        }
      }
    } catch (error) {
      throw error instanceof InflateError ? damaged(block.place, `its times don't unpack`) : error;
    }
    if (count < block.times.count || this.digits > 0) throw damaged(block.place, 'it counts more times than it has');
  }

  private bytesOf(block: ChangeBlock): Iterable<Buffer> | AsyncIterable<Buffer> {
    const { start, length, size } = block.times;
    if (size <= MiB) return [block.inflate(block.times)];
    function* stored(): Generator<Buffer> {
      for (let at = 0; at < length; at += MiB) yield block.read(start + at, Math.min(MiB, length - at));
    }
    return length === size ? stored() : gunzip(stored(), PIECE_BYTES, this.signal);
  }

  private parse(bytes: Buffer, place: string): Float64Array {
    const { timesNs, clock } = this;
    let { ticks, low, high, digits } = this;
    let isLong = this.longTicks > 0n;
    let count = 0;
    for (let at = 0; at < bytes.length; at++) {
      const byte = bytes[at];
      if (digits < 7) low += (byte & 127) * WEIGHTS[digits];
      else if (digits < 10) high += (byte & 127) * WEIGHTS[digits - 7];
      else throw damaged(place, 'a time has more than 64 bits');
      digits++;
      if (byte >= 128) continue;
      isLong ||= high > 0 || ticks + low > Number.MAX_SAFE_INTEGER;
      if (isLong) {
        // A step back is stored as one that overflows.
        this.longTicks = BigInt.asUintN(64, this.longTicks + BigInt(ticks) + BigInt(low) + (BigInt(high) << 49n));
        ticks = 0;
      } else ticks += low;
      timesNs[count++] = isLong ? clock.longToNs(this.longTicks) : clock.toNs(ticks);
      low = high = digits = 0;
    }
    Object.assign(this, { ticks, low, high, digits });
    return timesNs.subarray(0, count);
  }
}

const WEIGHTS = Float64Array.from({ length: 7 }, (_, digit) => 128 ** digit);
