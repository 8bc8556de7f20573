import { expect, test } from 'vitest';
import { floats } from '../../support/instruments/index.js';
import { burstySamples, plainRows, read, sigrok } from '../fixtures.js';
import { readVolts } from '../volts.js';

const ANALOG = { 'total probes': 2, 'total analog': 2, analog3: 'VCC', analog4: 'A1' };

test('reads analog channels beside logic ones, in members of any size', async () => {
  const logic = burstySamples(40_000, 1, 2);
  const volts = Array.from({ length: 40_000 }, (_, n) => n % 97);
  const members = {
    'logic-1-1': logic,
    'analog-1-3-1': floats(volts).subarray(0, 1001),
    'analog-1-3-2': floats(volts).subarray(1001),
    'analog-1-4-1': floats(volts.toReversed()),
  };
  const record = await readVolts(sigrok(members, ANALOG));
  expect(record).toMatchObject({ names: ['VCC', 'A1'], indexes: [2, 3], logicNames: ['CS#', 'CLK'], periodNs: 10 });
  expect(record.volts).toEqual([volts, volts.toReversed()]);
  expect(record.logic).toEqual(plainRows(logic, 1, [0, 1]).map((row) => row.join(' ')));
});

test('lets no voltage hold where the logic channels go on', async () => {
  const record = await readVolts(
    sigrok({ 'logic-1-1': [0, 0, 0, 0, 0, 0, 1, 1], 'analog-1-3-1': floats([3, 3]) }, ANALOG),
  );
  expect(record.times.slice(0, 3)).toEqual([0, 10, 20]);
  expect(record.volts[0].slice(0, 3)).toEqual([3, 3, Number.NaN]);
  expect(record.logic).toEqual(['0 00', '60 10']);
});

test('passes over analog channels that have no samples', async () => {
  expect((await read(sigrok({ 'logic-1-1': [0, 1] }, ANALOG))).channels).toEqual(['0:CS#', '1:CLK']);
});

test('warns where one channel ends long before the others', async () => {
  const members = { 'analog-1-3-1': floats(Array(500).fill(1)), 'analog-1-4-1': floats([1, 2]) };
  expect(await readVolts(sigrok(members, { ...ANALOG, capturefile: undefined }))).toMatchObject({
    times: [0, 10],
    notices: ['warning capture/truncated'],
  });
});

test('refuses more than 64 analog channels', async () => {
  const names = Object.fromEntries(Array.from({ length: 65 }, (_, n) => [`analog${n + 3}`, `A${n}`]));
  await expect(readVolts(sigrok({ 'logic-1-1': [0] }, names))).rejects.toThrow(
    /65 analog channels, and the limit is 64/,
  );
});
