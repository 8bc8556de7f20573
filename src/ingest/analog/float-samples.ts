import type { SampleBlock } from '../analog-capture.js';
import type { ByteReader } from '../bytes/reader.js';
import { BLOCK_SAMPLES, MAX_VOLTS, sampleBlock } from './record.js';

export const FLOAT_BYTES = 4;

/** Evenly spaced samples of one channel. */
export interface Sweep {
  startNs: number;
  periodNs: number;
  count: number;
}

/** Reads little-endian 32-bit floats until the sweep or the bytes end. Returns how many there were. */
export async function* floatSamples(
  reader: ByteReader,
  { startNs, periodNs, count }: Sweep,
  block = sampleBlock(1),
): AsyncGenerator<SampleBlock, number> {
  const {
    timesNs,
    volts: [volts],
  } = block;
  let done = 0;
  while (done < count && (await reader.fill(FLOAT_BYTES))) {
    const length = Math.min(count - done, BLOCK_SAMPLES, Math.floor(reader.available / FLOAT_BYTES));
    const bytes = reader.bytes(length * FLOAT_BYTES);
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    for (let at = 0; at < length; at++) {
      const value = view.getFloat32(at * FLOAT_BYTES, true);
      volts[at] = Math.abs(value) <= MAX_VOLTS ? value : Number.NaN;
      timesNs[at] = startNs + (done + at) * periodNs;
    }
    done += length;
    block.count = length;
    yield block;
  }
  return done;
}
