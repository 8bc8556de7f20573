/**
 * Saves volts as oscilloscopes and circuit simulators do.
 *
 *   const traces = probe(bus().jedecId().draw().pick('CS', 'CLK', 'IO0', 'IO1'), 500e6);
 *   await run(tableOf('Rigol DS1000Z', traces));
 */
import { saleaeAnalog, sigrokAnalog, waveformFile, waveformsOf } from './binaries.js';
import { TABLES, tableOf } from './tables.js';
import { apart, columnsOf, type Traces } from './traces.js';

export { floats, saleaeAnalog, sigrokAnalog, waveformFile, waveformsOf } from './binaries.js';
export { type Board, onBoard } from './board.js';
export { scientific, TABLES, tableOf } from './tables.js';
export { columnsOf, probe, type Traces } from './traces.js';

type Files = Record<string, Uint8Array>;
type Maker = keyof typeof TABLES;

const saleaeFolder = (version: 0 | 1) => (traces: Traces) =>
  Object.fromEntries(
    columnsOf(traces).map((samples, n) => [
      `analog_${n}.bin`,
      saleaeAnalog(version, { startNs: traces.startNs, rateHz: 1e9 / traces.periodNs, samples }),
    ]),
  );

const tableFolder = (maker: Maker, name: (channel: number) => string) => (traces: Traces) =>
  Object.fromEntries(apart(traces).map((channel, n) => [name(n + 1), tableOf(maker, channel)]));

/** Every kind of record: a file's bytes, or the files of a folder. */
export const RECORDS: Record<string, (traces: Traces) => Uint8Array | Files> = {
  ...Object.fromEntries(
    Object.keys(TABLES).map((maker) => [maker, (traces: Traces) => tableOf(maker as Maker, traces)]),
  ),
  // LeCroy writes no other way.
  LeCroy: tableFolder('LeCroy', (n) => `C${n}Trace00000.csv`),
  'Rohde & Schwarz RTP folder': tableFolder('Rohde & Schwarz RTP', (n) => `Ch${n}.Wfm.csv`),
  'Keysight binary': (traces) => waveformFile('AG10', waveformsOf(traces)),
  'Rigol MSO5000 binary': (traces) => waveformFile('RG01', waveformsOf(traces, 'CH')),
  'Rigol DHO binary': (traces) => waveformFile('RG03', waveformsOf(traces, 'CH')),
  'Saleae binary 0': saleaeFolder(0),
  'Saleae binary 1': saleaeFolder(1),
  'sigrok session': (traces) => sigrokAnalog(traces),
};
