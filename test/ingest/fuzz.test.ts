import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { CaptureError } from '../../src/errors.js';
import {
  columnsOf,
  floats,
  probe,
  RECORDS,
  saleaeAnalog,
  waveformFile,
  waveformsOf,
} from '../support/instruments/index.js';
import { fstOf } from '../support/waveform/fst.js';
import { bus } from '../support/waveform/index.js';
import { burstySamples, dsview, exportV0, exportV1, folder, read, sal, salChannel, sigrok, zip } from './fixtures.js';
import { busyDump } from './fst/dumps.js';
import { readVolts } from './volts.js';

const SETTINGS = { seed: 3, numRuns: Number(process.env.FUZZ_RUNS ?? 120) };
const SAMPLES = burstySamples(400, 1, 5);
const BLOCKS = [
  { start: 0, end: 206, level: 1, runs: [0x05, 0x41, 0x47] },
  { start: 206, end: 218, level: 0, runs: [0x05, 0x05] },
];
const STRETCH = { level: 1, begin: 0, end: 1e-6, toggles: [1e-7, 2e-7, 3e-7] };
const SESSIONS = [
  ['sigrok', sigrok({ 'logic-1-1': SAMPLES, 'logic-1-2': SAMPLES }, { unitsize: 4, probe30: 'far' })],
  ['DSView', dsview({ 'L-0/0': SAMPLES, 'L-1/0': SAMPLES }, { probe1: 'CLK', 'total samples': 3000 })],
  ['Logic 2', sal({ 0: salChannel(1, BLOCKS, { first: 1, last: 215 }), 1: salChannel(3, BLOCKS) })],
];

const mutations = fc.array(
  fc.record({
    kind: fc.constantFrom('flip', 'flip', 'set', 'set', 'fill', 'drop', 'repeat', 'cut'),
    place: fc.noBias(fc.nat(1 << 20)),
    value: fc.nat(255),
  }),
  { minLength: 1, maxLength: 3 },
);

function mutate(original, changes) {
  let bytes = Buffer.from(original);
  for (const { kind, place, value } of changes) {
    const at = place % (bytes.length || 1);
    const end = Math.min(bytes.length, at + 1 + (value % 8));
    if (kind === 'flip') bytes[at] ^= 1 << (value % 8);
    if (kind === 'set') bytes[at] = value;
    if (kind === 'fill') bytes.fill(value & 8 ? 0xff : 0, at, end);
    if (kind === 'drop') bytes = Buffer.concat([bytes.subarray(0, at), bytes.subarray(end)]);
    if (kind === 'repeat') bytes = Buffer.concat([bytes.subarray(0, end), bytes.subarray(at)]);
    if (kind === 'cut') bytes = bytes.subarray(0, at);
  }
  return bytes;
}

/** Gives null for a refusal, and checks that anything else is a well-formed capture. */
async function readOrRefuse(input) {
  const capture = await read(input).catch((error) => {
    if (error instanceof CaptureError) return null;
    throw error;
  });
  const times = capture?.rows.map(([timeNs]) => timeNs) ?? [];
  expect(times.every((timeNs, n) => Number.isFinite(timeNs) && (n === 0 || timeNs > times[n - 1]))).toBe(true);
  return capture;
}

test.each([...SESSIONS, ['gzipped', gzipSync(SESSIONS[0][1])]])(
  'a damaged %s archive never gives a wrong row',
  async (_, file) => {
    const whole = await read(file);
    const property = fc.asyncProperty(mutations, async (changes) => {
      const capture = await readOrRefuse(mutate(file, changes));
      // A cut takes a member's checksum with it, so other damage in that member can't be seen.
      if (!capture || (capture.notices.length > 0 && changes.length > 1)) return;
      expect(capture.rows).toEqual(whole.rows.slice(0, capture.rows.length));
      if (capture.notices.length === 0) expect(capture.endNs).toBe(whole.endNs);
    });
    await fc.assert(property, SETTINGS);
  },
);

test.each(SESSIONS)('a sound %s archive with a damaged member is read or refused', async (_, file) => {
  const members = unzipSync(file);
  const property = fc.asyncProperty(fc.constantFrom(...Object.keys(members)), mutations, async (name, changes) => {
    await readOrRefuse(zip({ ...members, [name]: mutate(members[name], changes) }, 0));
  });
  await fc.assert(property, SETTINGS);
});

test.each([
  [0, exportV0(STRETCH)],
  [1, exportV1(1e8, STRETCH, { level: 0, begin: 2e-6, end: 3e-6, toggles: [2.5e-6] })],
])('a damaged export of version %d is read or refused', async (_, file) => {
  const path = folder({ 'digital_1.bin': file });
  const property = fc.asyncProperty(mutations, async (changes) => {
    writeFileSync(join(path, 'digital_0.bin'), mutate(file, changes));
    await readOrRefuse(path);
  });
  await fc.assert(property, SETTINGS);
});

const TRACES = probe(bus().jedecId().draw().pick('CS', 'CLK'), 10e6, -500);
const [VOLTS] = columnsOf(TRACES);
const SWEEP = { startNs: 0, rateHz: 1e7, samples: VOLTS };
const POD = { label: 'POD1', startNs: -500, periodNs: 50, samples: SAMPLES.subarray(0, 40) };

test.each([
  ...Object.entries(RECORDS).map(([kind, save]) => [kind, save(TRACES)] as const),
  ['Keysight binary with a pod', waveformFile('AG10', [...waveformsOf(TRACES), POD])],
  ['Saleae binary of two sweeps', saleaeAnalog(1, SWEEP, { ...SWEEP, startNs: 1e6 })],
  ['sigrok session with logic', sigrok({ 'logic-1-1': SAMPLES, 'analog-1-3-1': floats(VOLTS) }, { analog3: 'A0' })],
])('a damaged record (%s) gives samples in time order, or is refused', async (kind, saved) => {
  const path = saved instanceof Uint8Array ? null : folder(saved);
  const members = saved instanceof Uint8Array ? (/^sigrok/.test(kind) ? unzipSync(saved) : { saved }) : saved;
  const property = fc.asyncProperty(fc.constantFrom(...Object.keys(members)), mutations, async (name, changes) => {
    const damaged = mutate(members[name], changes);
    if (path) writeFileSync(join(path, name), damaged);
    const input = path ?? (name === 'saved' ? damaged : zip({ ...members, [name]: damaged }, 0));
    const record = await readVolts(input).catch((error) => {
      if (!(error instanceof CaptureError)) throw error;
    });
    if (path) writeFileSync(join(path, name), members[name]);
    const { times = [], volts = [], periodNs = null } = record ?? {};
    expect(times.filter((timeNs, n) => !Number.isFinite(timeNs) || timeNs < times[n - 1])).toEqual([]);
    expect(volts.flat().filter((value) => Math.abs(value) > 1e9)).toEqual([]);
    expect(periodNs === null || (periodNs > 0 && periodNs < Infinity)).toBe(true);
  });
  await fc.assert(property, { ...SETTINGS, numRuns: Math.ceil(SETTINGS.numRuns / 4) });
});

test.each([
  { pack: 'lz4', hierarchy: 'lz4' },
  { pack: 'lz4', hierarchy: 'double-lz4', blockType: 5 },
  { pack: 'fastlz', blockType: 1, hierarchyFirst: true },
  { pack: 'zlib', wrapped: true },
])('a damaged FST is read or refused: %o', async (options) => {
  const file = fstOf(busyDump(90), { ...options, blockSteps: 40 });
  const property = fc.asyncProperty(mutations, async (changes) => void (await readOrRefuse(mutate(file, changes))));
  await fc.assert(property, SETTINGS);
});
