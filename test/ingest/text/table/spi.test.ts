import { describe, expect, it } from 'vitest';
import { lines, read, times } from '../read.js';
import { SAMPLES } from '../samples.js';

/** Samples each data line as the clock rises: `start mosi/miso …`, and `open` where /CS never rose. */
async function frames(file) {
  const { rows, notices } = await read(file);
  const found = [];
  let before = '10';
  for (const [time, levels] of rows.map((row) => row.split(' '))) {
    if (levels[0] === '0' && before[0] === '1') found.push({ time, bits: [] });
    if (levels[1] === '1' && before[1] === '0') {
      expect([levels[0], levels.slice(2)]).toEqual(['0', before.slice(2)]);
      found.at(-1).bits.push(levels.slice(2));
    }
    before = levels;
  }
  const byte = (bits, lane) => Number.parseInt(bits.map((levels) => levels[lane]).join(''), 2).toString(16);
  const words = (bits) =>
    times(Math.ceil(bits.length / 8), (at) =>
      times(bits[0].length, (lane) => byte(bits.slice(at * 8, at * 8 + 8), lane)).join('/'),
    );
  return [
    ...found.map(({ time, bits }) => [time, ...words(bits)].join(' ')),
    ...(before[0] === '0' ? ['open'] : []),
    ...notices,
  ];
}

const headless = (file) => file.slice(file.indexOf('\n') + 1);

describe("the SPI analyzer's export", () => {
  const table = (...rows) => lines('Time [s],Packet ID,MOSI,MISO', rows);

  it('is drawn as mode 0, with or without its header', async () => {
    expect(await read(SAMPLES.packets)).toMatchObject({
      format: 'saleae-spi-table',
      names: ['CS', 'CLK', 'MOSI', 'MISO'],
      timeBase: { origin: 'bytes' },
    });
    for (const file of [SAMPLES.packets, headless(SAMPLES.packets)]) {
      expect(await frames(file)).toEqual(['10000 9f/ff 0/ef', '20000 6/ff']);
    }
  });

  it.each([
    ['159,44', '34,34'],
    ['0b  1001  1111,0b  0010  1100', '0b  0010  0010,0b  0010  0010'],
    ["'159' (0x9F),COMMA (0x2C)", '" (0x22)," (0x22)'],
    ["'159',COMMA", '","'],
  ])('reads the radix of %s', async (first, second) => {
    expect(await frames(table(`0.1,0,${first}`, `0.2,0,${second}`))).toEqual(['100000000 9f/2c 22/22']);
  });

  it('leaves out an unused line', async () => {
    expect((await read(table('0.1,0,0x06,'))).names).toEqual(['CS', 'CLK', 'MOSI']);
  });

  it('leaves open a last packet that has no ID, or is cut', async () => {
    expect(await frames(table('0.1,0,0x06,', '0.2,,0x05,'))).toEqual(['100000000 6', '200000000 5', 'open']);
    expect(await frames(`${table('0.1,0,0x03,0xFF')}0.2,0,0x00,0xE`)).toEqual([
      '100000000 3/ff',
      'open',
      'warning capture/truncated',
    ]);
  });

  it('warns where the framing is in doubt', async () => {
    expect(await frames(table('0.1,0,0x06,', '0.2,,0x05,', '0.3,1,0x04,'))).toContain('warning capture/assumed');
    expect(await frames(table('0.1,0,0x05,', '0.11,0,0x00,', '0.3,0,0x04,'))).toContain('warning capture/assumed');
  });

  it('keeps the bytes of rounded times', async () => {
    expect(await frames(table('0.1,0,0x05,', '0.1,0,0x01,'))).toEqual(['100000000 5 1', 'warning capture/precision']);
  });

  it.each([
    [['0.1,,0x06,0xFF'], /no Packet IDs/],
    [['0.1,0,0x0006,0xFFFF'], /line 2: .*8 bits/],
    [['0.2,0,0x06,0xFF', '0.1,1,0x06,0xFF'], /line 3: time runs backwards/],
  ])('refuses %j', async (rows, message) => {
    await expect(read(table(...rows))).rejects.toThrow(message);
  });
});

describe("Logic 2's data table", () => {
  const [header, enable, first, second, disable] = SAMPLES.events.trimEnd().split('\n');
  const FRAME = '4700000 9f/ff 0/ef';

  it('is drawn between its enable and disable, with or without its header', async () => {
    expect((await read(SAMPLES.events)).rows.at(-1)).toMatch(/^4703000 10/);
    for (const file of [SAMPLES.events, headless(SAMPLES.events)]) expect(await frames(file)).toEqual([FRAME]);
  });

  it('goes by the header, and counts ISO times from the first row', async () => {
    const at = (ns) => `2024-01-02T03:04:05.00000${ns}+00:00`;
    const file = lines(
      'start_time,"miso",type',
      `${at(1000)},,"enable"`,
      `${at(1100)},0xEF,"result"`,
      `${at(3000)},,"disable"`,
    );
    expect(await frames(file)).toEqual(['0 ef']);
  });

  it("passes over other analyzers' rows, however many, and their line breaks", async () => {
    const serial = times(300, () => '"Serial","data",0.0001,0.00001,,,"\n"');
    expect(await frames(lines(`${header},"data"`, serial, enable, first, serial[0], second, disable))).toEqual([FRAME]);
  });

  it.each([
    ['a second SPI analyzer', [enable, first, first.replace('SPI', 'LCD'), second, disable]],
    ['a skipped frame', [enable, first, second, disable, '"SPI","error",0.005,0.0001,,']],
  ])('warns of %s', async (_, rows) => {
    expect(await frames(lines(header, rows))).toEqual([FRAME, 'warning capture/assumed']);
  });

  it('follows the analyzer that has bytes, under a header in words', async () => {
    const file = lines(
      'Name,Type,Start Time,Duration,MOSI,MISO',
      enable.replace('SPI', 'LCD'),
      enable,
      first,
      second,
      disable,
    );
    expect(await frames(file)).toEqual([FRAME]);
  });

  it('warns of a table that opens inside a frame', async () => {
    expect(await frames(lines(header, second, disable))).toEqual(['4701400 0/ef', 'warning capture/assumed']);
  });

  it('never takes a cut byte', async () => {
    for (let end = 1; end < second.length; end++) {
      const file = lines(header, enable, first) + second.slice(0, end);
      expect(await frames(file), second.slice(0, end)).toEqual(['4700000 9f/ff', 'open', 'warning capture/truncated']);
    }
  });

  it.each([
    ['bytes with no framing', [header, first, second], /no enable and disable rows/],
    ['the ASCII radix', [header, enable, '"SPI","result",0.0048,0.1,".","\\0"'], /ASCII radix/],
    ["another protocol's table", ['name,type,start_time,duration,"data"', '"I2C","data",0.1,0.1,0x50'], /MOSI or MISO/],
  ])('refuses %s', async (_, rows, message) => {
    await expect(read(lines(rows))).rejects.toThrow(message);
  });
});
