import { expect, test } from 'vitest';
import { labelChannel } from '../../src/probe/labels.js';

const label = (name, aliases = []) => labelChannel({ name, aliases, index: 0, slot: 0 });

test.each(
  Object.entries({
    cs: ['CS', 'CS#', '/CS', 'nCS', 'tb.flash_csb', 'qspi_csn', 'SPI Enable', 'SS', 'board.cs1', 'CE#'],
    clk: ['CLK', 'SCK', 'tb.SCLK', '7_CLK', 'spiClk', 'Clock'],
    io0: ['MOSI', 'DI', 'CH1 MOSI', 'IO0', 'top/flash_dq[0]', 'SIO0', 'COPI', '8_SD0', 'QSPI_SD0', 'DI/IO0'],
    io1: ['MISO', 'dut.spi_di[1]', 'DO', 'tb.dq[1]', 'IO1/DO'],
    io2: ['WP', 'WP_n', '/WP', 'io_2'],
    io3: ['HOLD#', 'nHOLD', 'flash_io3'],
    null: ['D0', 'Channel 3', 'CH1', 'DIO 2', 'io10', 'resetn', '1'],
  }).flatMap(([pin, names]) => names.map((name) => [name, pin])),
)('%s suggests %s', (name, pin) => {
  expect(String(label(name).pin)).toBe(pin);
});

test("a pad outweighs the design's signals around it", () => {
  for (const inner of ['tb.uut.flash_io0_do', 'tb.uut.flash_io0_oe', 'tb.flash.io0_delayed']) {
    expect(label(inner).weight).toBeLessThan(label('tb.flash_io0').weight);
  }
});

test('any of the names of a wire counts', () => {
  expect(label('tb.net17', ['tb.flash.CLK']).pin).toBe('clk');
});
