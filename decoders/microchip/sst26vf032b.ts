import { type ConditionalLimit, defineChip } from '../../src/chip/definition.js';
import { MiB, ms, us } from '../units.js';
import * as microchip from './family.js';

/** The 80 MHz column holds from 2.3 V, and the 104 MHz one from 2.7 V. */
const byBand = (at80MHz: number, at104MHz: number): ConditionalLimit[] => [
  { limit: at80MHz },
  { limit: at104MHz, fromVolts: 2.7 },
];

/** From Microchip's SST26VF032B/032BA datasheet, DS20005218G. */
export default defineChip({
  name: 'SST26VF032B',
  description: 'Microchip, 32 Mbit: SQI, uneven blocks; locked at power-up',
  jedecIds: [0xbf2642],
  sizeBytes: 4 * MiB,
  supplyVolts: [2.3, 3.6],
  ...microchip.sst26,
  timing: {
    FR: [...byBand(80, 104), { limit: 80, opcodes: [0xbb] }],
    fR: 40,
    tCLH: byBand(5.5, 4.5),
    tCLL: byBand(5.5, 4.5),
    ...microchip.selectAndHoldTiming,
    tSHSL: byBand(12.5, 12),
    tDVCH: 3,
    tCHDX: 4,
    // With 30 pF.
    tCLQV: 8,
    tCLQX: 0,
    // The 40 MHz column is the loosest.
    tSHQZ: 19,
    tHLQZ: 8,
    tHHQX: 8,
    tESL: 25 * us,
    tRST: [
      { limit: 20, symbol: 'TR(o)' },
      { limit: 100 * us, interrupts: [0x02, 0x32], symbol: 'TR(p)' },
      { limit: 100 * us, after: [0xb0], symbol: 'TR(p)' },
      { limit: 1 * ms, interrupts: [0x20, 0xd8, 0xc7], symbol: 'TR(e)' },
    ],
    tW: 25 * ms,
    tPP: [{ limit: 1.5 * ms }, { limit: 1.5 * ms, opcodes: [0xa5, 0x85], symbol: 'TPSID' }],
    tSE: 25 * ms,
    tBE: 25 * ms,
    tCE: 50 * ms,
  },
  symbols: { ...microchip.symbols, tESL: 'TWS', tW: 'TWPEN', tPP: 'TPP' },
  electrical: microchip.electrical,
  unjudged: {
    ...microchip.unjudged,
    TCLK: 'Clock period: judged as the rate, FCLK',
    TPD: 'Power-down time: how long the supply stays off is not followed',
    'Suspend interval': 'The 500 µs from one suspend to the next: only the wait after each is followed',
  },
});
