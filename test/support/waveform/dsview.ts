import { rateText } from './text.js';
import { type Drawing, runsOf, sampleAt, sampled } from './waveform.js';
import { type Member, zip } from './zip.js';

/** A DSView session (.dsl): one bit for each sample, the earliest in bit 0, in blocks for each channel. */
export function dsviewSession(drawing: Drawing, { blockBytes = 2 << 20 } = {}) {
  const recording = sampled(drawing);
  const { names } = recording;
  const samples = sampleAt(recording, recording.endNs);
  const planes = names.map(() => new Uint8Array(Math.ceil(samples / 8)));
  for (const [levels, from, to] of runsOf(recording)) {
    for (const [n, plane] of planes.entries()) {
      if (levels[n] === '1') for (let at = from; at < to; at++) plane[at >> 3] |= 1 << (at & 7);
    }
  }
  const blocks = Math.ceil(samples / 8 / blockBytes);
  const header = [
    '[version]',
    'version = 3',
    '[header]',
    'driver = DSLogic',
    'device mode = 0',
    'capturefile = data',
    `total samples = ${samples}`,
    `total probes = ${names.length}`,
    `total blocks = ${blocks}`,
    `samplerate = ${rateText(recording.sampleRateHz)}`,
    'trigger time = 1704067200000',
    'trigger pos = 0',
    ...names.map((name, n) => `probe${n} = ${name}`),
  ];
  const data = planes.flatMap((plane, n) =>
    Array.from(
      { length: blocks },
      (_, block): Member => [`L-${n}/${block}`, plane.subarray(block * blockBytes, (block + 1) * blockBytes)],
    ),
  );
  return zip([['header', `${header.join('\n')}\n`], ['decoders', '[]'], ['session', '{}'], ...data]);
}
