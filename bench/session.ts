import { readFileSync } from 'node:fs';
import { strFromU8, unzipSync } from 'fflate';
import type { Row, Sampled } from '../test/support/waveform/waveform.js';

/** A sigrok session as rows, to be saved in another format. It is inflated whole. */
export function readSession(path: string): Sampled {
  const members = unzipSync(readFileSync(path));
  const metadata = strFromU8(members.metadata);
  const rate = /samplerate\s*=\s*([\d.]+)\s*([kmg]?)/i.exec(metadata);
  if (!rate) throw new Error(`${path} states no sample rate, so it can't be converted.`);
  const sampleRateHz = Number(rate[1]) * 1000 ** ['', 'k', 'm', 'g'].indexOf(rate[2].toLowerCase());
  const unitBytes = Number(/unitsize\s*=\s*(\d+)/.exec(metadata)?.[1]);
  const probes = [...metadata.matchAll(/probe(\d+)\s*=\s*(.*)/g)];
  const bits = probes.map((probe) => Number(probe[1]) - 1);
  const chunks = Object.keys(members)
    .filter((name) => name.startsWith('logic-1'))
    .sort((a, b) => a.localeCompare(b, 'en', { numeric: true }));
  const samples = Buffer.concat(chunks.map((name) => members[name]));
  const timeOf = (at: number) => ((at / unitBytes) * 1e9) / sampleRateHz;
  return {
    names: probes.map((probe) => probe[2].trim()),
    sampleRateHz,
    endNs: timeOf(samples.length),
    *rows(): Iterable<Row> {
      let last = '';
      for (let at = 0; at < samples.length; at += unitBytes) {
        let moved = false;
        for (let n = at; n < at + unitBytes; n++) moved ||= n < unitBytes || samples[n] !== samples[n - unitBytes];
        if (!moved) continue;
        const levels = bits.map((bit) => (samples[at + (bit >> 3)] >> (bit & 7)) & 1).join('');
        if (levels !== last) yield [timeOf(at), levels];
        last = levels;
      }
    },
  };
}
