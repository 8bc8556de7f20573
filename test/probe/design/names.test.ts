import { expect, test } from 'vitest';
import { pins, splitLanes, withCounter } from '../../support/design.js';
import { drawnFields, fieldsOf, noise } from '../../support/fields.js';
import { run } from '../../support/run.js';
import { bus } from '../../support/waveform/index.js';

const single = () => bus({ idle: '0z11' }).jedecId().read(0x100, noise(8));
/** Nothing in it tells IO2 from IO3. */
const quad = () => bus({ idle: 'zzzz' }).jedecId().quadOutputRead(0x100, noise(8));

test.each([
  'S C DQ0 DQ1 Vpp_W_DQ2 HOLD_DQ3',
  'S_ C_ D Q W HOLD',
  'CSb SCK SIO0 SIO1 SIO2 SIO3',
  'CS SCLK SI SO WP SIO3',
  'CSn CLK DIO DO WPn HOLDn',
  'CSNeg SCK SI SO WPNeg HOLDNeg',
  'CEb SCK SI_IO0 SO_IO1 WP_IO2 IO3_RESETNeg',
  'nCS CLK DI_IO0 DO_IO1 nWP_IO2 nHOLD_IO3',
  'ss_n sclk io[0] io[1] io[2] io[3]',
  'spiflash4x_cs_n spiflash4x_clk spiflash4x_dq[0] spiflash4x_dq[1] spiflash4x_dq[2] spiflash4x_dq[3]',
  'o_qspi_cs_n o_qspi_sck qspi_io_0 qspi_io_1 qspi_io_2 qspi_io_3',
  'QSPI_NCS QSPI_DCLK QSPI_D0 QSPI_D1 QSPI_D2 QSPI_D3',
  'ss_pad_o[0] sclk_pad_o mosi_pad_o miso_pad_i',
  'oFlashCS oFlashClk oFlashMosi iFlashMiso',
  'spi_csn spi_clk spi_sdo spi_sdi',
  'spi_csn spi_clk spi_sdi spi_sdo',
  'spi1_nss spi1_sck spi1_copi spi1_cipo',
])('the pins %s are known by their names', async (names) => {
  const given = names.split(' ');
  const traffic = given.length === 6 ? quad() : single();
  const { info, transactions, rules } = await run(withCounter(pins(traffic, names), 'sys_'));
  expect(Object.values(info.channels)).toEqual(given.map((name) => `tb.${name}`));
  expect(info.evidence.join()).not.toMatch(/behaviour/);
  expect(fieldsOf(transactions)).toEqual(drawnFields(traffic));
  expect(rules).toEqual([]);
});

// The ports of published controllers, with `~` before an enable that is active low.
test.each([
  ['PicoSoC', 'flash_csb flash_clk flash_io#_do flash_io#_di flash_io#_oe'],
  ['Caravel', 'flash_csb flash_clk flash_io#_do flash_io#_di ~flash_io#_oeb'],
  ['ZipCPU', 'o_qspi_cs_n o_qspi_sck o_qspi_dat[#] i_qspi_dat[#]'],
  ['PULP', 'spi_csn0 spi_clk spi_sdo# spi_sdi#'],
  ['PULP, with enables', 'spi_csn0_o spi_clk_o spi_sdo#_o spi_sdi#_i ~spi_oen#_o'],
  ['OpenTitan', 'cio_csb_o[0] cio_sck_o cio_sd_o[#] cio_sd_i[#] cio_sd_en_o[#]'],
  ['efabless', 'ce_n sck dout[#] din[#] douten[#]'],
  ['AXI Quad SPI', 'ss_o[0] sck_o io#_o io#_i ~io#_t'],
  ['SiFive', 'qspi_0_cs_0 qspi_0_sck qspi_0_dq_#_o qspi_0_dq_#_i qspi_0_dq_#_oe'],
  [
    'SpinalHDL',
    'spi_0_io_ss spi_0_io_sclk_write spi_0_io_data_#_write spi_0_io_data_#_read spi_0_io_data_#_writeEnable',
  ],
  ['TinyQV', 'spi_flash_select spi_clk_out spi_data_out[#] spi_data_in[#] spi_data_oe[#]'],
  ['a bare design', 'n_cs sck out[#] in[#] oe'],
  ['a structure', 'pads.cs_n pads.sck pads.dq.o[#] pads.dq.i[#] pads.dq.oe[#]'],
])('the split lanes of %s are known by their names', async (_, names) => {
  const [cs, clk, output, input, enable] = names.replace('~', '').split(' ');
  const traffic = quad().quadIoRead(0x8d6f30, noise(8, 2));
  const design = splitLanes(traffic, { cs, clk, output, input, enable }, { activeLow: names.includes('~') });
  const { info, transactions, rules } = await run(withCounter(design));
  const parts = names.replaceAll('#', '3').split(' ').slice(2);
  expect(info.channels.io3).toBe(parts.map((part) => part.replace(/^~?/, '$&tb.')).join('+'));
  expect(fieldsOf(transactions)).toEqual(drawnFields(traffic));
  expect(rules).toEqual([]);
});

test.each([
  ['single-lane and quad', () => quad().quadIoRead(0x8d6f30, noise(8, 2))],
  ['dual', () => single().dualIoRead(0x8d6f30, noise(8, 2))],
  ['no single-lane', () => bus().repeat(3, (each, n) => each.quadIoRead(0x8d6f30 + 8 * n, noise(8, n + 1)))],
])('two vectors of any name are joined, with %s reads', async (_, traffic) => {
  const design = splitLanes(traffic(), { cs: 'cs_n', clk: 'sck', output: 'north[#]', input: 'south[#]' });
  expect(fieldsOf((await run(design)).transactions)).toEqual(drawnFields(traffic()));
});

test('an output that is named like a pad comes with the --map that joins it', async () => {
  const { info } = await run(splitLanes(quad(), { cs: 'cs_n', clk: 'sck', output: 'dq[#]', input: 'dq_in[#]' }));
  expect(info.notices.map(({ message }) => message).join()).toContain('io0=tb.dq[0]+tb.dq_in[0]');
});

test("in a flash model's scope, the input is the host's side", async () => {
  const traffic = quad().quadIoRead(0x8d6f30, noise(8, 2));
  const design = splitLanes(traffic, { cs: 'csb', clk: 'sck', output: 'io_in[#]', input: 'io_out[#]' });
  expect(fieldsOf((await run(design)).transactions)).toEqual(drawnFields(traffic));
});
