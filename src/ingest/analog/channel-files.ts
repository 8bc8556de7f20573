import { CaptureError } from '../../errors.js';
import type { Finding } from '../../findings.js';
import { formatDuration, printable } from '../../units.js';
import type { AnalogCapture, SampleBlock } from '../analog-capture.js';
import { joinParts, SLACK_SAMPLES } from './join.js';
import { checkAnalogCount, numberAnalog, peekSamples } from './record.js';

export interface ChannelRecord {
  file: string;
  record: AnalogCapture;
}

/** Periods that were fitted to rounded times agree this well. */
const SAME_PERIOD = 1e-3;

/** A file that names no channel has the name in its own: `C2Trace00000.csv`, `F0001CH2.CSV`, `clk.csv`. */
export function namesOf({ file, record: { analogChannels } }: ChannelRecord): string[] {
  if (analogChannels.length > 1 || !analogChannels[0].isUnnamed) return analogChannels.map(({ name }) => name);
  return [/(?<![a-z])(?:channel[ _]?|ch|c)\d(?!\d)/i.exec(file)?.[0] ?? file.replace(/(?:\.wfm)?\.\w+(?:\.gz)?$/i, '')];
}

const apart = (a: ChannelRecord, b: ChannelRecord, how: string): CaptureError =>
  new CaptureError(
    `${printable(a.file)} and ${printable(b.file)} are not channels of one record: ${how}. ` +
      'Pass one file, or a folder with the files of one acquisition alone',
  );

/** Makes one record of files that each hold some of its analog channels. */
export async function joinFiles(files: readonly ChannelRecord[]): Promise<AnalogCapture> {
  const [lead] = files;
  const { periodNs } = lead.record;
  const owners = new Map<string, ChannelRecord>();
  for (const file of files) {
    for (const name of new Set(namesOf(file))) {
      const owner = owners.get(name);
      if (owner) throw apart(owner, file, `both hold ${printable(name)}`);
      owners.set(name, file);
    }
    if (file.record.logicChannels.length > 0)
      throw apart(file, files[file === lead ? 1 : 0], 'the first is a whole record');
  }
  const names = files.flatMap(namesOf);
  checkAnalogCount(names.length);

  const parts = [];
  let startNs: number | undefined;
  for (const file of files) {
    const { first, samples } = await peekSamples(file.record.samples);
    if (!first) throw new CaptureError(`${printable(file.file)} holds no samples. Export it again`);
    const ownNs = file.record.periodNs;
    if (Math.abs((ownNs ?? 0) - (periodNs ?? 0)) > SAME_PERIOD * (periodNs ?? 0))
      throw apart(lead, file, 'their sample rates differ');
    startNs ??= first.timesNs[0];
    const offsetNs = Math.abs(first.timesNs[0] - startNs);
    if (periodNs !== null && offsetNs > SLACK_SAMPLES * periodNs)
      throw apart(lead, file, `they start ${formatDuration(offsetNs)} apart`);
    parts.push({ name: file.file, channelCount: file.record.analogChannels.length, samples });
  }

  const notices: Finding[] = [];
  const gather = (): void => {
    for (const { file, record } of files) {
      for (const notice of record.notices.splice(0)) {
        const isNew = !notices.some(({ message }) => message.startsWith(notice.message));
        const place = notice.message.includes(printable(file)) ? '' : ` (${printable(file)})`;
        if (isNew) notices.push({ ...notice, message: notice.message + place });
      }
    }
  };
  async function* samples(blocks: AsyncIterable<SampleBlock>): AsyncGenerator<SampleBlock> {
    yield* blocks;
    gather();
  }
  gather();
  return {
    ...lead.record,
    analogChannels: numberAnalog(names),
    tickNs: Math.max(...files.map(({ record }) => record.tickNs)),
    samples: samples(joinParts(parts, periodNs, notices)),
    notices,
  };
}
