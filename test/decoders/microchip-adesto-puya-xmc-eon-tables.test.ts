import { describe, expect, it } from 'vitest';
import { catalog } from '../../decoders/index.js';
import { run } from '../support/run.js';
import { bus } from '../support/waveform/index.js';
import { ms, opcodesOf, s, us } from './part-checks.js';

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

const partNamed = (name) => catalog.parts.find((part) => part.name === name);

// The instruction tables, in SPI and in QPI. FFh in SPI only ends continuous read, which every chip is given.
it.each([
  ['SST25VF016B', '00 01 02 03 04 05 06 0b 20 50 52 60 70 80 90 9f ab ad c7 d8', null],
  [
    'SST26VF032B',
    '00 01 02 03 04 05 06 0b 20 30 32 35 38 3b 42 5a 66 6b 72 85 88 8d 98 99 9f a5 b0 bb c0 c7 d8 e8 eb ec',
    '00 01 02 04 05 06 0c 20 30 35 42 66 72 85 88 8d 98 99 a5 af b0 c0 c7 d8 e8 ff',
  ],
  ['AT25SF081', '01 02 03 04 05 06 0b 20 35 3b 42 44 48 50 52 60 6b 90 9f ab b9 bb c7 d8 eb', null],
  ['AT25SF161', '01 02 03 04 05 06 0b 20 35 3b 42 44 48 50 52 60 6b 75 7a 90 9f ab b9 bb c7 d8 eb', null],
  [
    'PY25Q64HA',
    '00 01 02 03 04 05 06 0b 0d 11 15 20 31 32 35 36 38 39 3b 3d 42 44 48 4b 50 52 5a 60 66 6b 75 77 7a 7e 90 92 94 98 99 9f ab b9 bb bd c7 d8 e7 eb ed',
    '00 01 02 04 05 06 0b 0c 0d 0e 11 15 20 31 35 36 39 3d 50 52 5a 60 66 75 7a 7e 90 98 99 9f ab b9 c0 c7 d8 eb ed ff',
  ],
  [
    'XM25QH16C',
    '01 02 03 04 05 06 0b 11 15 20 31 32 33 35 38 3b 42 44 48 4b 50 52 5a 60 66 6b 75 77 79 7a 90 92 94 99 9f ab b9 bb c7 d8 e7 eb',
    '01 02 04 05 06 0b 0c 11 15 20 31 35 50 52 60 66 75 7a 90 99 9f ab b9 c0 c7 d8 eb ff',
  ],
  [
    'EN25Q32B',
    '01 02 03 04 05 06 0b 20 38 3a 3b 60 66 90 99 9f ab b9 bb c7 d8 eb',
    '01 02 04 05 06 0b 20 3a 60 66 90 99 9f ab b9 c7 d8 eb ff',
  ],
])('gives the %s the opcodes of its datasheet', (name, spi, qpi) => {
  expect(opcodesOf(partNamed(name), 'spi').join(' ')).toBe(spi);
  // The SST26's 0Bh is another command in SQI, which the tests of its reads cover.
  if (qpi) expect(opcodesOf(partNamed(name), 'qpi').join(' ')).toBe(qpi);
});

const SELECT = { tSLCH: 5, tCHSH: 5, tSHCH: 5, tCHSL: 5 };
const HOLD = { tHLCH: 5, tCHHH: 5, tHHCH: 5, tCHHL: 5 };
const WRITE_PROTECT = { tWHSL: 20, tSHWL: 100 };
// biome-ignore format: a row of the table to a few lines
const ADESTO = {
  fR: 50, tCLH: 5, tCLL: 5, ...SELECT, tSHSL: 10, tDVCH: 2, tCHDX: 2, tCLQX: 0, ...HOLD, tHLQZ: 6, tHHQZ: 6,
  ...WRITE_PROTECT, tDP: 1 * us, tRES1: 5 * us, tRES2: 5 * us,
  tW: 15 * ms, tSE: [15 * ms, 300 * ms], tBE1: 1300 * ms, tBE2: 3 * s,
};

/** Every figure of the AC tables. A list has each value that a limit takes under its conditions, from the least up. */
// biome-ignore format: a row of the table to a few lines
const AC_TABLES = {
  SST25VF016B: {
    FR: 80, fR: 25, tCLH: 6, tCLL: 6, ...SELECT, tSHSL: 50, tSHQZ: 15, tDVCH: 2, tCHDX: 4, ...HOLD, tHLQZ: 20, tHHQX: 15,
    tCLQX: 0, tCLQV: 15, tSE: 25 * ms, tBE: 25 * ms, tCE: 50 * ms, tBP: 10 * us,
  },
  SST26VF032B: {
    FR: [80, 104], fR: 40, tCLH: [4.5, 5.5], tCLL: [4.5, 5.5], ...SELECT, tSHSL: [12, 12.5], tSHQZ: 19,
    ...HOLD, tHLQZ: 8, tHHQX: 8, tDVCH: 3, tCHDX: 4, tCLQX: 0, tCLQV: 8, tRST: [20, 100 * us, 1 * ms],
    tSE: 25 * ms, tBE: 25 * ms, tCE: 50 * ms, tPP: 1.5 * ms, tESL: 25 * us, tW: 25 * ms,
  },
  AT25SF081: {
    ...ADESTO, FR: [33, 50, 70, 104], tSHQZ: [7, 8], tCLQV: [7, 8, 9], tPP: [2.5 * ms, 5 * ms], tCE: [20 * s, 30 * s],
  },
  AT25SF161: {
    ...ADESTO, FR: [70, 85, 104], tSHQZ: [6, 7], tCLQV: [6, 7, 8], tESL: 15 * us, tERS: 5 * us,
    tPP: [2.5 * ms, 5 * ms], tCE: 25 * s,
  },
  PY25Q64HA: {
    FR: [70, 80, 104, 120, 133], fR: 80, tCLH: 3.3, tCLL: 3.3, ...SELECT, tDVCH: 2, tCHDX: 3, tSHSL1: 20, tSHSL2: 30,
    tSHQZ: 6, tCLQV: 7, tCLQX: 1, ...HOLD, tHHQX: 6, tHLQZ: 6, ...WRITE_PROTECT,
    tDP: 3 * us, tRES1: 30 * us, tRES2: 30 * us, tESL: 30 * us, tERS: 0.5 * us, tRESET: 1 * us, tRST: [30 * us, 12 * ms],
    tW: 12 * ms, tPP: 2.4 * ms, tSE: [150 * ms, 240 * ms], tBE1: 0.6 * s, tBE2: 1 * s, tCE: 40 * s,
  },
  XM25QH16C: {
    FR: [40, 80, 108], fR: 66, tCLH: 4, tCLL: 4, ...SELECT, tDVCH: 2, tCHDX: 3, tSHSL1: 7, tSHSL2: 30,
    tSHQZ: 6, tCLQV: 7, tCLQX: 1, ...HOLD, tHHQX: 6, tHLQZ: 6, ...WRITE_PROTECT,
    tDP: [2 * us, 3 * us], tRES1: 3 * us, tRES2: 1.8 * us, tSUS: 22 * us, tERS: 1000 * us, tRESET: 1 * us,
    tW: 50 * ms, tPP: 5 * ms, tSE: 700 * ms, tBE1: 1.4 * s, tBE2: 1.8 * s, tCE: 30 * s,
    tRST: [0.3 * us, 28 * us], tCRDP: 100, tRES: 1 * ms,
  },
  EN25Q32B: {
    FR: [50, 80, 104], fR: 50, tCLH: 4, tCLL: 4, ...SELECT, tSHSL1: 15, tSHSL2: 50, tSHQZ: 6, tCLQX: 0,
    tDVCH: 2, tCHDX: 5, tCLQV: 8, ...WRITE_PROTECT, tDP: 3 * us, tRES1: 3 * us, tRES2: 1.8 * us, tRST: 28 * us,
    tW: 50 * ms, tPP: 5 * ms, tSE: 0.3 * s, tBE: 2 * s, tCE: 50 * s,
  },
};

it.each(Object.entries(AC_TABLES))('gives the %s the figures of its AC table, and no others', (name, table) => {
  const values = (figures) => {
    const all = [...new Set([figures].flat().map((figure) => figure.limit ?? figure))].sort((a, b) => a - b);
    return all.length === 1 ? all[0] : all;
  };
  const entries = Object.entries(partNamed(name).timing).map(([symbol, figures]) => [symbol, values(figures)]);
  expect(Object.fromEntries(entries)).toEqual(table);
});
