import type { Decoded } from '../../transaction.js';
import type { Log } from './log.js';

const SLICE_ROWS = 128;
const MOST_UTF8_BYTES = 3;

/**
 * A batch of the log, in chunks that each hold until the next is asked for. Short strings encoded into one reused
 * buffer take a quarter of the time of a string and a buffer for each batch.
 */
export function* encode(log: Log, rows: Decoded[], buffer: Buffer): Generator<string | Uint8Array> {
  let used = 0;
  for (let at = 0; at < rows.length; at += SLICE_ROWS) {
    const text = log.write(rows.slice(at, at + SLICE_ROWS));
    if (used + MOST_UTF8_BYTES * text.length <= buffer.length) used += buffer.write(text, used);
    else {
      yield buffer.subarray(0, used);
      yield text;
      used = 0;
    }
  }
  yield buffer.subarray(0, used);
}
