import { toBytes } from '../support/waveform/phases.js';
import { settle, Waveform } from '../support/waveform/waveform.js';

const waveformOf = (wires, endNs) =>
  new Waveform(
    Object.entries(wires).map(([name, changes]) => ({ name, changes: settle(changes) })),
    endNs,
  );
const bitsOf = (value, count) => Array.from({ length: count }, (_, bit) => (value >>> (count - 1 - bit)) & 1);

/**
 * Full-duplex SPI as any controller sends it, on CS, CLK, MOSI and MISO. A frame is the host's bytes, or those and the
 * device's. `select` is `framed`, `per-byte`, `inverted`, `low`, `falls` or `high`.
 */
export function spi(
  frames,
  {
    mode = 0,
    lowBitFirst = false,
    select = 'framed',
    idle = 1,
    periodNs = 200,
    delayNs = 25,
    byteGapNs = 0,
    gapNs = 3000,
  } = {},
) {
  const rest = mode >> 1;
  const [on, off] = { inverted: '10', low: '00', high: '11', falls: '00' }[select] ?? '01';
  const wires = {
    CS: [[0, select === 'falls' ? '1' : off]],
    CLK: [[0, `${rest}`]],
    MOSI: [[0, '0']],
    MISO: [[0, `${idle}`]],
  };
  let nowNs = 1000;
  for (const frame of frames) {
    const [sent, heard] = (typeof frame === 'string' ? [frame, ''] : frame).map(toBytes);
    for (const [at, byte] of sent.entries()) {
      if (at === 0 || select === 'per-byte') {
        wires.CS.push([nowNs, on]);
        nowNs += periodNs;
      }
      for (let bit = 0; bit < 8; bit++, nowNs += periodNs) {
        const shift = lowBitFirst ? bit : 7 - bit;
        const launchNs = nowNs + (mode & 1 ? periodNs / 2 : 0) + delayNs;
        wires.MOSI.push([launchNs, `${(byte >> shift) & 1}`]);
        // A device answers the clock's last edge, however long the host then pauses.
        const answerNs = mode === 0 && at > 0 && select !== 'per-byte' ? wires.CLK.at(-1)[0] : launchNs - delayNs;
        wires.MISO.push([answerNs + 3, `${at < heard.length ? (heard[at] >> shift) & 1 : idle}`]);
        wires.CLK.push([nowNs + periodNs / 2, `${1 - rest}`], [nowNs + periodNs, `${rest}`]);
      }
      if (at === sent.length - 1 || select === 'per-byte') {
        wires.CS.push([nowNs + periodNs, off]);
        wires.MISO.push([nowNs + periodNs + 3, `${idle}`]);
        nowNs += 3 * periodNs;
      }
      nowNs += byteGapNs;
    }
    nowNs += gapNs;
  }
  return waveformOf(wires, nowNs);
}

/** Each message is its address byte and its data, all acknowledged, at 100 kHz. */
export function i2c(messages) {
  const wires = { SCL: [[0, '1']], SDA: [[0, '1']] };
  let nowNs = 20_000;
  for (const message of messages) {
    wires.SDA.push([nowNs, '0']);
    for (const bit of [...[...toBytes(message)].flatMap((byte) => [...bitsOf(byte, 8), 0]), 0]) {
      wires.SCL.push([nowNs + 5000, '0'], [nowNs + 10_000, '1']);
      wires.SDA.push([nowNs + 6000, `${bit}`]);
      nowNs += 10_000;
    }
    wires.SDA.push([nowNs + 5000, '1']);
    nowNs += 60_000;
  }
  return waveformOf(wires, nowNs);
}

/** 8N1, on one channel for each entry. */
export function uart(lines, baud = 115_200) {
  const wireOf = (bytes, line) =>
    [[0, '1']].concat(
      [...toBytes(bytes)]
        .flatMap((byte, at) => [0, ...bitsOf(byte, 8).reverse(), 1, ...(at % 5 === 4 ? [1, 1, 1] : [])])
        .map((bit, at) => [((at + 5 + 3.3 * line) * 1e9) / baud, `${bit}`]),
    );
  const wires = Object.entries(lines).map(([name, bytes], line) => [name, wireOf(bytes, line)]);
  return waveformOf(Object.fromEntries(wires), Math.max(...wires.map(([, changes]) => changes.at(-1)[0])) + 1e5);
}

/** A string of bits for each channel, changing after the falling edges of a clock that never rests. */
export function clocked(lines, periodNs = 400) {
  const length = Math.max(...Object.values(lines).map((bits) => bits.length));
  const CLOCK = Array.from({ length: 2 * length + 1 }, (_, edge) => [(edge * periodNs) / 2, `${edge % 2}`]);
  const wires = Object.entries(lines).map(([name, bits]) => [
    name,
    [...bits].map((bit, at) => [at && at * periodNs + 25, bit]),
  ]);
  return waveformOf({ CLOCK, ...Object.fromEntries(wires) }, (length + 1) * periodNs);
}

export const binary = (bytes) => [...toBytes(bytes)].flatMap((byte) => bitsOf(byte, 8)).join('');

/** As a 40 MS/s analyzer records it: with the probes' names, or shuffled and without. */
export function probed(waveform, named = false, rateHz = 40e6) {
  return (named ? waveform : waveform.pick(...waveform.names.toReversed()).unnamed()).sample(rateHz);
}
