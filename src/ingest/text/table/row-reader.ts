import type { Finding } from '../../../findings.js';
import { assumed, cutShort, faultAt, quoted } from '../faults.js';
import type { TextInput } from '../text-input.js';
import { isWord } from './cells.js';
import { isBlank, isComment, withoutEmptyTail } from './dialect.js';
import type { TableHead } from './head.js';
import { type Line, lineAt } from './lines.js';

export const badRow = (line: number, why: string): Error =>
  faultAt(line, `${why}. Correct or remove the line, or export the table again`);

/** What every table has in common: empty lines, comments, repeated headers, a footer, and a last row that may be cut. */
export abstract class RowReader {
  /** A line that is no row is a footer or a cut if no row follows, and damage otherwise. */
  private badLine: { fault: Error; notice: Finding } | null = null;

  constructor(
    protected readonly input: TextInput,
    protected readonly head: TableHead,
    protected readonly notices: Finding[],
  ) {}

  /** The time of the last row. */
  protected abstract get endNs(): number | null;
  /** Whether the cells have the time, or whatever else makes them a row of this table. */
  protected abstract isRow(cells: string[]): boolean;
  /** Whether a row that no line break follows is surely whole. */
  protected abstract isWhole(cells: string[]): boolean;
  /** Says so if the row has too few cells. */
  protected abstract lackOf(cells: string[]): string | null;
  protected abstract takeRow(cells: string[], line: number): void;

  /** Whether the rows so far must be handed on before another is read. */
  protected get isFull(): boolean {
    return false;
  }

  /** Consumes rows by a faster way, as far as there is one. */
  protected skim(): void {}

  /** Consumes a line that belongs to something else than the table's rows. */
  protected passesOver(_text: string): boolean {
    return false;
  }

  protected split(text: string): string[] | null {
    return this.head.dialect.split(text);
  }

  scan(): void {
    const { input } = this;
    for (;;) {
      if (!this.badLine) this.skim();
      if (input.start >= input.wholeEnd || this.isFull) return;
      const line = lineAt(input, 0, input.line);
      this.take(line);
      input.start += line.next;
      input.line++;
    }
  }

  finish(): number | null {
    const { input, notices } = this;
    if (!this.take(lineAt(input, 0, input.line))) notices.push(cutShort(input.line, this.endNs));
    if (this.badLine) notices.push(this.badLine.notice);
    return this.endNs;
  }

  /** False if the line is a row that was cut. */
  private take({ text, isClosed }: Line): boolean {
    if (this.passesOver(text)) return true;
    if (isBlank(text)) return isClosed || !text.includes('"') || this.split(text) !== null;
    const cells = this.split(text);
    const { line } = this.input;
    if (cells && this.isRow(cells)) {
      if (!isClosed && !this.isWhole(cells)) return false;
      if (this.badLine) throw this.badLine.fault;
      const lack = this.lackOf(cells);
      if (lack) this.badLine = { fault: badRow(line, lack), notice: cutShort(line, this.endNs) };
      else this.takeRow(cells, line);
    } else if (!this.isRemark(text, withoutEmptyTail(cells ?? []))) {
      if (!isClosed && !this.badLine && this.mayBeCutRow(text)) return false;
      this.badLine ??= {
        fault: badRow(line, `${quoted(text)} is not a row of this table`),
        notice: assumed('info', `The table was taken to end above line ${line}, ${quoted(text)}`, this.endNs),
      };
      // What starts with a number is no footer.
      if (/^\W{0,2}\d/.test(text)) throw this.badLine.fault;
    }
    return true;
  }

  /** A comment or the header again. A spreadsheet's `#VALUE!` in place of a time starts no comment. */
  private isRemark(text: string, cells: string[]): boolean {
    const looksLikeRow = cells.length > 1 && cells.slice(1).every(isWord);
    return (isComment(text) && !looksLikeRow) || cells.join() === this.head.names?.join();
  }

  protected mayBeCutRow(text: string): boolean {
    return /^\W*(?:\d|$)/.test(text);
  }
}
