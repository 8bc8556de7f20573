import { type Drawing, type Sampled, sampleAt, sampled, type Wire } from './waveform.js';
import { type Member, zip } from './zip.js';

function field(size: number, write: (buffer: Buffer) => void) {
  const buffer = Buffer.alloc(size);
  write(buffer);
  return buffer;
}

const u8 = (value: number) => Buffer.of(value);
const u16 = (value: number) => field(2, (buffer) => buffer.writeUInt16LE(value));
const u32 = (value: number) => field(4, (buffer) => buffer.writeUInt32LE(value));
const u64 = (value: number) => field(8, (buffer) => buffer.writeBigUInt64LE(BigInt(Math.round(value))));
const f64 = (value: number) => field(8, (buffer) => buffer.writeDoubleLE(value));
const MAGIC = Buffer.from('<SALEAE>');
const SESSION_TYPE = 100;

/** The files of a Logic 2 binary export, by name. Only version 1 states the rate, and neither holds a name. */
export function saleaeBinaries(drawing: Drawing, { version = 0 }: { version?: 0 | 1 } = {}) {
  const { wires, endNs, sampleRateHz } = sampled(drawing);
  const files = wires.map(({ changes: [[, initial], ...toggles] }, n): [string, Uint8Array] => {
    const level = u32(Number(initial));
    const opening = version === 0 ? [level] : [u64(1), level, f64(sampleRateHz)];
    const times = [f64(0), f64(endNs / 1e9), u64(toggles.length), ...toggles.map(([at]) => f64(at / 1e9))];
    return [`digital_${n}.bin`, Buffer.concat([MAGIC, u32(version), u32(0), ...opening, ...times])];
  });
  return Object.fromEntries(files);
}

/** The length less one, high digit first: 6 bits in the first byte and 7 in each other, under a flag for more. */
function runBytes(length: number) {
  const bytes: number[] = [];
  let rest = length - 1;
  for (; rest >= 64; rest = Math.floor(rest / 128)) bytes.unshift((rest % 128) | (bytes.length > 0 ? 0x80 : 0));
  return [rest | (bytes.length > 0 ? 0x40 : 0), ...bytes];
}

function sessionChannel(recording: Sampled, { changes }: Wire, version: 1 | 3, blockSamples: number) {
  const total = sampleAt(recording, recording.endNs);
  const starts = changes.map(([at]) => sampleAt(recording, at));
  const blocks: Buffer[] = [];
  for (let from = 0, run = 0; from < total; from += blockSamples) {
    const to = Math.min(total, from + blockSamples);
    if (starts[run + 1] === from) run++;
    const level = Number(changes[run][1]);
    const edges = [from];
    while (starts[run + 1] < to) edges.push(starts[++run]);
    const runs = Buffer.from(edges.flatMap((edge, n) => runBytes((edges[n + 1] ?? to) - edge)));
    const index = [u64(1), u64(0), u64(0), u32(level)];
    const fields =
      version === 1
        ? [...[from, to, to - from, recording.sampleRateHz, 1, runs.length].map(u64), runs, ...index]
        : [u64(from), u64(to), u16(level), u64(runs.length), runs];
    blocks.push(Buffer.concat(fields));
  }
  const clock = [u8(1), f64(recording.sampleRateHz), u64(1704067200000), f64(0)];
  return Buffer.concat([MAGIC, u32(version), u32(SESSION_TYPE), ...clock, u8(0), u8(0), u64(blocks.length), ...blocks]);
}

/** A Logic 2 session (.sal). */
export function saleaeSession(drawing: Drawing, options: { version?: 1 | 3; blockSamples?: number } = {}) {
  const { version = 1, blockSamples = 1 << 16 } = options;
  const recording = sampled(drawing);
  const meta = {
    version: 15,
    data: {
      captureProgress: { processedInterval: { begin: 0, end: recording.endNs / 1e9 } },
      rowsSettings: recording.names.map((name, deviceChannel) => ({
        type: 'channel',
        name,
        channel: { category: 'legacy', type: 'Digital', deviceChannel },
      })),
    },
    binData: recording.names.map((_, index) => ({ type: 'Digital', index, file: `./digital-${index}.bin` })),
  };
  const channels = recording.wires.map(
    (wire, n): Member => [`digital-${n}.bin`, sessionChannel(recording, wire, version, blockSamples)],
  );
  return zip([['meta.json', JSON.stringify(meta)], ...channels]);
}
