import { gzipSync } from 'fflate';
import { dsviewCsv, logic2Csv, sigrokCsv } from './csv.js';
import { dsviewSession } from './dsview.js';
import { fst } from './fst.js';
import { saleaeSession } from './saleae.js';
import { sigrokSession } from './sigrok.js';
import { sigrokVcd, vcd } from './vcd.js';
import type { Drawing } from './waveform.js';

export const gzip = (bytes: Uint8Array) => gzipSync(bytes, { mtime: 0 });

/** Every format that is one file, by a typical file name. Members are small, so that a short capture has several. */
export const FORMATS: Record<string, (drawing: Drawing) => Uint8Array> = {
  'simulator.vcd': vcd,
  'verilator.fst': (drawing) => fst(drawing, { pack: 'lz4', blockSteps: 500 }),
  'icarus-speed.fst': (drawing) => fst(drawing, { pack: 'fastlz' }),
  'ghdl.fst': (drawing) => fst(drawing, { pack: 'zlib', wrapped: true }),
  'sigrok.vcd': sigrokVcd,
  'logic2.csv': logic2Csv,
  'sigrok.csv': sigrokCsv,
  'dsview.csv': dsviewCsv,
  'version1.sr': (drawing) => sigrokSession(drawing, { version: 1 }),
  'version2.sr': (drawing) => sigrokSession(drawing, { chunkSamples: 4096 }),
  'dsview.dsl': (drawing) => dsviewSession(drawing, { blockBytes: 2048 }),
  'version1.sal': (drawing) => saleaeSession(drawing, { blockSamples: 4096 }),
  'version3.sal': (drawing) => saleaeSession(drawing, { version: 3, blockSamples: 4096 }),
  'simulator.vcd.gz': (drawing) => gzip(vcd(drawing)),
  'logic2.csv.gz': (drawing) => gzip(logic2Csv(drawing)),
};

/** A file as a pipe delivers it. */
export async function* inChunks(bytes: Uint8Array, size: number) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.slice(at, at + size);
}
