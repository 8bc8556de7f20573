import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { CaptureError } from '../errors.js';
import { printable } from '../units.js';
import { besideLogic } from './analog/beside-logic.js';
import { type ChannelRecord, joinFiles, namesOf } from './analog/channel-files.js';
import { MAX_ANALOG_CHANNELS } from './analog/record.js';
import { isAnalog } from './analog-capture.js';
import type { ReaderResult } from './analyzer.js';
import { atPath } from './bytes/file.js';
import type { ByteSource } from './bytes/source.js';
import type { Capture } from './capture.js';
import { digitalExports, openExportFolder } from './saleae/export-folder.js';
import { settingsFileOf } from './scope/settings-file.js';
import { assumed } from './text/faults.js';

export interface FileOpener {
  bytes(path: string): Promise<ByteSource>;
  capture(path: string): Promise<ReaderResult>;
}

/** The first of these kinds that a folder has holds its channels. Settings and pictures come in other kinds. */
const KINDS = [/\.bin(?:\.gz)?$/i, /\.csv(?:\.gz)?$/i, /\.(?:txt|dat|tsv)(?:\.gz)?$/i];

function channelFiles(names: string[]): string[] {
  const settings = new Set(names.map(settingsFileOf));
  const data = names.filter((name) => !name.startsWith('.') && !settings.has(name));
  return KINDS.map((kind) => data.filter((name) => kind.test(name))).find((files) => files.length > 0) ?? [];
}

function notOneRecord(path: string, names: string[], why: string): CaptureError {
  const capture = names.find((name) => /\.(sr|sal|dsl|vcd|fst|csv)(\.gz)?$/i.test(name));
  return new CaptureError(
    `${printable(path)} is a folder with no Logic 2 digital exports (digital_N.bin) in it, nor a file of volts for ` +
      `each channel${why}. Pass a capture file${capture ? `, such as ${printable(join(path, capture))}` : ''}`,
  );
}

/** An analyzer records one probe both ways, and its logic channel is the faster. */
const isTwin = (file: ChannelRecord, logic: Capture): boolean =>
  namesOf(file).every((name) => logic.channels.some((channel) => channel.name === name));

async function combine(files: ChannelRecord[], logic: Capture | null): Promise<ReaderResult['capture']> {
  const own = files.filter((file) => !logic || !isTwin(file, logic));
  if (logic && own.length === 0) return logic;
  const isWhole = own.length === 1 && !own[0].record.analogChannels[0].isUnnamed;
  const record = isWhole ? own[0].record : await joinFiles(own);
  if (logic && record.logicChannels.length > 0)
    throw new CaptureError('the folder holds two captures. Pass one of them');
  return logic ? besideLogic(record, logic) : record;
}

/** A folder with a file for each channel: Logic 2's binary export, or an oscilloscope's. */
export async function openFolder(path: string, open: FileOpener): Promise<ReaderResult> {
  const names = (await atPath(path, () => readdir(path))).sort(new Intl.Collator('en', { numeric: true }).compare);
  const exports = digitalExports(names);
  const digital = exports.length > 0 ? await openExportFolder(path, exports, open.bytes) : null;
  const isUntwinned = (name: string): boolean => {
    const number = /^analog_(\d{1,3})\.bin(?:\.gz)?$/i.exec(name)?.[1];
    return number !== undefined && !exports.some(({ index }) => index === Number(number));
  };
  const candidates = digital ? names.filter(isUntwinned) : channelFiles(names);
  if (candidates.length > MAX_ANALOG_CHANNELS) {
    throw notOneRecord(path, names, `: it has more than the limit of ${MAX_ANALOG_CHANNELS} such files`);
  }
  const results: ReaderResult[] = digital ? [digital] : [];
  const files: ChannelRecord[] = [];
  let logic = digital?.capture ?? null;
  for (const file of candidates) {
    try {
      const result = await open.capture(join(path, file));
      if (isAnalog(result.capture)) files.push({ file, record: result.capture });
      else if (logic) throw new CaptureError('it is a second capture of logic channels');
      else logic = result.capture;
      results.push(result);
    } catch (error) {
      if (!(error instanceof CaptureError)) throw error;
      if (!digital) throw notOneRecord(path, names, ` (${printable(file)}: ${error.message})`);
      digital.capture.notices.push(assumed('info', `${printable(file)} was left out: ${error.message}`));
    }
  }
  if (!digital && files.length === 0) throw notOneRecord(path, names, '');
  const capture = await combine(files, logic);
  const read = capture === logic ? results.filter((result) => result.capture === logic) : results;
  return { capture, progress: () => Math.min(...read.map(({ progress }) => progress() ?? 0)) };
}
