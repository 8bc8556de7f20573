import { describe, expect, it } from 'vitest';
import { expectExact } from '../support/exact.js';
import { run } from '../support/run.js';
import { bus, hex, host } from '../support/waveform/index.js';

const AAI = 0xad;
const sst25 = (id = 'bf2541') => bus({ periodNs: 50 }).jedecId(id);
const unprotected = (id?: string) => sst25(id).volatileWriteEnable().writeStatus(0x00);
const first = (traffic, address, write) => traffic.writeEnable().command(AAI, { address, write }).wait(10_000);
const next = (traffic, write) => traffic.command(AAI, { write }).wait(10_000);
const imageAt = (memory, start, length) => hex([...memory.bytes('after', start, start + length)]);
const erased = (traffic, address) => traffic.writeEnable().erase(address).pollUntilReady(1, 9e6);

describe('SST25 word programs', () => {
  it.each(['bf2541', 'bf258e', null])(
    'follows the sequence that Linux and flashrom send, with the ID %s',
    async (id) => {
      const traffic = erased(id ? unprotected(id) : bus(), 0x1000);
      traffic.writeEnable().program(0x10fb, '11').readStatus(0x03).wait(10_000).readStatus(0x00).writeEnable();
      traffic.command(AAI, { address: 0x10fc, write: '2233' }).readStatus(0x43).wait(5000).readStatus(0x42);
      for (const write of ['4455', '6677'])
        traffic.command(AAI, { write }).readStatus(0x43).wait(5000).readStatus(0x42);
      traffic.writeDisable().readStatus(0x00).read(0x10fb, '11223344556677ff');
      const { memory } = await expectExact(traffic);
      expect(memory.agreements).toBe(7);
    },
  );

  it('drops the lowest address bit, and says where each word goes', async () => {
    const traffic = next(first(erased(unprotected(), 0), 0x11, 'aabb'), 'ccdd');
    const { memory, transactions } = await expectExact(traffic);
    expect(imageAt(memory, 0x0f, 6)).toBe('ffaabbccddff');
    expect(transactions.at(-1)).toMatchObject({ address: null, details: { start: 0x12 } });
  });

  it('takes Write Disable during the last word', async () => {
    const traffic = unprotected().writeEnable().command(AAI, { address: 0, write: '0102' });
    await expectExact(traffic.writeDisable().readStatus(0x01).wait(8000).readStatus(0x00));
  });

  it('raises nothing in a capture that starts in the middle of a run', async () => {
    const traffic = bus().repeat(4, (each) => next(each, '1234').readStatus(0x42));
    await expectExact(traffic.writeDisable().readStatus(0x00), { chip: 'SST25VF016B' });
  });

  it('ends the run at the top of the array', async () => {
    const traffic = first(unprotected(), 0x1ffffe, '0102').readStatus(0x00);
    await expectExact(next(traffic, '0304'), {}, ['protocol/wrong-length']);
  });

  it.each([
    ['an erase', (t) => t.erase(0x4000), 'protocol/busy'],
    ['a read', (t) => t.read(0, 'ffff'), 'protocol/busy'],
    ['a second address', (t) => t.command(AAI, { address: 0x22, write: '0304' }), 'protocol/wrong-length'],
  ])('refuses %s before Write Disable', async (_, send, rule) => {
    await expectExact(send(first(unprotected(), 0x20, '0102')), {}, [rule]);
  });

  it('needs Write Enable again after Write Disable', async () => {
    const traffic = first(unprotected(), 0x20, '0102').writeDisable();
    await expectExact(traffic.command(AAI, { address: 0x22, write: '0304' }), {}, ['protocol/no-write-enable']);
  });

  it('reads ready and busy from SO after 70h, with or without clocks', async () => {
    const traffic = unprotected().command(0x70).writeEnable().command(AAI, { address: 0, write: '0102' });
    traffic
      .pin('IO1', 0)
      .frame([])
      .frame([host(0x00)])
      .wait(7000)
      .pin('IO1', 1)
      .frame([])
      .readStatus(0xff);
    next(traffic.pin('IO1', 'z'), '0304').writeDisable().command(0x80).readStatus(0x00);
    const { transactions, rules } = await run(traffic);
    const looks = transactions.filter(({ name }) => name === 'Busy Output');
    expect(looks.map(({ details }) => details.BUSY)).toEqual([1, 1, 0, 0]);
    expect(rules).toEqual([]);
  });

  it.each([
    [9000, []],
    [11_000, ['timing/tBP']],
  ])('judges a word that is still busy after %d ns', async (gapNs, rules) => {
    const traffic = unprotected().writeEnable().command(AAI, { address: 0, write: '0102' });
    await expectExact(traffic.readStatus(0x43, { gapNs }).readStatus(0x42), {}, rules);
  });
});

describe('SST25', () => {
  it('has no pages, so the bytes of a longer 02h are unknown', async () => {
    const traffic = erased(unprotected(), 0).writeEnable().program(0x10, '01020304').pollUntilReady();
    const { memory } = await expectExact(traffic, {}, ['protocol/wrong-length']);
    expect(memory.ranges('after').map(({ start, end }) => [start, end])).toEqual([
      [0, 0x10],
      [0x14, 0x1000],
    ]);
  });

  it('gives its ID to 90h and ABh, and minds no bare ABh', async () => {
    const traffic = bus({ periodNs: 50 }).releasePowerDown().command(0xab, { address: 1, read: '41bf' });
    const { info } = await expectExact(traffic.manufacturerId('bf41'), { chip: 'SST25VF016B' });
    expect(info.chip.name).toBe('SST25VF016B');
  });

  it('writes its status at once, after either enable', async () => {
    const traffic = sst25().readStatus(0x1c).writeEnable().writeStatus(0x04).readStatus(0x04);
    await expectExact(erased(traffic.volatileWriteEnable().writeStatus(0x00), 0x1ff000));
  });

  it('blames the protection of power-up for a whole run of words', async () => {
    const traffic = next(first(sst25().readStatus(0x1c), 0, '0102'), '0304');
    await expectExact(traffic, {}, ['protocol/protected', 'protocol/protected']);
  });

  it.each([0x1c, 0x1e])('learns it from the poll after the write, which reads %d', async (status) => {
    await expectExact(sst25().writeEnable().erase(0).readStatus(status), {}, ['protocol/protected']);
  });

  it('suspects it where a driver never reads the status', async () => {
    const { rules } = await run(sst25().writeEnable().erase(0).wait(25e6).read(0, '1234'));
    expect(rules).toContain('protocol/protected');
  });
});

const sst26 = (id = 'bf2642') => bus().jedecId(id);
const unlocked = (id?: string) => sst26(id).writeEnable().globalUnlock();
const withLocks = (write) => sst26().writeEnable().command(0x42, { write });
const quad = { addressLanes: 4, dataLanes: 4 } as const;

describe('SST26', () => {
  it.each(['bf2642', 'bf2643'])('lays out its reads as table 5-1 does, with the ID %s', async (id) => {
    const traffic = sst26(id).writeEnable().writeStatus('0002').readStatus(0x02, { register: 2 });
    traffic.fastRead(0x10, '01').dualOutputRead(0x11, '02').dualIoRead(0x12, '03').quadOutputRead(0x13, '04');
    traffic.quadIoRead(0x14, '05', { mode: 0xa5 }).quadIoRead(0x15, '06', { continuous: true, mode: 0x20 });
    traffic.command(0xc0, { write: 1 }).command(0xec, { address: 0x1f, ...quad, dummyClocks: 6, read: '0701' });
    traffic.command(0x88, { address: 8, addressBytes: 2, dummyClocks: 8, read: '5a' });
    traffic.enterQpi().readStatus(0x00, { dummyClocks: 2 }).command(0xaf, { dummyClocks: 2, read: id });
    traffic.fastRead(0x10, '01', { mode: 0xa0, dummyClocks: 4 });
    traffic.fastRead(0x11, '02', { mode: 0xff, dummyClocks: 4, continuous: true });
    traffic.burstRead(0x1f, '0701', { dummyClocks: 6 });
    traffic.command(0x88, { address: 8, addressBytes: 2, dummyClocks: 6, read: '5a' }).exitQpi().read(0x10, '01');
    await expectExact(traffic);
  });

  it('needs IOC for quad commands in SPI, and not for SQI', async () => {
    const traffic = unlocked().readStatus(0x08, { register: 2 }).writeEnable().quadProgram(0, '01', quad);
    await expectExact(traffic.enterQpi().readStatus(0x02, { dummyClocks: 2 }), {}, ['protocol/quad-disabled']);
  });

  it('leaves SQI on eight clocks of ones', async () => {
    const traffic = bus({ idle: '1111' })
      .jedecId('bf2642')
      .enterQpi()
      .frame([host(0xff)])
      .jedecId('bf2642', { qpi: false });
    await expectExact(traffic);
  });

  it('needs no wait after a status write that leaves WPEN alone', async () => {
    await expectExact(sst26().writeEnable().writeStatus('0002').writeEnable().globalUnlock());
  });

  it.each([
    ['bf2642', 0x002100, 0x002000, 0x2000],
    ['bf2642', 0x00f000, 0x008000, 0x8000],
    ['bf2642', 0x012345, 0x010000, 0x10000],
    ['bf2642', 0x3f7fff, 0x3f0000, 0x8000],
    ['bf2642', 0x3fe001, 0x3fe000, 0x2000],
    ['bf2643', 0x3fe001, 0x3f0000, 0x10000],
    ['bf2643', 0x7f8000, 0x7f8000, 0x2000],
    ['bf2654', 0x070000, 0x070000, 0x8000],
    ['bf2658', 0x0fe000, 0x0fe000, 0x2000],
    ['bf2653', 0x000000, 0x000000, 0x2000],
  ])('with the ID %s, erases the block at %d by its place', async (id, address, start, size) => {
    const { memory } = await expectExact(unlocked(id).writeEnable().erase(address, { sizeKiB: 64 }));
    expect(memory.ranges('after')).toMatchObject([{ start, end: start + size }]);
  });

  // Table 5-6: a bit, an address in its block, and one beside it.
  it.each([
    [0, 0x010000, 0x020000],
    [61, 0x3ef000, 0x3f0000],
    [62, 0x008000, 0x007000],
    [63, 0x3f7000, 0x3f8000],
    [64, 0x001000, 0x002000],
    [70, 0x006000, 0x008000],
    [72, 0x3f8000, 0x3fa000],
    [78, 0x3ff000, 0x3fd000],
  ])('locks one block with bit %d', async (bit, inside, outside) => {
    const traffic = erased(withLocks((1n << BigInt(bit)).toString(16).padStart(20, '0')), outside);
    await expectExact(traffic.writeEnable().erase(inside), {}, ['protocol/protected']);
  });

  it('takes its locks from 72h, keeps them through a reset, and drops them on 98h', async () => {
    const traffic = sst26().command(0x72, { read: '5555ffffffffffffffff' }).reset().writeEnable().erase(0x20000);
    const { transactions } = await expectExact(erased(traffic.writeEnable().globalUnlock(), 0x20000), {}, [
      'protocol/protected',
    ]);
    expect(transactions[1].details.locked).toBe('000000h-3FFFFFh');
    await expectExact(erased(unlocked().reset(), 0));
  });

  it.each([
    [0x88, ['protocol/protected']],
    [0x8a, []],
    [0x08, []],
  ])('minds /WP in 42h as table 4-1 does, with the configuration %d', async (configuration, rules) => {
    const traffic = sst26().wp(0).readStatus(configuration, { register: 2 }).writeEnable();
    await expectExact(traffic.command(0x42, { write: '00'.repeat(10) }), {}, rules);
  });

  it('programs the whole bytes of a 02h that ends inside one', async () => {
    const traffic = erased(unlocked(), 0).writeEnable().program(0, '1234', { extraClocks: 4 }).pollUntilReady();
    const { rules, memory } = await run(traffic);
    expect(rules).toEqual(['protocol/partial-byte']);
    expect(imageAt(memory, 0, 3)).toBe('1234ff');
  });

  it('has SQI and no locks on the SST26VF080A', async () => {
    const traffic = sst26('bf2618').enterQpi().readStatus(0x1c, { dummyClocks: 2 });
    await expectExact(traffic.fastRead(0x10, '01', { mode: 0xff, dummyClocks: 4 }));
  });

  it('leaves the 64 KiB around a D8h unknown on the first parts', async () => {
    const traffic = sst26('bf2601').read(0x3000, '12').writeEnable().erase(0, { sizeKiB: 64 }).pollUntilReady();
    expect((await run(traffic)).memory.ranges('after')).toEqual([]);
  });

  it('ignores 98h after a lock-down', async () => {
    const traffic = sst26().writeEnable().command(0x8d).readStatus(0x10).writeEnable().globalUnlock();
    await expectExact(traffic, {}, ['protocol/protected']);
  });

  it('does not take the zeros of a read-locked block for data', async () => {
    const traffic = sst26().read(0, '1234').writeEnable().command(0x42, { write: '00020000000000000000' });
    const { memory } = await expectExact(traffic.read(0, '0000'));
    expect(imageAt(memory, 0, 2)).toBe('1234');
  });

  it('locks its security ID with 85h', async () => {
    const traffic = sst26().writeEnable().command(0x85).pollUntilReady(1, 1e5, 0x20).writeEnable();
    await expectExact(traffic.command(0xa5, { address: 8, addressBytes: 2, write: '01' }), {}, ['protocol/protected']);
  });

  it.each([
    ['is idle at once', (t) => t.readStatus(0x00)],
    ['keeps WEL', (t) => t.wait(25e6).readStatus(0x02)],
    ['keeps its data', (t) => t.wait(25e6).readStatus(0x00).read(0x20000, '1234')],
  ])('blames the locks of power-up where an erase %s', async (_, rest) => {
    const { check } = await run(rest(sst26().writeEnable().erase(0x20000)));
    expect(check.findings.find(({ rule }) => rule === 'protocol/protected')?.message).toMatch(/powers up.*98h/);
  });

  it('does not blame them where the unlock came before the capture', async () => {
    const traffic = erased(sst26(), 0x20000).writeEnable().erase(0x30000).wait(25e6).readStatus(0x00);
    await expectExact(traffic.read(0x20000, '12'), {}, ['protocol/read-mismatch']);
  });

  it.each([
    [101_000, ['protocol/busy']],
    [99_000, ['protocol/busy', 'timing/tRST']],
  ])('is given %d ns after a reset that ends a suspend', async (waitNs, rules) => {
    const traffic = unlocked().writeEnable().erase(0).readStatus(0x83).command(0xb0).wait(25_000).readStatus(0x04);
    await expectExact(traffic.reset().wait(waitNs).readStatus(0x00), {}, rules);
  });

  it('suspends with B0h, and programs elsewhere meanwhile', async () => {
    const traffic = unlocked()
      .writeEnable()
      .erase(0x20000)
      .readStatus(0x83)
      .command(0xb0)
      .wait(25_000)
      .readStatus(0x04);
    traffic.writeEnable().program(0x30000, '01').wait(1e6).readStatus(0x04).writeEnable().chipErase();
    await expectExact(traffic.command(0x30).readStatus(0x81), {}, ['protocol/suspended']);
  });
});

it.each([
  ['bf2501', 64],
  ['bf258d', 512],
  ['bf254a', 4096],
  ['bf254b', 8192],
  ['bf2651', 2048],
  ['bf2612', 256],
  ['bf2614', 512],
  ['bf2622', 4096],
  ['1f8600', 2048],
  ['1f8401', 512],
  ['1f8701', 4096],
  ['1f8901', 16384],
  ['1f4200', 128],
  ['1f4401', 512],
  ['1f4800', 8192],
  ['1f4216', 4096],
  ['204017', 8192],
  ['1c7018', 16384],
  ['856016', 4096],
])('knows the size of the part with the ID %s', async (id, kibibytes) => {
  const { info } = await run(bus().jedecId(id).readStatus(0x00));
  expect(info.chip).toMatchObject({ name: null, size_bytes: kibibytes * 1024 });
});
