import { rateText } from './text.js';
import { type Drawing, runsOf, type Sampled, sampleAt, sampled } from './waveform.js';
import { type Member, zip } from './zip.js';

interface SessionOptions {
  /** Version 1 holds all samples in one member. */
  version?: 1 | 2;
  chunkSamples?: number;
  /** By default, as few as hold the channels. */
  unitBytes?: number;
}

function* sampleChunks(recording: Sampled, unitBytes: number, chunkSamples: number) {
  const total = sampleAt(recording, recording.endNs);
  const unit = Buffer.alloc(unitBytes);
  const chunkFrom = (sample: number) => Buffer.alloc(Math.min(chunkSamples, total - sample) * unitBytes);
  let base = 0;
  let chunk = chunkFrom(base);
  for (const [levels, from, to] of runsOf(recording)) {
    unit.fill(0);
    for (let n = 0; n < levels.length; n++) if (levels[n] === '1') unit[n >> 3] |= 1 << (n & 7);
    for (let at = from; at < to; ) {
      const stop = Math.min(to, base + chunkSamples);
      chunk.fill(unitBytes === 1 ? unit[0] : unit, (at - base) * unitBytes, (stop - base) * unitBytes);
      at = stop;
      if ((at - base) * unitBytes < chunk.length) continue;
      yield chunk;
      base = at;
      chunk = chunkFrom(base);
    }
  }
}

export function* sigrokMembers(recording: Sampled, options: SessionOptions = {}): Iterable<Member> {
  const { names } = recording;
  const { version = 2, chunkSamples = 4 << 20, unitBytes = Math.ceil(names.length / 8) } = options;
  const device = [
    ['capturefile', 'logic-1'],
    ['total probes', names.length],
    ['samplerate', rateText(recording.sampleRateHz)],
    ...names.map((name, n) => [`probe${n + 1}`, name]),
    ['unitsize', unitBytes],
  ];
  const lines = (pairs: unknown[][]) => pairs.map((pair) => `${pair.join(version === 1 ? ' = ' : '=')}\n`).join('');
  const writer = [['sigrok version', version === 1 ? '0.2.0' : '0.5.2']];
  yield ['version', `${version}`];
  yield ['metadata', `[global]\n${lines(writer)}\n[device 1]\n${lines(device)}`];
  let count = 0;
  for (const chunk of sampleChunks(recording, unitBytes, version === 1 ? Infinity : chunkSamples)) {
    yield [version === 1 ? 'logic-1' : `logic-1-${++count}`, chunk];
  }
}

/** A sigrok session (.sr). */
export const sigrokSession = (drawing: Drawing, options?: SessionOptions) =>
  zip(sigrokMembers(sampled(drawing), options));
