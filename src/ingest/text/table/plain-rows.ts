import { BANK_WIDTH } from '../../capture.js';
import { CR, LF, SPACE } from '../encoding.js';
import { LEVEL_OF_BYTE, type Levels, NO_LEVEL } from '../levels.js';
import { MAX_LINE_BYTES } from '../limits.js';
import type { TextInput } from '../text-input.js';
import type { Column } from './columns.js';
import { NO_COLUMN } from './time-axis.js';
import type { Timeline } from './timeline.js';

export const NOT_PLAIN = -1;
const LONGEST_TIME = 64;
const DIGIT_OF_BYTE = Uint8Array.from({ length: 256 }, (_, byte) => Number.parseInt(String.fromCharCode(byte), 16) + 1);

/** Sets the levels from a row's cells after its time, and gives where they end. */
export interface CellScanner {
  scanCells(bytes: Buffer, start: number): number;
  /** The most digits that a row's number had. */
  readonly longestWord?: number;
}

/** The byte-level way through rows of an optional time and then plain cells. */
export class PlainRows {
  private readonly hasTime: boolean;

  constructor(
    private readonly input: TextInput,
    private readonly delimiter: number,
    readonly cells: CellScanner,
    private readonly timeline: Timeline,
  ) {
    this.hasTime = timeline.axis.column !== NO_COLUMN;
  }

  /** Null for a table whose rows are never plain. */
  static for(
    input: TextInput,
    delimiter: string,
    columns: Column[],
    levels: Levels,
    timeline: Timeline,
  ): PlainRows | null {
    const timeColumn = timeline.axis.column;
    const [{ radix, bits }] = columns;
    const isWord = columns.length === 1 && typeof radix === 'number' && bits.length === BANK_WIDTH;
    const fits = columns.every(
      (column, at) => column.position === timeColumn + 1 + at && (isWord || column.radix === null),
    );
    const byte = delimiter.charCodeAt(0);
    return fits && timeColumn <= 0 ? new PlainRows(input, byte, new PlainCells(byte, columns, levels), timeline) : null;
  }

  /** Stops at the first row that isn't plain. */
  scan(): void {
    const { input, timeline, delimiter, hasTime, cells } = this;
    const { bytes, wholeEnd } = input;
    const { cell } = timeline.axis;
    let { start, line } = input;
    while (start < wholeEnd) {
      let at = start;
      if (hasTime) {
        at = cell.scan(bytes, start);
        if (at === NOT_PLAIN || bytes[at] !== delimiter) at = this.scanOtherTime(bytes, start);
        if (at++ === NOT_PLAIN) break;
      }
      at = cells.scanCells(bytes, at);
      if (at === NOT_PLAIN) break;
      let byte = bytes[at];
      while (byte === CR || byte === SPACE || byte === delimiter) byte = bytes[++at];
      if (byte !== LF || at - start > MAX_LINE_BYTES) break;
      timeline.commit(line++);
      start = at + 1;
    }
    input.start = start;
    input.line = line;
  }

  /** An ISO time, one with a unit, or one with more digits than a double holds. */
  private scanOtherTime(bytes: Buffer, start: number): number {
    let end = start;
    while (bytes[end] !== this.delimiter) {
      if (bytes[end] < SPACE || bytes[end] > 0x7e || ++end > start + LONGEST_TIME) return NOT_PLAIN;
    }
    return this.timeline.axis.cell.read(bytes.toString('latin1', start, end)) ? end : NOT_PLAIN;
  }
}

/** One-letter levels, or one number of up to 16 bits. */
class PlainCells implements CellScanner {
  longestWord = 0;
  private readonly count: number;
  private readonly radix: number;

  constructor(
    private readonly delimiter: number,
    columns: Column[],
    private readonly levels: Levels,
  ) {
    this.count = columns.length;
    this.radix = Number(columns[0].radix);
  }

  scanCells(bytes: Buffer, start: number): number {
    return this.radix === 0 ? this.scanLevels(bytes, start) : this.scanWord(bytes, start);
  }

  private scanLevels(bytes: Buffer, start: number): number {
    const { count, delimiter, levels } = this;
    let at = start;
    let word = 0;
    for (let slot = 0; ; ) {
      let byte = bytes[at++];
      if (byte === SPACE) byte = bytes[at++];
      const level = LEVEL_OF_BYTE[byte];
      if (level === NO_LEVEL) return NOT_PLAIN;
      word |= level << (slot & 15);
      if (++slot === count) break;
      if (bytes[at++] !== delimiter) return NOT_PLAIN;
      if ((slot & 15) !== 0) continue;
      levels.setBank((slot >> 4) - 1, word);
      word = 0;
    }
    levels.setBank((count - 1) >> 4, word);
    return at;
  }

  private scanWord(bytes: Buffer, start: number): number {
    const { radix } = this;
    const first = bytes[start] === SPACE ? start + 1 : start;
    let at = first;
    let word = 0;
    for (let digit = DIGIT_OF_BYTE[bytes[at]]; digit > 0 && digit <= radix; digit = DIGIT_OF_BYTE[bytes[++at]]) {
      word = word * radix + digit - 1;
    }
    if (at === first || word > 0xffff) return NOT_PLAIN;
    this.longestWord = Math.max(this.longestWord, at - first);
    this.levels.setBank(0, word);
    return at;
  }
}
