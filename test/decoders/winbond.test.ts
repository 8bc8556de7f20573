import { describe, expect, it } from 'vitest';
import { board, clean, gives, play, programmed, us, wasReset } from '../support/session.js';
import { judged, legalBus } from '../timing/judged.js';

const DATA = '1b2c3d4e';
const WIDE = { addressBytes: 4 } as const;
const LARGE = ['W25Q256FV', 'W25Q256JV', 'W25Q512JV-DTR'];
const third = { register: 3 } as const;
const second = { register: 2 } as const;
const bank = (b, value) => b.writeEnable().command(0xc5, { write: value });

async function decodesAsDrawn(chip, b) {
  const { transactions, found } = await play(chip, b);
  expect(transactions).toMatchObject(b.frames.map(({ fields }) => fields));
  expect(found).toEqual([]);
}

/** Where an erase of this address then lands. */
const erasedBy = async (chip, b, address) =>
  (await play(chip, b.writeEnable().erase(address))).transactions.at(-1).details.start;

describe.each(LARGE)('the address mode of the %s', (chip) => {
  it('follows B7h and E9h', () =>
    decodesAsDrawn(chip, board().command(0xb7).read(0x123456, DATA, WIDE).command(0xe9).read(0x234567, DATA)));

  it('is learnt from ADS', () =>
    decodesAsDrawn(
      chip,
      board().readStatus(0x61, third).read(0x123456, DATA, WIDE).readStatus(0x60, third).read(0x234567, DATA),
    ));

  it('is assumed from an erase with four address bytes', () =>
    decodesAsDrawn(chip, board().writeEnable().erase(0x1234000, WIDE).pollUntilReady().read(0x123456, DATA, WIDE)));

  it('is not changed by a write of ADS or ADP', () => {
    const b = board().readStatus(0x60, third).writeEnable().writeStatus(0x63, third).pollUntilReady();
    return decodesAsDrawn(chip, b.read(0x123456, DATA));
  });

  it.each([
    [0x63, 4],
    [0x62, 4],
    [0x61, 3],
  ])('after a reset with SR3 = %i has %i bytes', (status, addressBytes) =>
    decodesAsDrawn(chip, wasReset(board().readStatus(status, third)).read(0x123456, DATA, { addressBytes })),
  );

  it('lengthens 4Bh, 77h and 48h, but not 5Ah and 90h', () => {
    const b = board().command(0xb7).uniqueId('0123456789abcdef', { dummyClocks: 40 });
    b.setBurstWrap(0x10, { dummyClocks: 8 }).readSecurity(0x1000, DATA, WIDE).readSfdp(0, '53464450');
    return decodesAsDrawn(chip, b.manufacturerId(chip.includes('256') ? 'ef18' : 'ef19'));
  });

  it('gives the dual and quad reads of the ID four address bytes', () => {
    const id = { address: 0, ...WIDE, mode: 0xf0, read: chip.includes('256') ? 'ef18' : 'ef19' };
    const b = board()
      .command(0xb7)
      .command(0x92, { ...id, addressLanes: 2, dataLanes: 2 });
    return decodesAsDrawn(chip, b.command(0x94, { ...id, addressLanes: 4, dataLanes: 4, dummyClocks: 4 }));
  });

  it('holds 13h to the 50 MHz of Read Data', async () => {
    const b = legalBus().command(0x13, { address: 0, ...WIDE, read: DATA, periodNs: 19 });
    expect((await judged(b, { chip })).broken).toMatchObject([{ rule: 'timing/fCLK', parameter: 'fR', limit: 50 }]);
  });

  it('takes A24 from the extended address register, written or read, until a reset', async () => {
    expect(await erasedBy(chip, bank(board(), 1), 0x123456)).toBe(0x1123000);
    expect(await erasedBy(chip, board().command(0xc8, { read: 1 }), 0x123456)).toBe(0x1123000);
    expect(await erasedBy(chip, wasReset(bank(board(), 1)), 0x123456)).toBe(0x123000);
  });

  it('ignores C5h without Write Enable', async () => {
    const { found, transactions } = await play(
      chip,
      board().writeDisable().command(0xc5, { write: 1 }).writeEnable().erase(0x2000),
    );
    expect(found).toEqual(['1 no-write-enable error']);
    expect(transactions[3].details.start).toBe(0x2000);
  });
});

describe('a four-byte address', () => {
  it.each([
    ['W25Q256FV', 0x1002000],
    ['W25Q256JV', 0x1002000],
    ['W25Q512JV-DTR', 0x2000],
  ])('leaves the %s erasing at %i after E9h', async (chip, address) => {
    const b = bank(board(), 0).command(0xb7).read(0x1abcdef, DATA, WIDE).command(0xe9);
    expect(await erasedBy(chip, b, 0x2000)).toBe(address);
  });

  it('in a program tells the W25Q256JV from the W25Q256FV', async () => {
    const b = board()
      .jedecId('ef4019')
      .writeEnable()
      .command(0x12, { address: 0x1000000, ...WIDE, write: DATA });
    const { found, check } = await play(null, b.pollUntilReady());
    expect(found).toEqual([]);
    expect(check.chip.candidates).toContain('W25Q256JV');
  });

  gives(
    'erase is refused in an erase suspend',
    'W25Q256JV',
    (b) =>
      b
        .writeEnable()
        .erase(0)
        .readStatus(0x03)
        .suspend()
        .wait(30 * us)
        .writeEnable()
        .command(0x21, { address: 0x1000000, ...WIDE }),
    '5 suspended error',
  );
});

describe('QE', () => {
  const cleared = (b) => b.writeEnable().writeStatus(0, second).pollUntilReady().quadIoRead(0, DATA);
  clean(
    'that may be fixed survives a write of 0',
    ['W25Q16JV', 'W25Q32JV', 'W25Q64JV', 'W25Q128JV', 'W25Q256JV'],
    cleared,
  );
  for (const id of ['ef4016', 'ef4018', 'ef4020', 'ef6018'])
    clean(`of an ${id} may be fixed`, null, (b) => cleared(b.jedecId(id)));

  gives(
    'that can be written does not',
    ['W25Q32FV', 'W25Q64FW', 'W25Q128JV-DTR'],
    (b) => b.writeEnable().writeStatus(0, second).pollUntilReady().quadIoRead(0, 'ffff'),
    '4 quad-disabled error',
  );
  gives('that reads 0 is 0', 'W25Q32JV', (b) => b.readStatus(0, second).quadIoRead(0, 'ffff'), '1 quad-disabled error');
  clean('may be set from the factory', ['W25Q32FV', 'W25Q128JV-DTR'], (b) => wasReset(b).quadIoRead(0, DATA));
  clean('survives a one-byte 01h', ['W25Q32FV', 'W25Q64FW', 'W25Q128JV-DTR'], (b) =>
    b.readStatus(2, second).writeEnable().writeStatus(0).pollUntilReady().quadIoRead(0, DATA),
  );
});

it.each([
  ['W25Q16JV', true],
  ['W25Q32JV', false],
  ['W25Q64JV', true],
  ['W25Q128JV', true],
  ['W25Q256JV', false],
])('S23 of the %s is HOLD/RST: %s', async (chip, named) => {
  const { transactions } = await play(chip, board().readStatus(0xe0, third));
  expect(JSON.stringify(transactions[0]).includes('HOLD/RST')).toBe(named);
});

describe('quad reads', () => {
  clean('need no alignment', ['W25Q32FV', 'W25Q128JV', 'W25Q512JV-DTR'], (b) =>
    b.quadIoRead(0x101, DATA).quadOutputRead(0x203, DATA),
  );
});

describe.each(['W25Q64JV-DTR', 'W25Q128JV-DTR', 'W25Q512JV-DTR'])('double rate on the %s', (chip) => {
  const doubled = { address: 0x123456, read: DATA, doubleRate: true };
  const quad = { ...doubled, addressLanes: 4, dataLanes: 4, dummyClocks: 7 };
  const dual = { ...doubled, addressLanes: 2, dataLanes: 2, dummyClocks: 4 };

  it('keeps its gaps in QPI, whatever C0h sets', () => {
    const b = board().readStatus(2, second).enterQpi().setReadParameters(0x10).fastRead(0x100, DATA);
    b.command(0x0d, { ...doubled, dummyClocks: 8 }).command(0xed, { ...quad, mode: 0xff });
    return decodesAsDrawn(chip, b.command(0x0e, { ...doubled, address: 0x200, dummyClocks: 8 }));
  });

  it('reads continuously', () => {
    const b = board();
    for (const [opcode, layout] of [
      [0xed, quad],
      [0xbd, dual],
    ])
      b.command(opcode, { ...layout, mode: 0x20 })
        .command(opcode, { ...layout, continuous: true, mode: 0xff })
        .readStatus(0);
    return decodesAsDrawn(chip, b);
  });
});

describe('clock rates', () => {
  const quad = { addressLanes: 4, dataLanes: 4, mode: 0xff };
  const dual = { addressLanes: 2, dataLanes: 2, mode: 0xff };
  const LAYOUTS = {
    '0d': { doubleRate: true, dummyClocks: 6 },
    bd: { doubleRate: true, ...dual, dummyClocks: 4 },
    ed: { doubleRate: true, ...quad, dummyClocks: 7 },
    bb: dual,
    bc: { ...dual, ...WIDE },
    13: WIDE,
    '6b': { dataLanes: 4, dummyClocks: 8 },
    e7: { ...quad, dummyClocks: 2 },
    e3: quad,
  };

  it.each([
    ['W25Q64JV-DTR', 2.8, '0d bd ed', 52],
    ['W25Q128JV-DTR', 3.3, '0d bd ed', 66],
    ['W25Q512JV-DTR', 2.8, '0d bd ed', 66],
    ['W25Q512JV-DTR', 3.3, '0d ed', 84],
    ['W25Q512JV-DTR', 3.3, 'bd', 66],
    ['W25Q512JV-DTR', 3.3, 'bb bc', 90],
    ['W25Q256JV', 3.3, '13', 50],
    ['W25Q64FW', 1.8, '6b bb', 80],
    ['W25Q64FW', 1.8, 'e7 e3', 70],
  ])('of the %s at %d V in %s end at %i MHz', async (chip, vcc, codes, limit) => {
    const b = legalBus({ tSLCH: 20 });
    const wanted = codes.split(' ').map((code) => {
      for (const share of [0.99, 1.01])
        b.command(Number.parseInt(code, 16), {
          address: 0x100,
          read: DATA,
          ...LAYOUTS[code],
          periodNs: 1000 / limit / share,
        });
      return { index: b.frames.length - 1, rule: 'timing/fCLK', limit };
    });
    const { broken } = await judged(b, { chip, vcc });
    expect(broken.filter(({ rule }) => rule === 'timing/fCLK')).toMatchObject(wanted);
  });
});

describe('the W25Q64FW', () => {
  gives(
    'has a security register 0, which LB0 locks',
    'W25Q64FW',
    (b) => b.readStatus(0x04, second).readSecurity(0, DATA).writeEnable().programSecurity(0x10, DATA),
    '3 protected error',
  );
});

describe('an ID', () => {
  it.each([
    ['ef4016', ['W25Q32FV', 'W25Q32JV']],
    ['ef4017', ['W25Q64FV', 'W25Q64JV', 'W25R64JV']],
    ['ef4018', ['W25Q128FV', 'W25Q128JV']],
    ['ef4019', ['W25Q256FV', 'W25Q256JV']],
    ['ef6017', ['W25Q64FW']],
    ['ef7018', ['W25Q128JV-DTR']],
  ])('of %s in SPI stands for %j', async (id, names) => {
    expect((await play(null, board().jedecId(id))).check.chip.candidates.toSorted()).toEqual(names);
  });

  it.each(['ef6016', 'ef6018', 'ef6019'])('of %s in SPI is a 1.8 V part, not an FV in QPI', async (id) => {
    const { check, found } = await play(null, programmed(board().jedecId(id), 0, DATA), { vcc: 1.8 });
    expect(check.chip.candidates.join()).not.toMatch(/FV/);
    expect(found).toEqual([]);
  });
});

describe('a part with no decoder', () => {
  it.each(['ef4020', 'ef6019', 'ef7019', 'ef8021'])('of ID %s shows its address mode in ADS', (id) =>
    decodesAsDrawn(null, board().jedecId(id).readStatus(0x61, third).fastRead(0x1234567, DATA, WIDE)),
  );

  it.each(['ef6018', 'ef8017', 'ef7019'])('of ID %s has the burst read in QPI', (id) =>
    decodesAsDrawn(null, board().jedecId(id).enterQpi().setReadParameters(0x21).burstRead(0x100, DATA)),
  );

  it('of the W25X family has its status bits named', async () => {
    const { transactions } = await play(null, board().jedecId('ef3015').readStatus(0xa4));
    expect(transactions[0].details).toMatchObject({ size_bytes: 2 << 20 });
    expect(transactions[1].details).toMatchObject({ SRP: 1, TB: 1, BP0: 1, BP1: 0 });
  });
});

describe('an older part with the ID of a JV', () => {
  clean('answers the word read', null, (b) => b.jedecId('ef4015').wordRead(0, DATA));
  clean('can set the QE that it reads as 0', null, (b) =>
    b.jedecId('ef4015').readStatus(0, second).writeEnable().writeStatus('0002').pollUntilReady().quadIoRead(0, 'ffff'),
  );
});
