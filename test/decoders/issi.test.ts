import { describe, expect, it } from 'vitest';
import { parts } from '../../decoders/issi/index.js';
import {
  board,
  configured,
  DATA,
  expectExact,
  expectLimits,
  expectProtection,
  expectRate,
  lanes,
  ms,
  opcodesOf,
  play,
  s,
  us,
  written,
} from './part-checks.js';

const LP128 = { chip: 'IS25LP128' };
const qpi = { qpi: true };
const dualIo = (gap) => ({ ...lanes(2, 2), mode: 0xff, dummyClocks: gap - 4 });
const quadIo = (gap) => ({ ...lanes(4, 4), mode: 0xff, dummyClocks: gap - 2 });
const twice = { doubleRate: true, address: 0x100, read: DATA };
const withParameters = (write) => board().readStatus(0x40).command(0xc0, { write });

describe('the IS25LP032, IS25LP064 and IS25LP128', () => {
  const BOTH =
    '0b eb 0d ed 02 d7 20 52 d8 c7 60 06 04 05 01 48 42 75 b0 7a 30 b9 ab c0 90 4b 5a 66 99 64 62 68 26 24 00';

  it.each(parts)('$name has the instructions of table 8.1', (part) => {
    expect(opcodesOf(part, 'spi')).toEqual(`${BOTH} 03 bb 3b bd 32 38 35 9f`.split(' ').sort());
    expect(opcodesOf(part, 'qpi')).toEqual(`${BOTH} f5 af`.split(' ').sort());
  });

  it.each([
    ['9d6016', 'IS25LP032', 4],
    ['9d6017', 'IS25LP064', 8],
    ['9d6018', 'IS25LP128', 16],
  ])('are known by the ID %s', async (id, name, size) => {
    expect((await expectExact(board().jedecId(id))).info.chip).toMatchObject({ name, size_bytes: size * 2 ** 20 });
  });

  // biome-ignore format: a table
  it.each([
    ['IS25LP128', { fast: 133, read: 50, readHigh: 9, readLow: 9, tSLCH: 6, tCHSH: 6, tDVCH: 2, tCHDX: 2, tCLQV: 8,
      afterRead: 7, afterWrite: 7, tDP: 3 * us, tRES: 3 * us, tRST: 100 * us, suspend: 100 * us, tW: 15 * ms, tPP: ms,
      tSE: 300 * ms, tBE32: 0.75 * s, tBE64: 1.5 * s, tCE: 90 * s }],
    ['IS25LP064', { tCE: 45 * s }],
    ['IS25LP032', { tCE: 23 * s }],
  ])('%s keeps to its AC table', (chip, figures) => expectLimits(chip, figures));

  it("name a limit by ISSI's symbol", async () => {
    const { check } = await play(board().read(0, DATA).read(0, DATA, { gapNs: 5 }), LP128);
    expect(check.findings).toContainEqual(expect.objectContaining({ rule: 'timing/tSHSL', parameter: 'tCEH' }));
  });

  it.each([
    [0xe0, 0xeb, quadIo(6), 104],
    [0xe8, 0xeb, quadIo(4), 84],
    [0xf0, 0xeb, quadIo(8), 133],
    [0xf8, 0xeb, quadIo(10), 133],
    [0xe8, 0xbb, dualIo(4), 104],
    [0xf0, 0xbb, dualIo(8), 133],
    [0xf8, 0xbb, dualIo(4), 104],
    [0xe8, 0x0b, { dummyClocks: 8 }, 133],
  ])('take the gap and its clock limit from read parameters %i, for opcode %i', (write, opcode, layout, MHz) =>
    expectRate(withParameters(write), opcode, layout, MHz, LP128),
  );

  it('enter QPI by 35h, where Fast Read follows the read parameters', async () => {
    await expectRate(withParameters(0xe8).command(0x35), 0x0b, { ...qpi, dummyClocks: 4 }, 84, LP128);
    const traffic = board()
      .command(0x35)
      .command(0xaf, { ...qpi, read: '9d6018' });
    await expectExact(
      traffic
        .fastRead(0, DATA, { ...qpi, dummyClocks: 6 })
        .command(0xf5, qpi)
        .read(0, DATA),
      LP128,
    );
  });

  it.each([
    [0xe0, 2, 3],
    [0xf0, 4, 4],
  ])('halve the gaps of read parameters %i at double rate', async (write, dual, quad) => {
    const traffic = withParameters(write).command(0x0d, { ...twice, dummyClocks: 4 });
    traffic.command(0xbd, { ...twice, ...lanes(2, 2), mode: 0xff, dummyClocks: dual - 2, tCHDX: 3 });
    await expectExact(traffic.command(0xed, { ...twice, ...lanes(4, 4), mode: 0xff, dummyClocks: quad - 1 }), LP128);
  });

  it('stay in continuous read on AXh', async () => {
    const traffic = board().dualIoRead(0, DATA, { mode: 0xa3 }).dualIoRead(4, DATA, { mode: 0x20, continuous: true });
    await expectExact(traffic.read(0, DATA), LP128);
  });

  it('wrap every read while P2 is set', async () => {
    const traffic = board().read(0, '00112233445566778899').command(0xc0, { write: 0xe4 }).read(6, '66770011');
    await expectExact(traffic.reset().wait(ms).read(6, '66778899'), LP128);
  });

  it.each([0x32, 0x38])('program by %i with the address on one lane', async (opcode) => {
    const traffic = written(board(), opcode, { ...lanes(1, 4), address: 0x100, write: DATA }, 0x40);
    await expectExact(traffic.read(0x100, DATA), LP128);
  });

  const all = (count) => ' all'.repeat(count);

  it.each([
    ['IS25LP128', 0, 256, `none 255-255 254-255 252-255 248-255 240-255 224-255 192-255 128-255${all(7)}`],
    ['IS25LP064', 1, 128, `none 0-0 0-1 0-3 0-7 0-15 0-31 0-63${all(8)}`],
    ['IS25LP032', 0, 64, `none 63-63 62-63 60-63 56-63 48-63 32-63${all(9)}`],
  ])('%s protects its blocks with TBS = %i', (chip, tbs, blocks, levels) =>
    expectProtection(chip, blocks, levels, (b) => b.command(0x48, { read: tbs << 1 })),
  );

  it('let one protected sector be written, from 26h until 24h', async () => {
    const traffic = configured(board().command(0x48, { read: 0 }), 0x3c);
    traffic.writeEnable().command(0x26, { address: 0x5000 });
    written(traffic, 0x20, { address: 0x5000 }, 0x3c).writeEnable().erase(0x6000);
    traffic.command(0x24).writeEnable().erase(0x5000);
    expect((await play(traffic, LP128)).found).toEqual(['12 protected', '15 protected']);
  });

  it('have four information rows, which the function register locks', async () => {
    const traffic = written(board().command(0x48, { read: 0x80 }), 0x62, { address: 0, write: DATA });
    traffic.command(0x68, { address: 0, dummyClocks: 8, read: DATA });
    traffic.writeEnable().command(0x62, { address: 0x3000, write: DATA });
    expect((await play(traffic, LP128)).found).toEqual(['7 protected']);
  });

  it('read the unique ID from any of its 16 bytes', async () => {
    const id = (b, address, read) => b.command(0x4b, { address, dummyClocks: 8, read });
    await expectExact(id(id(board(), 0, '00112233445566778899aabbccddeeff'), 14, 'eeff0011'), LP128);
  });

  it('only read while an erase is suspended', async () => {
    const traffic = board().writeEnable().erase(0x1000).readStatus(0x03).suspend().wait(ms);
    traffic.command(0x48, { read: 0x08 }).read(0, DATA).writeEnable().program(0x8000, DATA);
    expect((await play(traffic, LP128)).found).toEqual(['7 suspended']);
  });
});

describe('the later parts, which have no decoder', () => {
  const part = (id = '9d6019') => board().jedecId(id);
  const far = (b) => b.read(0x1234560, DATA, { addressBytes: 4 });

  it('leave four-byte mode by 29h', async () => {
    await expectExact(far(part().command(0xb7)).command(0x29).read(0x100, DATA));
  });

  it('keep that mode in the bank register, whether it is written or read', async () => {
    await expectExact(
      far(part().command(0x17, { write: 0x80 }))
        .command(0x17, { write: 0 })
        .read(0x100, DATA),
    );
    await expectExact(far(part('9d7019').command(0x16, { read: 0x80 })));
  });

  it('take the count of dummy clocks from four bits, with 0 for the default', async () => {
    const traffic = part()
      .command(0xc0, { write: 11 << 3 })
      .fastRead(0, DATA, { dummyClocks: 11 });
    traffic.quadIoRead(0, DATA, { dummyClocks: 9 }).command(0x63, { write: 0 });
    await expectExact(traffic.fastRead(0, DATA).quadIoRead(0, DATA));
  });

  it('are told from the named part with their ID by the read register', async () => {
    const traffic = part('9d6018')
      .command(0x61, { read: 8 << 3 })
      .quadIoRead(0, DATA, { dummyClocks: 6 });
    expect((await expectExact(traffic)).info.chip.candidates).toEqual([]);
  });
});
