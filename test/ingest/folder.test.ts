import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { folder, read, refusal } from './fixtures.js';
import { lines, times } from './text/read.js';
import { readVolts } from './volts.js';

const channel = (name, { startNs = 0, stepNs = 2, count = 4 } = {}) =>
  lines(
    `Time [ns],${name}`,
    times(count, (n) => `${startNs + n * stepNs},${n}.5`),
  );

test('names a channel by its header, else by its file, and passes over pictures and settings', async () => {
  const files = { 'a.csv': channel('CH3'), 'clk.csv': channel('Volt'), 'F0001CH2.CSV': channel('Ampl') };
  const { names } = await readVolts(folder({ ...files, 'F0001TEK.SET': '', 'notes.txt': '', '._a.csv': '' }));
  expect(names).toEqual(['CH3', 'clk', 'CH2']);
});

test('interpolates a deskewed channel at the times of the first', async () => {
  const { volts } = await readVolts(folder({ '1.csv': channel('A'), '2.csv': channel('B', { startNs: 0.5 }) }));
  expect(volts[1]).toEqual([Number.NaN, 1.25, 2.25, 3.25]);
});

test('warns of a file that ends early', async () => {
  expect(await readVolts(folder({ '1.csv': channel('A', { count: 200 }), '2.csv': channel('B') }))).toMatchObject({
    times: [0, 2, 4, 6],
    notices: ['warning capture/truncated'],
  });
});

test("joins Logic 2's two tables, and prefers a probe's digital channel to its analog one", async () => {
  const digital = lines('Time [s],CS,CLK', '0.000000000,1,0', '0.000000003,0,0', '0.000000006,0,0');
  expect(await readVolts(folder({ 'analog.csv': channel('VCC'), 'digital.csv': digital }))).toMatchObject({
    names: ['VCC'],
    logic: ['0 10', '3 00'],
  });
  expect((await read(folder({ 'analog.csv': channel('CS'), 'digital.csv': digital }))).channels).toHaveLength(2);
});

test.each([
  [channel('A'), /1\.csv and 2\.csv are not channels of one record: both hold A/],
  [channel('B', { stepNs: 4 }), /their sample rates differ/],
  [channel('B', { startNs: 5000 }), /they start 5.* apart/],
  ['shopping list\n', /2\.csv: this is not a capture/],
])('refuses files that are not one record %#', async (second, message) => {
  expect(await refusal(folder({ '1.csv': channel('A'), '2.csv': second }))).toMatch(message);
});

test('refuses more than 64 files without opening one', async () => {
  expect(await refusal(folder(Object.fromEntries(times(65, (n) => [`${n}.csv`, '']))))).toMatch(/limit of 64/);
});

describe('Rohde & Schwarz samples with no times', () => {
  const files = {
    'boot.Wfm.csv': '0.0012;3.29\n0.0012;3.31\n0.0043;3.3\n',
    'boot.csv': 'Resolution:2e-10:\r\nXStart:0:\r\n',
  };

  test('take their rate from the settings beside them', async () => {
    const path = folder(files);
    for (const input of [path, join(path, 'boot.Wfm.csv')]) {
      expect(await readVolts(input)).toMatchObject({ names: ['CH1', 'CH2'], times: [0, 0.2, 0.4] });
    }
  });

  test('take a given rate first, and ask for one where there are no settings', async () => {
    expect((await readVolts(join(folder(files), 'boot.Wfm.csv'), { sampleRateHz: 1e9 })).periodNs).toBe(1);
    expect(await refusal(folder({ 'boot.Wfm.csv': '0.0012\n-0.0031\n' }))).toMatch(/--sample-rate/);
  });
});
