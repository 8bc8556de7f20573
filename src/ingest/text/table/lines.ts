import { decodeText, LF } from '../encoding.js';

import { MAX_LINE_BYTES, MAX_LOOKAHEAD_BYTES } from '../limits.js';
import type { TextInput } from '../text-input.js';

export interface Line {
  text: string;
  /** Where the next line starts, counted from the input's `start`. */
  next: number;
  /** False for a last line with no line break, which may have been cut. */
  isClosed: boolean;
}

/** A DOS end-of-file mark, or the zeros that a crash leaves. */
const isPadding = (byte: number): boolean => byte === 0 || byte === 0x1a;

/** The line at `offset` from the input's start. Where no line is whole, it is all that is left. */
export function lineAt(input: TextInput, offset: number, number: number): Line {
  const { bytes, start, wholeEnd } = input;
  const from = start + offset;
  const isClosed = from < wholeEnd;
  let end = isClosed ? bytes.indexOf(LF, from) : input.end;
  if (end - from > MAX_LINE_BYTES) throw input.tooLong(number);
  const next = end + Number(isClosed) - start;
  while (!isClosed && end > from && isPadding(bytes[end - 1])) end--;
  return { text: decodeText(bytes.subarray(from, end)).replace(/\r{1,4}$/, ''), next, isClosed };
}

/** Walks lines without consuming them. */
export class Lookahead {
  /** Of the line that was read last. */
  number: number;
  private offset = 0;

  constructor(private readonly input: TextInput) {
    this.number = input.line - 1;
  }

  async next(): Promise<Line | null> {
    const { input, offset } = this;
    if (offset > MAX_LOOKAHEAD_BYTES) return null;
    if (input.start + offset >= input.wholeEnd) await input.more();
    if (input.start + offset >= input.end) return null;
    const line = lineAt(input, offset, ++this.number);
    this.offset = line.next;
    return line;
  }
}
