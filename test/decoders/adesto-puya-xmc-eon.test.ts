import { describe, expect, it } from 'vitest';
import { expectExact } from '../support/exact.js';
import { run } from '../support/run.js';
import { bus, hex } from '../support/waveform/index.js';

const quad = { addressLanes: 4, dataLanes: 4 } as const;
const written = (traffic, status = 0x00) => traffic.pollUntilReady(1, 1e5, status);

describe('AT25SF', () => {
  const at25sf161 = () => bus().jedecId('1f8601');

  it('erases although a byte follows the address', async () => {
    const traffic = written(at25sf161().writeEnable().erase(0x1000, { write: '00' }));
    const { check, memory } = await run(traffic);
    expect(check.findings).toMatchObject([{ rule: 'protocol/wrong-length', severity: 'warning' }]);
    expect(memory.ranges('after')).toMatchObject([{ start: 0x1000, end: 0x2000 }]);
  });

  it('has its security registers at 100h, 200h and 300h', async () => {
    await expectExact(at25sf161().readSecurity(0x300, '01').readSecurity(0x1000, '02'), {}, ['protocol/out-of-range']);
  });

  it('reads on from one security register into the next', async () => {
    const traffic = at25sf161().readSecurity(0x100, '11').readSecurity(0x300, '55').readSecurity(0x1ff, '2233');
    const { check } = await expectExact(traffic.readSecurity(0x3ff, '4466').readSecurity(0x200, '77'), {}, [
      'protocol/read-mismatch',
    ]);
    expect(check.findings[0].index).toBe(5);
  });

  it('may clear WEL as it discards a write', async () => {
    const traffic = at25sf161().writeEnable().erase(0, { addressBytes: 2 }).readStatus(0x00);
    expect((await run(traffic)).rules).toEqual(['protocol/wrong-length']);
  });

  it('is taken for the B version once it answers 5Ah', async () => {
    const traffic = at25sf161().readSfdp(0, '53464450').reset().wait(30_000).readSecurity(0x1000, '12');
    expect((await expectExact(traffic)).info.chip).toMatchObject({ name: null, size_bytes: 2 ** 21 });
  });

  it('blocks the whole 64 KiB around a suspended erase', async () => {
    const traffic = at25sf161().writeEnable().erase(0x1000).readStatus(0x03).suspend().wait(15_000);
    await expectExact(traffic.read(0x10000, '01').read(0xf000, '02'), {}, ['protocol/suspended']);
  });

  it('has no suspend on the 8 Mbit part', async () => {
    await expectExact(bus().jedecId('1f8501').suspend(), {}, ['protocol/unsupported']);
  });
});

describe('AT25DF', () => {
  it('takes no WEL from the second byte of a status read', async () => {
    const traffic = bus().jedecId('1f4701').writeEnable().command(0x05, { read: '1200' }).erase(0);
    await expectExact(traffic.command(0x05, { read: '1301' }).wait(1e6).command(0x05, { read: '13011000' }));
  });
});

it.each([
  ['AT25DF011', '1f4200', 0xd8, 0x8000],
  ['AT25DF021', '1f4300', 0xd8, 0x10000],
  ['P25Q32SH', '856016', 0x81, 0x100],
])("erases on the %s (%s) with %d what flashrom's table says", async (_, id, opcode, size) => {
  const { memory } = await expectExact(written(bus().jedecId(id).writeEnable().command(opcode, { address: 0x10000 })));
  expect(memory.ranges('after')).toMatchObject([{ start: 0x10000, end: 0x10000 + size }]);
});

describe('PY25Q64HA', () => {
  const puya = () => bus().jedecId('852017').readStatus(0x02, { register: 2 });
  const double = (lanes, more) => ({
    address: 0x40,
    addressLanes: lanes,
    dataLanes: lanes,
    doubleRate: true,
    read: '5a69',
    ...more,
  });

  it.each([
    ['written', (t) => t.volatileWriteEnable().writeStatus(0x02, { register: 3 })],
    ['only read', (t) => t.readStatus(0x02, { register: 3 })],
  ])('lengthens the gaps in SPI when DC is %s, until a reset', async (_, setDc) => {
    const traffic = puya()
      .dualIoRead(0x10, '01')
      .command(0xed, double(4, { mode: 0xff, dummyClocks: 7 }));
    setDc(traffic).dualIoRead(0x10, '01', { dummyClocks: 4 }).quadIoRead(0x11, '02', { dummyClocks: 8 });
    traffic.command(0xed, double(4, { mode: 0xff, dummyClocks: 9 })).command(0x0d, double(1, { dummyClocks: 6 }));
    await expectExact(traffic.reset().wait(30_000).quadIoRead(0x11, '02'));
  });

  it('takes ABh and 00h while it is busy', async () => {
    const traffic = puya().writeEnable().erase(0).readStatus(0x03).command(0xab, { dummyClocks: 24, read: '16' });
    await expectExact(traffic.command(0x00).readStatus(0x03, { gapNs: 151e6 }).readStatus(0x00), {}, ['timing/tSE']);
  });

  it('clears WEL on 50h', async () => {
    const traffic = puya().writeEnable().volatileWriteEnable();
    await expectExact(traffic.erase(0).readStatus(0x00), {}, ['protocol/no-write-enable']);
  });

  it('reports EP_FAIL', async () => {
    const { check } = await run(written(puya().writeEnable().erase(0)).readStatus(0x06, { register: 2 }));
    expect(check.findings).toMatchObject([{ message: expect.stringMatching(/^EP_FAIL reads 1, so Sector Erase/) }]);
  });

  it.each([
    [null, 10, 10],
    [0x10, 4, 8],
    [0x20, 6, 8],
    [0x30, 8, 8],
  ])('takes the gaps in QPI from the read parameters %s, and not from DC', async (parameters, single, doubled) => {
    const traffic = puya().readStatus(0x02, { register: 3 }).enterQpi();
    if (parameters) traffic.setReadParameters(parameters);
    traffic.fastRead(0x10, '01', { dummyClocks: single }).quadIoRead(0x11, '02', { dummyClocks: single - 2 });
    traffic.readSfdp(0, '53464450', { dummyClocks: single }).command(0x0d, double(4, { dummyClocks: doubled }));
    await expectExact(traffic.exitQpi().quadIoRead(0x11, '02', { dummyClocks: 8 }));
  });
});

describe('XM25QH16C', () => {
  const xmc = () => bus().jedecId('204015').readStatus(0x02, { register: 2 });

  it('programs on four lanes with 33h, and has QPI as Winbond does', async () => {
    const traffic = written(
      xmc()
        .writeEnable()
        .command(0x33, { address: 0x10, ...quad, write: '00' }),
    );
    await expectExact(traffic.enterQpi().fastRead(0x10, '0012').setReadParameters(0x20).quadIoRead(0x10, '0012'));
  });

  it.each([
    [1.01e6, []],
    [0.99e6, ['timing/tRES']],
  ])('wakes from ultra-deep power-down on a pulse, and is given %d ns', async (waitNs, rules) => {
    const traffic = xmc()
      .powerDown()
      .wait(3000)
      .command(0x79)
      .wait(5000)
      .frame([], { tCHSH: 200, periodNs: 200 })
      .wait(waitNs);
    expect((await run(traffic.writeEnable().readStatus(0x02))).rules).toEqual(rules);
  });

  it.each([
    [2100, []],
    [1900, ['timing/tDP']],
  ])('is given %d ns to enter ultra-deep power-down', async (waitNs, rules) => {
    const traffic = xmc().powerDown().wait(3000).command(0x79).wait(waitNs).frame([], { tCHSH: 200, periodNs: 200 });
    expect((await run(traffic.wait(1.1e6).readStatus(0x00))).rules).toEqual(rules);
  });

  it("reads a larger part with Winbond's gaps, not Micron's", async () => {
    await expectExact(
      bus().jedecId('204018').readStatus(0x02, { register: 2 }).quadIoRead(0, '1234').dualIoRead(0, '12'),
    );
  });
});

describe('EN25Q32B', () => {
  const eon = (id = '1c3016') => bus().jedecId(id);

  it.each(['1c3016', '1c7018'])('reads on four lanes with no QE, with the ID %s', async (id) => {
    const traffic = eon(id)
      .dualIoRead(0, '01', { mode: undefined, dummyClocks: 4 })
      .quadIoRead(1, '02', { mode: 0x5a });
    traffic.quadIoRead(2, '03', { continuous: true, mode: 0xaa }).enterQpi().quadIoRead(1, '02', { dummyClocks: 4 });
    await expectExact(traffic.exitQpi().read(0, '010203'));
  });

  it('is taken for the EN25Q32C once it answers 5Ah', async () => {
    await expectExact(written(eon().readSfdp(0, '53464450').writeEnable().erase(0, { sizeKiB: 32 })));
  });

  it("discards the two-byte 01h of a driver for Winbond's parts", async () => {
    expect((await run(eon().writeEnable().writeStatus('0002'))).rules).toContain('protocol/wrong-length');
  });

  it('lays the OTP sector over sector 1023 until Write Disable', async () => {
    const traffic = eon().read(0x3ff000, '1111').command(0x3a).read(0x3ff000, '2222').read(0, '3333');
    written(traffic.writeEnable().erase(0x3ff000)).read(0x3ff000, '12').writeDisable().read(0x3ff000, '1111');
    const { memory, check } = await expectExact(traffic, {}, ['protocol/read-mismatch']);
    expect(check.findings[0].message).toContain('erased it');
    expect(hex([...memory.bytes('after', 0, 2), ...memory.bytes('after', 0x3ff000, 0x3ff002)])).toBe('33331111');
  });

  it('sets OTP_LOCK on any status write in OTP mode, and leaves SRP and the BP bits alone', async () => {
    const traffic = written(eon().readStatus(0x00).command(0x3a).writeEnable().writeStatus(0x1c), 0x80);
    traffic.writeEnable().program(0x3ff000, '00').writeDisable().readStatus(0x00);
    await expectExact(written(traffic.writeEnable().program(0x3ff000, '00')), {}, ['protocol/protected']);
  });

  it.each([
    [0x80, ['protocol/protected']],
    [0xc0, []],
  ])('minds /WP unless WPDIS is set, with the status %d', async (status, rules) => {
    await expectExact(eon().wp(0).readStatus(status).writeEnable().writeStatus(0x00), {}, rules);
  });
});
