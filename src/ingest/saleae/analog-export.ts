import { type Finding, finding } from '../../findings.js';
import { formatCount, tidy } from '../../units.js';
import { floatSamples, type Sweep } from '../analog/float-samples.js';
import { instrumentRecord, numberAnalog, sampleBlock } from '../analog/record.js';
import type { AnalogCapture, SampleBlock } from '../analog-capture.js';
import { isSampleRate } from '../analyzer.js';
import { ChannelFile, MAX_SECONDS } from './channel-file.js';

const VERSIONS = [0, 1];
const ANALOG = 1;

const headerBytes = ({ version }: ChannelFile): number => (version === 1 ? 40 : 32);

function readSweep(file: ChannelFile, earliestNs: number): Sweep {
  const { offset } = file;
  const seconds = file.f64();
  // Version 1 adds the trigger's time.
  if (file.version === 1) file.f64();
  const rateHz = (file.version === 1 ? file.f64() : file.u64()) / file.u64();
  const startNs = tidy(seconds * 1e9);
  if (!(Math.abs(seconds) <= MAX_SECONDS)) throw file.fault(offset, `${seconds} is no time in seconds`);
  if (startNs < earliestNs) throw file.fault(offset, `time runs backwards, to ${seconds} s`);
  if (!isSampleRate(rateHz)) throw file.fault(offset + 8, `${rateHz} is no sample rate`);
  return { startNs, periodNs: 1e9 / rateHz, count: file.u64() };
}

/** One `analog_N.bin` of a Logic 2 binary export. Version 1 may hold several sweeps, with no data between them. */
export async function openAnalogExport(name: string, chunks: AsyncIterable<Uint8Array>): Promise<AnalogCapture> {
  const file = new ChannelFile(name, chunks);
  await file.readIdentity(VERSIONS, ANALOG);
  if (file.version === 1) await file.need(8);
  const sweeps = file.version === 1 ? file.u64() : 1;
  if (sweeps === 0) throw file.fault(16, 'it holds no data');
  await file.need(headerBytes(file));
  const first = readSweep(file, Number.NEGATIVE_INFINITY);
  const notices: Finding[] = [];

  async function* samples(): AsyncGenerator<SampleBlock> {
    const block = sampleBlock(1);
    for (let sweep = first, left = sweeps - 1; ; left--) {
      const count = yield* floatSamples(file, sweep, block);
      const lastNs = sweep.startNs + Math.max(0, count - 1) * sweep.periodNs;
      if (count < sweep.count || (left > 0 && !(await file.fill(headerBytes(file))))) {
        const message = `${file.name} is cut short at byte ${formatCount(file.offset + file.available)}; everything before that was read`;
        notices.push(finding('capture/truncated', 'warning', lastNs, message));
        return;
      }
      if (left === 0) return file.expectEnd();
      const dueNs = lastNs + sweep.periodNs;
      sweep = readSweep(file, lastNs);
      if (sweep.periodNs !== first.periodNs) throw file.fault(file.offset - 24, 'the sample rate changes');
      if (sweep.startNs < dueNs + sweep.periodNs / 2) continue;
      block.count = 1;
      block.timesNs[0] = dueNs;
      block.volts[0][0] = Number.NaN;
      yield block;
    }
  }

  const number = /analog_(\d{1,3})\.bin/i.exec(name)?.[1];
  return instrumentRecord({
    format: 'saleae-binary',
    analogChannels: numberAnalog([number ? `Channel ${number}` : '']),
    periodNs: first.periodNs,
    samples: samples(),
    notices,
  });
}
