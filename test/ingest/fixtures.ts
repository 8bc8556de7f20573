import { strToU8, zipSync } from 'fflate';
import { expect } from 'vitest';
import { CaptureError } from '../../src/errors.js';
import { openCapture } from '../../src/ingest/open.js';
import { temporaryFolder } from '../support/folder.js';

/** Reads a capture to its end. A row is a time and every channel's level, and only the last row of a time counts. */
export async function read(input, options = {}) {
  const { capture, progress } = await openCapture(input, options);
  const banks = [];
  const rows = [];
  let rowCount = 0;
  for await (const block of capture.blocks) {
    rowCount += block.count;
    for (let row = 0; row < block.count; row++) {
      banks[block.banks?.[row] ?? 0] = block.words[row];
      const levels = capture.channels.map(({ slot }) => {
        const word = (banks[slot >> 4] ?? 0xffff0000) >>> (slot & 15);
        return (word & 0x10000 ? 'xz' : '01')[word & 1];
      });
      if (rows.at(-1)?.[0] === block.timesNs[row]) rows.pop();
      rows.push([block.timesNs[row], levels.join('')]);
    }
  }
  const channels = capture.channels.map(({ index, name }) => `${index}:${name}`);
  return { ...capture, channels, rows, rowCount, progress: progress() };
}

export async function refusal(input, options = {}) {
  const error = await read(input, options).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(CaptureError);
  return error.message;
}

export function folder(files = {}) {
  const path = temporaryFolder();
  for (const [name, content] of Object.entries(files)) path(name, content);
  return path();
}

/** Gives the bytes in pieces through one buffer, which it spoils after each. */
export async function* pieces(bytes, size) {
  const buffer = new Uint8Array(size);
  for (let at = 0; at < bytes.length; at += size) {
    const piece = bytes.subarray(at, at + size);
    buffer.set(piece);
    yield buffer.subarray(0, piece.length);
    buffer.fill(0xee);
  }
}

/** Members that are undefined are left out. */
export function zip(members, level = 6) {
  const entries = Object.entries(members)
    .filter(([, content]) => content !== undefined)
    .map(([name, content]) => [name, typeof content === 'string' ? strToU8(content) : Uint8Array.from(content)]);
  return Buffer.from(zipSync(Object.fromEntries(entries), { level, mtime: new Date(2024, 0, 1) }));
}

const field = (size, write) => (value) => {
  const bytes = Buffer.alloc(size);
  write(bytes, value);
  return bytes;
};
export const u8 = (value) => Buffer.from([value]);
export const u16 = field(2, (bytes, value) => bytes.writeUInt16LE(value));
export const u32 = field(4, (bytes, value) => bytes.writeUInt32LE(value));
export const u64 = field(8, (bytes, value) => bytes.writeBigUInt64LE(BigInt(value)));
export const f64 = field(8, (bytes, value) => bytes.writeDoubleLE(value));
export const pack = (...parts) => Buffer.concat(parts.flat(9).map((part) => Buffer.from(part)));

const ini = (keys, equals) =>
  Object.entries(keys)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `${key}${equals}${value}\n`)
    .join('');

export function sigrokMembers(data, keys = {}) {
  const device = { capturefile: 'logic-1', samplerate: '100 MHz', unitsize: 1, probe1: 'CS#', probe2: 'CLK', ...keys };
  return { version: '2', metadata: `[global]\nsigrok version=0.5.2\n\n[device 1]\n${ini(device, '=')}`, ...data };
}
export const sigrok = (data, keys = {}, level = 6) => zip(sigrokMembers(data, keys), level);

export function dsview(data, keys = {}) {
  const header = { 'device mode': 0, capturefile: 'data', samplerate: '100 MHz', probe0: 'CS', ...keys };
  return zip({ header: `[version]\nversion = 3\n[header]\n${ini(header, ' = ')}`, ...data });
}

const stretchFields = ({ begin, end, toggles }) => [f64(begin), f64(end), u64(toggles.length), toggles.map(f64)];
export const exportV0 = (stretch) => pack('<SALEAE>', u32(0), u32(0), u32(stretch.level), stretchFields(stretch));
export const exportV1 = (rate, ...stretches) =>
  pack(
    ['<SALEAE>', u32(1), u32(0), u64(stretches.length)],
    stretches.map((stretch) => [u32(stretch.level), f64(rate), stretchFields(stretch)]),
  );

/** `runs` are the coded bytes. */
export function salChannel(version, blocks, { rate = 1e8, first = undefined, last = undefined } = {}) {
  const optional = (value) => (value === undefined ? u8(0) : [u8(1), u64(value)]);
  const header = ['<SALEAE>', u32(version), u32(100), u8(1), f64(rate), u64(1.7e12), f64(0.5)];
  const body = blocks.map(({ start, end, level, runs }) => {
    const coded = [u64(runs.length), Buffer.from(runs)];
    if (version !== 1) return [u64(start), u64(end), u16(level), coded];
    const index = [u64(2), u64(0), u64(0), u32(level), u64(1), u64(1), u32(level ^ 1)];
    return [[start, end, Math.abs(end - start), rate, 1].map(u64), coded, index];
  });
  return pack(header, optional(first), optional(last), u64(blocks.length), body);
}

export function salMembers(channels, data = {}) {
  const binData = Object.keys(channels).map((n) => ({ type: 'Digital', index: Number(n), file: `./digital-${n}.bin` }));
  const files = Object.entries(channels).map(([n, bytes]) => [`digital-${n}.bin`, bytes]);
  return { ...Object.fromEntries(files), 'meta.json': JSON.stringify({ version: 15, data, binData }) };
}
export const sal = (channels, data = {}) => zip(salMembers(channels, data));

/** Samples that are busy and idle by turns, the same for the same seed. */
export function burstySamples(count, unitBytes, seed) {
  let state = seed;
  const random = (below) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * below);
  };
  const bytes = Buffer.alloc(count * unitBytes);
  const sample = Buffer.alloc(unitBytes);
  for (let at = 0; at < count; ) {
    sample[random(unitBytes)] ^= 1 << random(8);
    const length = Math.min(count - at, random(40) === 0 ? 1 + random(6000) : 1 + random(3));
    bytes.fill(sample, at * unitBytes, (at + length) * unitBytes);
    at += length;
  }
  return bytes;
}

/** The rows of samples at 100 MS/s, found the plain way. */
export function plainRows(bytes, unitBytes, bits) {
  const rows = [];
  for (let sample = 0; (sample + 1) * unitBytes <= bytes.length; sample++) {
    let levels = '';
    for (const bit of bits) levels += (bytes[sample * unitBytes + (bit >> 3)] >> (bit & 7)) & 1;
    if (levels !== rows.at(-1)?.[1]) rows.push([sample * 10, levels]);
  }
  return rows;
}
