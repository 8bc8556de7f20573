import { describe, expect, it } from 'vitest';
import { expectExact } from '../support/exact.js';
import { run } from '../support/run.js';
import { bus } from '../support/waveform/index.js';

const [KiB, MiB] = [2 ** 10, 2 ** 20];
const [us, ms, s] = [1e3, 1e6, 1e9];
const DATA = '5ac3179e';
const N25Q128A = { chip: 'N25Q128A' };
const MT25Q = { chip: 'MT25QL512ABB' };
const wide = { addressBytes: 4 } as const;
const lanes = (addressLanes, dataLanes) => ({ addressLanes, dataLanes });
const ddr = (addressLanes, dataLanes) => ({ addressLanes, dataLanes, doubleRate: true });
const write = (traffic, opcode, bytes, options = {}) =>
  traffic.writeEnable().command(opcode, { write: bytes, ...options });

describe('the ID', () => {
  it.each([
    ['202015', ['M25P16'], 2 * MiB],
    ['20ba18', ['N25Q128A', 'MT25QL128ABA'], 16 * MiB],
    ['20ba18100000', ['N25Q128A'], 16 * MiB],
    ['20ba18104000', ['MT25QL128ABA'], 16 * MiB],
    ['20bb19', ['N25Q256A'], 32 * MiB],
    ['20bb19104400', [], 32 * MiB],
    ['20ba20104400', ['MT25QL512ABB'], 64 * MiB],
    ['20ba20100000', [], 64 * MiB],
    ['20ba22', [], 256 * MiB],
    ['898911', [], 2 * MiB],
    ['898913', [], 8 * MiB],
    ['898916', [], 4 * MiB],
  ])('%s names %j', async (id, candidates, size_bytes) => {
    const { info } = await expectExact(bus().jedecId(id).read(0, DATA));
    expect(info.chip).toMatchObject({ candidates, size_bytes });
  });

  it('narrows when a later read goes on to the generation', async () => {
    const { info } = await expectExact(bus().jedecId('20ba18').jedecId('20ba18104000').read(0, DATA));
    expect(info.chip.name).toBe('MT25QL128ABA');
  });
});

// Table 21 of the MT25QL512ABB.
describe('an ID that ends before the generation', () => {
  it.each([
    ['20ba20', 0xc4, []],
    ['20bb19', 0x52, []],
    ['20ba20104400', 0xc4, ['protocol/unsupported']],
    ['20bb19100000', 0x52, ['protocol/unsupported']],
  ])('such as %s, with an erase by opcode %d of the other one, gives %j', async (id, opcode, found) => {
    const { rules } = await run(bus().jedecId(id).writeEnable().command(opcode, { address: 0 }));
    expect(rules).toEqual(found);
  });

  it.each(['20ba18', '20ba20'])('such as %s is an N25Q once 65h reads bit 5 as 0', (id) => {
    const traffic = write(bus().jedecId(id).command(0x65, { read: 0xdf }), 0x61, 0x5f);
    return expectExact(traffic.fastRead(0x1230, DATA, { qpi: true, dummyClocks: 10 }));
  });
});

describe('the commands', () => {
  it.each(['20ba18100000', '20ba20'])("of %s lack Winbond's second status register, which is named", async (id) => {
    const { rules } = await run(bus({ idle: '0111' }).jedecId(id).command(0x35, { extraClocks: 8 }));
    expect(rules).toContain('protocol/foreign-command');
  });

  it.each([
    [0x0b, 0x0c, { dummyClocks: 8 }],
    [0x3b, 0x3c, { ...lanes(1, 2), dummyClocks: 8 }],
    [0xbb, 0xbc, { ...lanes(2, 2), mode: 0xff, dummyClocks: 4 }],
    [0x6b, 0x6c, { ...lanes(1, 4), dummyClocks: 8 }],
    [0xeb, 0xec, { ...lanes(4, 4), mode: 0xff, dummyClocks: 8 }],
    [0x0d, 0x0e, { ...ddr(1, 1), dummyClocks: 6 }],
    [0x3d, null, { ...ddr(1, 2), dummyClocks: 6 }],
    [0xbd, 0xbe, { ...ddr(2, 2), mode: 0xff, dummyClocks: 4 }],
    [0x6d, null, { ...ddr(1, 4), dummyClocks: 6 }],
    [0xed, 0xee, { ...ddr(4, 4), mode: 0xff, dummyClocks: 7 }],
    [0xe7, null, { ...lanes(4, 4), dummyClocks: 4 }],
  ])('read with opcode %d, and need no QE bit', async (opcode, twin, layout) => {
    const traffic = bus()
      .jedecId('20ba20')
      .readStatus(0)
      .command(opcode, { address: 0x123450, read: DATA, ...layout });
    if (twin) traffic.command(twin, { address: 0x2345670, read: DATA, ...layout, ...wide });
    await expectExact(traffic.read(0x123450, DATA));
  });

  it.each([
    ['MT25QL512ABB', 0xa2, lanes(1, 2)],
    ['MT25QL512ABB', 0xd2, lanes(2, 2)],
    ['MT25QL512ABB', 0x32, lanes(1, 4)],
    ['MT25QL512ABB', 0x38, lanes(4, 4)],
    ['MT25QL512ABB', 0x12, wide],
    ['MT25QL512ABB', 0x3e, { ...lanes(4, 4), ...wide }],
    ['N25Q128A', 0x12, lanes(4, 4)],
    ['N25Q256A', 0x12, lanes(4, 4)],
    ['N25Q256A', 0x12, wide],
    ['20ba18', 0x12, lanes(4, 4)],
    ['20ba18', 0x12, wide],
    ['20ba17', 0x12, lanes(4, 4)],
  ])('of %s program with opcode %d and %j', async (part, opcode, layout) => {
    const isId = part.startsWith('20');
    const traffic = write(isId ? bus().jedecId(part) : bus(), opcode, DATA, { address: 0x123450, ...layout });
    await expectExact(traffic.pollUntilReady().read(0x123450, DATA), isId ? {} : { chip: part });
  });

  it('of the M25P16 lack the subsector erase', async () => {
    await expectExact(bus().writeEnable().erase(0x1000), { chip: 'M25P16' }, ['protocol/unsupported']);
  });
});

describe('the flag status register', () => {
  const flags = (traffic, byte) => traffic.command(0x70, { read: byte });

  it('ends a write, as the status register does', async () => {
    const erase = () => flags(bus().writeEnable().erase(0), 0x00);
    await expectExact(flags(erase(), 0x80).writeEnable().program(0, DATA), N25Q128A);
    expect((await run(erase().read(0, 'ffff'), N25Q128A)).rules).toEqual(['protocol/busy']);
  });

  it('shows four-byte mode', async () => {
    await expectExact(flags(bus(), 0x81).read(0x2345670, DATA, wide), MT25Q);
  });

  it('reports a failed program', async () => {
    const { rules } = await run(flags(flags(bus().writeEnable().program(0, DATA), 0x00), 0x90), N25Q128A);
    expect(rules).toEqual(['protocol/write-failed']);
  });

  it('is cleared by 50h, which enables no volatile write', async () => {
    const traffic = bus().readStatus(0).command(0x50).writeStatus(0x1c);
    await expectExact(traffic, N25Q128A, ['protocol/no-write-enable']);
  });
});

describe('protection', () => {
  it.each([
    ['M25P16', 0x04, 0x1f0000, 0x1effff],
    ['M25P16', 0x14, 0x100000, 0x0fffff],
    ['N25Q128A', 0x04, 0xff0000, 0xfeffff],
    ['N25Q128A', 0x40, 0x800000, 0x7fffff],
    ['N25Q128A', 0x3c, 0x3fffff, 0x400000],
    ['N25Q256A', 0x60, 0x7fffff, 0x800000],
    ['MT25QL512ABB', 0x28, 0x01ffff, 0x020000],
    ['MT25QL512ABB', 0x64, 0xffffff, null],
  ])('of the %s with status %d covers %d', async (chip, status, inside, outside) => {
    const program = (address) => run(bus().readStatus(status).writeEnable().program(address, '00'), { chip });
    expect((await program(inside)).rules).toEqual(['protocol/protected']);
    if (outside !== null) expect((await program(outside)).rules).toEqual([]);
  });

  const lock = (traffic, byte) => write(traffic, 0xe5, byte, { address: 0x20000 });
  it.each([
    ['a write lock', (traffic) => lock(traffic, 1), ['protocol/protected']],
    [
      'a lock that is only read',
      (traffic) => traffic.command(0xe8, { address: 0x20000, read: 1 }),
      ['protocol/protected'],
    ],
    ['a lifted lock', (traffic) => lock(lock(traffic, 1), 0), []],
    ['a lock and a reset', (traffic) => lock(traffic, 1).reset(), []],
    ['a lock-down', (traffic) => lock(lock(traffic, 3), 0), ['protocol/protected', 'protocol/protected']],
  ])('of a sector follows %s', async (_, prepare, rules) => {
    await expectExact(prepare(bus()).writeEnable().program(0x2ff00, '00'), N25Q128A, rules);
  });

  it('of an N25Q covers the whole first sector, and of an MT25Q one subsector of it', async () => {
    const traffic = () => write(bus(), 0xe5, 1, { address: 0 }).writeEnable().program(0x1000, '00');
    await expectExact(traffic(), N25Q128A, ['protocol/protected']);
    await expectExact(traffic(), MT25Q);
  });

  it('of the OTP array is bit 0 of its last byte', async () => {
    const control = (byte) => write(bus(), 0x42, byte, { address: 64 }).pollUntilReady();
    await expectExact(write(control(0xfe), 0x42, DATA, { address: 0 }), N25Q128A, ['protocol/protected']);
    await expectExact(write(control(0x01), 0x42, DATA, { address: 0 }), N25Q128A);
  });
});

describe('the OTP array', () => {
  it('repeats its last byte, and does not wrap', async () => {
    const otp = (traffic, address, read) => traffic.command(0x4b, { address, dummyClocks: 8, read });
    await expectExact(otp(otp(bus(), 0, DATA), 62, '1122ffffffff'), N25Q128A);
  });
});

describe('a suspended erase', () => {
  const suspended = () =>
    bus()
      .writeEnable()
      .erase(0x21000, { sizeKiB: 64 })
      .suspend()
      .wait(40 * us)
      .command(0x70, { read: 0xc0 });

  it('allows a program in another sector, and a volatile write', async () => {
    await expectExact(write(suspended(), 0x81, 0xfb).writeEnable().program(0x30000, DATA), MT25Q);
  });

  it.each([
    ['a program in its sector', (traffic) => traffic.writeEnable().program(0x2f000, DATA)],
    ['a nonvolatile write', (traffic) => write(traffic, 0xb1, 'ffff')],
  ])('refuses %s', async (_, send) => {
    await expectExact(send(suspended()), MT25Q, ['protocol/suspended']);
  });
});

describe('the limits', () => {
  const broken = async (traffic, chip) =>
    (await run(traffic, { chip })).check.findings.filter(({ severity }) => severity === 'error');

  it.each(['N25Q128A', 'N25Q256A', 'MT25QL512ABB'])(
    'give the %s 30 µs after a reset that cuts an erase short',
    async (chip) => {
      const resetWaits = async (traffic, ns) =>
        (await run(traffic.reset().wait(ns).readStatus(0), { chip })).rules.filter((rule) => rule === 'timing/tRST');
      const erasing = () => bus().writeEnable().erase(0, { sizeKiB: 64 }).readStatus(0x03);
      expect(await resetWaits(erasing(), 28 * us)).toEqual(['timing/tRST']);
      expect(await resetWaits(erasing(), 31 * us)).toEqual([]);
      expect(await resetWaits(bus().readStatus(0), 1 * us)).toEqual([]);
    },
  );

  it.each([
    ['M25P16', 0x03, 0, 33],
    ['M25P16', 0x0b, 8, 75],
    ['N25Q128A', 0x03, 0, 54],
    ['N25Q128A', 0x0b, 8, 108],
    ['N25Q256A', 0x0b, 8, 108],
    ['MT25QL512ABB', 0x03, 0, 54],
    ['MT25QL512ABB', 0x0b, 8, 133],
  ])('hold the %s in opcode %d, with %d dummy clocks, to %d MHz', async (chip, opcode, dummyClocks, limit) => {
    const at = (MHz) => bus({ periodNs: 1e3 / MHz, tCLQV: 3 }).command(opcode, { address: 0, dummyClocks, read: DATA });
    expect(await broken(at(limit - 0.5), chip)).toEqual([]);
    expect(await broken(at(limit + 0.5), chip)).toMatchObject([{ rule: 'timing/fCLK', limit }]);
  });

  it.each([
    ['N25Q128A', 1, 0x0b, lanes(1, 1), 90],
    ['N25Q128A', 4, 0x3b, lanes(1, 2), 105],
    ['N25Q128A', 1, 0x6b, lanes(1, 4), 43],
    ['N25Q128A', 8, 0xeb, lanes(4, 4), 95],
    ['N25Q256A', 1, 0x6b, lanes(1, 4), 60],
    ['N25Q256A', 6, 0xed, ddr(4, 4), 40],
    ['MT25QL512ABB', 6, 0xbb, lanes(2, 2), 115],
    ['MT25QL512ABB', 10, 0xeb, lanes(4, 4), 125],
    ['MT25QL512ABB', 4, 0xed, ddr(4, 4), 49],
  ])('hold the %s with %d dummy clocks in opcode %d to its table', async (chip, dummyClocks, opcode, layout, limit) => {
    const at = (MHz) => {
      const timing = { periodNs: 1e3 / MHz, tCLQV: 3 };
      const traffic = write(bus(), 0x81, dummyClocks * 16 + 0x0b);
      return traffic.command(opcode, { address: 0x123450, dummyClocks, read: DATA, ...layout, ...timing });
    };
    expect(await broken(at(limit - 0.5), chip)).toEqual([]);
    expect(await broken(at(limit + 0.5), chip)).toMatchObject([{ rule: 'timing/fCLK', limit }]);
  });

  it.each([
    ['M25P16', 100],
    ['N25Q256A', 20],
    ['MT25QL512ABB', 20],
  ])('keep the %s deselected for %d ns', async (chip, limit) => {
    const spaced = (gapNs) => bus().read(0, DATA).read(4, DATA, { gapNs });
    expect(await broken(spaced(limit), chip)).toEqual([]);
    expect(await broken(spaced(limit - 1), chip)).toMatchObject([{ rule: 'timing/tSHSL', limit }]);
  });

  it.each([
    ['M25P16', 0xd8, { address: 0 }, 'tSE', 3 * s],
    ['N25Q128A', 0x20, { address: 0 }, 'tSSE', 800 * ms],
    ['N25Q128A', 0x01, { write: 0 }, 'tW', 8 * ms],
    ['N25Q128A', 0xb1, { write: 'ffff' }, 'tWNVCR', 3 * s],
    ['N25Q256A', 0xc7, {}, 'tBE', 480 * s],
    ['MT25QL512ABB', 0x02, { address: 0, write: 0 }, 'tPP', 1.8 * ms],
    ['MT25QL512ABB', 0x42, { address: 0, write: 0 }, 'tPOTP', 0.8 * ms],
    ['MT25QL512ABB', 0xe4, {}, 'tPPBE', 1 * s],
  ])('give the %s in opcode %d its %j %s', async (chip, opcode, fields, parameter, limit) => {
    const busyFor = (ns) => bus().writeEnable().command(opcode, fields).wait(ns).pollUntilReady();
    expect(await broken(busyFor(limit * 0.98), chip)).toEqual([]);
    expect(await broken(busyFor(limit * 1.02), chip)).toMatchObject([{ parameter, limit }]);
  });
});

describe('parts without a decoder', () => {
  it.each([
    ['202011', 0xd8, 32 * KiB],
    ['202016', 0xd8, 64 * KiB],
    ['202018', 0xd8, 256 * KiB],
    ['207116', 0x20, 4 * KiB],
    ['208014', 0xdb, 256],
  ])('%s erases with opcode %d %d bytes', async (id, opcode, bytes) => {
    const erased = () =>
      bus()
        .jedecId(id)
        .read(bytes - 2, DATA)
        .writeEnable()
        .command(opcode, { address: 0 });
    await expectExact(
      erased()
        .pollUntilReady()
        .read(bytes - 2, 'ffff179e'),
    );
    await expectExact(
      erased()
        .pollUntilReady()
        .read(bytes - 2, DATA),
      {},
      ['protocol/read-mismatch'],
    );
  });

  it.each([
    ['20ba21100000', 'ffff179e', []],
    ['20ba21100000', 'ffffffff', ['protocol/read-mismatch']],
    ['20ba21104000', 'ffffffff', []],
    ['20ba21104000', 'ffff179e', ['protocol/read-mismatch']],
    ['20ba21', 'ffffffff', []],
    ['20ba21', 'ffff179e', []],
  ])('%s erases one die, and then reads %s at 32 MiB', async (id, after, rules) => {
    const traffic = bus()
      .jedecId(id)
      .command(0xb7)
      .read(32 * MiB - 2, DATA, wide);
    traffic
      .writeEnable()
      .command(0xc4, { address: 0, ...wide })
      .pollUntilReady();
    await expectExact(traffic.read(32 * MiB - 2, after, wide), {}, rules);
  });

  it('the M25PE writes over what a page held', async () => {
    const written = () => write(bus().jedecId('208014').read(0, '0000'), 0x0a, '5a', { address: 0 }).pollUntilReady();
    await expectExact(written().read(0, '5a00'));
    await expectExact(written().read(0, '0000'), {}, ['protocol/read-mismatch']);
  });
});
