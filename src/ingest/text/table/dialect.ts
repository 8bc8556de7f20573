import Papa from 'papaparse';

/** Cuts the lines of one table into trimmed cells. */
export class Dialect {
  private readonly parser: Papa.Parser;

  constructor(readonly delimiter: string) {
    this.parser = new Papa.Parser({ delimiter, newline: '\n' });
  }

  /** Null where a quote is left open. */
  split(text: string): string[] | null {
    if (this.delimiter === ' ') return splitOnBlanks(text);
    const cells = this.parse(text);
    // A spreadsheet that expects another delimiter takes each line as one cell, and saves it in quotes.
    return cells?.length === 1 && cells[0].includes(this.delimiter) ? this.parse(cells[0]) : cells;
  }

  /** Takes quotes as ordinary characters. */
  splitBare(text: string): string[] {
    return text.split(this.delimiter).map((cell) => cell.trim());
  }

  private parse(text: string): string[] | null {
    const tight = text.includes(' "') ? text.replaceAll(`${this.delimiter} "`, `${this.delimiter}"`) : text;
    const { data, errors }: Papa.ParseResult<string[]> = this.parser.parse(tight, 0, false);
    return errors.length > 0 ? null : (data[0] ?? []).map((cell) => cell.trim());
  }
}

/** A unit in brackets, and a number after `Channel`, belong to the word before. */
const splitOnBlanks = (text: string): string[] =>
  (text.match(/"[^"]*"|channel \d+|\S+(?: [[(]\S{1,16}[\])])?/gi) ?? []).map((cell) => cell.replace(/^"(.*)"$/, '$1'));

/** In the order to try them: a comma may be a decimal mark, and a blank may be anywhere. */
export const DIALECTS = ['\t', ';', ',', '|', ' '].map((delimiter) => new Dialect(delimiter));

export const withoutEmptyTail = (cells: string[]): string[] => cells.slice(0, cells.findLastIndex(Boolean) + 1);

export const isComment = (text: string): boolean => /^\s*"?(?:[;#%]|\/\/)/.test(text);
export const isBlank = (text: string): boolean => /^[\s,;|"]*$/.test(text);
