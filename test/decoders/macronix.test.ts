import { describe, expect, it } from 'vitest';
import { parts } from '../../decoders/macronix/index.js';
import { board, configured, DATA, expectExact, lanes, ms, opcodesOf, play, us, written } from './part-checks.js';

const MiB = 2 ** 20;
const L128 = { chip: 'MX25L12835F' };
const L256 = { chip: 'MX25L25635F' };
const R = { chip: 'MX25R1635F' };
const sorted = (opcodes) => opcodes.split(' ').sort();
const partNamed = (name) => parts.find((part) => part.name === name);

describe('the command set', () => {
  const BASIC = '06 04 9f 05 01 03 0b 20 d8 60 c7 02 b9 ab 90 b1 c1 2b 2f';
  const QUAD = `${BASIC} bb 3b eb 6b 38 52 15 b0 30 66 99 5a c0 00`;
  const LOCKS = '35 68 7e 98 2c 2d e3 e4 e2 e1 e0';
  const PASSWORD_AND_BOOT = '28 27 29 a6 a7 16 17 18';
  const QPI = 'eb 02 20 52 d8 60 c7 06 04 05 15 01 68 f5 b0 30 b9 ab c0 af 5a b1 c1 2b 2f 7e 98 00 66 99';

  it.each([
    ['MX25L1605D', `${BASIC} bb ad ef 70 80`],
    ['MX25L3205D', `${BASIC} bb ad ef 70 80`],
    ['MX25L6405D', `${BASIC} bb ad ef 70 80`],
    ['MX25L1606E', `${BASIC} 3b 52`],
    ['MX25L3233F', `${QUAD} 75 7a 77`],
    ['MX25L6433F', `${QUAD} 75 7a 77`],
    ['MX25R1635F', `${QUAD} 75 7a`],
    ['MX25L12833F', `${QUAD} ${LOCKS} 75 7a 41`],
    ['MX25L12835F', `${QUAD} ${LOCKS} ${PASSWORD_AND_BOOT}`],
    ['MX25L25635F', `${QUAD} ${LOCKS} ${PASSWORD_AND_BOOT} ea 13 0c bc 3c ec 6c 12 3e dc 5c 21 c8 c5 b7 e9`],
  ])('of the %s in SPI mode', (name, opcodes) => expect(opcodesOf(partNamed(name), 'spi')).toEqual(sorted(opcodes)));

  it.each([
    ['MX25L12833F', `${QPI} 75 7a 41`],
    ['MX25L12835F', QPI],
    ['MX25L25635F', `${QPI} ea ec 12 dc 5c 21 c8 c5 b7 e9`],
  ])('of the %s in QPI', (name, opcodes) => expect(opcodesOf(partNamed(name), 'qpi')).toEqual(sorted(opcodes)));

  it.each([
    ['c22015', ['MX25L1605D', 'MX25L1606E'], 2],
    ['c22016', ['MX25L3205D', 'MX25L3233F'], 4],
    ['c22017', ['MX25L6405D', 'MX25L6433F'], 8],
    ['c22018', ['MX25L12833F', 'MX25L12835F'], 16],
    ['c22019', ['MX25L25635F'], 32],
    ['c22815', ['MX25R1635F'], 2],
    ['c2201a', [], 64],
    ['c22532', [], 0.25],
    ['c22538', [], 16],
    ['c2253c', [], 256],
    ['c22817', [], 8],
  ])('goes with the ID %s', async (id, names, size) => {
    const { chip } = (await expectExact(board().jedecId(id).read(0, DATA))).info;
    expect([chip.candidates.toSorted(), chip.size_bytes]).toEqual([names, size * MiB]);
  });

  it('has a 52h that erases 64 KiB on the MX25L1606E, and 32 on later parts', async () => {
    const erased = async (chip) => (await expectExact(written(board(), 0x52, { address: 0 }), { chip })).info.traffic;
    expect((await erased('MX25L1606E')).bytes_erased).toBe(65536);
    expect((await erased('MX25L3233F')).bytes_erased).toBe(32768);
  });

  it('programs by 38h on four lanes once QE, bit 6, is set', async () => {
    const program = { ...lanes(4, 4), address: 0x100, write: DATA };
    await expectExact(written(configured(board(), 0x40), 0x38, program, 0x40).read(0x100, DATA), L128);
    const { found } = await play(board().readStatus(0x00).writeEnable().command(0x38, program), L128);
    expect(found).toEqual(['2 quad-disabled']);
  });
});

describe('bus modes', () => {
  it('enters QPI by 35h without QE, keeps the gap of EBh there, and leaves by F5h', async () => {
    const qpi = { qpi: true };
    const traffic = configured(board(), 0x00, 0x87).command(0x35);
    traffic.command(0xaf, { ...qpi, read: 'c22018' }).quadIoRead(0, DATA, { ...qpi, dummyClocks: 6 });
    traffic.readSfdp(0, '53464450', qpi).command(0xf5, qpi).read(0, DATA);
    await expectExact(traffic, L128);
  });

  it('drops the opcode while the halves of the mode byte are complements', async () => {
    const traffic = board().quadIoRead(0, DATA, { mode: 0x5a }).quadIoRead(4, DATA, { mode: 0xf0, continuous: true });
    await expectExact(traffic.quadIoRead(8, DATA, { mode: 0xaa, continuous: true }).read(0, DATA), L128);
  });

  it('goes back to the default gaps at a reset', async () => {
    const traffic = configured(board(), 0x40, 0xc7).fastRead(0, DATA, { dummyClocks: 10 });
    await expectExact(traffic.reset().wait(ms).fastRead(0, DATA).quadIoRead(0, DATA), L128);
  });

  it('keeps DC through a status write of one byte', async () => {
    const traffic = configured(configured(board(), 0x00, 0xc7), 0x40);
    await expectExact(traffic.fastRead(0, DATA, { dummyClocks: 10 }), L128);
  });

  it('wraps EBh after Set Burst Length, until 1xh', async () => {
    const line = board().read(0, '00112233445566778899').command(0xc0, { write: 0x00 });
    line.quadIoRead(6, '66770011').read(6, '66778899').command(0xc0, { write: 0x10 });
    await expectExact(line.quadIoRead(6, '66778899'), L128);
  });

  it('takes four address bytes after B7h, or once 15h shows 4BYTE', async () => {
    const far = (b) => b.read(0x1234560, DATA, { addressBytes: 4 });
    const back = (b) => b.manufacturerId('c218').command(0xe9).read(0x10, DATA);
    await expectExact(back(far(board().command(0xb7))), L256);
    await expectExact(back(far(board().command(0x15, { read: 0x27 }))), L256);
  });

  it('reads the top half through the extended address register, or by EAh', async () => {
    const top = board().command(0x13, { address: 0x1000040, addressBytes: 4, read: DATA }).read(0x40, '00000000');
    const eah = { ...lanes(4, 4), address: 0x40, mode: 0xff, dummyClocks: 4, read: DATA };
    top.command(0xea, eah).command(0xb7).command(0xea, eah).command(0xe9);
    await expectExact(top.writeEnable().command(0xc5, { write: 1 }).read(0x40, DATA), L256);
  });

  it('has /RESET on IO3 of the large parts', async () => {
    const traffic = configured(board(), 0x00, 0xc7).resetPulse(10 * us, 'IO3');
    await expectExact(traffic.wait(26 * us).fastRead(0, DATA), L128);
  });
});

describe('the security register', () => {
  it('keeps the OTP area apart from the array', async () => {
    const traffic = board().read(0x10, DATA).command(0xb1).read(0x10, 'ffffffff');
    written(traffic, 0x02, { address: 0x10, write: '01020304' }).read(0x10, '01020304');
    await expectExact(traffic.command(0xc1).read(0x10, DATA), L128);
  });

  it('locks the OTP area by 2Fh, which needs Write Enable from the F parts on', async () => {
    const program = (b) => b.command(0xb1).writeEnable().program(0x10, DATA);
    expect((await play(program(board().readStatus(0).command(0x2f)), { chip: 'MX25L1606E' })).found).toEqual([
      '4 protected',
    ]);
    expect((await play(board().readStatus(0).command(0x2f), L128)).found).toEqual(['1 no-write-enable']);
  });

  it.each([
    [0x02, { address: 0, write: DATA }, 0x20, 'P_FAIL'],
    [0x20, { address: 0 }, 0x40, 'E_FAIL'],
  ])('names the bit that shows that opcode %i failed', async (opcode, layout, read, bit) => {
    const { transactions } = await play(written(board(), opcode, layout).command(0x2b, { read }), L128);
    expect(JSON.stringify(transactions[4])).toContain(bit);
  });

  it('makes the block locks count once WPSEL is set', async () => {
    const traffic = board().command(0x2b, { read: 0x80 }).reset().wait(ms).writeEnable().erase(0x20000);
    traffic.writeEnable().command(0xe1, { address: 0x20000, addressBytes: 4, write: 0x00 });
    written(traffic, 0x20, { address: 0x2f000 }).writeEnable().erase(0x30000);
    written(traffic.writeEnable().globalUnlock(), 0x20, { address: 0x30000 });
    expect((await play(traffic, L128)).found).toEqual(['4 protected', '12 protected']);
  });
});

describe('a suspended erase', () => {
  const suspended = () =>
    board()
      .writeEnable()
      .erase(0x1000)
      .readStatus(0x03)
      .command(0xb0)
      .wait(100 * us);
  const program = (b) => b.command(0x2b, { read: 0x08 }).writeEnable().program(0x8000, DATA);

  it('lets the small parts program, and not the large ones', async () => {
    await expectExact(program(suspended()).pollUntilReady().command(0x30).pollUntilReady(), { chip: 'MX25L6433F' });
    expect((await play(program(suspended()), L128)).found).toEqual(['6 suspended']);
  });

  it('must run for 1 ms before the next suspend on the MX25L12835F', async () => {
    const again = (ns) => suspended().command(0x2b, { read: 0x08 }).command(0x30).wait(ns).command(0xb0);
    expect((await play(again(0.9 * ms), L128)).found).toEqual([`6 tSUS ${ms}`]);
    expect((await play(again(0.9 * ms), { chip: 'MX25L12833F' })).found).toEqual([]);
  });
});

describe('an MX25R in deep power-down', () => {
  const asleep = () =>
    board()
      .powerDown()
      .wait(50 * us);

  it('wakes on a bare pulse of /CS', async () => {
    await expectExact(
      asleep()
        .frame([])
        .wait(50 * us)
        .jedecId('c22815'),
      R,
    );
  });

  it('wakes on any command, which it does not carry out', async () => {
    const traffic = asleep()
      .command(0x00)
      .wait(50 * us)
      .readStatus(0x00);
    await expectExact(traffic, R);
    const { found } = await play(
      asleep()
        .writeEnable()
        .wait(50 * us)
        .readStatus(0x00),
      R,
    );
    expect(found).toEqual(['1 powered-down']);
  });

  it('needs tRDP after the pulse, and tDP and tDPDD before it', async () => {
    expect(
      (
        await play(
          asleep()
            .frame([])
            .wait(30 * us)
            .readStatus(0),
          R,
        )
      ).found,
    ).toEqual(['2 tRES 35000']);
    expect(
      (
        await play(
          board()
            .powerDown()
            .wait(35 * us)
            .frame([]),
          R,
        )
      ).found,
    ).toEqual(['1 tDP 40000']);
  });

  it('needs a pulse of 20 ns', async () => {
    expect((await play(asleep().frame([], { tCHSH: 15 }), R)).found).toEqual(['1 tRES 20']);
  });

  it('wakes so in the sizes that have no decoder', async () => {
    await expectExact(board().jedecId('c22817').powerDown().wait(ms).frame([]).wait(ms).read(0, DATA));
  });
});

describe('parts without a decoder', () => {
  const twice = { doubleRate: true, address: 0x100, read: DATA };

  it.each([
    [0x00, 8, 4, 6],
    [0x40, 6, 6, 4],
    [0x80, 8, 8, 8],
  ])('follow CR = %i at double rate from 512 Mbit up', async (register, single, dual, quad) => {
    const traffic = configured(board().jedecId('c2201a'), 0x40, register);
    traffic
      .command(0x0d, { ...twice, dummyClocks: single })
      .command(0xbd, { ...twice, ...lanes(2, 2), dummyClocks: dual });
    await expectExact(traffic.command(0xed, { ...twice, ...lanes(4, 4), mode: 0xff, dummyClocks: quad - 1 }));
  });

  it('take the place of the named parts with their ID when SFDP shows double rate', async () => {
    const traffic = board().jedecId('c22018').readSfdp(0, '53464450060100ff00060109300000ff');
    traffic.readSfdp(0x30, 'e520f9ffffffff0744eb086b083b04bbfeffffffffff00ffffff44eb0c200f5210d800ff');
    configured(traffic, 0x40, 0xc0).fastRead(0, DATA).quadIoRead(0, DATA, { dummyClocks: 8 });
    const { info } = await expectExact(
      traffic.command(0xbb, { ...lanes(2, 2), address: 0, dummyClocks: 8, read: DATA }),
    );
    expect(info.chip.candidates).toEqual([]);
  });

  it('take their place when the chip answers a command that they lack', async () => {
    const traffic = board().jedecId('c22019').readStatus(0x40);
    const { info } = await expectExact(traffic.command(0xed, { ...twice, ...lanes(4, 4), mode: 0xff, dummyClocks: 5 }));
    expect(info.chip.candidates).toEqual([]);
  });
});
