import { describe, expect, it } from 'vitest';
import { run } from '../support/run.js';
import { bus } from '../support/waveform/index.js';

const MiB = 2 ** 20;
// 256 Mbit parts, none of which has a decoder of its own.
const IDS = {
  Winbond: 'ef7019',
  GigaDevice: 'c84019',
  Macronix: 'c22019',
  Micron: '20ba19',
  ISSI: '9d6019',
  Spansion: '010219',
};
const DATA = '5ac3179e';
const FAR = 0x01234560;

const part = (maker: keyof typeof IDS = 'Winbond') => bus().jedecId(IDS[maker]);
const opcodeOf = (digits: string) => Number.parseInt(digits, 16);
const lanes = (addressLanes, dataLanes) => ({ addressLanes, dataLanes });

/** Every frame decodes to the fields that it was drawn from, and raises no error or warning. */
async function expectExact(traffic, options = {}) {
  const result = await run(traffic, options);
  expect(result.transactions).toMatchObject(traffic.frames.map(({ fields }) => fields));
  expect(result.rules).toEqual([]);
  return result;
}

describe('the ID', () => {
  it.each([
    ['ef7019', 'Winbond', 32 * MiB],
    ['c22017', 'Macronix', 8 * MiB],
    ['c86015', 'GigaDevice', 2 * MiB],
    ['9d7018', 'ISSI', 16 * MiB],
    ['20bb20', 'Micron', 64 * MiB],
    ['010219', 'Spansion', 32 * MiB],
    ['856014', 'Puya', 1 * MiB],
    ['bf2699', 'SST', null],
    ['1f2600', 'Adesto', null],
  ])('%s is from %s, with %s bytes', async (id, maker, size_bytes) => {
    const { info } = await expectExact(bus().jedecId(id).read(0, DATA));
    expect(info.chip).toMatchObject({
      name: null,
      jedec_id: id,
      manufacturer: expect.stringContaining(maker),
      size_bytes,
    });
  });

  it('names no maker that it does not know', async () => {
    expect((await run(bus().jedecId('7e4016').read(0, DATA))).info.chip.manufacturer).toBeNull();
  });
});

describe('four-byte addresses', () => {
  it('run from B7h to E9h, except for SFDP', async () => {
    const wide = { addressBytes: 4 } as const;
    const traffic = part().read(0x100, DATA).command(0xb7).read(FAR, DATA, wide).quadIoRead(FAR, DATA, wide);
    traffic
      .writeEnable()
      .program(FAR + 4, '00', wide)
      .pollUntilReady();
    traffic.readSfdp(0, '53464450').command(0xe9).read(0x100, DATA);
    await expectExact(traffic);
  });

  it('end with a reset', async () => {
    await expectExact(part().command(0xb7).reset().wait(100_000).read(0x100, DATA));
  });

  it.each([
    ['13', {}],
    ['0c', { dummyClocks: 8 }],
    ['3c', { ...lanes(1, 2), dummyClocks: 8 }],
    ['6c', { ...lanes(1, 4), dummyClocks: 8 }],
    ['bc', { ...lanes(2, 2), mode: 0xff }],
    ['ec', { ...lanes(4, 4), mode: 0xff, dummyClocks: 4 }],
  ])('belong to the read %sh in any mode', async (opcode, layout) => {
    await expectExact(
      part()
        .command(opcodeOf(opcode), { ...layout, addressBytes: 4, address: FAR, read: DATA })
        .read(0, DATA),
    );
  });

  it.each([
    ['12', 'Winbond', lanes(1, 1)],
    ['34', 'Winbond', lanes(1, 4)],
    ['3e', 'Macronix', lanes(4, 4)],
  ] as const)('belong to the program %sh', async (opcode, maker, layout) => {
    const traffic = part(maker).writeEnable();
    await expectExact(
      traffic.command(opcodeOf(opcode), { ...layout, addressBytes: 4, address: FAR, write: DATA }).pollUntilReady(),
    );
  });

  it.each([
    ['21', 4096],
    ['5c', 32768],
    ['dc', 65536],
  ])('belong to the erase %sh, of %i bytes', async (opcode, size) => {
    const traffic = part()
      .writeEnable()
      .command(opcodeOf(opcode), { addressBytes: 4, address: 0x01230000 })
      .pollUntilReady();
    expect((await expectExact(traffic)).info.traffic.bytes_erased).toBe(size);
  });

  it('have a bank register, which C5h writes and C8h reads', async () => {
    const traffic = part().writeEnable().command(0xc5, { write: 0x01 }).command(0xc8, { read: 0x01 });
    const { transactions } = await expectExact(traffic);
    expect(transactions.slice(2).map(({ name }) => name)).toEqual(['Write Extended Address', 'Read Extended Address']);
  });

  it('can be on from the start', async () => {
    await expectExact(part().read(FAR, DATA, { addressBytes: 4 }), { start: '4-byte' });
  });
});

describe('the gap between address and data', () => {
  // The gap includes the mode bits, which take 8 / lanes clocks, or half as many at double rate.
  it.each([
    ['Winbond', 'bb', 'bc', 2, false, 4],
    ['Winbond', 'eb', 'ec', 4, false, 6],
    ['Macronix', 'bb', 'bc', 2, false, 4],
    ['Macronix', 'eb', 'ec', 4, false, 6],
    ['Micron', 'bb', 'bc', 2, false, 8],
    ['Micron', 'eb', 'ec', 4, false, 10],
    ['Winbond', '0d', '0e', 1, true, 6],
    ['Winbond', 'bd', 'be', 2, true, 6],
    ['Winbond', 'ed', 'ee', 4, true, 8],
    ['Micron', '0d', '0e', 1, true, 6],
    ['Micron', 'bd', 'be', 2, true, 6],
    ['Micron', 'ed', 'ee', 4, true, 8],
    ['ISSI', '0d', '0e', 1, true, 8],
    ['ISSI', 'bd', 'be', 2, true, 4],
    ['ISSI', 'ed', 'ee', 4, true, 6],
    ['Macronix', 'ed', 'ee', 4, true, 6],
  ] as const)(
    '%s %sh and %sh on %i lanes, double rate %s: %i clocks',
    async (maker, short, long, width, doubleRate, gap) => {
      // Macronix's dual read has no mode bits.
      const modeClocks = width === 1 || (maker === 'Macronix' && width === 2) ? 0 : 8 / width / (doubleRate ? 2 : 1);
      const mode = modeClocks > 0 ? 0xff : undefined;
      const layout = { ...lanes(width, width), doubleRate, mode, dummyClocks: gap - modeClocks, read: DATA };
      const traffic = part(maker).command(opcodeOf(short), { ...layout, address: 0x123456 });
      await expectExact(traffic.command(opcodeOf(long), { ...layout, address: FAR, addressBytes: 4 }));
    },
  );

  it('follows --dummy', async () => {
    const traffic = part('Micron').fastRead(0, DATA, { dummyClocks: 12 }).quadIoRead(0, DATA, { dummyClocks: 6 });
    await expectExact(traffic, { dummy: '0b=12,eb=6' });
  });

  it('is questioned where reads end inside a byte, with the flag that mends it', async () => {
    const traffic = bus({ idle: '0111' })
      .jedecId(IDS.Winbond)
      .fastRead(0, DATA, { dummyClocks: 10 })
      .fastRead(16, DATA, { dummyClocks: 10 });
    const { check } = await run(traffic);
    expect(check.findings.filter(({ rule }) => rule === 'protocol/dummy-clocks')).toMatchObject([
      { index: 1, severity: 'warning', message: expect.stringContaining('--dummy 0b=10') },
    ]);
    expect(check.totals.error).toBe(0);
  });

  it('is not questioned where a host only cuts some reads short', async () => {
    const traffic = part()
      .fastRead(0, DATA)
      .repeat(3, (each) => each.fastRead(0, DATA, { stopAfterClocks: 51 }));
    expect((await run(traffic)).check.counts).toEqual({});
  });
});

describe('continuous read', () => {
  const RULES = [
    ['Winbond', 4, [0x20, 0xa5, 0xef], [0xff, 0x00, 0x5a]],
    ['GigaDevice', 4, [0x20, 0xa0], [0xff, 0x00]],
    ['Macronix', 4, [0xa5, 0x5a, 0xf0, 0x0f], [0xff, 0x00, 0xaa, 0x55, 0xa0]],
    ['ISSI', 4, [0xa0, 0xaf], [0xff, 0x20, 0x5a]],
    ['Spansion', 4, [0xa0, 0xa5], [0xff, 0x20, 0x5a]],
    // IO0 on the first clock is bit 4.
    ['Micron', 8, [0xef, 0x00], [0xff, 0x10]],
  ] as const;

  it.each(RULES)('stays and ends by the rule of %s', async (maker, dummyClocks, stays, leaves) => {
    const traffic = part(maker);
    // A Micron part takes back its leave each time that it ends XIP.
    const allow = () => (maker === 'Micron' ? traffic.writeEnable().command(0x81, { write: 0xf3 }) : traffic);
    allow();
    for (const [n, mode] of stays.entries())
      traffic.quadIoRead(0x100 * n, DATA, { mode, dummyClocks, continuous: n > 0 });
    for (const [n, mode] of leaves.entries()) {
      if (n > 0) allow().quadIoRead(0, DATA, { mode: stays[0], dummyClocks });
      traffic.quadIoRead(0x1000, DATA, { mode, dummyClocks, continuous: true }).read(0x1000, DATA);
    }
    await expectExact(traffic);
  });

  it('needs bit 3 of the volatile configuration clear on Micron', async () => {
    const traffic = part('Micron').writeEnable().command(0x81, { write: 0xfb });
    await expectExact(traffic.quadIoRead(0, DATA, { mode: 0, dummyClocks: 8 }).read(0, DATA));
  });

  it.each([0x20, 0x5a])('follows mode %i where no ID names the maker', async (mode) => {
    const traffic = bus().read(0, DATA).quadIoRead(0, DATA, { mode }).quadIoRead(4, DATA, { mode, continuous: true });
    await expectExact(traffic.quadIoRead(8, DATA, { continuous: true }).read(0, DATA));
  });

  it('goes on at double rate and with four address bytes', async () => {
    const read = {
      ...lanes(4, 4),
      doubleRate: true,
      addressBytes: 4,
      dummyClocks: 7,
      address: FAR,
      read: DATA,
    } as const;
    const traffic = part().command(0xee, { ...read, mode: 0x20 });
    await expectExact(traffic.command(0xee, { ...read, mode: 0xff, continuous: true }).read(0, DATA));
  });
});

describe('opcodes that differ by maker', () => {
  it.each([
    ['Macronix', 4],
    ['ISSI', 4],
    ['Micron', 8],
  ] as const)('35h enters QPI and F5h leaves it on %s', async (maker, dummyClocks) => {
    const traffic = part(maker).command(0x35).readStatus(0x40, { qpi: true });
    await expectExact(
      traffic.quadIoRead(0, DATA, { qpi: true, dummyClocks }).command(0xf5, { qpi: true }).read(0, DATA),
    );
  });

  it('35h reads a register and 38h enters QPI on Winbond', async () => {
    await expectExact(part().readStatus(0x02, { register: 2 }).enterQpi().fastRead(0, DATA).exitQpi().read(0, DATA));
  });

  it('50h clears the flag status on Micron, and 70h reads it, also while busy', async () => {
    const traffic = part('Micron').command(0x50).writeEnable().erase(0).readStatus(0x03);
    const { transactions } = await expectExact(traffic.command(0x70, { read: 0x00 }).pollUntilReady());
    expect([transactions[1].name, transactions[5].name]).toEqual(['Clear Flag Status', 'Read Flag Status']);
  });

  it('E3h is the octal word read on Winbond, and no read on Micron', async () => {
    await expectExact(part().octalWordRead(0, DATA, { mode: 0x20 }).octalWordRead(16, DATA, { continuous: true }));
    await expectExact(
      part('Micron').writeEnable().command(0xe3, { address: 0x01230000, addressBytes: 4 }).pollUntilReady(),
    );
  });

  it('38h programs on Macronix', async () => {
    const traffic = part('Macronix')
      .writeEnable()
      .command(0x38, { ...lanes(4, 4), address: 0x100, write: DATA });
    await expectExact(traffic.pollUntilReady());
  });
});

describe('an SFDP table', () => {
  /** 64 Mbit; EBh with 2 + 8 clocks and 3Bh with 4; erases of 256 B by 81h and 256 KiB by D8h; 512-byte pages. */
  function described(addressMode = 0) {
    const dwords = {
      1: 0x00210003 | (addressMode << 17),
      2: 64 * MiB - 1,
      3: 0xeb48,
      4: 0x3b04,
      8: 0xd812_8108,
      11: 0x90,
    };
    const table = Buffer.alloc(64);
    for (const [number, value] of Object.entries(dwords)) table.writeUInt32LE(value, 4 * (Number(number) - 1));
    return bus()
      .jedecId('bf2699')
      .readSfdp(0, '53464450060100ff' + '00060110800000ff')
      .readSfdp(0x80, table);
  }

  it('gives the size and the dummy clocks', async () => {
    const traffic = described().quadIoRead(0, DATA, { dummyClocks: 8 }).dualOutputRead(0, DATA, { dummyClocks: 4 });
    expect((await expectExact(traffic)).info.chip.size_bytes).toBe(8 * MiB);
  });

  it('yields to --dummy', async () => {
    await expectExact(described().quadIoRead(0, DATA, { dummyClocks: 2 }), { dummy: 'eb=2' });
  });

  it('gives the erase sizes', async () => {
    const traffic = described().writeEnable().command(0x81, { address: 0x100 }).pollUntilReady();
    traffic.writeEnable().command(0xd8, { address: 0x40000 }).pollUntilReady();
    expect((await expectExact(traffic)).info.traffic.bytes_erased).toBe(256 + 256 * 1024);
  });

  it('gives the page size', async () => {
    await expectExact(described().writeEnable().program(0xfe, DATA).pollUntilReady());
    const { rules } = await run(described().writeEnable().program(0x1fe, DATA).pollUntilReady());
    expect(rules).toEqual(['protocol/page-wrap']);
  });

  it('can say that addresses always have four bytes', async () => {
    await expectExact(described(2).read(0x123456, DATA, { addressBytes: 4 }));
  });
});

describe('what is judged', () => {
  it('measures timing against no limit', async () => {
    const { check } = await expectExact(part().writeEnable().program(0, DATA).readStatus(0x03, { gapNs: 5 }));
    expect(check.timing.filter(({ verdict }) => ['met', 'violated'].includes(verdict))).toEqual([]);
    expect(check.timing).toContainEqual(
      expect.objectContaining({ rule: 'timing/tSHSL', worst: 5, verdict: 'no-limit' }),
    );
  });

  it('leaves QE and block protection alone, whose bits differ between parts', async () => {
    const traffic = part().readStatus(0x00, { register: 2 }).quadIoRead(0, DATA).readStatus(0x1c);
    await expectExact(traffic.writeEnable().erase(0x1000).pollUntilReady(1, 1000, 0x1c));
  });

  it('flags what every part refuses', async () => {
    expect((await run(part().readStatus(0x00).program(0, DATA))).rules).toEqual(['protocol/no-write-enable']);
    const busy = part().writeEnable().erase(0).readStatus(0x03).writeEnable().readStatus(0x03);
    expect((await run(busy)).rules).toEqual(['protocol/busy']);
  });
});
