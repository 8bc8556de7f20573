// The alternate screen, with no cursor and no wrapping at the right margin.
const ENTER = '\x1b[?1049h\x1b[?25l\x1b[?7l';
const LEAVE = '\x1b[0m\x1b[?7h\x1b[?25h\x1b[?1049l';
const CLEAR = '\x1b[2J';

export interface Output {
  columns?: number;
  rows?: number;
  write(text: string): unknown;
}

/**
 * Takes whole frames and sends only the rows that changed, each to its own place: little crosses a slow link, and no
 * resize can leave a frame askew.
 */
export class Display {
  private shown: readonly string[] = [];
  private open = false;

  constructor(private readonly output: Output) {}

  get columns(): number {
    return this.output.columns || 80;
  }

  get rows(): number {
    return this.output.rows || 24;
  }

  enter(): void {
    this.open = true;
    this.output.write(ENTER);
    this.clear();
  }

  leave(): void {
    if (this.open) this.output.write(LEAVE);
    this.open = false;
  }

  /** The next frame is sent whole. */
  clear(): void {
    this.shown = [];
  }

  draw(frame: readonly string[]): void {
    if (!this.open) return;
    const lines = frame.slice(0, this.rows);
    const changes = lines.map((line, row) => (line === this.shown[row] ? '' : `\x1b[${row + 1}H\x1b[K${line}`));
    const text = (this.shown.length === 0 ? CLEAR : '') + changes.join('');
    this.shown = lines;
    // Terminals that know synchronized output show the frame at once, and the others ignore it.
    if (text !== '') this.output.write(`\x1b[?2026h${text}\x1b[?2026l`);
  }
}
