import { CaptureError } from '../../errors.js';
import { type Finding, finding } from '../../findings.js';
import { formatCount } from '../../units.js';
import { besideLogic } from '../analog/beside-logic.js';
import { FLOAT_BYTES, floatSamples } from '../analog/float-samples.js';
import { joinParts } from '../analog/join.js';
import { BLOCK_SAMPLES, instrumentRecord, numberAnalog } from '../analog/record.js';
import { analyzerCapture, type ReaderResult } from '../analyzer.js';
import { ByteReader } from '../bytes/reader.js';
import { type SeekableBytes, yieldToEventLoop } from '../bytes/source.js';
import type { Capture, EdgeBlock } from '../capture.js';
import { SampleScanner } from '../sigrok/sample-scanner.js';
import { assumed, quoted } from '../text/faults.js';
import { readWaveforms, type Waveform } from './waveform-headers.js';

const FORMAT = 'oscilloscope-bin';
const [FLOATS, MAXIMA, MINIMA, LOGIC] = [1, 2, 3, 6];
const [UNKNOWN, VOLTS, SECONDS] = [0, 1, 2];

const overTime = ({ xUnit }: Waveform): boolean => xUnit === UNKNOWN || xUnit === SECONDS;
const isVolts = (waveform: Waveform): boolean =>
  waveform.bufferType === FLOATS &&
  waveform.pointBytes === FLOAT_BYTES &&
  overTime(waveform) &&
  waveform.yUnit <= VOLTS &&
  waveform.label !== 'LA';
const isPod = ({ bufferType, pointBytes }: Waveform): boolean => bufferType === LOGIC && pointBytes === 1;

function refuseUnreadable(waveforms: Waveform[]): void {
  if (waveforms.some(({ bufferType }) => bufferType === MAXIMA || bufferType === MINIMA)) {
    throw new CaptureError('the record is of peak detection, which loses when an edge came. Acquire in normal mode');
  }
  const labels = waveforms.map(({ label }) => label).filter(Boolean);
  if (new Set(labels).size < labels.length) {
    throw new CaptureError('the record has several segments of a channel. Save one, or turn segmented memory off');
  }
  if (!waveforms.some((waveform) => isVolts(waveform) || isPod(waveform))) {
    throw new CaptureError('no waveform of the record is in volts over time. Save the channels that probe the flash');
  }
}

/** A Keysight or Rigol `.bin`. Its channels follow one another, so each is read from its own place. */
export function openWaveformFile(file: SeekableBytes, signal: AbortSignal): ReaderResult {
  const all = readWaveforms(file);
  refuseUnreadable(all);
  const [analog, pods] = [all.filter(isVolts), all.filter(isPod)];
  const notices: Finding[] = all
    .filter((waveform) => !isVolts(waveform) && !isPod(waveform))
    .map(({ label }) => assumed('info', `The waveform ${quoted(label)} is not in volts over time, and was left out`));
  if (all.some(({ isCut }) => isCut)) {
    const message = `The file is cut short at byte ${formatCount(file.size)}; every channel was read as far as the last one goes`;
    notices.push(finding('capture/truncated', 'warning', null, message));
  }
  let readBytes = 0;

  async function* chunksOf({ dataOffset, count, pointBytes }: Waveform): AsyncGenerator<Buffer> {
    for (let at = 0; at < count; at += BLOCK_SAMPLES) {
      await yieldToEventLoop(signal);
      const chunk = file.read(dataOffset + at * pointBytes, Math.min(BLOCK_SAMPLES, count - at) * pointBytes);
      readBytes += chunk.length;
      yield chunk;
    }
  }

  const totalBytes = [...analog, ...pods].reduce((sum, { count, pointBytes }) => sum + count * pointBytes, 0);
  const progress = (): number => readBytes / totalBytes;
  const logic = pods.length > 0 ? podCapture(pods, chunksOf) : null;
  logic?.notices.push(...notices.splice(0));
  if (logic && analog.length === 0) return { capture: logic, progress };
  // Interleaved converters give some channels twice the rate; a slower one can't be made to seem as fine.
  const periodNs = Math.max(...analog.map((waveform) => waveform.periodNs));
  const lead = analog.findIndex((waveform) => waveform.periodNs === periodNs);
  const ordered = [analog[lead], ...analog.toSpliced(lead, 1)];
  const parts = ordered.map((waveform) => ({
    name: `channel ${waveform.label || all.indexOf(waveform) + 1}`,
    channelCount: 1,
    samples: floatSamples(new ByteReader(chunksOf(waveform)), waveform),
  }));
  const record = instrumentRecord({
    format: FORMAT,
    analogChannels: numberAnalog(ordered.map(({ label }) => label)),
    periodNs,
    samples: joinParts(parts, periodNs, all.some(({ isCut }) => isCut) ? [] : notices),
    notices,
  });
  return { capture: logic ? besideLogic(record, logic) : record, progress };
}

/** Each pod is a byte for each sample, with its lowest channel in bit 0. */
function podCapture(pods: Waveform[], chunksOf: (pod: Waveform) => AsyncGenerator<Buffer>): Capture {
  const [{ startNs, periodNs }] = pods;
  if (pods.some((pod) => pod.startNs !== startNs || pod.periodNs !== periodNs)) {
    throw new CaptureError("the record's logic channels have different times. Save it as CSV");
  }
  const bits = Array.from({ length: 8 * pods.length }, (_, bit) => bit);
  const scanner = new SampleScanner(pods.length, bits);
  const stamp = (block: EdgeBlock): EdgeBlock => {
    for (let row = 0; row < block.count; row++) block.timesNs[row] = startNs + block.timesNs[row] * periodNs;
    return block;
  };
  async function* blocks(capture: Capture): AsyncGenerator<EdgeBlock> {
    const streams = pods.map(chunksOf);
    for (;;) {
      const chunks: Buffer[] = (await Promise.all(streams.map((stream) => stream.next()))).map(({ value }) => value);
      const count = Math.min(...chunks.map((chunk) => chunk?.length ?? 0));
      if (count === 0) break;
      const joined = Buffer.allocUnsafe(count * pods.length);
      for (const [pod, chunk] of chunks.entries())
        for (let at = 0; at < count; at++) joined[at * pods.length + pod] = chunk[at];
      for (const block of scanner.scan(joined)) yield stamp(block);
    }
    capture.endNs = startNs + scanner.samples * periodNs;
    const rest = scanner.finish();
    if (rest.count > 0) yield stamp(rest);
  }
  const channels = bits.map((bit) => ({ name: `D${bit}`, index: bit, slot: scanner.slots[bit] }));
  return analyzerCapture(FORMAT, channels, periodNs, blocks);
}
