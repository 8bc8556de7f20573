import { join } from 'node:path';
import { finding } from '../../findings.js';
import { formatCount, formatDuration, tidy } from '../../units.js';
import { analyzerCapture, checkChannelCount, isSampleRate, type ReaderResult } from '../analyzer.js';
import type { ByteSource } from '../bytes/source.js';
import type { Capture, EdgeBlock } from '../capture.js';
import { EdgeWriter } from '../edge-writer.js';
import { CUT, mergeTracks, NO_DATA, TRACK_ROWS } from '../tracks.js';
import { ChannelFile, MAX_SECONDS } from './channel-file.js';

const VERSIONS = [0, 1];
const DIGITAL = 0;
const TIME_BYTES = 8;

interface ExportName {
  name: string;
  index: number;
}

/** A folder of Logic 2 binary exports, `digital_N.bin`. */
export async function openExportFolder(
  path: string,
  listed: readonly ExportName[],
  open: (path: string) => Promise<ByteSource>,
): Promise<ReaderResult & { capture: Capture }> {
  const sources: ByteSource[] = [];
  const exports: ExportedChannel[] = [];
  for (const { name } of listed) {
    const source = await open(join(path, name));
    const file = new ChannelFile(name, source.chunks);
    await file.readIdentity(VERSIONS, DIGITAL);
    sources.push(source);
    exports.push(await ExportedChannel.open(file));
  }
  const statedPeriodNs = (): number | null => Math.max(...exports.map(({ periodNs }) => periodNs)) || null;

  async function* blocks(capture: Capture): AsyncGenerator<EdgeBlock> {
    for await (const block of mergeTracks(exports.map((channel) => channel.track()))) {
      capture.timeBase.periodNs = statedPeriodNs();
      yield block;
    }
    const [cut] = exports.filter((channel) => channel.cut).sort((a, b) => a.lastNs - b.lastNs);
    capture.endNs = cut ? cut.lastNs : Math.max(...exports.map(({ lastNs }) => lastNs));
    if (!cut) return;
    const place = `${cut.file.name} is cut short at byte ${formatCount(cut.file.offset + cut.file.available)}`;
    const message = `${place}; every channel was read up to ${formatDuration(cut.lastNs)}`;
    capture.notices.push(finding('capture/truncated', 'warning', cut.lastNs, message));
  }

  const channels = listed.map(({ index }, slot) => ({ name: `Channel ${index}`, index, slot }));
  return {
    capture: analyzerCapture('saleae-binary', channels, statedPeriodNs(), blocks),
    progress: () => Math.min(...sources.map((source) => source.progress() ?? 0)),
  };
}

/** Picks the `digital_N.bin` from a folder's names, in the order of their channels. */
export function digitalExports(names: readonly string[]): ExportName[] {
  const byIndex = new Map<number, string>();
  for (const name of names) {
    const match = /^digital_(\d{1,6})\.bin(\.gz)?$/i.exec(name);
    if (match && !byIndex.has(Number(match[1]))) byIndex.set(Number(match[1]), name);
  }
  checkChannelCount(byIndex.size);
  return [...byIndex].sort(([a], [b]) => a - b).map(([index, name]) => ({ name, index }));
}

/** A segment of recording. Version 0 has one; version 1 has several, with no data between them. */
interface Segment {
  level: number;
  beginNs: number;
  endNs: number;
  toggles: number;
}

class ExportedChannel {
  /** The longest stated so far; 0 if none is. */
  periodNs = 0;
  /** The time that it has been read up to. */
  lastNs = Number.NEGATIVE_INFINITY;
  cut = false;
  private readonly writer = new EdgeWriter();
  private segmentsLeft = 1;
  private segment: Segment | null = null;

  private constructor(readonly file: ChannelFile) {}

  static async open(file: ChannelFile): Promise<ExportedChannel> {
    const channel = new ExportedChannel(file);
    if (file.version === 1) {
      await file.need(8);
      channel.segmentsLeft = file.u64();
      if (channel.segmentsLeft === 0) throw file.fault(16, 'it holds no data');
    }
    await file.need(channel.headerBytes);
    channel.segment = channel.readSegment();
    return channel;
  }

  private get headerBytes(): number {
    return this.file.version === 1 ? 36 : 28;
  }

  async *track(): AsyncGenerator<EdgeBlock> {
    const { file, writer } = this;
    for (let segment = this.segment; segment; segment = await this.nextSegment()) {
      this.lastNs = Math.max(this.lastNs, segment.beginNs);
      writer.push(this.lastNs, segment.level);
      while (segment.toggles > 0 && (await file.fill(TIME_BYTES))) {
        this.readToggles(segment);
        yield writer.take();
      }
      this.cut = segment.toggles > 0;
      if (this.cut) break;
      this.lastNs = Math.max(this.lastNs, segment.endNs);
      if (writer.count >= TRACK_ROWS) yield writer.take();
    }
    if (this.cut) writer.push(this.lastNs, CUT);
    else await file.expectEnd();
    yield writer.take();
  }

  private async nextSegment(): Promise<Segment | null> {
    if (this.segmentsLeft === 0) return null;
    this.cut = !(await this.file.fill(this.headerBytes));
    if (this.cut) return null;
    const segment = this.readSegment();
    // Segments that adjoin may be a sample apart, with none missing.
    if (segment.beginNs - this.lastNs > 1.5 * this.periodNs) this.writer.push(this.lastNs, NO_DATA);
    return segment;
  }

  private readSegment(): Segment {
    const { file } = this;
    const level = file.u32();
    if (level > 1) throw file.fault(file.offset - 4, `the first level is ${level}, not 0 or 1`);
    const rateHz = file.version === 1 ? file.f64() : null;
    if (isSampleRate(rateHz)) this.periodNs = Math.max(this.periodNs, 1e9 / rateHz);
    const beginNs = this.readTimeNs(this.lastNs - this.periodNs / 2);
    this.segmentsLeft--;
    return { level, beginNs, endNs: this.readTimeNs(beginNs), toggles: file.u64() };
  }

  private readToggles(segment: Segment): void {
    const count = Math.min(segment.toggles, TRACK_ROWS, Math.floor(this.file.available / TIME_BYTES));
    for (let toggle = 0; toggle < count; toggle++) {
      this.lastNs = this.readTimeNs(this.lastNs);
      segment.level ^= 1;
      this.writer.push(this.lastNs, segment.level);
    }
    segment.toggles -= count;
  }

  private readTimeNs(earliestNs: number): number {
    const { file } = this;
    const seconds = file.f64();
    const timeNs = tidy(seconds * 1e9);
    if (timeNs >= earliestNs && Math.abs(seconds) <= MAX_SECONDS) return timeNs;
    const cause = timeNs < earliestNs ? `time runs backwards, to ${seconds} s` : `${seconds} is no time in seconds`;
    throw file.fault(file.offset - TIME_BYTES, cause);
  }
}
