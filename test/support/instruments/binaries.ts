/** Records of volts in binary files. */
import { zip } from '../waveform/zip.js';
import { columnsOf, type Traces } from './traces.js';

export const floats = (values: readonly number[]) => Buffer.from(Float32Array.from(values).buffer);

export interface StoredWaveform {
  label: string;
  startNs: number;
  periodNs: number;
  /** Volts, or a byte of logic channels for each sample. */
  samples: readonly number[] | Uint8Array;
  /** 1 volts, 4 amperes. */
  unit?: number;
  bufferType?: number;
}

/** A Keysight or Rigol `.bin`. Rigol gives the time from the first sample to the trigger. */
export function waveformFile(cookie: 'AG10' | 'RG01' | 'RG03', waveforms: readonly StoredWaveform[]) {
  const sizeBytes = cookie === 'RG03' ? 16 : 12;
  const parts = waveforms.flatMap(({ label, startNs, periodNs, samples, unit = 1, bufferType }) => {
    const isLogic = samples instanceof Uint8Array;
    const data = isLogic ? samples : floats(samples);
    const header = Buffer.alloc(140);
    for (const [n, value] of [140, isLogic ? 6 : 1, 1, samples.length, 1].entries()) header.writeInt32LE(value, 4 * n);
    header.writeDoubleLE(periodNs / 1e9, 32);
    header.writeDoubleLE((cookie === 'AG10' ? startNs : -startNs) / 1e9, 40);
    header.writeInt32LE(2, 48);
    header.writeInt32LE(unit, 52);
    header.write(label, 112, 16);
    const buffer = Buffer.alloc(sizeBytes);
    buffer.writeInt32LE(sizeBytes, 0);
    buffer.writeInt16LE(bufferType ?? (isLogic ? 6 : 1), 4);
    buffer.writeInt16LE(isLogic ? 1 : 4, 6);
    buffer.writeInt32LE(data.length, 8);
    return [header, buffer, data];
  });
  const file = Buffer.concat([Buffer.alloc(sizeBytes), ...parts]);
  file.write(cookie);
  file.writeInt32LE(file.length, 4);
  file.writeInt32LE(waveforms.length, sizeBytes - 4);
  return file;
}

export const waveformsOf = (traces: Traces, prefix = ''): StoredWaveform[] =>
  columnsOf(traces).map((samples, n) => ({ ...traces, label: `${prefix}${n + 1}`, samples }));

export interface StoredSweep {
  startNs: number;
  rateHz: number;
  downsample?: number;
  samples: readonly number[];
}

/** One `analog_N.bin` of Logic 2. Only version 1 holds several sweeps. */
export function saleaeAnalog(version: 0 | 1, ...sweeps: StoredSweep[]) {
  const whole = (...values: number[]) => new Uint8Array(BigUint64Array.from(values, BigInt).buffer);
  const doubles = (...values: number[]) => new Uint8Array(Float64Array.from(values).buffer);
  return Buffer.concat([
    Buffer.from('<SALEAE>'),
    new Uint8Array(Int32Array.of(version, 1).buffer),
    version === 1 ? whole(sweeps.length) : new Uint8Array(),
    ...sweeps.flatMap(({ startNs, rateHz, downsample = 1, samples }) => [
      doubles(startNs / 1e9),
      version === 1 ? doubles(0, rateHz) : whole(rateHz),
      whole(downsample, samples.length),
      floats(samples),
    ]),
  ]);
}

/** A sigrok session of analog channels alone. */
export function sigrokAnalog(traces: Traces, chunkSamples = 1020) {
  const columns = columnsOf(traces);
  const names = columns.map((_, n) => `analog${n + 1}=CH${n + 1}\n`).join('');
  const metadata = `[device 1]\nsamplerate=${1e3 / traces.periodNs} MHz\ntotal analog=${columns.length}\n${names}`;
  const chunks = columns.flatMap((samples, n) =>
    Array.from({ length: Math.ceil(samples.length / chunkSamples) }, (_, chunk) => {
      const data = floats(samples.slice(chunk * chunkSamples, (chunk + 1) * chunkSamples));
      return [`analog-1-${n + 1}-${chunk + 1}`, data] as const;
    }),
  );
  return zip([['version', '2'], ['metadata', metadata], ...chunks]);
}
