import { expect, test } from 'vitest';
import { noise } from '../support/fields.js';
import { run } from '../support/run.js';
import { bus, inChunks } from '../support/waveform/index.js';

test('times that a spreadsheet rounded more coarsely late in a long file neither fail nor pass a limit', async () => {
  const legal = (each) => each.writeEnable().erase(0).readStatus(3, { gapNs: 70 }).readStatus(0);
  const traffic = bus({ periodNs: 400, gapNs: 1000 })
    .jedecId()
    .repeat(2500, (each) => each.readStatus(0))
    .wait(1e8)
    .repeat(12, (each) => legal(each.wait(1030)));
  const waveform = traffic.draw().sample(100e6);
  const rows = [...waveform.rows()].map(
    ([timeNs, levels]) => `${(timeNs / 1e9).toExponential(6).toUpperCase()},${[...levels]}`,
  );
  const { check } = await run(inChunks(Buffer.from(`Time [s],${waveform.names}\n${rows.join('\n')}\n`), 1 << 16));
  expect(check.counts).toHaveProperty(['capture/precision']);
  expect(check.totals.error).toBe(0);
  expect(check.timing.find(({ parameter }) => parameter === 'tSHSL2')).toMatchObject({ verdict: 'unresolved' });
});

test('times that were rounded to 1 ns and then padded with zeros still show the sample rate', async () => {
  const waveform = bus({ periodNs: 317 }).jedecId().read(0, noise(32)).draw().sample(24e6);
  const rows = [...waveform.rows()].map(([timeNs, levels]) => `${(timeNs / 1e9).toFixed(9)}000000,${[...levels]}`);
  const { check } = await run(Buffer.from(`Time [s],${waveform.names}\n${rows.join('\n')}\n`));
  expect(check.resolution_ns).toBeCloseTo(1e9 / 24e6, 2);
  expect(check.totals.error).toBe(0);
});
