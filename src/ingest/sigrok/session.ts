import { CaptureError } from '../../errors.js';
import { finding } from '../../findings.js';
import { formatCount, formatDuration, printable } from '../../units.js';
import { analyzerCapture, checkChannelCount, noSamples, type ReaderResult, SampleClock } from '../analyzer.js';
import type { Capture, EdgeBlock, ReadOptions } from '../capture.js';
import type { Archive } from '../zip/archive.js';
import { type IniSection, namedProbes, parseIni } from '../zip/ini.js';
import { damaged, type Member } from '../zip/member.js';
import { SampleScanner } from './sample-scanner.js';

const MAX_UNIT_BYTES = 128;

/** A sigrok or PulseView session (.sr), version 1 or 2. */
export async function openSigrokSession(
  archive: Archive,
  metadata: Member,
  options: ReadOptions,
): Promise<ReaderResult> {
  await checkVersion(archive);
  const device = deviceOf(await archive.text(metadata), metadata);
  const logic = device.has('capturefile') ? openLogic(archive, device, metadata, options) : null;
  const listed = namedProbes(device, 'analog').length;
  if (logic && listed === 0) return { capture: logic.capture, progress: archive.progress(logic.members) };
  const { analogRecord, storedAnalog } = await import('./analog-channels.js');
  const stored = storedAnalog(archive, device);
  const progress = archive.progress([logic?.members ?? [], ...stored.map(({ members }) => members)].flat());
  if (logic && stored.length === 0) return { capture: logic.capture, progress };
  if (stored.length === 0) throw emptyOrCut(archive);
  if (!logic && stored.length < listed && archive.cutAt !== null) throw archive.cutBefore('a whole channel');
  const periodNs = SampleClock.stated(device.get('samplerate'), metadata.name, options).timeNs(1);
  const record = analogRecord(archive, stored, periodNs, !logic);
  const { besideLogic } = await import('../analog/beside-logic.js');
  return { capture: logic ? besideLogic(record, logic.capture) : record, progress };
}

function openLogic(
  archive: Archive,
  device: IniSection,
  metadata: Member,
  options: ReadOptions,
): { capture: Capture; members: Member[] } {
  const unitBytes = Number(device.get('unitsize'));
  if (!Number.isInteger(unitBytes) || unitBytes < 1 || unitBytes > MAX_UNIT_BYTES) {
    throw damaged(metadata.headerOffset, `member metadata has no unitsize from 1 to ${MAX_UNIT_BYTES}`);
  }
  const probes = namedProbes(device).filter(({ number }) => number >= 1 && number <= unitBytes * 8);
  if (probes.length === 0) throw damaged(metadata.headerOffset, 'member metadata names no logic channel');
  checkChannelCount(probes.length);
  const clock = SampleClock.stated(device.get('samplerate'), metadata.name, options);
  const members = sampleMembers(archive, device.get('capturefile') ?? '');
  const scanner = new SampleScanner(
    unitBytes,
    probes.map(({ number }) => number - 1),
    clock,
  );

  async function* blocks(capture: Capture): AsyncGenerator<EdgeBlock> {
    for await (const chunk of archive.join(members)) {
      for (const block of scanner.scan(chunk)) yield clock.stampScaled(block);
    }
    if (scanner.samples === 0) throw emptyOrCut(archive);
    capture.endNs = clock.timeNs(scanner.samples);
    const cut = describeCut(archive, scanner);
    if (cut) {
      const message = `${cut}; the ${formatDuration(capture.endNs)} of samples before that were read`;
      capture.notices.push(finding('capture/truncated', 'warning', capture.endNs, message));
    }
    const rest = scanner.finish();
    if (rest.count > 0) yield clock.stampScaled(rest);
  }

  const channels = probes.map(({ number, name }, position) => ({
    name: name || String(number - 1),
    index: number - 1,
    slot: scanner.slots[position],
  }));
  const capture = analyzerCapture('sigrok-session', channels, clock.timeNs(1), blocks);
  capture.unscanned = () => scanner.rest;
  return { capture, members };
}

async function checkVersion(archive: Archive): Promise<void> {
  const member = archive.members.get('version');
  const version = member?.content ? (await archive.text(member)).trim() : '2';
  if (version === '1' || version === '2') return;
  throw new CaptureError(
    `this sigrok session is of version ${printable(version.slice(0, 20))}, and only 1 and 2 are known. ` +
      'Convert it: sigrok-cli -i FILE -O vcd -o capture.vcd',
  );
}

function deviceOf(text: string, metadata: Member): IniSection {
  const devices = [...parseIni(text)].filter(([name]) => name.startsWith('device ')).map(([, section]) => section);
  const device =
    devices.find((section) => section.has('capturefile')) ??
    devices.find((section) => Number(section.get('total analog')) > 0);
  if (device) return device;
  throw damaged(metadata.headerOffset, 'member metadata describes no device with a capturefile or analog channels');
}

function sampleMembers(archive: Archive, baseName: string): Member[] {
  const single = archive.members.get(baseName);
  const members = single ? [single] : archive.series(`${baseName}-`, 1);
  if (members.length === 0) throw emptyOrCut(archive);
  return members;
}

const emptyOrCut = (archive: Archive): CaptureError =>
  archive.cutAt === null ? noSamples() : archive.cutBefore('every sample');

function describeCut(archive: Archive, scanner: SampleScanner): string | null {
  if (archive.cutAt !== null) return `The archive is cut short at byte ${formatCount(archive.cutAt)}`;
  return scanner.strayBytes > 0 ? 'The session ends in the middle of a sample' : null;
}
