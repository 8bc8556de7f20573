import { closingCause } from '../export/check/causes.js';
import { createLog } from '../export/log/create-log.js';
import { encode } from '../export/log/encode.js';
import { parseFilter } from '../export/log/filter.js';
import type { LogFormat } from '../export/log/log.js';
import { writeWhole } from '../export/output-file.js';
import { describeChip } from '../export/text/describe.js';
import type { InfoReport } from '../report.js';
import { mapOption } from '../shell.js';
import { formatCount, MiB, printable } from '../units.js';
import { type Job, startAnalysis } from './job.js';

interface DecodeFlags {
  format: LogFormat;
  output?: string;
  filter?: string;
}

/** What the log rests on. It comes last, since an ID anywhere in the capture may name the chip. */
function closingHint({ traffic, chip, map, other_chips }: InfoReport, kept: number | null): string[] {
  const total = formatCount(traffic.transactions, 'transaction');
  const others = other_chips.map((name) => `Another flash chip answers on this bus: ${mapOption(`cs=${name}`)}`);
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
    const analysis = await startAnalysis(job, { detailed: format === 'perfetto', logOnly: true });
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
    const causes = analysis.causes();
    for (const line of closingCause(causes, terminal.paint('stderr'), terminal.isScreen('stderr'))) terminal.note(line);
  }

  await (output === '-' ? terminal.print(chunks()) : writeWhole(output, chunks(), job.inputPaths));
}
