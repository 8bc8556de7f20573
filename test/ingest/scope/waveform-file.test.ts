import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { waveformFile } from '../../support/instruments/index.js';
import { pieces, read } from '../fixtures.js';
import { readVolts } from '../volts.js';

const channel = (label, more = {}) => ({ label, startNs: -4, periodNs: 2, samples: [0, 1, 2, 3], ...more });
const keysight = (...waveforms) => waveformFile('AG10', waveforms);
const patched = (offset, value) => {
  const file = keysight(channel('1'), channel('2'));
  file.writeUInt32LE(value, offset);
  return file;
};

test('reads a gzipped file from a pipe', async () => {
  expect(await readVolts(pieces(gzipSync(keysight(channel('2'), channel('4'))), 7))).toMatchObject({
    format: 'oscilloscope-bin',
    indexes: [2, 4],
    times: [-4, -2, 0, 2],
  });
});

test('names channels by their place where the labels are empty', async () => {
  expect((await readVolts(waveformFile('RG01', [channel(''), channel('')]))).names).toEqual(['CH1', 'CH2']);
});

test('joins channels of more than one block', async () => {
  const samples = Array.from({ length: 40_000 }, (_, n) => n % 251);
  const { volts } = await readVolts(
    keysight(channel('1', { samples }), channel('2', { samples: samples.toReversed() })),
  );
  expect(volts).toEqual([samples, samples.toReversed()]);
});

test('takes the times of the slowest channel', async () => {
  const fast = channel('1', { periodNs: 1, samples: [0, 1, 2, 3, 4, 5, 6, 7] });
  const { names, volts, periodNs } = await readVolts(keysight(fast, channel('2')));
  expect([periodNs, volts[names.indexOf('1')]]).toEqual([2, [0, 2, 4, 6]]);
});

test('reads a pod of logic channels, beside volts or alone', async () => {
  const pod = channel('POD1', { samples: Uint8Array.of(0x01, 0x01, 0x82, 0x82) });
  expect(await readVolts(keysight(channel('1'), pod))).toMatchObject({
    volts: [[0, 1, 2, 3]],
    logic: ['-4 10000000', '0 01000001'],
  });
  expect((await read(keysight(pod))).rows).toEqual([
    [-4, '10000000'],
    [0, '01000001'],
  ]);
});

test('leaves out a current, and takes 9.9E+37 as no reading', async () => {
  const file = keysight(channel('1', { samples: [0, 9.9e37, 2, 3] }), channel('2', { unit: 4 }));
  expect(await readVolts(file)).toMatchObject({ volts: [[0, Number.NaN, 2, 3]], notices: ['info capture/assumed'] });
});

test('reads a cut file as far as its last channel goes', async () => {
  expect(await readVolts(keysight(channel('1'), channel('2')).subarray(0, -6))).toMatchObject({
    times: [-4, -2],
    notices: ['warning capture/truncated'],
  });
});

test.each([
  [keysight(channel('1'), channel('2')).subarray(0, 200), /byte 200: it is cut short, and a whole channel is lost/],
  [keysight(channel('1'), channel('1')), /several segments/],
  [keysight(channel('1', { bufferType: 2 })), /peak detection/],
  [keysight(channel('1', { unit: 4 })), /no waveform of the record is in volts/],
  [keysight(channel('1', { periodNs: 0 })), /byte 44: 0 s is no time between samples/],
  [patched(8, 0), /no waveform/],
  [patched(8, 2 ** 31), /the limit is 64/],
  [patched(12, 8), /byte 12: a waveform's header has 8 bytes/],
  [patched(20, 2 ** 31), /byte 20: .* buffers/],
  [patched(24, 2 ** 31), /16 bytes can't hold 2,147,483,648 points/],
])('refuses %#', async (file, message) => {
  await expect(readVolts(file)).rejects.toThrow(message);
});
