import { describeChip, shellWord } from '../export/describe.js';
import { parseFilter } from '../export/filter.js';
import { createLog, type Log, type LogFormat } from '../export/log.js';
import { writeWhole } from '../export/output-file.js';
import type { InfoReport } from '../report.js';
import type { Decoded } from '../transaction.js';
import { formatCount, MiB, printable } from '../units.js';
import { type Job, startAnalysis } from './job.js';

export interface DecodeFlags {
  format: LogFormat;
  output?: string;
  filter?: string;
}

const SLICE_ROWS = 128;
const MOST_UTF8_BYTES = 3;

/** Short strings encoded into one reused buffer take a quarter of the time of a string and a buffer for each batch. */
function* encode(log: Log, rows: Decoded[], buffer: Buffer): Generator<string | Uint8Array> {
  let used = 0;
  for (let at = 0; at < rows.length; at += SLICE_ROWS) {
    const text = log.write(rows.slice(at, at + SLICE_ROWS));
    if (used + MOST_UTF8_BYTES * text.length <= buffer.length) used += buffer.write(text, used);
    else {
      yield buffer.subarray(0, used);
      yield text;
      used = 0;
    }
  }
  yield buffer.subarray(0, used);
}

/** What the log rests on. It comes last, since an ID anywhere in the capture may name the chip. */
function closingHint({ traffic, chip, map, other_chips }: InfoReport, kept: number | null): string[] {
  const total = formatCount(traffic.transactions, 'transaction');
  const others = other_chips.map((name) => `Another flash chip answers on this bus: --map ${shellWord(`cs=${name}`)}`);
  return [
    `${kept === null ? total : `${formatCount(kept)} of ${total}`} on ${map}`,
    `Chip: ${describeChip(chip)}${chip.source === 'none' ? '; --chip NAME adds its limits and rules' : ''}`,
    ...others,
  ].map(printable);
}

export async function decode(job: Job, { format, output = '-', filter }: DecodeFlags): Promise<void> {
  const { terminal } = job;
  const keeps = filter === undefined ? null : parseFilter(filter);
  const onScreen = output === '-' && terminal.isScreen('stdout');
  const log = await createLog(format, { colour: onScreen && terminal.hasColour('stdout'), wraps: onScreen });

  async function* chunks(): AsyncGenerator<string | Uint8Array> {
    const analysis = await startAnalysis(job, { detailed: format === 'perfetto' });
    const buffer = Buffer.allocUnsafe(MiB);
    let kept = 0;
    try {
      for await (const batch of analysis.batches) {
        const rows = keeps ? batch.filter(keeps) : batch;
        kept += rows.length;
        yield* encode(log, rows, buffer);
      }
    } catch (error) {
      // What was decoded before a fault in the file is still good.
      yield log.end();
      throw error;
    }
    yield log.end();
    const info = analysis.info();
    terminal.notices(info.notices);
    if (format !== 'text') return;
    for (const line of closingHint(info, keeps ? kept : null)) terminal.note(terminal.paint('stderr')('dim', line));
  }

  await (output === '-' ? terminal.print(chunks()) : writeWhole(output, chunks(), job.inputPaths));
}
