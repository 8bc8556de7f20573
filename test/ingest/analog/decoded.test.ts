import { expect, test } from 'vitest';
import { probe, RECORDS } from '../../support/instruments/index.js';
import { run } from '../../support/run.js';
import { bus } from '../../support/waveform/index.js';
import { folder } from '../fixtures.js';

const traffic = bus().jedecId().read(0x1234, 'deadbeef').readStatus(0x00);
const traces = probe(traffic.draw().pick('IO1', 'CLK', 'CS', 'IO0'), 500e6, -900);

test.each(Object.keys(RECORDS))(
  'a healthy bus in a record of %s decodes with no options and no alarm',
  async (kind) => {
    const saved = RECORDS[kind](traces);
    const { transactions, rules } = await run(saved instanceof Uint8Array ? saved : folder(saved));
    expect(transactions).toMatchObject(traffic.frames.map(({ fields }) => fields));
    expect(rules).toEqual([]);
  },
);
