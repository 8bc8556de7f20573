import { expect, test } from 'vitest';
import { columnsOf, probe, RECORDS } from '../../support/instruments/index.js';
import { bus } from '../../support/waveform/index.js';
import { folder } from '../fixtures.js';
import { readVolts } from '../volts.js';

const traces = probe(bus().jedecId().draw().pick('CS', 'CLK', 'IO0', 'IO1'), 500e6, -900);
const NAMES = {
  'Keysight InfiniiVision': '1,2,3,4',
  'Keysight binary': '1,2,3,4',
  'Keysight Infiniium': 'Channel 1,Channel 2,Channel 3,Channel 4',
  WaveForms: 'Channel 1,Channel 2,Channel 3,Channel 4',
  PicoScope: 'Channel A,Channel B,Channel C,Channel D',
  'PicoScope in German': 'Kanal A,Kanal B,Kanal C,Kanal D',
  'Rohde & Schwarz RTB': 'C1,C2,C3,C4',
  'Rohde & Schwarz RTP folder': 'Ch1,Ch2,Ch3,Ch4',
  LeCroy: 'C1,C2,C3,C4',
  Saleae: 'Channel 0,Channel 1,Channel 2,Channel 3',
  'Saleae binary 0': 'Channel 0,Channel 1,Channel 2,Channel 3',
  'Saleae binary 1': 'Channel 0,Channel 1,Channel 2,Channel 3',
  ngspice: 'v(n1),v(n2),v(n3),v(n4)',
  LTspice: 'V(n1),V(n2),V(n3),V(n4)',
};

test.each(Object.keys(RECORDS))('reads every sample of %s, with no options', async (kind) => {
  const saved = RECORDS[kind](traces);
  const record = await readVolts(saved instanceof Uint8Array ? saved : folder(saved));
  expect(record.names.join()).toBe(NAMES[kind] ?? 'CH1,CH2,CH3,CH4');
  expect(record.origin).toBe(/spice/.test(kind) ? 'simulator' : 'instrument');
  expect(record.periodNs).toBeCloseTo(2, 6);
  expect(record.volts).toEqual(columnsOf(traces));
  // A session starts at 0.
  const startNs = kind === 'sigrok session' ? 0 : -900;
  expect(record.times.filter((timeNs, n) => Math.abs(timeNs - startNs - 2 * n) > 1e-3)).toEqual([]);
  // Only the RTP leaves the unit of time unsaid.
  expect(record.notices).toEqual(/RTP/.test(kind) ? ['info capture/assumed'] : []);
});
