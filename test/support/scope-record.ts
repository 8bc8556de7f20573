import { probe, type Traces, tableOf } from './instruments/index.js';
import { bus } from './waveform/index.js';

const BYTES = 'a55a3cc3965569aa';

/** A W25Q128FV at 25 MHz and 3.3 V, which allows 6 ns for the array's data to be valid. */
export const lateRead = (tCLQV: number) => bus().jedecId().fastRead(0x1000, BYTES, { tCLQV }).fastRead(0x1008, BYTES);

/** At 1 GS/s. `change` may alter each row, or add a channel to it. */
export function scopeRecord(
  traffic: ReturnType<typeof bus>,
  pins = ['CS', 'CLK', 'IO0', 'IO1'],
  change = (row: readonly number[], _timeNs: number) => row,
) {
  const traces = probe(traffic.draw().pick(...pins), 1e9);
  const changed: Traces = { ...traces, rows: () => [...traces.rows()].map(change) };
  return tableOf('Rigol DS1000Z', changed);
}
