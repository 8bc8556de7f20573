import { shifted, unitExponent } from '../../ingest/text/time-units.js';
import { KiB } from '../../units.js';

/** GTKWave's time axis, in the request's ticks. */
export interface Axis {
  firstTick: number;
  lastTick: number;
  tickOf(ns: number): number;
}

/** GTKWave's question about one vector: a VCD with some facts in its comments. */
export interface Request {
  chunks: Buffer[];
  axis: Axis;
  /** The text of the filter dialog's Args box. */
  args: string;
}

const LAST_LINE = /\n\$comment data_end [^\n]{0,40}\$end/;
const LAST_LINE_CHARS = 64;
/** The facts come before the signals, and GTKWave limits the arguments to 1 KiB. */
const HEAD_BYTES = 16 * KiB;

function requestOf(chunks: Buffer[]): Request {
  const head = Buffer.concat(chunks, HEAD_BYTES).toString();
  const fact = (name: string): string | undefined => new RegExp(`^\\$${name} (.*) \\$end`, 'm').exec(head)?.[1];
  const ticks = (name: string): number => Math.trunc(Number(fact(name))) || 0;
  const [, digits = '1', unit = ''] = /^(\d+) ?(\w+)$/.exec(fact('timescale') ?? '') ?? [];
  const tickNs = shifted(digits, unitExponent(unit) ?? 0);
  const zero = ticks('timezero');
  const firstTick = ticks('comment min_time');
  // The VCD reader adds $timezero to every time; GTKWave expects times without it.
  const tickOf = (ns: number): number => Math.max(Math.round(ns / tickNs - zero), firstTick);
  const args = fact('comment args')?.replace(/^"(.*)"$/, '$1') ?? '';
  return { chunks, axis: { firstTick, lastTick: ticks('comment max_time'), tickOf }, args };
}

/** Yields each request once it is whole. No end of file follows one, and GTKWave reads nothing while it writes. */
export async function* readRequests(input: AsyncIterable<Buffer>): AsyncGenerator<Request> {
  let chunks: Buffer[] = [];
  let tail = '';
  for await (let chunk of input) {
    for (;;) {
      const text = tail + chunk.toString('latin1');
      const match = LAST_LINE.exec(text);
      const end = match ? match.index + match[0].length - tail.length : chunk.length;
      chunks.push(chunk.subarray(0, end));
      tail = match ? '' : text.slice(-LAST_LINE_CHARS);
      if (!match) break;
      yield requestOf(chunks);
      chunks = [];
      chunk = chunk.subarray(end);
    }
  }
}

/** Splits arguments at spaces outside quotes. A backslash is a letter, as in Windows paths and escaped names. */
export const splitWords = (args: string): string[] =>
  (args.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? []).map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'));
