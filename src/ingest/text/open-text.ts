import { CaptureError } from '../../errors.js';
import type { AnalogCapture } from '../analog-capture.js';
import type { Capture, ReadOptions } from '../capture.js';
import { notACapture } from './faults.js';
import { TextInput } from './text-input.js';
import { openVcd } from './vcd/open-vcd.js';

const SNIFF_BYTES = 4096;
/** The first line that opens with a VCD's keyword or with a number tells the two kinds of file apart. */
const CONCLUSIVE_LINE = /^[ \t]*(?:(\$(?:date|version|comment|timescale|scope|var|attrbegin))\s|"?[-+]?\d)/m;
// biome-ignore lint/suspicious/noControlCharactersInRegex: these are what marks a file as binary
const BINARY = /[\x00-\x08\x0e-\x19\x1c-\x1f]|\xff{16}/;

/** Says whether the text is a VCD, and if so skips what a tool printed before it. */
async function findVcd(input: TextInput): Promise<boolean> {
  for (let hasMore = true; ; ) {
    const head = input.bytes.toString('latin1', 0, Math.min(input.end, SNIFF_BYTES));
    const match = CONCLUSIVE_LINE.exec(head);
    if (BINARY.test(head.slice(0, match?.index))) throw notACapture('it is binary data');
    if (match?.[1]) input.skipTo(match.index);
    if (match) return match[1] !== undefined;
    if (!hasMore && head.trim() === '') throw new CaptureError('the capture is empty. Export it again');
    if (!hasMore || head.length === SNIFF_BYTES) return false;
    hasMore = (await input.append()) > 0;
  }
}

/** Opens a VCD or a table, whichever the content is. Resolves once the header is read. */
export async function openText(
  chunks: AsyncIterable<Uint8Array>,
  options: ReadOptions,
): Promise<Capture | AnalogCapture> {
  const input = new TextInput(chunks, options.signal);
  try {
    if (await findVcd(input)) return await openVcd(input, options);
    const { openTable } = await import('./table/open-table.js');
    return await openTable(input, options);
  } catch (error) {
    await input.close();
    throw error;
  }
}
