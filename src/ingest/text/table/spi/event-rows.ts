import { cutShort, quoted } from '../../faults.js';
import { isSpiEvent } from '../head.js';
import { type ByteLayout, ByteRows } from './byte-rows.js';

interface EventLayout extends ByteLayout {
  typeColumn: number;
  nameColumn: number;
  /** The analyzer to follow, where several share the table. */
  analyzer: string | undefined;
}

/** Logic 2's data table: a row for each edge of /CS and for each byte, among those of other analyzers. */
export class EventRows extends ByteRows<EventLayout> {
  /** Another analyzer's cell holds a line break, so its row goes on. */
  private isInQuotes = false;

  override finish(): number | null {
    super.finish();
    const { input, notices } = this;
    if (this.isInQuotes) notices.push(cutShort(input.line, this.endNs));
    this.edges.flush(Number.POSITIVE_INFINITY);
    return this.endNs;
  }

  protected override passesOver(text: string): boolean {
    const hasLoneQuote = text.split('"').length % 2 === 0;
    const continues = this.isInQuotes;
    if (hasLoneQuote) this.isInQuotes = !continues && this.isForeign(this.split(`${text}"`) ?? []);
    return continues || this.isInQuotes;
  }

  protected override mayBeCutRow(text: string): boolean {
    const name = text.replaceAll('"', '');
    return (
      name.includes(this.head.dialect.delimiter) ||
      (this.layout.analyzer ?? '').startsWith(name) ||
      super.mayBeCutRow(text)
    );
  }

  protected override isWhole(cells: string[]): boolean {
    const { typeColumn, timeColumn } = this.layout;
    return this.holdsBytes(cells) ? super.isWhole(cells) : cells.length > Math.max(typeColumn, timeColumn + 1);
  }

  protected override lackOf(cells: string[]): string | null {
    return this.holdsBytes(cells) ? super.lackOf(cells) : null;
  }

  protected takeRow(cells: string[], line: number): void {
    const { typeColumn, nameColumn, lanes, analyzer, byteNs } = this.layout;
    const type = cells[typeColumn]?.toLowerCase() ?? '';
    if (!isSpiEvent(type)) return;
    if (this.isForeign(cells)) {
      if (!lanes.some(({ position }) => cells[position])) return;
      const names = `${quoted(analyzer ?? '')} was read, and ${quoted(cells[nameColumn])} left out`;
      this.warnOnce('analyzers', `The table holds several SPI analyzers: ${names}. Export the one on the flash alone`);
      return;
    }
    this.advance(line);
    if (type === 'enable') this.enable(line);
    else if (type === 'disable') this.edges.deselect(this.timeNs);
    else if (type === 'error') {
      this.warnOnce(
        'error',
        `The analyzer skipped a frame in line ${line}, as its clock polarity didn't fit. Export the raw channels to see it`,
      );
    } else {
      if (!this.edges.isSelected) {
        this.warnOnce('framing', `No enable row precedes the byte in line ${line}, which was taken to start a command`);
        this.edges.select(this.timeNs);
      }
      this.transfer(cells, line, byteNs);
    }
  }

  private enable(line: number): void {
    if (this.edges.isSelected)
      this.warnOnce('framing', `No disable row precedes the enable in line ${line}; one was assumed`);
    this.edges.select(this.timeNs);
  }

  private holdsBytes(cells: string[]): boolean {
    return /^result$/i.test(cells[this.layout.typeColumn] ?? '') && !this.isForeign(cells);
  }

  private isForeign(cells: string[]): boolean {
    const { nameColumn, analyzer, timeColumn } = this.layout;
    return cells.length > timeColumn && cells[nameColumn] !== analyzer;
  }
}
