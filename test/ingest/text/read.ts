import { logicOnly } from '../../../src/ingest/analog/logic-only.js';
import { isAnalog } from '../../../src/ingest/analog-capture.js';
import { openText } from '../../../src/ingest/text/open-text.js';

/** Hands out the file through one buffer that is spoilt after each chunk, as a real source may do. */
export async function* chunksOf(file, size = 1 << 16) {
  const bytes = Buffer.from(file);
  const buffer = Buffer.alloc(size);
  for (let at = 0; at < bytes.length; at += size) {
    yield buffer.subarray(0, bytes.copy(buffer, 0, at, at + size));
    buffer.fill('?');
  }
}

/** Reads a whole file. `rows` are `time levels`, one for each time, with a letter for each channel in order. */
export async function read(file, { chunkSize, ...options } = {}) {
  const opened = await openText(chunksOf(file, chunkSize), options);
  const capture = isAnalog(opened) ? await logicOnly(opened) : opened;
  const words = [];
  const states = new Map();
  let rowCount = 0;
  const letter = ({ slot }) => {
    const word = (words[slot >> 4] ?? 0xffff0000) >>> (slot & 15);
    return '01xz'[(word & 1) + ((word >> 15) & 2)];
  };
  for await (const block of capture.blocks) {
    for (let row = 0; row < block.count; row++, rowCount++) {
      words[block.banks?.[row] ?? 0] = block.words[row];
      states.set(block.timesNs[row], capture.channels.map(letter).join(''));
    }
  }
  return {
    format: capture.format,
    channels: capture.channels,
    names: capture.channels.map(({ name }) => name),
    timeBase: capture.timeBase,
    endNs: capture.endNs,
    notices: capture.notices.map(({ severity, rule }) => `${severity} ${rule}`),
    rows: [...states].map(([timeNs, levels]) => `${timeNs} ${levels}`),
    rowCount,
  };
}

export const lines = (...parts) => `${parts.flat().join('\n')}\n`;
export const times = (count, make) => Array.from({ length: count }, (_, at) => make(at));
