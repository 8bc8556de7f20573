import { OptionError } from '../errors.js';
import { compareImage } from '../export/image/compare.js';
import { binaryImage, hexImage, rangesJson } from '../export/image/files.js';
import { comparisonText, formatSpan, rangesText } from '../export/image/text.js';
import { isSameDestination, refuseInputs, writeWhole } from '../export/output-file.js';
import type { Paint } from '../export/text/layout.js';
import type { MemoryImage, When } from '../model/memory/image.js';
import { formatSize, MiB, printable } from '../units.js';
import { analyzeWhole, type Job, readStart } from './job.js';

interface ImageFlags {
  output?: string;
  when: When;
  format: 'bin' | 'hex';
  ranges?: string;
  compare?: string;
  offset?: number;
}

/** The largest serial NOR chips hold 2 Gbit. */
const LARGEST_BYTES = 256 * MiB;

/** Finds mistakes in the call before the capture is read, which may take long or be impossible to repeat. */
async function checkFlags(
  job: Job,
  { output, format, ranges, compare, offset }: ImageFlags,
  inputs: string[],
): Promise<void> {
  if (output === undefined && compare === undefined && ranges === undefined) {
    throw new OptionError('image needs -o FILE to write the image to, or --compare FILE');
  }
  if (offset !== undefined && compare === undefined)
    throw new OptionError('--offset places the file of --compare, and needs it');
  if (output === '-' && format === 'bin' && job.terminal.streams.stdout.isTTY) {
    throw new OptionError("won't write a binary image to a terminal; use -o FILE, or --format hex");
  }
  if (output !== undefined && ranges !== undefined && (await isSameDestination(output, ranges))) {
    throw new OptionError('-o and --ranges name the same file; give each its own');
  }
  for (const path of [output, ranges]) if (path !== undefined && path !== '-') await refuseInputs(path, inputs);
}

async function readReference(path: string): Promise<{ name: string; bytes: Buffer }> {
  const name = printable(path);
  const bytes = await readStart(path, LARGEST_BYTES + 1);
  if (bytes.length === 0) throw new OptionError(`--compare: ${name} is empty`);
  if (bytes.length > LARGEST_BYTES)
    throw new OptionError(`--compare: ${name} is over ${formatSize(LARGEST_BYTES)}, so it is no flash image`);
  if (/^:[0-9a-f]{10,}\r?\n/i.test(bytes.toString('latin1', 0, 600))) {
    throw new OptionError(
      `--compare: ${name} is Intel HEX; convert it with "objcopy -I ihex -O binary --gap-fill 0xff"`,
    );
  }
  return { name, bytes };
}

function compare(
  memory: MemoryImage,
  { when, offset = 0 }: ImageFlags,
  { name, bytes }: { name: string; bytes: Buffer },
  paint: Paint,
) {
  const comparison = compareImage(memory, when, bytes, offset);
  if (comparison.comparedBytes === 0) {
    const span = formatSpan({ start: offset, end: offset + bytes.length });
    throw new OptionError(
      `nothing was compared: ${name} covers ${span}, and the capture shows none of that; check --offset and --when`,
    );
  }
  return { differs: comparison.differentBytes > 0, lines: comparisonText(comparison, name, bytes.length, paint) };
}

/** Resolves to true if the image differs from the file that it was compared with. */
export async function image(job: Job, flags: ImageFlags): Promise<boolean> {
  const { terminal } = job;
  const { output, when } = flags;
  const inputs = flags.compare === undefined ? job.inputPaths : [...job.inputPaths, flags.compare];
  await checkFlags(job, flags, inputs);
  const reference = flags.compare === undefined ? null : await readReference(flags.compare);
  const analysis = await analyzeWhole(job);
  const { memory } = analysis;
  const { chip, notices } = analysis.info();
  const ranges = memory.ranges(when);
  terminal.notices(notices);

  const save = (path: string, chunks: Iterable<string | Uint8Array>) =>
    path === '-' ? terminal.print(chunks) : writeWhole(path, chunks, inputs);
  const sizeBytes = Math.max(chip.size_bytes ?? 0, ranges.at(-1)?.end ?? 0);
  if (output !== undefined)
    await save(output, flags.format === 'hex' ? hexImage(memory, when) : binaryImage(memory, when, sizeBytes));
  if (flags.ranges !== undefined) await save(flags.ranges, [rangesJson(ranges, when)]);

  const stdoutIsTaken = [output, flags.ranges].some((path) => path === '-' || path === '/dev/stdout');
  const paint = terminal.paint(stdoutIsTaken ? 'stderr' : 'stdout');
  const report = rangesText(ranges, when, paint);
  if (output !== undefined && flags.format === 'bin' && sizeBytes > 0) {
    const extent = sizeBytes === chip.size_bytes ? 'the size of the chip' : 'up to the last known byte';
    report.push(`The image is ${formatSize(sizeBytes)}, ${extent}; unknown bytes are FFh.`);
  }
  let differs = false;
  try {
    if (reference) {
      const outcome = compare(memory, flags, reference, paint);
      report.push('', ...outcome.lines);
      differs = outcome.differs;
    }
  } finally {
    if (stdoutIsTaken) terminal.note(report.join('\n'));
    else await terminal.printLines(report);
  }
  return differs;
}
