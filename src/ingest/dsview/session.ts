import { CaptureError } from '../../errors.js';
import { MiB } from '../../units.js';
import { analyzerCapture, checkChannelCount, noSamples, type ReaderResult, SampleClock } from '../analyzer.js';
import type { Capture, EdgeBlock, ReadOptions } from '../capture.js';
import { mergeTracks } from '../tracks.js';
import type { Archive } from '../zip/archive.js';
import { type IniSection, namedProbes, parseIni } from '../zip/ini.js';
import { damaged, type Member, totalBytes } from '../zip/member.js';
import { bitTrack } from './bit-track.js';

/** Shared among the channels, which are all being inflated at once. */
const ALL_CHUNKS_BYTES = 2 * MiB;
const LOGIC_MODE = '0';

/** A DSView session (.dsl), version 2 or 3. */
export async function openDsviewSession(archive: Archive, member: Member, options: ReadOptions): Promise<ReaderResult> {
  const header = parseIni(await archive.text(member)).get('header');
  if (!header) throw damaged(member.headerOffset, 'member header has no [header] section');
  checkLayout(archive, header);
  const clock = SampleClock.stated(header.get('samplerate'), member.name, options);
  const channels = listChannels(archive, header, member);
  const series = channels.map(({ index }) => archive.series(`L-${index}/`, 0));
  const sizeBytes = totalBytes(series[0]);
  const odd = series.findIndex((members) => totalBytes(members) !== sizeBytes);
  if (odd >= 0) {
    const cause = `members L-${channels[0].index}/ and L-${channels[odd].index}/ hold unequal numbers of samples`;
    throw damaged(series[odd].at(-1)?.headerOffset ?? 0, cause);
  }
  // A saved range keeps the count of the whole recording.
  const stated = Number(header.get('total samples'));
  const samples = Math.min(sizeBytes * 8, Number.isInteger(stated) && stated > 0 ? stated : Number.POSITIVE_INFINITY);
  if (samples === 0) throw noSamples();

  async function* blocks(capture: Capture): AsyncGenerator<EdgeBlock> {
    const chunkBytes = Math.ceil(ALL_CHUNKS_BYTES / Math.max(8, series.length));
    const tracks = series.map((members) => bitTrack(archive.join(members, chunkBytes), samples));
    for await (const block of mergeTracks(tracks)) yield clock.stamp(block);
    capture.endNs = clock.timeNs(samples);
  }
  return {
    capture: analyzerCapture('dsview-session', channels, clock.timeNs(1), blocks),
    progress: archive.progress(series.flat()),
  };
}

function checkLayout(archive: Archive, header: IniSection): void {
  if ((header.get('device mode') ?? LOGIC_MODE) !== LOGIC_MODE) {
    throw new CaptureError("the DSView session's header says that it is analog. Capture in Logic Analyzer mode");
  }
  if (archive.members.has('data')) {
    throw new CaptureError(
      "this DSView session is of version 1, which flashtrace doesn't read. Open it in DSView and export VCD or CSV",
    );
  }
}

/** Names go with folders by their order, which holds whether or not the probe numbers skip disabled channels. */
function listChannels(archive: Archive, header: IniSection, member: Member) {
  const folders = [...archive.members.keys()].flatMap((name) => /^L-(\d{1,6})\/\d+$/.exec(name)?.[1] ?? []);
  const indexes = [...new Set(folders.map(Number))].sort((a, b) => a - b);
  if (indexes.length === 0) throw noSamples();
  checkChannelCount(indexes.length);
  const probes = namedProbes(header);
  if (probes.length !== indexes.length) {
    const cause = `member header names ${probes.length} channels, but there are samples for ${indexes.length}`;
    throw damaged(member.headerOffset, cause);
  }
  return indexes.map((index, slot) => ({ name: probes[slot].name || String(index), index, slot }));
}
