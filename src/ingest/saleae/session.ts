import { CaptureError } from '../../errors.js';
import { KiB, printable } from '../../units.js';
import { analyzerCapture, checkChannelCount, noSamples, type ReaderResult, SampleClock } from '../analyzer.js';
import type { Capture, EdgeBlock } from '../capture.js';
import { mergeTracks } from '../tracks.js';
import type { Archive } from '../zip/archive.js';
import { damaged, type Member } from '../zip/member.js';
import { ChannelFile, HOW_TO_EXPORT } from './channel-file.js';
import { type SampleRange, SessionChannel } from './session-channel.js';

/** Every channel is being inflated at once. */
const CHUNK_BYTES = 256 * KiB;

/** A Saleae Logic 2 session (.sal). */
export async function openSaleaeSession(archive: Archive, metaMember: Member): Promise<ReaderResult> {
  const meta = parseMeta(await archive.text(metaMember), metaMember);
  const listed = listChannels(archive, meta, metaMember);
  const stored: SessionChannel[] = [];
  for (const { member } of listed) {
    const channel = await SessionChannel.open(
      new ChannelFile(`member ${member.name}`, archive.read(member, CHUNK_BYTES)),
    );
    stored.push(channel);
    if (channel.rateHz !== stored[0].rateHz) throw channel.file.fault(17, "its sample rate is not the other channels'");
  }
  const clock = new SampleClock(stored[0].rateHz);
  const range = recordedRange(meta, stored[0]);

  async function* blocks(capture: Capture): AsyncGenerator<EdgeBlock> {
    for await (const block of mergeTracks(stored.map((channel) => channel.track(range)))) yield clock.stamp(block);
    const end = Math.min(range.end, Math.max(...stored.map((channel) => channel.end)));
    if (end <= range.first) throw noSamples();
    capture.endNs = clock.timeNs(end);
  }

  const channels = listed.map(({ index }, slot) => ({ name: nameOf(meta, index), index, slot }));
  return {
    capture: analyzerCapture('saleae-session', channels, clock.timeNs(1), blocks),
    progress: archive.progress(listed.map(({ member }) => member)),
  };
}

function parseMeta(text: string, member: Member): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw damaged(member.headerOffset, 'member meta.json is not JSON');
  }
}

/** The layout is unpublished and changes, so any field may be absent. */
function field(value: unknown, ...path: string[]): unknown {
  return path.reduce((at, key) => (typeof at === 'object' && at !== null ? Reflect.get(at, key) : undefined), value);
}

const list = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);
const isDigital = (value: unknown): boolean => field(value, 'type') === 'Digital';

function listChannels(archive: Archive, meta: unknown, metaMember: Member): { index: number; member: Member }[] {
  const entries = list(field(meta, 'binData'));
  const digital = entries.filter(isDigital);
  if (digital.length === 0) {
    throw new CaptureError(
      entries.some((entry) => field(entry, 'type') === 'Analog')
        ? "the session's meta.json lists only analog channels. Capture the bus on digital channels"
        : `the session's meta.json lists no digital channel in a layout that is known. ${HOW_TO_EXPORT}`,
    );
  }
  checkChannelCount(digital.length);
  const channels = digital.map((entry, position) => {
    const file = field(entry, 'file');
    const name = typeof file === 'string' ? file.replace(/^\.\//, '') : 'no file';
    const member = archive.members.get(name);
    if (!member) throw damaged(metaMember.headerOffset, `meta.json lists ${printable(name)}, which is missing`);
    const index = field(entry, 'deviceChannel') ?? field(entry, 'index');
    return { index: typeof index === 'number' && Number.isInteger(index) ? index : position, member };
  });
  return channels.sort((a, b) => a.index - b.index);
}

/** An analog row may have the same number and another name. */
function nameOf(meta: unknown, index: number): string {
  const row = list(field(meta, 'data', 'rowsSettings')).find(
    (row) => field(row, 'channel', 'deviceChannel') === index && field(row, 'channel', 'type') !== 'Analog',
  );
  const name = field(row, 'name');
  return typeof name === 'string' && name !== '' ? name : `Channel ${index}`;
}

function recordedRange(meta: unknown, { valid, rateHz }: SessionChannel): SampleRange {
  const sampleAt = (key: string): number | undefined => {
    const seconds = field(meta, 'data', 'captureProgress', 'processedInterval', key);
    return typeof seconds === 'number' ? Math.max(0, Math.round(seconds * rateHz)) : undefined;
  };
  return {
    first: valid.first ?? sampleAt('begin') ?? 0,
    end: valid.end ?? (sampleAt('end') || Number.POSITIVE_INFINITY),
  };
}
