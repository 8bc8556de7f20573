import { describe, expect, it } from 'vitest';
import { run } from '../support/run.js';
import { bus } from '../support/waveform/index.js';

/** The part, its ID, and from its AC table: /CS high and setup, data setup and hold, then MHz for 03h and 0Bh. */
const LIMITS = [
  ['SST25VF016B', 'bf2541', 50, 5, 2, 4, 25, 80],
  ['SST26VF032B', 'bf2642', 12, 5, 3, 4, 40, 104],
  ['AT25SF081', '1f8501', 10, 5, 2, 2, 50, 70],
  ['AT25SF161', '1f8601', 10, 5, 2, 2, 50, 85],
  ['PY25Q64HA', '852017', 20, 5, 2, 3, 80, 133],
  ['XM25QH16C', '204015', 7, 5, 2, 3, 66, 108],
  ['EN25Q32B', '1c3016', 15, 5, 2, 5, 50, 104],
] as const;

describe.each(LIMITS)('%s', (name, id, gapNs, tSLCH, tDVCH, tCHDX, readMHz, fastMHz) => {
  const atMHz = (rate) => ({ periodNs: 1000 / rate, tCLQV: 2.5 });

  /** Each frame meets one limit with this share of it. */
  const traffic = (share) =>
    bus({ periodNs: 50 })
      .jedecId(id)
      .read(0, '5a', { gapNs: gapNs * share })
      .read(0, '5a', { tSLCH: tSLCH * share })
      .read(0, '5a', { tDVCH: tDVCH * share })
      .read(0, '5a', { tCHDX: tCHDX * share })
      .read(0, '5a', atMHz(readMHz / share))
      .fastRead(0, '5a', atMHz(fastMHz / share));

  it('is known by its ID, and passes just inside its limits', async () => {
    const { info, rules } = await run(traffic(1.05));
    expect(info.chip.name).toBe(name);
    expect(rules).toEqual([]);
  });

  it('fails just outside them', async () => {
    const { transactions } = await run(traffic(0.97));
    const broken = (rule, limit) => ({ findings: expect.arrayContaining([expect.objectContaining({ rule, limit })]) });
    expect(transactions.slice(1)).toMatchObject([
      broken('timing/tSHSL', gapNs),
      broken('timing/tSLCH', tSLCH),
      broken('timing/tDVCH', tDVCH),
      broken('timing/tCHDX', tCHDX),
      broken('timing/fCLK', readMHz),
      broken('timing/fCLK', fastMHz),
    ]);
  });
});

it.each([
  ['bf2641', 'dualIoRead', undefined, null],
  ['bf2642', 'dualIoRead', undefined, 80],
  ['bf2642', 'fastRead', 2.5, 80],
  ['1f8501', 'quadIoRead', 2.4, 33],
  ['1f8601', 'dualOutputRead', 2.6, 70],
  ['852017', 'quadIoRead', undefined, 104],
  ['852017', 'wordRead', undefined, 104],
  ['1c3016', 'quadIoRead', undefined, 50],
  ['1c3016', 'dualOutputRead', undefined, 80],
])('holds the part %s in %s at %s V to %s MHz', async (id, read, vcc, limit) => {
  const { check } = await run(bus().jedecId(id)[read](0, '5a69', { periodNs: 9, tCLQV: 3 }), { vcc });
  expect(check.findings.find(({ rule }) => rule === 'timing/fCLK')?.limit ?? null).toBe(limit);
});

it.each([
  ['bf2541', 25],
  ['bf2642', 25],
  ['1f8501', 300],
  ['1f8601', 300],
  ['852017', 150],
  ['204015', 700],
  ['1c3016', 300],
])('gives the part %s %d ms for a sector', async (id, limitMs) => {
  const busyFor = async (share) => {
    const traffic = bus().jedecId(id).writeEnable().erase(0);
    return (await run(traffic.readStatus(0x03, { gapNs: limitMs * 1e6 * share }).readStatus(0x00))).rules;
  };
  expect([await busyFor(0.99), await busyFor(1.01)]).toEqual([[], ['timing/tSE']]);
});

// The ID, the first status register, then a protected sector and the free one beside it.
it.each([
  ['bf2541', 0x04, 0x1f0, 0x1ef],
  ['bf2541', 0x34, 0x100, 0x0ff],
  ['1f8501', 0x10, 0x080, 0x07f],
  ['1f8501', 0x74, 0x007, 0x008],
  ['1f8601', 0x34, 0x0ff, 0x100],
  ['1f8601', 0x48, 0x1fe, 0x1fd],
  ['852017', 0x04, 0x7e0, 0x7df],
  ['852017', 0x78, 0x007, 0x008],
  ['204015', 0x2c, 0x03f, 0x040],
  ['204015', 0x44, 0x1ff, 0x1fe],
  ['1c3016', 0x04, 0x3ef, 0x3f0],
  ['1c3016', 0x14, 0x2ff, 0x300],
  ['1c3016', 0x2c, 0x040, 0x03f],
])('protects on the part %s what the status %d selects', async (id, status, inside, outside) => {
  const erase = async (sector) => {
    const traffic = bus().jedecId(id).readStatus(status);
    if (!/^(bf|1c)/.test(id)) traffic.readStatus(0x00, { register: 2 });
    if (id === '852017') traffic.readStatus(0x00, { register: 3 });
    return (await run(traffic.writeEnable().erase(sector * 0x1000))).rules;
  };
  expect([await erase(inside), await erase(outside)]).toEqual([['protocol/protected'], []]);
});
