import { describe, expect, test } from 'vitest';
import { CaptureError } from '../../src/errors.js';
import { noise } from '../support/fields.js';
import { run } from '../support/run.js';
import { ascii, bus, hex } from '../support/waveform/index.js';
import { binary, clocked, i2c, probed, spi, uart } from './serial.js';

const times = (count, make) => Array.from({ length: count }, (_, n) => make(n)).flat();
const bytes = (count, seed) => hex(noise(count + 1, seed + 1).slice(1));
const zeros = (count) => '00'.repeat(count);
const ones = (count) => 'ff'.repeat(count);

const stores = (address, data, polls = []) => [
  `02${address}${data}`,
  ...polls,
  [`03${address}${zeros(data.length / 2)}`, `${ones(4)}${data}`],
];

/** Traffic in the manner of each part's driver: its frames, and how they are clocked. */
// biome-ignore format: a device to an entry
const DEVICES = {
  'an LED driver (MAX7219)': [['0900', '0a04', '0b07', '0c01', '0f00', ...times(32, (n) => `0${1 + (n % 8)}${bytes(1, n)}`)]],
  'an LED driver showing zeros': [times(32, (n) => `0${1 + (n % 8)}00`)],
  'two chained LED drivers': [times(32, (n) => `0${1 + (n % 8)}${bytes(1, n)}0000`)],
  'four chained LED drivers': [times(32, (n) => `0${1 + (n % 8)}${bytes(1, n)}${zeros(6)}`)],
  'three digits on chained LED drivers': [times(30, (n) => times(4, (m) => `0${1 + (n % 3)}${bytes(1, n + m)}`).join(''))],
  'a radio with a status byte (nRF24L01)': [times(8, (n) => [['200e', '0e'], ['0500', '0e4c'], ['0300', '0e03'], [`a0${bytes(8, n)}`, '0e'], ['ff', '2e'], ['2770', '2e']])],
  'a radio with strobes (CC1101)': [times(8, (n) => [['36', '0f'], ['3b', '0f'], [`7f${bytes(6, n)}`, '0f'.repeat(7)], ['35', '0f'], ['f500', '2f13'], ['0206', '0f0f']])],
  'a LoRa radio (SX1262)': [times(8, (n) => [['c000', 'a2a2'], ['0203ff', 'a2a2a2'], [`0e00${bytes(8, n)}`, 'a2'.repeat(10)], ['12000000', 'a2a20001'], ['83000000', 'a2a2a2a2']])],
  'a LoRa radio (SX1276)': [times(10, (n) => [['0100', '0081'], ['0600', '006c'], ['1200', `00${bytes(1, n)}`], ['0500', '0052']]), { idle: 0 }],
  'an ADC (MCP3008)': [times(40, (n) => [['018000', `fff${n % 4}${bytes(1, n)}`]])],
  'an ADC (MCP3208)': [times(40, (n) => [[`06${n % 4}000`, `ffe${n % 4}${bytes(1, n)}`]])],
  'an ADC that only talks': [times(40, (n) => [[zeros(4), `0${bytes(4, n).slice(1)}`]])],
  'a DAC with a ramp (AD5662)': [times(60, (n) => `03${hex([n, 0])}`), { mode: 1 }],
  'a DAC with 32-bit words (DAC8568)': [times(60, (n) => `03${hex([n % 8, n, 0])}`), { mode: 1 }],
  'an accelerometer that reads with 0Bh (ADXL362)': [[['0b0000', '0000ad'], '0a2d02', ...times(20, (n) => [[`0b0e${zeros(8)}`, `0000${bytes(8, n % 3)}`]])], { idle: 0 }],
  'an accelerometer whose data is at 1Fh (ICM-42688)': [times(30, (n) => [[`9f${zeros(12)}`, `00${bytes(12, n)}`]]), { idle: 0 }],
  'a motion sensor whose data is read with BBh (MPU-9250)': [times(30, (n) => [[`bb${zeros(14)}`, `ff${bytes(14, n % 5)}`]]), { mode: 3 }],
  'a pressure sensor read with 3Bh and EBh': [times(30, (n) => [[`${n % 2 ? '3b' : 'eb'}${ones(12)}`, `ff${bytes(12, n % 4)}`]])],
  'a sensor whose register 3 is read': [times(30, (n) => [[`03${zeros(6)}`, `ff${bytes(6, n % 4)}`]])],
  'a sensor in mode 3 (ADXL345)': [[['8000', 'ffe5'], '2d08', ...times(20, (n) => [[`f2${zeros(6)}`, `ff${bytes(6, n)}`]])], { mode: 3 }],
  'a thermocouple whose registers are 1 to 7 (MAX31865)': [times(12, (n) => [['010000', `ff${bytes(2, n)}`], ['0700', 'ff00'], ['030000', 'ffffff'], ['050000', 'ff0000']]), { mode: 3 }],
  'a CAN controller (MCP2515)': [['c0', '020f80', '022a03', ...times(10, (n) => [['030e00', 'ffff80'], ['a000', 'ff01'], [`0361${zeros(13)}`, `ffff${bytes(13, n % 2)}`], '052c0100'])]],
  'an EEPROM with two address bytes (25LC256)': [times(6, (n) => ['06', ['0500', 'ff02'], `0200${hex(n)}${bytes(1, n)}`, ['0500', 'ff03'], ['0500', 'ff00'], [`030000${zeros(4)}`, `ffffff5a${bytes(3, n)}`]])],
  'an Ethernet controller (ENC28J60)': [['ff', ...times(10, (n) => ['bf03', `9f0${n % 4}`, ['1d00', '0001'], [`3a${zeros(6)}`, `00${bytes(6, n)}`], ['0500', '0006'], `42${bytes(1, n)}`])], { idle: 0 }],
  'an Ethernet controller (W5500)': [times(20, (n) => [['00030800', '01020317'], ['0026080000', `010203${bytes(2, n)}`], [`0${n % 8}0018${zeros(8)}`, `010203${bytes(8, n)}`]])],
  'an SD card': [[[`400000000095${ones(2)}`, `${ones(7)}01`], [`48000001aa87${ones(6)}`, `${ones(7)}01000001aa`], ...times(8, () => [[`770000000065${ones(2)}`, `${ones(7)}01`], [`694000000077${ones(2)}`, `${ones(7)}00`]]), [`510000000055${ones(40)}`, `${ones(7)}00fe${bytes(37, 1)}`]]],
  'a display (ST7735)': [['01', '11', '3a05', '36c8', '29', ...times(6, (n) => ['2a0000007f', '2b0000009f', `2c${bytes(32, n)}`])]],
  'a display with /CS per byte (SSD1306)': [[`aed580a83fd300408d142000a1c8da1281cfd9f1db40a4a6af${zeros(40)}0305060000${bytes(60, 1)}`], { select: 'per-byte' }],
  'a display with /CS active high, low bit first (Sharp memory LCD)': [times(20, (n) => `0${1 + 2 * (n % 2)}${hex(n + 1)}${n % 3 ? ones(12) : bytes(12, n)}0000`), { select: 'inverted', lowBitFirst: true }],
  'a clock with /CS active high (DS1305)': [times(20, (n) => [[`0${n % 7}00`, `ff${bytes(1, n)}`]]), { select: 'inverted', mode: 1 }],
  'an NFC reader, low bit first (PN532)': [times(8, (n) => ['010000ff02fed4022a00', ['0200', '0001'], [`03${zeros(12)}`, `000000ff06fad503${bytes(5, n)}`]]), { lowBitFirst: true, idle: 0 }],
  'a shift register that counts': [times(256, (n) => hex(n))],
  'a shift register that counts, low bit first': [times(256, (n) => hex(n)), { lowBitFirst: true }],
  'an LED driver, low bit first (TM1638)': [times(10, (n) => ['40', `c0${bytes(1, n)}00${bytes(1, n + 1)}${zeros(13)}`, '8f']), { lowBitFirst: true, mode: 3 }],
  'a thermometer whose words begin with 05h, on its only data line': [times(30, (n) => `05${hex(8 * (n % 6))}`)],
  'a NAND flash (W25N01GV)': [['ff', ['9f00000000', 'ffffefaa21'], '1fa000', ...times(6, (n) => [`130000${hex(n)}`, ['0fc000', 'ffff01'], ['0fc000', 'ffff00'], [`03000000${zeros(16)}`, `ffffffff${bytes(16, n)}`]])]],
  'an Ethernet controller with 03h and 0Bh (LAN9250)': [times(4, (n) => [[`030074${zeros(4)}`, `ffffff5a${bytes(3, n)}`], [`0b007c00${zeros(4)}`, `${ones(4)}${bytes(4, n)}`], [`0b005000${zeros(4)}`, `${ones(4)}${bytes(4, n + 9)}`], `020064${bytes(4, n)}`])],
  'a serial RAM (23LC1024)': [['0140', ['0500', 'ff40'], ...times(3, (n) => stores(`00${hex(n)}00`, bytes(8, n)))]],
  'a pseudo-static RAM (APS6404)': [['66', '99', [`9f${zeros(7)}`, `${ones(4)}0d5d5326`], ...times(2, (n) => stores('000000', bytes(8, n)))], { gapNs: 60_000 }],
  'an EEPROM with three address bytes (25LC1024)': [times(3, (n) => ['06', ...stores('000100', bytes(8, n), [['0500', 'ff03'], ['0500', 'ff00']])])],
  'an FRAM whose output is not probed (MB85RS64)': [['9f00000000', ...times(3, (n) => ['06', `020010${bytes(1, n)}`, '03001000'])]],
  'a running light': [times(40, (n) => hex(3 << (n % 7)))],
};

/** The errors and warnings that are about flash. A refusal has none. */
async function alarms(waveform, options = {}) {
  const result = await run(waveform, options).catch((error) => {
    if (error instanceof CaptureError) return { rules: [] };
    throw error;
  });
  return [...new Set(result.rules.filter((rule) => !rule.startsWith('capture/')))];
}

describe('another SPI device gets no flash finding:', () => {
  test.each(Object.keys(DEVICES))('%s', async (device) => {
    const waveform = spi(...DEVICES[device]);
    expect(await alarms(probed(waveform, true))).toEqual([]);
    expect(await alarms(probed(waveform))).toEqual([]);
    expect(await alarms(probed(waveform), { map: 'cs=D3,clk=D2,io0=D1,io1=D0' })).toEqual([]);
    expect(await alarms(probed(waveform), { chip: 'generic' })).toEqual([]);
  });

  test.each(times(60, (seed) => seed))('random frames from seed %i', async (seed) => {
    const [count, longest, mode, kind, order, small, mute] = noise(8, seed + 1).slice(1);
    const frames = times(3 + (count % 40), (n) => {
      const [length, first, ...rest] = noise(15, 1000 * seed + n + 1).slice(1);
      const sent = [small % 2 ? first % 16 : first, ...rest].slice(0, 1 + (length % (1 + (longest % 12))));
      return [[sent, mute % 2 ? '' : `ff${bytes(12, seed + n)}`]];
    });
    const select = ['framed', 'framed', 'per-byte', 'inverted', 'low'][kind % 5];
    const waveform = spi(frames, { mode: mode % 4, select, lowBitFirst: order % 4 === 0 });
    expect(await alarms(probed(waveform, seed % 2 === 0))).toEqual([]);
  });
});

test('a display on four named lanes gets no flash finding (CO5300)', async () => {
  const frames = bus({ periodNs: 200, gapNs: 3000 }).repeat(4, (each, n) =>
    each.program(0x2a00, '000001d1').program(0x3500, []).quadProgram(0x2c00, bytes(32, n)),
  );
  expect(await alarms(probed(frames.draw(), true))).toEqual([]);
});

describe('an SPI bus that is not flash', () => {
  const [frames] = DEVICES['an SD card'];

  test.each([false, true])('is told so (named: %s)', async (named) => {
    await expect(run(probed(spi(frames), named))).rejects.toThrow(
      /an SPI bus \(cs=.*\), but its 19 frames are no flash commands; --chip generic decodes it anyway/,
    );
  });

  test('is decoded by --chip generic', async () => {
    const { transactions, info } = await run(probed(spi(frames)), { chip: 'generic' });
    expect(info.map).toBe('cs=D3,clk=D2,io0=D1,io1=D0');
    expect(transactions.map(({ opcode }) => opcode)).toEqual(
      frames.map(([sent]) => Number.parseInt(sent.slice(0, 2), 16)),
    );
  });
});

describe('a write that reads back', () => {
  const [first, second] = ['5a17c3e9', 'a5e83c16'];
  const twice = (readBack) => [
    ...['06', ...stores('000100', first, [['0500', 'ff00']])],
    ...['06', `02000100${second}`, ['0500', 'ff00'], [`03000100${zeros(4)}`, `${ones(4)}${readBack}`]],
  ];

  test('as it was sent, over other data, shows another kind of memory', async () => {
    const { info } = await run(probed(spi(twice(second))));
    expect(info.notices.map(({ message }) => message).join()).toMatch(/zeros into ones with no erase.*EEPROM/);
  });

  test('with only its zeros added is flash that was not erased', async () => {
    expect(await alarms(probed(spi(twice('00000000'))))).toEqual(['protocol/not-erased']);
  });

  test('is judged as flash where the user names the chip', async () => {
    expect(await alarms(probed(spi(twice(second))), { chip: 'W25Q128FV' })).toContain('protocol/not-erased');
  });
});

test("a maker's ID shows flash, although most of its commands are unknown", async () => {
  const polls = times(20, () => [['d700', 'ffac']]);
  const { info } = await run(probed(spi([['9f000000', 'ff1f2600'], `84000000${bytes(8, 1)}`, '83000400', ...polls])));
  expect(info.chip.jedec_id).toBe('1f2600');
  expect(info.notices.filter(({ message }) => message.includes('only info'))).toEqual([]);
});

test('opcodes that merely exist raise no error until the user says that it is flash', async () => {
  const waveform = probed(spi(['04', '20001000', '04', 'd8010000', '04', '52020000']));
  const { check, transactions } = await run(waveform);
  expect(transactions).toHaveLength(6);
  expect(check.totals).toMatchObject({ error: 0, warning: 0 });
  expect((await run(waveform, { chip: 'W25Q128FV' })).rules).toContain('protocol/no-write-enable');
});

const swdRead = (n) => `0010100101${'1'}100${binary(bytes(4, n))}010000`;
const jtagScan = (n) => (n % 2 ? `100${'0'.repeat(31)}110` : `1100${'0'.repeat(4)}110`);
const TMS = `111110${times(12, jtagScan).join('')}`;
const BUSES = [
  [/I2C, with SCL on D1 and SDA on D0, to address 68h/, i2c(times(20, (n) => `d0${bytes(1 + (n % 4), n)}`))],
  [
    /I2C/,
    i2c(times(20, (n) => `a0${bytes(8, n)}`))
      .square('INT', 1_700_000)
      .square('LED', 410_000),
  ],
  [/a UART on D0, at about 115,200 baud/, uart({ TX: ascii('U-Boot 2024.01 (Jan 08 2024)\r\nDRAM: 512 MiB\r\n') })],
  [/a UART on D\d, at about 9,600 baud/, uart({ TX: bytes(60, 1), RX: bytes(60, 2), AUX: bytes(40, 3) }, 9600)],
  [/a UART on D0, at about 1,000,000 baud/, uart({ TX: bytes(60, 1) }, 1e6)],
  [/I2S.*word select of 16 bits/, clocked({ WS: binary('0000ffff'.repeat(40)), SD: binary(bytes(160, 1)) })],
  [
    /I2S.*word select of 32 bits/,
    clocked({
      WS: binary('00000000ffffffff'.repeat(40)),
      SD: binary(times(80, (n) => `03${bytes(1, n)}0000`).join('')),
      IN: binary(bytes(320, 2)),
    }),
  ],
  [/SWD, with SWCLK on D1/, clocked({ SWDIO: times(12, swdRead).join('') })],
  [
    /JTAG, with TCK on D3 and TMS on D2/,
    clocked({ TMS, TDI: binary(bytes(TMS.length >> 3, 1)), TDO: binary(bytes(TMS.length >> 3, 2)) }),
  ],
];

test.each(BUSES)('another bus is refused as %s', async (what, waveform) => {
  await expect(run(probed(waveform))).rejects.toThrow(what);
});
