import { describe, expect, it } from 'vitest';
import { expectExact } from '../support/exact.js';
import { run } from '../support/run.js';
import { bus } from '../support/waveform/index.js';

const [KiB, MiB] = [2 ** 10, 2 ** 20];
const [us, ms, s] = [1e3, 1e6, 1e9];
const DATA = '5ac3179e';
const wide = { addressBytes: 4 } as const;
const qpi = { qpi: true };
const lanes = (addressLanes, dataLanes) => ({ addressLanes, dataLanes });
const ddr = (width) => ({ ...lanes(width, width), doubleRate: true, mode: 0xff });
const flL = (id = '016018') => bus().jedecId(id);
const writeAny = (traffic, address, write, options = {}) =>
  traffic.writeEnable(options).command(0x71, { address, write, ...options });
const readAny = (traffic, address, read, options = {}) =>
  traffic.command(0x65, { address, dummyClocks: 8, read, ...options });

describe('the S25FL-L', () => {
  const READS = [
    [0x0b, 0x0c, {}],
    [0x3b, 0x3c, lanes(1, 2)],
    [0x6b, 0x6c, lanes(1, 4)],
    [0xbb, 0xbc, { ...lanes(2, 2), mode: 0xff }],
    [0xeb, 0xec, { ...lanes(4, 4), mode: 0xff }],
    [0xed, 0xee, ddr(4)],
  ] as const;

  function everyRead(traffic, dummyClocks) {
    for (const [opcode, twin, layout] of READS) {
      traffic.command(opcode, { address: 0x123450, dummyClocks, read: DATA, ...layout });
      traffic.command(twin, { address: 0x123450, dummyClocks, read: DATA, ...layout, ...wide });
    }
    return readAny(traffic.readSfdp(0, '53464450', { dummyClocks }), 0x800000, 0, { dummyClocks });
  }

  it.each([
    ['from the factory', (traffic) => traffic, 8],
    ['after Write Any Register', (traffic) => writeAny(traffic, 0x800004, 0x75), 5],
    ['after a volatile Write Registers', (traffic) => traffic.volatileWriteEnable().writeStatus('0002607d'), 13],
    [
      'after a nonvolatile write',
      (traffic) =>
        writeAny(traffic, 4, 0x73)
          .pollUntilReady()
          .reset()
          .wait(100 * us),
      3,
    ],
    ['as 33h reads it', (traffic) => traffic.command(0x33, { read: 0x7a }), 10],
    ['for latency code 0', (traffic) => writeAny(traffic, 0x800004, 0x70), 8],
  ])('has its latency %s', (_, prepare, latency) => expectExact(everyRead(prepare(flL()), latency)));

  it('loses a volatile latency code at a reset', async () => {
    await expectExact(
      everyRead(
        writeAny(flL(), 0x800004, 0x75)
          .reset()
          .wait(100 * us),
        8,
      ),
    );
  });

  it('needs QUAD for a quad read, but not for QPI', async () => {
    const unset = () => flL().command(0x35, { read: 0 });
    const { rules } = await run(unset().command(0x6b, { address: 0, extraClocks: 16 }));
    expect(rules).toEqual(['protocol/quad-disabled']);
    const traffic = unset()
      .command(0x38)
      .wait(1500)
      .quadIoRead(0x1230, DATA, { dummyClocks: 8, ...qpi });
    await expectExact(traffic.command(0xf5, qpi).wait(1000).read(0x1230, DATA));
  });

  it('enters QPI and four-byte mode by CR2V, where SFDP has four address bytes too', async () => {
    const options = { ...qpi, ...wide, dummyClocks: 8 };
    const traffic = writeAny(flL('016019'), 0x800003, 0x69).quadIoRead(0x1234560, DATA, options);
    await expectExact(readAny(traffic.readSfdp(0, '53464450', options), 0x800003, 0x69, options));
  });

  it('is polled by Read Any Register', async () => {
    const erase = () => readAny(flL().writeEnable().erase(0), 0x800000, 0x03);
    await expectExact(readAny(erase(), 0x800000, 0x00).writeEnable().program(0, DATA));
    expect((await run(erase().read(0, 'ffff'))).rules).toEqual(['protocol/busy']);
  });

  it('stays busy after a failure, until Clear Status', async () => {
    const traffic = flL().writeEnable().program(0, DATA).readStatus(0x03).command(0x07, { read: 0x20 });
    traffic
      .wait(5 * ms)
      .readStatus(0x03)
      .command(0x30)
      .writeEnable()
      .erase(0);
    await expectExact(traffic, {}, ['protocol/write-failed']);
  });

  it.each([
    [0xeb, lanes(4, 4), 0xa3, true],
    [0xeb, lanes(4, 4), 0x5a, false],
    [0xed, ddr(4), 0x5a, true],
    [0xed, ddr(4), 0xa0, false],
  ])('takes opcode %d %j with mode %d as continuous: %s', async (opcode, layout, mode, continuous) => {
    const fields = { address: 0x1230, dummyClocks: 8, read: DATA, ...layout };
    await expectExact(
      flL()
        .command(opcode, { ...fields, mode })
        .command(opcode, { ...fields, mode: 0xff, continuous }),
    );
  });

  it.each([
    ['016018', 0x04, 0xfc0000, 0xfbffff],
    ['016018', 0x78, 0x007fff, 0x008000],
    ['016019', 0x44, 0x00ffff, 0x010000],
    ['016019', 0x60, 0x7fffff, 0x800000],
  ])('%s with status %d protects %d', async (id, status, inside, outside) => {
    const program = (address) =>
      flL(id).volatileWriteEnable().writeStatus([status, 0, 0x60]).writeEnable().program(address, 0);
    await expectExact(program(inside), {}, ['protocol/protected']);
    await expectExact(program(outside));
  });

  it('locks blocks without a write enable, and reads a lock as 00h', async () => {
    const locked = () => flL().command(0x15, { read: 0x64 }).readStatus(0).globalUnlock().lock(0x20000);
    await expectExact(locked().readLock(0x20000, 0x00).readLock(0x30000, 0xff).writeEnable().program(0x30000, 0));
    await expectExact(locked().writeEnable().program(0x20000, 0), {}, ['protocol/protected']);
  });

  it('locks each security region by its own bit', async () => {
    const program = (address) => flL().command(0x35, { read: 0x04 }).writeEnable().programSecurity(address, DATA);
    await expectExact(program(0x0f0), {}, ['protocol/protected']);
    await expectExact(program(0x100));
  });

  it('refuses a register write while an erase is suspended', async () => {
    const traffic = flL()
      .writeEnable()
      .erase(0)
      .suspend()
      .wait(40 * us)
      .command(0x07, { read: 0x02 });
    await expectExact(writeAny(traffic, 0x800004, 0x75), {}, ['protocol/suspended']);
  });

  const broken = async (traffic) => (await run(traffic)).check.findings.filter(({ severity }) => severity === 'error');

  it.each([
    [8, 0x03, { dummyClocks: 0 }, 50],
    [8, 0x05, { dummyClocks: 0, address: undefined, read: '0000' }, 108],
    [8, 0x0b, {}, 108],
    [9, 0x0b, {}, 133],
    [6, 0x3b, lanes(1, 2), 105],
    [1, 0xbb, { ...lanes(2, 2), mode: 0xff }, 75],
    [11, 0xeb, { ...lanes(4, 4), mode: 0xff }, 120],
    [5, 0xed, ddr(4), 55],
    [8, 0xed, ddr(4), 66],
  ])('with latency code %d holds opcode %d %j to %d MHz', async (code, opcode, layout, limit) => {
    const fields = { address: 0x123450, dummyClocks: code, read: DATA, tCLQV: 3, ...layout };
    const at = (MHz) => writeAny(flL(), 0x800004, 0x70 + code).command(opcode, { ...fields, periodNs: 1e3 / MHz });
    expect(await broken(at(limit - 0.5))).toEqual([]);
    expect(await broken(at(limit + 0.5))).toMatchObject([{ rule: 'timing/fCLK', limit }]);
  });

  it.each([
    ['016018', 0x52, { address: 0 }, 'tHBE', 363 * ms],
    ['016018', 0x71, { address: 2, write: 2 }, 'tW', 750 * ms],
    ['016018', 0x60, {}, 'tCE', 180 * s],
    ['016019', 0x60, {}, 'tCE', 360 * s],
  ])('%s is given in opcode %d %j its %s', async (id, opcode, fields, parameter, limit) => {
    const busyFor = (ns) => flL(id).writeEnable().command(opcode, fields).wait(ns).pollUntilReady();
    expect(await broken(busyFor(limit * 0.98))).toEqual([]);
    expect(await broken(busyFor(limit * 1.02))).toMatchObject([{ parameter, limit }]);
  });
});

describe('parts without a decoder', () => {
  const flS = () => bus().jedecId('0102194d0180');

  it.each([
    ['010214', 2 * MiB],
    ['010216', 8 * MiB],
    ['010217', 8 * MiB],
    ['012018', 16 * MiB],
    ['010220', 64 * MiB],
    ['014016', 4 * MiB],
    ['016017', 8 * MiB],
  ])('%s has %d bytes', async (id, size_bytes) => {
    expect((await expectExact(bus().jedecId(id).read(0, DATA))).info.chip).toMatchObject({ name: null, size_bytes });
  });

  it('the S25FL-S has four address bytes from 17h with 80h until 17h with 00h', async () => {
    const traffic = flS().command(0x17, { write: 0x80 }).read(0x1234560, DATA, wide);
    await expectExact(traffic.command(0x17, { write: 0 }).read(0x1230, DATA));
  });

  it.each([
    ['0102204d0080', 512, false],
    ['0102204d0080', 513, true],
  ])('%s takes a program of %d bytes, and wraps: %s', async (id, bytes, wraps) => {
    const { check } = await run(bus().jedecId(id).writeEnable().program(0, '5a'.repeat(bytes)));
    expect(check.findings.some(({ rule }) => /^protocol\/page/.test(rule))).toBe(wraps);
  });

  it.each([
    ['0120180300ff', 'ffffffff'],
    ['0120180301ff', DATA],
  ])('the S25FL128P, as %s, erases a sector and then reads %s at 64 KiB', (id, after) => {
    const traffic = bus().jedecId(id).read(0x10000, DATA).writeEnable().command(0xd8, { address: 0 });
    return expectExact(traffic.pollUntilReady().read(0x10000, after));
  });

  it('the S25FL-S shows that mode in 16h, and leaves it at F0h', async () => {
    await expectExact(flS().command(0x16, { read: 0x80 }).read(0x1234560, DATA, wide).command(0xf0).read(0x1230, DATA));
  });

  it('the S25FL-S takes the write after B9h as its bank', async () => {
    const traffic = flS()
      .readStatus(0)
      .command(0x13, { address: 0x1000010, read: DATA, ...wide });
    traffic.command(0xb9).writeStatus(0x01).read(0x10, '00000000');
    await expectExact(traffic, {}, ['protocol/read-mismatch']);
  });

  it.each([
    [0x02, 8, 4, 6],
    [0x82, 8, 5, 8],
    [0xc2, 0, 1, 3],
  ])('the S25FL-S with CR1 = %d has %d, %d and %d dummy clocks', async (read, fast, quadIo, doubleRate) => {
    const traffic = flS().command(0x35, { read }).fastRead(0x10, DATA, { dummyClocks: fast });
    traffic.quadIoRead(0x10, DATA, { dummyClocks: quadIo });
    await expectExact(traffic.command(0xed, { address: 0x10, dummyClocks: doubleRate, read: DATA, ...ddr(4) }));
  });

  it.each([
    ['0102194d0180', 'ffff179e', []],
    ['0102194d0180', 'ffffffff', ['protocol/read-mismatch']],
    ['0102194d0080', 'ffffffff', []],
    ['0102194d0080', 'ffff179e', ['protocol/read-mismatch']],
    ['010219', 'ffff179e', []],
    ['010219', 'ffffffff', []],
  ])('%s erases a sector, and then reads %s at 64 KiB', async (id, after, rules) => {
    const traffic = bus()
      .jedecId(id)
      .read(64 * KiB - 2, DATA)
      .writeEnable()
      .erase(0, { sizeKiB: 64 });
    await expectExact(traffic.pollUntilReady().read(64 * KiB - 2, after), {}, rules);
  });

  it.each(['0102204d0081', '010220'])('the S25FS-S, as %s, takes its modes from CR2V', async (id) => {
    const traffic = writeAny(readAny(bus().jedecId(id), 0x800003, 0x08), 0x800003, 0xc5);
    await expectExact(traffic.quadIoRead(0x2345670, DATA, { dummyClocks: 5, ...qpi, ...wide }));
  });

  it('the S25FL064L has the latency of its family', async () => {
    await expectExact(bus().jedecId('016017').quadIoRead(0x10, DATA, { dummyClocks: 8 }));
  });

  it('the S25FL1-K has its latency in the third status register', async () => {
    const traffic = bus().jedecId('014016').quadIoRead(0x10, DATA).command(0x33, { read: 0x76 });
    await expectExact(traffic.quadIoRead(0x10, DATA, { dummyClocks: 6 }).fastRead(0x10, DATA, { dummyClocks: 6 }));
  });
});
