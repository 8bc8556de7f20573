import { formatSize, KiB } from '../../units.js';
import { LF, normalizeText, SPACE } from './encoding.js';
import { faultAt } from './faults.js';
import { MAX_LINE_BYTES } from './limits.js';

/** Larger chunks are taken in pieces, which bounds the buffer and the blocks made from it. */
const PIECE_BYTES = 256 * KiB;

type Unit = 'line' | 'word';

/** A window on the text. Readers consume it by moving `start` and `line`. */
export class TextInput {
  bytes = Buffer.alloc(PIECE_BYTES);
  start = 0;
  end = 0;
  /** Where the last whole line or word ends. What follows may yet go on. */
  wholeEnd = 0;
  /** The number of the line at `start`. */
  line = 1;
  private readonly chunks: AsyncGenerator<Uint8Array>;
  private rest: Uint8Array = new Uint8Array(0);
  private unit: Unit = 'word';

  constructor(
    chunks: AsyncIterable<Uint8Array>,
    private readonly signal?: AbortSignal,
  ) {
    this.chunks = normalizeText(chunks);
  }

  splitInto(unit: Unit): void {
    this.unit = unit;
    this.wholeEnd = this.start;
    this.findWholeEnd(this.start);
  }

  /** Reads on until another line or word is whole; false at the end. Offsets hold only relative to `start`. */
  async more(): Promise<boolean> {
    for (;;) {
      if (this.end - this.wholeEnd > MAX_LINE_BYTES) throw this.tooLong(this.lineAt(this.end));
      const added = await this.append();
      if (added === 0) return false;
      if (this.findWholeEnd(this.end - added)) return true;
    }
  }

  /** Adds one piece of the input, and gives its length; 0 at the end. */
  async append(): Promise<number> {
    this.signal?.throwIfAborted();
    while (this.rest.length === 0) {
      const next = await this.chunks.next();
      if (next.done) return 0;
      this.rest = next.value;
    }
    const piece = this.rest.subarray(0, PIECE_BYTES);
    this.rest = this.rest.subarray(piece.length);
    this.makeRoom(piece.length);
    this.bytes.set(piece, this.end);
    this.end += piece.length;
    return piece.length;
  }

  /** Consumes everything before `offset`. */
  skipTo(offset: number): void {
    this.line = this.lineAt(offset);
    this.start = offset;
  }

  tooLong(line: number): Error {
    return faultAt(
      line,
      `a ${this.unit} is longer than the limit of ${formatSize(MAX_LINE_BYTES)}. ` +
        'The file is damaged or is not a capture; export it again',
    );
  }

  async close(): Promise<void> {
    await this.chunks.return(undefined);
  }

  private lineAt(offset: number): number {
    let line = this.line;
    for (let at = this.start; at < offset; at++) if (this.bytes[at] === LF) line++;
    return line;
  }

  private findWholeEnd(from: number): boolean {
    const { bytes, unit } = this;
    for (let at = this.end - 1; at >= from; at--) {
      if (unit === 'line' ? bytes[at] !== LF : bytes[at] > SPACE) continue;
      this.wholeEnd = at + 1;
      return true;
    }
    return false;
  }

  private makeRoom(length: number): void {
    const { bytes, start, end } = this;
    const needed = end - start + length;
    if (needed > bytes.length) this.bytes = Buffer.alloc(2 * needed);
    else if (start === 0) return;
    bytes.copy(this.bytes, 0, start, end);
    this.start = 0;
    this.end -= start;
    this.wholeEnd -= start;
  }
}
