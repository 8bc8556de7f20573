import { expect, test } from 'vitest';
import { run } from '../../support/run.js';
import { bus } from '../../support/waveform/index.js';

// Only these two datasheets say what 04h does to a pending 50h (W25Q80DV 8.5.3).
test.each([
  ['W25Q80DV', ['protocol/no-write-enable']],
  ['W25Q64ESDR-TD', ['protocol/no-write-enable']],
  ['W25Q128FV', []],
])('a status write after 50h and 04h on the %s', async (chip, rules) => {
  const traffic = bus({ tSHQZ: 1 }).readStatus(0).volatileWriteEnable().writeDisable().writeStatus('0002');
  expect((await run(traffic, { chip })).rules).toEqual(rules);
});
