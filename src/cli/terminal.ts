import type { Readable, Writable } from 'node:stream';
import { type Chunks, fileError } from '../export/output-file.js';
import { findingText, type Paint, painter } from '../export/text/layout.js';
import type { Finding } from '../findings.js';

type MaybeTerminal<Stream> = Stream & { isTTY?: boolean };

/** The part of `process` that the commands use. */
export interface Streams {
  stdin: MaybeTerminal<Readable>;
  stdout: MaybeTerminal<Writable>;
  stderr: MaybeTerminal<Writable>;
  env: NodeJS.ProcessEnv;
}

const PROGRESS_AFTER_MS = 1000;
const PROGRESS_EVERY_MS = 200;
const CLEAR_LINE = '\r\x1b[K';

/** Keeps standard output for the result alone, so that it can be piped. */
export class Terminal {
  private progressDue = Date.now() + PROGRESS_AFTER_MS;
  private progressShown = false;

  constructor(readonly streams: Streams) {
    // `print` hears of a failed write through its callback, and a failed notice has nowhere to be reported.
    for (const stream of [streams.stdout, streams.stderr]) stream.on('error', () => {});
  }

  isScreen(stream: 'stdout' | 'stderr'): boolean {
    return this.streams[stream].isTTY === true && this.streams.env.TERM !== 'dumb';
  }

  /** Whether someone is there to press keys. A capture piped in takes standard input, but leaves the keyboard. */
  isInteractive(captureIsPiped: boolean): boolean {
    return this.isScreen('stdout') && (captureIsPiped || this.streams.stdin.isTTY === true);
  }

  hasColour(stream: 'stdout' | 'stderr'): boolean {
    return this.isScreen(stream) && !this.streams.env.NO_COLOR;
  }

  paint(stream: 'stdout' | 'stderr'): Paint {
    return painter(this.hasColour(stream));
  }

  /** Takes the next chunk only when the last has been accepted, and stops quietly once the reader has left. */
  async print(chunks: Chunks): Promise<void> {
    for await (const chunk of chunks) {
      if (chunk.length === 0) continue;
      this.clearProgress();
      const error = await new Promise<NodeJS.ErrnoException | null | undefined>((resolve) =>
        this.streams.stdout.write(chunk, resolve),
      );
      if (error?.code === 'EPIPE' || error?.code === 'ECONNRESET') return;
      if (error) throw fileError('write', 'to standard output', error);
    }
  }

  printLines(lines: readonly string[]): Promise<void> {
    return this.print([`${lines.join('\n')}\n`]);
  }

  printJson(value: object): Promise<void> {
    return this.printLines([JSON.stringify(value, null, 2)]);
  }

  /** The text must be printable already. */
  note(text: string): void {
    this.clearProgress();
    this.streams.stderr.write(`${text}\n`);
  }

  notices(findings: readonly Finding[]): void {
    for (const finding of findings) this.note(findingText(finding, '', this.paint('stderr'), this.isScreen('stderr')));
  }

  progress(share: number | null): void {
    if (share === null || !this.isScreen('stderr') || Date.now() < this.progressDue) return;
    this.progressDue = Date.now() + PROGRESS_EVERY_MS;
    this.progressShown = true;
    this.streams.stderr.write(`${CLEAR_LINE}Reading the capture: ${Math.floor(share * 100)}%`);
  }

  clearProgress(): void {
    if (this.progressShown) this.streams.stderr.write(CLEAR_LINE);
    this.progressShown = false;
  }
}
