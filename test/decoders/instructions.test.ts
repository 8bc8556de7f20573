import { describe, expect, it } from 'vitest';
import { board, DL, DV, play, Q64, Q128, R64, TD, us } from '../support/session.js';

// Typed from each datasheet's instruction tables.
const COMMON =
  '06 50 04 05 35 01 02 32 20 52 d8 c7 60 75 7a b9 ab 03 0b 3b 6b bb eb 77 90 92 94 9f 4b 5a 44 42 48 66 99';
const QPI_COMMON = '06 50 04 05 35 01 02 20 52 d8 c7 60 75 7a b9 c0 0b 0c eb ab 90 9f ff 66 99';
const LOCKS = '36 39 3d 7e 98';
const JV = `${COMMON} 31 15 11 ${LOCKS}`;
const FV = `${JV} e7 e3 38`;
const DTR = `${JV} 38 0d bd ed`;
const FOUR_BYTE_READS = 'b7 e9 c5 c8 13 0c 3c 6c bc ec';
const FOUR_BYTE = `${FOUR_BYTE_READS} 12 34 21 dc`;
const GD = COMMON.replace(' 92 94', '');
const SPI = {
  [Q64]: `${COMMON} e7 e3 38`,
  [Q128]: `${COMMON} e7 e3 38 31 15 11 ${LOCKS}`,
  [R64]: `${COMMON} 31 15 11 ${LOCKS} 9b 96`,
  [TD]: `${COMMON} e7 31 15 11`,
  [DV]: COMMON,
  [DL]: COMMON,
  W25Q16JV: JV,
  W25Q32JV: JV,
  W25Q64JV: JV,
  W25Q128JV: JV,
  W25Q256JV: `${JV} ${FOUR_BYTE}`,
  'W25Q64JV-DTR': DTR,
  'W25Q128JV-DTR': DTR,
  'W25Q512JV-DTR': `${DTR} ${FOUR_BYTE}`,
  W25Q32FV: FV,
  W25Q64FW: FV,
  W25Q256FV: `${FV} ${FOUR_BYTE_READS}`,
  GD25Q16C: `${GD.replace(' 77', '')} e7 a3`,
  GD25Q32E: `${GD} 31 15 11`,
  GD25Q64E: `${GD} 31 15 11`,
  GD25Q128E: `${GD} 31 15 11`,
};
const QPI_FV = `31 15 11 ${LOCKS} ${QPI_COMMON}`;
const QPI = {
  [Q64]: QPI_COMMON,
  [Q128]: QPI_FV,
  W25Q32FV: QPI_FV,
  W25Q64FW: QPI_FV,
  W25Q256FV: `b7 e9 c5 c8 ${QPI_FV}`,
  'W25Q64JV-DTR': `0d ed 0e ${QPI_FV}`,
  'W25Q128JV-DTR': `0d ed 0e ${QPI_FV}`,
  'W25Q512JV-DTR': `b7 e9 c5 c8 0d ed 0e ${QPI_FV}`,
};
const PARTS = {
  [Q64]: { id: 'ef4017', qpiId: 'ef6017', device: 0x16, size: 8 << 20, maker: 'Winbond' },
  [Q128]: { id: 'ef4018', qpiId: 'ef6018', device: 0x17, size: 16 << 20, maker: 'Winbond' },
  [R64]: { id: 'ef4017', device: 0x16, size: 8 << 20, maker: 'Winbond' },
  [TD]: { id: '684017', device: 0x16, size: 8 << 20, maker: 'Boya' },
  [DV]: { id: 'ef4014', device: 0x13, size: 1 << 20, maker: 'Winbond' },
  [DL]: { id: 'ef4014', device: 0x13, size: 1 << 20, maker: 'Winbond' },
  W25Q16JV: { id: 'ef4015', device: 0x14, size: 2 << 20, maker: 'Winbond' },
  W25Q32JV: { id: 'ef4016', device: 0x15, size: 4 << 20, maker: 'Winbond' },
  W25Q64JV: { id: 'ef4017', device: 0x16, size: 8 << 20, maker: 'Winbond' },
  W25Q128JV: { id: 'ef4018', device: 0x17, size: 16 << 20, maker: 'Winbond' },
  W25Q256JV: { id: 'ef4019', device: 0x18, size: 32 << 20, maker: 'Winbond' },
  'W25Q64JV-DTR': { id: 'ef7017', device: 0x16, size: 8 << 20, maker: 'Winbond' },
  'W25Q128JV-DTR': { id: 'ef7018', device: 0x17, size: 16 << 20, maker: 'Winbond' },
  'W25Q512JV-DTR': { id: 'ef7020', device: 0x19, size: 64 << 20, maker: 'Winbond' },
  W25Q32FV: { id: 'ef4016', qpiId: 'ef6016', device: 0x15, size: 4 << 20, maker: 'Winbond' },
  W25Q64FW: { id: 'ef6017', device: 0x16, size: 8 << 20, maker: 'Winbond' },
  W25Q256FV: { id: 'ef4019', qpiId: 'ef6019', device: 0x18, size: 32 << 20, maker: 'Winbond' },
  GD25Q16C: { id: 'c84015', device: 0x14, size: 2 << 20, maker: 'GigaDevice' },
  GD25Q32E: { id: 'c84016', device: 0x15, size: 4 << 20, maker: 'GigaDevice' },
  GD25Q64E: { id: 'c84017', device: 0x16, size: 8 << 20, maker: 'GigaDevice' },
  GD25Q128E: { id: 'c84018', device: 0x17, size: 16 << 20, maker: 'GigaDevice' },
};

const AT = 0x09abc0;
const DATA = '1b2c3d4e';
const DUAL = { addressLanes: 2, dataLanes: 2, mode: 0xff };
const QUAD = { addressLanes: 4, dataLanes: 4, mode: 0xff };

/** By opcode: a word of its name, its phases, and what it means. */
function instructions({ id, qpiId = id, device, size, maker }, qpi) {
  const read = { address: AT, read: DATA };
  const ids = { address: 0, read: id.slice(0, 2) + device.toString(16) };
  const idsMean = { manufacturer: maker, device_id: device };
  const security = { register: 2, offset: 0x10 };
  const block = { start: 0x090000, size_bytes: 65536 };
  const wide = { ...read, addressBytes: 4 };
  const doubled = { ...read, doubleRate: true };
  const secure = id === 'c84015' ? 0x0210 : 0x2010;
  const jedecId = qpi ? qpiId : id;
  return {
    '06': [/^Write Enable/],
    50: [/Volatile/],
    '04': [/Write Disable/],
    '05': [/Read Status.*1/, { read: '00' }, { WEL: 0, BP0: 0 }],
    35: [/Read Status.*2/, { read: '02' }, { QE: 1, CMP: 0 }],
    15: [/Read Status.*3/, { read: '60' }, { DRV0: 1, DRV1: 1 }],
    '01': /^c8401[678]/.test(id)
      ? [/Write Status/, { write: '00' }, { BP0: 0 }]
      : [/Write Status/, { write: '0002' }, { BP0: 0, QE: 1 }],
    31: [/Write Status.*2/, { write: '02' }, { QE: 1 }],
    11: [/Write Status.*3/, { write: '60' }, { DRV1: 1 }],
    '03': [/Read Data/, read],
    '0b': [/^Fast Read$/, { ...read, dummyClocks: qpi ? 2 : 8 }],
    '0c': qpi ? [/Burst Read/, { ...read, dummyClocks: 2 }] : [/^Fast Read \(4-byte/, { ...wide, dummyClocks: 8 }],
    '0d': [/^DTR Fast Read$/, { ...doubled, dummyClocks: qpi ? 8 : 6 }],
    '0e': [/DTR Burst Read/, { ...doubled, dummyClocks: 8 }],
    bd: [/DTR.*Dual I\/O/, { ...doubled, ...DUAL, dummyClocks: 4 }],
    ed: [/DTR.*Quad I\/O/, { ...doubled, ...QUAD, dummyClocks: 7 }],
    13: [/Read Data \(4-byte/, wide],
    '3c': [/Dual Output \(4-byte/, { ...wide, dummyClocks: 8, dataLanes: 2 }],
    '6c': [/Quad Output \(4-byte/, { ...wide, dummyClocks: 8, dataLanes: 4 }],
    bc: [/Dual I\/O \(4-byte/, { ...wide, ...DUAL }],
    ec: [/Quad I\/O \(4-byte/, { ...wide, ...QUAD, dummyClocks: 4 }],
    12: [/^Page Program \(4-byte/, { address: 0x10c0000, addressBytes: 4, write: DATA }],
    34: [/Quad Page Program \(4-byte/, { address: 0x10c0100, addressBytes: 4, write: DATA, dataLanes: 4 }],
    21: [/Sector Erase/, { address: 0x10d1234, addressBytes: 4 }, { start: 0x10d1000, size_bytes: 4096 }],
    dc: [/64KB/, { address: 0x10d9234, addressBytes: 4 }, { start: 0x10d0000, size_bytes: 65536 }],
    b7: [/Enter 4-Byte/],
    e9: [/Exit 4-Byte/],
    c5: [/Write Extended/, { write: '00' }, { A24: 0 }],
    c8: [/Read Extended/, { read: '00' }, { A24: 0 }],
    a3: [/High Performance/, { dummyClocks: 24 }],
    '3b': [/Dual Output/, { ...read, dummyClocks: 8, dataLanes: 2 }],
    '6b': [/Quad Output/, { ...read, dummyClocks: 8, dataLanes: 4 }],
    bb: [/Read Dual I\/O/, { ...read, ...DUAL }],
    eb: [/Fast Read Quad I\/O/, { ...read, ...QUAD, dummyClocks: qpi ? 0 : 4 }],
    e7: [/^Word Read/, { ...read, ...QUAD, dummyClocks: 2 }],
    e3: [/^Octal Word/, { ...read, ...QUAD }],
    '02': [/^Page Program/, { address: 0x0c0000, write: DATA }],
    32: [/Quad Page Program/, { address: 0x0c0100, write: DATA, dataLanes: 4 }],
    20: [/Sector Erase/, { address: 0x0d1234 }, { start: 0x0d1000, size_bytes: 4096 }],
    52: [/32KB/, { address: 0x0d9234 }, { start: 0x0d8000, size_bytes: 32768 }],
    d8: [/64KB/, { address: 0x0d9234 }, { start: 0x0d0000, size_bytes: 65536 }],
    c7: [/Chip Erase/, {}, { start: 0, size_bytes: size }],
    60: [/Chip Erase/, {}, { start: 0, size_bytes: size }],
    75: [/Suspend/],
    '7a': [/Resume/],
    b9: [/^Power-down/],
    ab: [/Release/, { dummyClocks: qpi ? 6 : 24, read: [device] }, { device_id: device }],
    77: [/Burst with Wrap/, { ...QUAD, mode: undefined, dummyClocks: 6, write: '40' }, { wrap: true, wrap_bytes: 32 }],
    90: [/Device ID$/, ids, idsMean],
    92: [/ID Dual/, { ...ids, ...DUAL }, idsMean],
    94: [/ID Quad/, { ...ids, ...QUAD, dummyClocks: 4 }, idsMean],
    '9f': [/JEDEC/, { read: jedecId }, { jedec_id: jedecId, manufacturer: maker, size_bytes: size }],
    '4b': [/Unique/, { dummyClocks: 32, read: '0123456789abcdef' }, { unique_id: '0123456789abcdef' }],
    '5a': [/SFDP/, { address: 0, dummyClocks: 8, read: '53464450' }],
    44: [/Erase Security/, { address: secure }, security],
    42: [/Program Security/, { address: secure, write: DATA }, security],
    48: [/Read Security/, { address: secure, dummyClocks: 8, read: DATA }, security],
    36: [/Block Lock/, { address: AT }, block],
    39: [/Block Unlock/, { address: AT }, block],
    '3d': [/Read Block Lock/, { address: AT, read: '00' }, { locked: false }],
    '7e': [/Global Block Lock/],
    98: [/Global Block Unlock/],
    38: [/Enter QPI/],
    ff: [/Exit QPI/],
    c0: [/Read Parameters/, { write: '01' }, { dummy_clocks: 2, wrap_bytes: 16 }],
    66: [/Enable Reset/],
    99: [/^Reset/],
    '9b': [/RPMC/, { write: `030100${'5a'.repeat(44)}` }, { type: 3, counter: 1, tag: '5a'.repeat(12) }],
    96: [/RPMC Status/, { dummyClocks: 8, read: '80' }, { success: true }],
  };
}

const WRITES = `01 31 11 02 32 20 52 d8 c7 60 44 42 36 39 7e 98 12 34 21 dc c5`.split(' ');
const EVERY = Object.keys(instructions(PARTS[Q64], false));
const MODES = [
  ...Object.entries(SPI).map(([chip, set]) => [chip, 'SPI', set]),
  ...Object.entries(QPI).map(([chip, set]) => [chip, 'QPI', set]),
];

describe.each(MODES)('%s in %s', (chip, mode, set) => {
  const qpi = mode === 'QPI';
  const table = instructions(PARTS[chip], qpi);
  const own = set.split(' ');
  const opening = () => (qpi ? board().readStatus(0x02, { register: 2 }).enterQpi() : board());

  it('decodes every instruction of its datasheet', async () => {
    const b = opening();
    const places = own.map((code) => {
      if (WRITES.includes(code)) b.writeEnable();
      const place = b.frames.length;
      b.command(Number.parseInt(code, 16), table[code][1]).wait(400 * us);
      if (WRITES.includes(code)) b.readStatus(0);
      if (code === '06' || code === '50') b.writeDisable();
      if (code === 'b9') b.releasePowerDown().wait(20 * us);
      if (code === 'b7') b.command(0xe9);
      if (code === '38') b.command(0xff, { qpi: true });
      if (code === 'ff') b.command(0x38, { qpi: false });
      // Later reads must not meet what the erases left.
      if (code === '60') b.writeEnable().program(AT, DATA).readStatus(0);
      return place;
    });
    const { transactions, found } = await play(chip, b);
    expect(found).toEqual([]);
    for (const [n, code] of own.entries()) {
      const [name, , details = {}] = table[code];
      const { fields } = b.frames[places[n]];
      expect(transactions[places[n]], code).toMatchObject({
        ...fields,
        name: expect.stringMatching(name),
        details,
        ignored: false,
      });
    }
  });

  it('reports every other one as unsupported', async () => {
    // In SPI, FFh is the all-ones reset of continuous read.
    const absent = EVERY.filter((code) => !own.includes(code) && code !== 'ff');
    const b = opening();
    const first = b.frames.length;
    for (const code of absent) {
      const { read, ...phases } = table[code]?.[1] ?? {};
      b.command(Number.parseInt(code, 16), { ...phases, read: read && 'ff' });
    }
    const { found, transactions } = await play(chip, b);
    // Some are another maker's commands too, and in QPI some are drawn with lanes and gaps that only SPI has.
    const refusals = found.filter((each) => !(qpi ? /foreign|dummy-clocks|undriven/ : /foreign/).test(each));
    // Drivers send the exit from four-byte mode blind.
    expect(refusals).toEqual(absent.map((code, n) => `${first + n} unsupported ${code === 'e9' ? 'info' : 'warning'}`));
    expect(transactions.slice(first).every(({ ignored }) => ignored)).toBe(true);
  });
});

describe('status bits', () => {
  const SR1 = 'BUSY WEL BP0 BP1 BP2 TB SEC SRP0';
  const SR2 = 'SRP1 QE - LB1 LB2 LB3 CMP SUS';
  const [JV1, JV2] = ['BUSY WEL BP0 BP1 BP2 TB SEC SRP', 'SRL QE - LB1 LB2 LB3 CMP SUS'];
  const [GD1, GD2] = ['WIP WEL BP0 BP1 BP2 BP3 BP4 SRP0', 'SRP1 QE SUS2 LB1 LB2 LB3 CMP SUS1'];
  it.each([
    [Q64, [SR1, SR2]],
    [DV, [SR1, SR2]],
    [Q128, [SR1, SR2, '- - WPS - - DRV0 DRV1 HOLD/RST']],
    [R64, ['BUSY WEL BP0 BP1 BP2 TB SEC SRP', 'SRL QE - LB1 LB2 LB3 CMP SUS', '- - WPS - - DRV0 DRV1 -']],
    [TD, ['WIP WEL BP0 BP1 BP2 BP3 BP4 SRP0', SR2, '- - - - - DRV0 DRV1 HOLD/RST']],
    ['W25Q16JV', [JV1, JV2, '- - WPS - - DRV0 DRV1 HOLD/RST']],
    ['W25Q128JV-DTR', [JV1, JV2, '- - WPS - - DRV0 DRV1 HOLD/RST']],
    ['W25Q64FW', [SR1, 'SRP1 QE LB0 LB1 LB2 LB3 CMP SUS', '- - WPS - - DRV0 DRV1 HOLD/RST']],
    ['W25Q256FV', ['BUSY WEL BP0 BP1 BP2 BP3 TB SRP0', SR2, 'ADS ADP WPS - - DRV0 DRV1 HOLD/RST']],
    ['W25Q256JV', ['BUSY WEL BP0 BP1 BP2 BP3 TB -', JV2, 'ADS ADP WPS - - DRV0 DRV1 -']],
    ['W25Q512JV-DTR', ['BUSY WEL BP0 BP1 BP2 BP3 TB SRP', JV2, 'ADS ADP WPS - - DRV0 DRV1 HOLD/RST']],
    ['GD25Q16C', [GD1, 'SRP1 QE LB - - HPF CMP SUS']],
    ['GD25Q64E', [GD1, GD2, 'DC - - - - DRV0 DRV1 -']],
    ['GD25Q128E', [GD1, GD2, 'DC - - - - DRV0 DRV1 HOLD/RST']],
  ])('of the %s have their names', async (chip, registers) => {
    const names = registers.join(' ').split(' ');
    const b = board().repeat(names.length, (b, n) => b.readStatus(1 << (n % 8), { register: 1 + (n >> 3) }));
    const { transactions } = await play(chip, b);
    const set = transactions.map(({ details }) => Object.keys(details).filter((name) => details[name]));
    expect(set).toEqual(names.map((name, n) => [name === '-' ? `S${n}` : name]));
  });
});

describe('continuous read', () => {
  const READS = { bb: 'dualIoRead', eb: 'quadIoRead', e7: 'wordRead', e3: 'octalWordRead' };

  it.each([
    [Q64, 'bb eb e7 e3'],
    [Q128, 'bb eb e7 e3'],
    [TD, 'bb eb e7'],
    ['W25Q32FV', 'bb eb e7 e3'],
    ['W25Q16JV', 'bb eb'],
    ['W25Q128JV-DTR', 'bb eb'],
    ['GD25Q64E', 'bb eb'],
  ])('of the %s follows M5-4 in %s', async (chip, codes) => {
    const b = board();
    for (const code of codes.split(' ')) {
      b[READS[code]](AT, DATA, { mode: 0x20 })[READS[code]](AT, DATA, { continuous: true, mode: 0x30 }).readStatus(0);
    }
    const { transactions, found } = await play(chip, b);
    expect(transactions).toMatchObject(b.frames.map(({ fields }) => fields));
    expect(found).toEqual([]);
  });

  it.each([R64, DV])('is absent from the %s', async (chip) => {
    const b = board()
      .quadIoRead(AT, DATA, { mode: 0xa0 })
      .readStatus(0)
      .dualIoRead(AT, DATA, { mode: 0xa0 })
      .readStatus(0);
    const { transactions, found } = await play(chip, b);
    expect(transactions).toMatchObject(b.frames.map(({ fields }) => fields));
    expect(found).toEqual([]);
  });
});
