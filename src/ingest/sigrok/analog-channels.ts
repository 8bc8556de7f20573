import { type Finding, finding } from '../../findings.js';
import { formatCount } from '../../units.js';
import { floatSamples } from '../analog/float-samples.js';
import { joinParts } from '../analog/join.js';
import { checkAnalogCount, instrumentRecord, numberAnalog } from '../analog/record.js';
import type { AnalogCapture } from '../analog-capture.js';
import { ByteReader } from '../bytes/reader.js';
import type { Archive } from '../zip/archive.js';
import { type IniSection, namedProbes } from '../zip/ini.js';
import type { Member } from '../zip/member.js';

/** Many channels are inflated side by side, so each gets a small buffer. */
const CHUNK_BYTES = 1 << 17;

export interface StoredChannel {
  name: string;
  members: Member[];
}

/** The analog channels that have samples. Their numbers go on from those of the logic channels. */
export function storedAnalog(archive: Archive, device: IniSection): StoredChannel[] {
  const named = namedProbes(device, 'analog');
  checkAnalogCount(named.length);
  return named
    .map(({ number, name }) => ({ name, members: archive.series(`analog-1-${number}-`, 1) }))
    .filter(({ members }) => members.length > 0);
}

export function analogRecord(
  archive: Archive,
  stored: StoredChannel[],
  periodNs: number,
  isAlone: boolean,
): AnalogCapture {
  const notices: Finding[] = [];
  if (isAlone && archive.cutAt !== null) {
    const cut = `The archive is cut short at byte ${formatCount(archive.cutAt)}`;
    notices.push(
      finding('capture/truncated', 'warning', null, `${cut}; every channel was read as far as the shortest goes`),
    );
  }
  const sweep = { startNs: 0, periodNs, count: Number.POSITIVE_INFINITY };
  const parts = stored.map(({ name, members }) => ({
    name: `channel ${name}`,
    channelCount: 1,
    samples: floatSamples(new ByteReader(archive.join(members, CHUNK_BYTES)), sweep),
  }));
  return instrumentRecord({
    format: 'sigrok-session',
    analogChannels: numberAnalog(stored.map(({ name }) => name)),
    periodNs,
    samples: joinParts(parts, periodNs, archive.cutAt === null ? notices : []),
    notices,
  });
}
