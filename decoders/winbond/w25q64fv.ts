import { defineChip } from '../../src/chip/definition.js';
import * as family from '../commands.js';
import { bySupply, MiB, ms, s, us } from '../units.js';
import * as winbond from './family.js';

const qpiRates = (opcodes: number[], rates: number[], fromVolts?: number) =>
  winbond.qpiRates(rates, { opcodes, fromVolts });

/** From Winbond's W25Q64FV datasheet. */
export default defineChip({
  name: 'W25Q64FV',
  description: 'Winbond, 64 Mbit: QPI, continuous read',
  jedecIds: [0xef4017, 0xef6017],
  deviceId: 0x16,
  sizeBytes: 8 * MiB,
  supplyVolts: [2.7, 3.6],
  commands: [
    ...family.standardSpi,
    ...family.securityRegisters,
    ...family.dualAndQuad({ continuous: true }),
    family.wordRead,
    family.octalWordRead,
    ...family.qpi,
  ],
  registers: [...winbond.twoStatusRegisters, winbond.readParameters],
  gaps: winbond.qpiGaps,
  protection: winbond.protectionBySixtyFourths(8 * MiB),
  suspend: winbond.suspend,
  timing: {
    FR: [
      ...bySupply(80, 104),
      ...qpiRates([0x0b, 0xeb], [40, 60, 80, 104]),
      ...qpiRates([0x0b, 0xeb], [50, 80, 104, 104], 3),
      ...qpiRates([0x0c], [50, 80, 104, 104]),
      ...qpiRates([0x0c], [60, 104, 104, 104], 3),
    ],
    // The prose has one figure for all supplies; the AC table wins.
    fR: bySupply(33, 50),
    tCLH: 4,
    tCLL: 4,
    tCRLH: 6,
    tCRLL: 6,
    tSLCH: 5,
    tCHSL: 5,
    tCHSH: 5,
    tSHCH: 5,
    tSHSL1: 10,
    tSHSL2: 50,
    tDVCH: 2,
    tCHDX: 3,
    tCLQV: 7,
    tCLQX: 0,
    tSHQZ: 7,
    ...winbond.holdAndWriteProtectTiming,
    tDP: 3 * us,
    tRES1: 3 * us,
    tRES2: 3 * us,
    tSUS: 20 * us,
    tRST: 30 * us,
    tW: 20 * ms,
    tPP: 3 * ms,
    tSE: 400 * ms,
    tBE1: 1600 * ms,
    tBE2: 2000 * ms,
    tCE: 100 * s,
  },
  electrical: winbond.electrical,
  unjudged: winbond.unjudged,
});
