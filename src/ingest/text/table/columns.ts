import type { CaptureError } from '../../../errors.js';
import type { Finding } from '../../../findings.js';
import { formatCount } from '../../../units.js';
import type { Channel } from '../../capture.js';
import { bitNames, numberChannels, splitRange } from '../channels.js';
import { assumed, faultAt, quoted } from '../faults.js';
import { NO_LEVEL } from '../levels.js';
import { MAX_TABLE_CHANNELS, MAX_VECTOR_BITS } from '../limits.js';
import { evidentRadix, isMeasurement, isWord, levelOf, namedRadix, type Radix } from './cells.js';
import type { TableHead } from './head.js';

/** A column of levels, or with a radix, of numbers whose bits are levels. */
export interface Column {
  position: number;
  name: string;
  radix: Radix | null;
  /** The channels' names, from the lowest bit. */
  bits: string[];
  firstSlot: number;
}

type ColumnFormat = Pick<Column, 'radix' | 'bits'>;

const BOOKKEEPING =
  /^(?:#|index|idx|no\.?|nr|row|unnamed: \d+|samples?(?: .+)?|delta.*|duration|notes?|comments?|remarks?)$/i;
const WORD_NAME = /^(?:data|value|word|port|bus) ?(?:[[(](\w+)[\])])?$/i;

/** A lone column of this name holds all channels as one number. */
export const isWordName = (name: string): boolean => WORD_NAME.test(name);
export const isBookkeeping = (name: string): boolean => BOOKKEEPING.test(name);

export function notALevel(line: number, name: string, cell: string): CaptureError {
  const place = `${quoted(name)} holds ${quoted(cell)}`;
  return faultAt(
    line,
    isMeasurement(cell)
      ? `${place}, which is analog data, though the rows above hold levels. If the column is in volts, put (V) after its name`
      : `${place}, which is not a level (0, 1, X or Z). Correct the cell, or export the table again`,
  );
}

/** Works out what each column holds. A name of null marks a column to pass over. */
export class ColumnFinder {
  constructor(
    private readonly head: TableHead,
    private readonly notices: Finding[],
    /** The radix of a vector where nothing else tells, if the writer has a default. */
    private readonly usualRadix: Radix | null,
  ) {}

  async find(names: (string | null)[]): Promise<Column[]> {
    const { head } = this;
    const used = [...names.entries()].filter(
      (entry): entry is [number, string] => entry[1] !== null && !isBookkeeping(entry[1]),
    );
    const columns: Column[] = [];
    let firstSlot = 0;
    for (const [position, name] of used) {
      const formatOf =
        (used.length === 1 && (await this.wordFormatOf(position, name))) || (await this.formatOf(position, name));
      if (!formatOf) continue;
      columns.push({ position, name, firstSlot, ...formatOf });
      firstSlot += formatOf.bits.length;
      if (firstSlot <= MAX_TABLE_CHANNELS) continue;
      const limit = formatCount(MAX_TABLE_CHANNELS, 'channel');
      throw faultAt(head.line, `the table has more than the limit of ${limit}. Export only those of the flash bus`);
    }
    if (columns.length > 0) return columns;
    throw faultAt(
      head.line,
      'no column holds levels (0 and 1) or volts. Export the channels themselves, not decoded data',
    );
  }

  /** Logic 1.x and WaveForms can write all channels as one number. */
  private async wordFormatOf(position: number, name: string): Promise<ColumnFormat | null> {
    const { head } = this;
    const isRawData = /WaveForms.{0,60}Raw Data/i.test(head.preamble);
    const match = WORD_NAME.exec(name);
    if (!(isRawData || match || head.names === null)) return null;
    const bits = Array.from({ length: isRawData ? 32 : 16 }, (_, bit) => `${isRawData ? 'DIO' : 'Channel'} ${bit}`);
    const stated = isRawData ? 10 : namedRadix(match?.[1]);
    if (stated) return { radix: stated, bits };
    const cells = await this.cells(position);
    if (!cells.every(isWord) || cells.every((cell) => levelOf(cell) !== NO_LEVEL)) return null;
    return { radix: this.guessRadix(name, cells, 16), bits };
  }

  private async formatOf(position: number, name: string): Promise<ColumnFormat | null> {
    const { head } = this;
    const cell = head.firstRow[position] ?? '';
    const range = splitRange(name);
    const width = range ? Math.abs(range.left - range.right) + 1 : 1;
    const stated = namedRadix(head.subheader?.[position]);
    if (width > MAX_VECTOR_BITS) return null;
    // A signed bit is 0 or -1.
    if (width === 1 && stated === 10) return { radix: 10, bits: bitNames(name, 1) };
    if (width === 1 && (await this.holds(position, (cell) => cell === '' || levelOf(cell) !== NO_LEVEL))) {
      return { radix: null, bits: bitNames(name, 1) };
    }
    if (width === 1 && isMeasurement(cell)) throw notALevel(head.line, name, cell);
    if (
      width > 1 &&
      stated !== 'ascii' &&
      (await this.holds(position, (cell) => isWord(cell) || /^[\da-fxz]+$|^-\d+$/i.test(cell)))
    ) {
      return { radix: stated ?? this.guessRadix(name, await this.cells(position), width), bits: bitNames(name, width) };
    }
    this.notices.push(
      assumed('info', `The column ${quoted(name)} holds text such as ${quoted(cell)}, and was left out`),
    );
    return null;
  }

  /** One bad cell at the top doesn't make a column text. */
  private async holds(position: number, fits: (cell: string) => boolean): Promise<boolean> {
    if (fits(this.head.firstRow[position] ?? '')) return true;
    const filled = (await this.cells(position)).filter(Boolean);
    return filled.filter(fits).length * 2 > filled.length;
  }

  private guessRadix(name: string, cells: string[], width: number): Radix {
    const isBinary =
      cells.every((cell) => /^[01xz]+$/i.test(cell)) && cells.some((cell) => cell.length >= Math.min(width, 8));
    const known = isBinary ? 2 : evidentRadix(cells);
    if (known !== null || width <= 3) return known ?? 10;
    if (cells.some((cell) => cell.length > Math.ceil(width / 4))) return 10;
    const radix = this.usualRadix ?? 10;
    const reading = radix === 16 ? 'hexadecimal' : 'decimal';
    this.notices.push(assumed('warning', `The table gives no radix for ${quoted(name)}, which was read as ${reading}`));
    return radix;
  }

  private async cells(position: number): Promise<string[]> {
    return (await this.head.sample()).map((row) => row[position] ?? '');
  }
}

export function channelsOf(columns: Pick<Column, 'bits'>[]): Channel[] {
  return numberChannels(
    columns.flatMap(({ bits }) => bits).map((name, slot) => ({ name, aliases: [], index: slot, slot })),
  );
}
