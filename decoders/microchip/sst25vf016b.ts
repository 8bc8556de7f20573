import { defineChip } from '../../src/chip/definition.js';
import { KiB, MiB, ms, us } from '../units.js';
import * as microchip from './family.js';

/**
 * From Microchip's SST25VF016B datasheet, DS25044A. Its AC table has columns for 25, 50 and 80 MHz, and the loosest
 * applies: the fastest for the host's times, the slowest for the chip's.
 */
export default defineChip({
  name: 'SST25VF016B',
  description: 'Microchip, 16 Mbit: byte and word programs, no pages; protected at power-up',
  jedecIds: [0xbf2541],
  deviceId: 0x41,
  sizeBytes: 2 * MiB,
  pageBytes: 1,
  supplyVolts: [2.7, 3.6],
  commands: microchip.sst25Commands,
  registers: [microchip.sst25Status],
  immediateVolatileEnable: true,
  protection: { blocks: [0, 64 * KiB, 128 * KiB, 256 * KiB, 512 * KiB, 1 * MiB, 2 * MiB, 2 * MiB] },
  timing: {
    FR: 80,
    fR: 25,
    tCLH: 6,
    tCLL: 6,
    ...microchip.selectAndHoldTiming,
    tSHSL: 50,
    tDVCH: 2,
    tCHDX: 4,
    tCLQV: 15,
    tCLQX: 0,
    tSHQZ: 15,
    tHLQZ: 20,
    tHHQX: 15,
    tBP: 10 * us,
    tSE: 25 * ms,
    tBE: 25 * ms,
    tCE: 50 * ms,
  },
  symbols: { ...microchip.symbols, tBP: 'TBP' },
  electrical: microchip.electrical,
  unjudged: microchip.unjudged,
});
