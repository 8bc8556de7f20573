import { expect, test } from 'vitest';
import { saleaeAnalog } from '../../support/instruments/index.js';
import { exportV0, folder, pack, read } from '../fixtures.js';
import { readVolts } from '../volts.js';

const SWEEP = { startNs: 0, rateHz: 50e6, samples: [0, 1, 2] };
const DIGITAL = exportV0({ level: 1, begin: 0, end: 60e-9, toggles: [30e-9] });

test('divides the rate by the downsampling', async () => {
  expect((await readVolts(saleaeAnalog(0, { ...SWEEP, downsample: 5 }))).times).toEqual([0, 100, 200]);
});

test('marks the time between sweeps as unknown', async () => {
  expect(await readVolts(saleaeAnalog(1, SWEEP, { ...SWEEP, startNs: 1000 }))).toMatchObject({
    times: [0, 20, 40, 60, 1000, 1020, 1040],
    volts: [[0, 1, 2, Number.NaN, 0, 1, 2]],
  });
});

test('reads up to a cut', async () => {
  expect(await readVolts(saleaeAnalog(0, SWEEP).subarray(0, -1))).toMatchObject({
    volts: [[0, 1]],
    notices: ['warning capture/truncated'],
  });
});

test('reads an analog channel beside digital ones, unless it is the twin of one', async () => {
  const analog = saleaeAnalog(0, SWEEP);
  expect(
    await readVolts(folder({ 'digital_0.bin': DIGITAL, 'analog_0.bin': analog, 'analog_5.bin': analog })),
  ).toMatchObject({
    names: ['Channel 5'],
    indexes: [5],
    volts: [[0, 1, 2]],
    logic: ['0 1', '30 0'],
  });
});

test('keeps the digital channels where an analog file is unreadable', async () => {
  const { rows, notices } = await read(folder({ 'digital_0.bin': DIGITAL, 'analog_1.bin': '' }));
  expect(rows).toHaveLength(2);
  expect(notices[0].message).toMatch(/analog_1\.bin was left out/);
});

test.each([
  [saleaeAnalog(0, SWEEP).subarray(0, 30), /byte 30: it is cut short/],
  [saleaeAnalog(0, { ...SWEEP, rateHz: 0 }), /0 is no sample rate/],
  [saleaeAnalog(1), /holds no data/],
  [saleaeAnalog(1, SWEEP, SWEEP), /time runs backwards/],
  [saleaeAnalog(1, SWEEP, { ...SWEEP, startNs: 100, rateHz: 1e6 }), /the sample rate changes/],
  [pack(saleaeAnalog(0, SWEEP), 'more'), /more data than its header counts/],
])('refuses %#', async (file, message) => {
  await expect(readVolts(file)).rejects.toThrow(message);
});
