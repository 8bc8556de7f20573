/** The benchmarks' captures. Each is drawn a few frames at a time, so that its size is no limit. */
import { createWriteStream, readFileSync } from 'node:fs';
import { extname } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { unzipSync } from 'fflate';
import { probe, TABLES } from '../test/support/instruments/index.js';
import { logic2CsvLines } from '../test/support/waveform/csv.js';
import { bus, type Drawing } from '../test/support/waveform/index.js';
import { sigrokMembers } from '../test/support/waveform/sigrok.js';
import { sigrokVcdLines } from '../test/support/waveform/vcd.js';
import type { Row, Sampled } from '../test/support/waveform/waveform.js';
import { type Member, zipPieces } from '../test/support/waveform/zip.js';

const SINGLE = ['CS', 'CLK', 'IO0', 'IO1'];
const QUAD = [...SINGLE, 'IO2', 'IO3'];

/** A stretch of traffic, and how often it is played. */
type Part = [drawing: Drawing, times?: number];

function joined(names: string[], sampleRateHz: number, parts: Part[]): Sampled {
  const stretches = parts.map(([drawing, times = 1]) => ({
    waveform: drawing
      .draw()
      .pick(...names)
      .sample(sampleRateHz),
    times,
  }));
  return {
    names,
    sampleRateHz,
    endNs: stretches.reduce((sum, { waveform, times }) => sum + waveform.endNs * times, 0),
    *rows(): Iterable<Row> {
      let offsetNs = 0;
      let last = '';
      for (const { waveform, times } of stretches) {
        const rows = [...waveform.rows()];
        for (let n = 0; n < times; n++, offsetNs += waveform.endNs) {
          for (const [timeNs, levels] of rows) {
            if (levels !== last) yield [offsetNs + timeNs, levels];
            last = levels;
          }
        }
      }
    },
  };
}

/** Bytes that look random, and are the same for an address every time. */
function content(address: number, length: number) {
  return Uint8Array.from({ length }, (_, n) => {
    const mixed = Math.imul(address + n + 1, 0x9e3779b1);
    return Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) >>> 24;
  });
}

/** A chip erase and 8 page programs, waited out by status polls: at size 1, about 150,000 frames and 5 M edges. */
export function eraseAndWrite(size: number) {
  const slow = () => bus({ periodNs: 400, gapNs: 600 });
  const pollsPerPart = 16;
  // The gaps vary, as a processor's do, so that the file doesn't deflate to nothing.
  const polls = slow().repeat(pollsPerPart, (host, n) => host.readStatus(0x03, { gapNs: 600 + ((n * n) % 7) * 100 }));
  const parts: Part[] = [
    [slow().jedecId().writeEnable().chipErase()],
    [polls, Math.ceil((148_000 * size) / pollsPerPart)],
  ];
  for (let address = 0; address < 8 * 256 * size; address += 256) {
    parts.push([slow().readStatus(0x00).writeEnable().program(address, content(address, 256))], [polls, 6]);
  }
  return joined(SINGLE, 10e6, [...parts, [slow().readStatus(0x00).read(0, content(0, 256))]]);
}

/** Bursts of continuous quad reads between long silences: at size 1, 200 M samples and 4,000 frames. */
export function quadBoot(size: number) {
  const bursts = Math.ceil(100 * size);
  const parts: Part[] = [[bus().jedecId().readStatus(0x02, { register: 2 })]];
  for (let burst = 0; burst < bursts; burst++) {
    const reads = bus({ periodNs: 50, gapNs: 500 }).repeat(40, (host, n) => {
      const address = (burst * 40 + n) * 32;
      host.quadIoRead(address, content(address, 32), { mode: 0xa0, continuous: address > 0 });
    });
    parts.push([reads.wait(20e6 - reads.nowNs)]);
  }
  return joined(QUAD, 100e6, parts);
}

function* batched(lines: Iterable<string>) {
  let batch = '';
  for (const line of lines) {
    batch += line;
    if (batch.length < 1 << 16) continue;
    yield batch;
    batch = '';
  }
  yield batch;
}

function piecesOf(recording: Sampled, extension: string): Iterable<string | Uint8Array> {
  if (extension === '.sr') return zipPieces(sigrokMembers(recording, { unitBytes: 2 }));
  return batched(extension === '.vcd' ? sigrokVcdLines(recording) : logic2CsvLines(recording));
}

async function write(pieces: Iterable<string | Uint8Array>, path: string) {
  console.error(`Writing ${path}`);
  await pipeline(pieces, createWriteStream(path));
  return path;
}

/** Writes a 16-channel analyzer's sigrok session, sigrok's VCD or a Logic 2 CSV, as the path ends. */
export const save = (recording: Sampled, path: string) => write(piecesOf(recording, extname(path)), path);

/** Writes a Rigol CSV of four channels at 1 GS/s, with about this many rows: fast reads at 25 MHz, back to back. */
export function saveRigolRecord(rows: number, path: string) {
  const reads = bus({ gapNs: 400 }).repeat(8, (host, n) => host.fastRead(n * 32, content(n * 32, 32)));
  const times = Math.max(1, Math.round(rows / reads.draw().endNs));
  const recording = joined(SINGLE, 1e9, [[bus().jedecId()], [reads, times]]);
  return write(batched(TABLES['Rigol DS1000Z'](probe(recording, 1e9))), path);
}

/** Writes a session again with its sample members ten times over. */
export function saveTenfold(session: string, path: string) {
  const members = Object.entries(unzipSync(readFileSync(session)));
  const samples = members
    .filter(([name]) => name.startsWith('logic-1-'))
    .sort(([a], [b]) => a.localeCompare(b, 'en', { numeric: true }));
  const repeated = Array.from(
    { length: 10 * samples.length },
    (_, n): Member => [`logic-1-${n + 1}`, samples[n % samples.length][1]],
  );
  return write(zipPieces([...members.filter((member) => !samples.includes(member)), ...repeated]), path);
}

/** Writes a programmer's dump, one Read Data frame at two samples a clock, and gives the chip's content. */
export async function saveWholeChipRead(sizeBytes: number, path: string) {
  const [CS, CLK, IO0, IO1] = [1, 2, 4, 8];
  const clocked = (bytes: ArrayLike<number>, lane: number) => {
    const samples = Buffer.alloc(16 * bytes.length);
    for (let bit = 0; bit < 8 * bytes.length; bit++) {
      samples[2 * bit] = lane * ((bytes[bit >> 3] >> (7 - (bit & 7))) & 1);
      samples[2 * bit + 1] = samples[2 * bit] | CLK;
    }
    return samples;
  };
  const data = Buffer.from(content(0, Math.ceil(sizeBytes)));
  const idle = Buffer.alloc(100, CS);
  const memberBytes = 1 << 18;
  function* members(): Iterable<Member> {
    const [version, metadata] = sigrokMembers(
      bus()
        .draw()
        .pick(...SINGLE)
        .sample(50e6),
    );
    yield* [version, metadata];
    let count = 1;
    yield ['logic-1-1', Buffer.concat([idle, clocked([0x03, 0, 0, 0], IO0)])];
    for (let at = 0; at < data.length; at += memberBytes)
      yield [`logic-1-${++count}`, clocked(data.subarray(at, at + memberBytes), IO1)];
    yield [`logic-1-${++count}`, Buffer.concat([Buffer.of(0), idle])];
  }
  await write(zipPieces(members()), path);
  return data;
}
