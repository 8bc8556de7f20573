import { describe, expect, it } from 'vitest';
import {
  board,
  configured,
  expectLimits,
  expectProtection,
  expectRate,
  lanes,
  ms,
  play,
  s,
  us,
} from './part-checks.js';

// Typed from each datasheet's AC table. Where a figure depends on the load or the supply, this is the loosest.
const EARLY = { fast: 86, read: 33, high: 5.5, readHigh: 13, readLow: 13, tSLCH: 5, tCHSH: 5, tDVCH: 2, tCHDX: 5 };
const EARLY_WAITS = { tDP: 10 * us, tRES: 8800, tW: 100 * ms, tPP: 5 * ms, tSE: 300 * ms, tBE64: 2 * s };
const D = { ...EARLY, ...EARLY_WAITS, tCLQV: 10, afterRead: 40, afterWrite: 40 };
const F = { fast: 133, read: 50, tDVCH: 2, tCLQV: 8, tDP: 10 * us, tW: 40 * ms };
// biome-ignore format: a table
const SMALL_F = { ...F, readHigh: 9, readLow: 9, tSLCH: 4, tCHSH: 4, tCHDX: 3, afterRead: 15, afterWrite: 50,
  tRES: 100 * us, tRST: 20 * us, suspend: 20 * us, tPP: 1.2 * ms, tSE: 200 * ms, tBE32: 0.6 * s, tBE64: s };
const LARGE_F = { ...F, afterRead: 7, afterWrite: 30, tRES: 30 * us, tRST: 35 * us };
const FASTER = { readHigh: 7, tSLCH: 3, tCHSH: 3, tCHDX: 2, tSE: 120 * ms, tBE32: 650 * ms, tBE64: 650 * ms };
const R = {
  read: 33,
  readHigh: 13,
  tSLCH: 5,
  tCHSH: 5,
  tDVCH: 2,
  tCHDX: 3,
  afterRead: 5,
  afterWrite: 30,
  tRST: 30 * us,
};

describe('the AC table', () => {
  // biome-ignore format: a table
  it.each([
    ['MX25L1605D', { ...D, tCE: 30 * s }],
    ['MX25L3205D', { tCE: 50 * s }],
    ['MX25L6405D', { tCE: 80 * s }],
    ['MX25L1606E', { ...EARLY, ...EARLY_WAITS, tCLQV: 8, afterRead: 15, afterWrite: 40, tBE32: 2 * s, tCE: 30 * s }],
    ['MX25L3233F', { ...SMALL_F, tCE: 30 * s }],
    ['MX25L6433F', { tCE: 60 * s }],
    ['MX25L12833F', { ...LARGE_F, ...FASTER, suspend: 25 * us, tPP: 1.2 * ms, tCE: 60 * s }],
    ['MX25L12835F', { ...LARGE_F, high: 3.3, readHigh: 9, tSLCH: 5, tCHSH: 5, tCHDX: 3, suspend: 20 * us, tPP: 3 * ms,
      tSE: 200 * ms, tBE32: s, tBE64: 2 * s, tCE: 160 * s }],
    ['MX25L25635F', { ...FASTER, high: 3.3, suspend: 20 * us, tPP: 1.5 * ms, tCE: 150 * s }],
    ['MX25R1635F', { ...R, fast: 80, tCLQV: 12, tPP: 10 * ms, tSE: 240 * ms }],
  ])('of the %s', (chip, figures) => expectLimits(chip, figures));

  it('is stricter from 3 V', () => expectLimits('MX25L1605D', { tCLQV: 8 }, { vcc: 3.3 }));

  it.each([
    ['0000', { fast: 33, tCLQV: 12, tRES: 35 * us, suspend: 60 * us, tPP: 10 * ms, tBE32: 3 * s, tCE: 60 * s }],
    ['0002', { fast: 80, tCLQV: 8, tRES: 45 * us, suspend: 40 * us, tPP: 4 * ms, tBE32: 1.5 * s, tCE: 38 * s }],
  ])('follows the power mode of an MX25R1635F whose 15h reads %s', (read, figures) =>
    expectLimits('MX25R1635F', figures, { prepare: (b) => b.command(0x15, { read }) }),
  );

  it.each([
    ['MX25L12835F', 0x02, { address: 0, write: 0 }, 310 * us],
    ['MX25L12835F', 0x20, { address: 0 }, 12 * ms],
    ['MX25L12835F', 0xd8, { address: 0 }, 25 * ms],
    ['MX25L12835F', 0xc7, {}, 100 * ms],
    ['MX25L3233F', 0xd8, { address: 0 }, 12 * ms],
  ])('of the %s gives a reset that cuts %i short more time', async (chip, opcode, layout, limit) => {
    const cut = board().writeEnable().command(opcode, layout).readStatus(0x03).reset();
    expect((await play(cut.wait(limit * 0.9).readStatus(0), { chip })).found).toEqual(['4 busy', `5 tRST ${limit}`]);
  });
});

describe('the clock limit of each gap', () => {
  const fast = (gap) => ({ dummyClocks: gap });
  const quadOutput = (gap) => ({ ...lanes(1, 4), dummyClocks: gap });
  const dualIo = (gap) => ({ ...lanes(2, 2), dummyClocks: gap });
  const quadIo = (gap) => ({ ...lanes(4, 4), mode: 0xff, dummyClocks: gap - 2 });

  it.each([
    ['MX25L12835F', 0x07, 0x0b, fast(8), 104],
    ['MX25L12835F', 0x47, 0x0b, fast(6), 104],
    ['MX25L12835F', 0xc7, 0x0b, fast(10), 133],
    ['MX25L12835F', 0x47, 0x6b, quadOutput(6), 84],
    ['MX25L12835F', 0x87, 0x6b, quadOutput(8), 104],
    ['MX25L12835F', 0x07, 0xbb, dualIo(4), 84],
    ['MX25L12835F', 0x47, 0xbb, dualIo(6), 104],
    ['MX25L12835F', 0x87, 0xbb, dualIo(8), 104],
    ['MX25L12835F', 0x07, 0xeb, quadIo(6), 84],
    ['MX25L12835F', 0x47, 0xeb, quadIo(4), 70],
    ['MX25L12835F', 0x87, 0xeb, quadIo(8), 104],
    ['MX25L12835F', 0xc7, 0xeb, quadIo(10), 133],
    ['MX25L12833F', 0x47, 0xeb, quadIo(4), 66],
    ['MX25L25635F', 0x47, 0xec, { ...quadIo(4), addressBytes: 4 }, 70],
    ['MX25L3233F', 0x00, 0xbb, dualIo(4), 104],
    ['MX25L3233F', 0x40, 0xbb, dualIo(8), 133],
    ['MX25L3233F', 0x00, 0xeb, quadIo(6), 104],
    ['MX25L3233F', 0x40, 0xeb, quadIo(10), 133],
    ['MX25L3233F', 0x40, 0x0b, fast(8), 133],
  ])('%s with CR = %i, opcode %i', async (chip, register, opcode, layout, MHz) => {
    await expectRate(configured(board(), 0x40, register), opcode, layout, MHz, { chip });
    await expectRate(board().command(0x15, { read: register }), opcode, layout, MHz, { chip });
  });

  it('depends on the supply', async () => {
    await expectRate(board().command(0x15, { read: 0 }), 0xeb, quadIo(6), 80, { chip: 'MX25L6433F', vcc: 2.8 });
    await expectRate(board().command(0x15, { read: 0xc7 }), 0xeb, quadIo(10), 120, { chip: 'MX25L12833F', vcc: 2.8 });
  });

  it('is lower for the dual reads of the early parts, and of an MX25R at low power', async () => {
    await expectRate(board(), 0xbb, dualIo(4), 50, { chip: 'MX25L3205D' });
    await expectRate(board(), 0x3b, { ...lanes(1, 2), dummyClocks: 8 }, 80, { chip: 'MX25L1606E' });
    await expectRate(board().command(0x15, { read: '0000' }), 0xbb, dualIo(4), 8, { chip: 'MX25R1635F' });
  });
});

describe('block protection', () => {
  const all = (count) => ' all'.repeat(count);
  const withTb = (tb) => (b) => b.command(0x15, { read: tb << 3 });
  const MBIT_16 = 'none 31-31 30-31 28-31 24-31 16-31';

  it.each([
    ['MX25L1605D', 32, `${MBIT_16} all all all all 0-15 0-23 0-27 0-29 0-30 all`],
    ['MX25L1606E', 32, `${MBIT_16} all all all all 0-15 0-23 0-27 0-29 0-30 all`],
    ['MX25L3205D', 64, 'none 63-63 62-63 60-63 56-63 48-63 32-63 all all 0-31 0-47 0-55 0-59 0-61 0-62 all'],
    [
      'MX25L6405D',
      128,
      'none 126-127 124-127 120-127 112-127 96-127 64-127 all all 0-63 0-95 0-111 0-119 0-123 0-125 all',
    ],
  ])('of the %s', (chip, blocks, levels) => expectProtection(chip, blocks, levels));

  const TOP_128 = `none 255-255 254-255 252-255 248-255 240-255 224-255 192-255 128-255${all(7)}`;

  it.each([
    ['MX25R1635F', 0, 32, `${MBIT_16}${all(10)}`],
    ['MX25L3233F', 0, 64, `none 63-63 62-63 60-63 56-63 48-63 32-63${all(9)}`],
    ['MX25L6433F', 1, 128, `none 0-0 0-1 0-3 0-7 0-15 0-31 0-63${all(8)}`],
    ['MX25L12833F', 0, 256, TOP_128],
    ['MX25L12835F', 0, 256, TOP_128],
    ['MX25L25635F', 0, 512, `none 511-511 510-511 508-511 504-511 496-511 480-511 448-511 384-511 256-511${all(6)}`],
    ['MX25L25635F', 1, 512, `none 0-0 0-1 0-3 0-7 0-15 0-31 0-63 0-127 0-255${all(6)}`],
  ])('of the %s with TB = %i', (chip, tb, blocks, levels) =>
    expectProtection(chip, blocks, levels, (b) =>
      blocks > 128 ? withTb(tb)(b).command(0x2b, { read: 0 }) : withTb(tb)(b),
    ),
  );
});
