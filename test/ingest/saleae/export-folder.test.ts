import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { exportV0, exportV1, folder, pack, read, refusal, u32 } from '../fixtures.js';

const SELECT = { level: 1, begin: -1e-6, end: 5e-6, toggles: [1e-7, 3e-6] };
const CLOCK = { level: 0, begin: -1e-6, end: 5e-6, toggles: [1e-7, 1.24e-6, 2e-6, 4e-6] };

test('merges version 0 files in numeric order, gzipped or not', async () => {
  const files = {
    'digital_10.bin.gz': gzipSync(exportV0(CLOCK)),
    'digital_2.bin': exportV0(SELECT),
    'analog_2.bin': '',
  };
  expect(await read(folder(files))).toMatchObject({
    format: 'saleae-binary',
    channels: ['2:Channel 2', '10:Channel 10'],
    timeBase: { origin: 'analyzer', periodNs: null, tickNs: 0 },
    rows: [
      [-1000, '10'],
      [100, '01'],
      [1240, '00'],
      [2000, '01'],
      [3000, '11'],
      [4000, '10'],
    ],
    rowCount: 6,
    endNs: 5000,
    notices: [],
    progress: 1,
  });
});

test('version 1 states its rate, and is x where it has no data', async () => {
  const file = exportV1(
    1e8,
    { level: 0, begin: 0, end: 1e-6, toggles: [5e-7] },
    { level: 1, begin: 1.01e-6, end: 2e-6, toggles: [] },
    { level: 1, begin: 3e-6, end: 4e-6, toggles: [3.5e-6] },
  );
  expect(await read(folder({ 'digital_0.bin': file }))).toMatchObject({
    timeBase: { periodNs: 10 },
    rows: [
      [0, '0'],
      [500, '1'],
      [2000, 'x'],
      [3000, '1'],
      [3500, '0'],
    ],
    endNs: 4000,
  });
});

test('a file that is cut short ends every channel at its last edge', async () => {
  const files = { 'digital_0.bin': exportV0(CLOCK).subarray(0, -11), 'digital_1.bin': exportV0(SELECT) };
  expect(await read(folder(files))).toMatchObject({
    rows: [
      [-1000, '01'],
      [100, '10'],
      [1240, '00'],
    ],
    endNs: 1240,
    notices: [{ rule: 'capture/truncated', message: expect.stringContaining('digital_0.bin is cut short at byte 65') }],
  });
});

test('reads times that straddle two chunks', async () => {
  const times = Float64Array.from({ length: 280_000 }, (_, n) => (n + 1) / 1e8);
  const header = exportV0({ level: 0, begin: 0, end: 1, toggles: [] });
  header.writeUInt32LE(times.length, 36);
  const { rows } = await read(folder({ 'digital_0.bin': pack(header, Buffer.from(times.buffer)) }));
  expect(rows).toHaveLength(times.length + 1);
  expect(rows.every(([timeNs, level], n) => timeNs === n * 10 && level === String(n & 1))).toBe(true);
});

test.each([
  [exportV0({ ...SELECT, toggles: [2e-6, 1e-6] }), /digital_0\.bin.*byte 52: time runs backwards/],
  [exportV0({ ...SELECT, toggles: [Number.NaN] }), /byte 44: NaN is no time/],
  [exportV0({ ...SELECT, level: 2 }), /byte 16/],
  [pack(exportV0(SELECT), 'more'), /byte 60: there is more data/],
  [exportV0(SELECT).subarray(0, 30), /byte 30: it is cut short/],
  [exportV1(1e8), /no data/],
  [pack('<SALEAE>', u32(0), u32(1)), /analog/],
  [pack('<SALEAE>', u32(7), u32(0)), /version 7/],
  [pack('a Logic 1 export has no header'), /doesn't start with <SALEAE>/],
])('refuses %#', async (file, message) => {
  expect(await refusal(folder({ 'digital_0.bin': file }))).toMatch(message);
});

test('says what a folder with no digital exports holds', async () => {
  expect(await refusal(folder({ 'digital.csv': '' }))).toMatch(/no Logic 2 digital exports.*such as .*digital\.csv/);
  expect(await refusal(folder({ 'analog_0.bin': '' }))).toMatch(/analog_0\.bin: the capture is empty/);
});

test('a lone channel asks for its folder', async () => {
  expect(await refusal(exportV0(SELECT))).toMatch(/Pass the folder/);
});
