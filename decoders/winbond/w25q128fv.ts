import { defineChip } from '../../src/chip/definition.js';
import * as family from '../commands.js';
import { bySupply, MiB, ms, s, us } from '../units.js';
import * as winbond from './family.js';

const qpiReads = { opcodes: [0x0b, 0xeb, 0x0c] };

/** From Winbond's W25Q128FV datasheet. */
export default defineChip({
  name: 'W25Q128FV',
  description: 'Winbond, 128 Mbit: QPI, continuous read, block locks',
  jedecIds: [0xef4018, 0xef6018],
  deviceId: 0x17,
  sizeBytes: 16 * MiB,
  supplyVolts: [2.7, 3.6],
  commands: [
    ...family.standardSpi,
    ...family.thirdStatusRegister,
    ...family.securityRegisters,
    ...family.blockLocks,
    ...family.dualAndQuad({ continuous: true }),
    family.wordRead,
    family.octalWordRead,
    ...family.qpi,
  ],
  registers: [winbond.statusRegister1, winbond.statusRegister2, winbond.statusRegister3, winbond.readParameters],
  gaps: winbond.qpiGaps,
  protection: winbond.protectionBySixtyFourths(16 * MiB),
  suspend: winbond.suspend,
  timing: {
    FR: [
      { limit: 104 },
      { limit: 33, ...qpiReads, qpiDummyClocks: [2] },
      { limit: 40, ...qpiReads, qpiDummyClocks: [2], alignBytes: 4, fromVolts: 3 },
      { limit: 55, ...qpiReads, qpiDummyClocks: [4] },
      { limit: 80, ...qpiReads, qpiDummyClocks: [4], alignBytes: 4 },
      { limit: 80, ...qpiReads, qpiDummyClocks: [6, 8] },
      { limit: 104, ...qpiReads, qpiDummyClocks: [6, 8], alignBytes: 4, fromVolts: 3 },
    ],
    // The prose says 66 MHz; the AC table wins.
    fR: 50,
    tCLH: 4,
    tCLL: 4,
    tCRLH: 8,
    tCRLL: 8,
    tSLCH: 5,
    tCHSL: 5,
    tCHSH: 3,
    tSHCH: 3,
    tSHSL1: 10,
    tSHSL2: 50,
    tDVCH: 2,
    tCHDX: 3,
    tCLQV1: bySupply(7, 6),
    tCLQV2: bySupply(8.5, 7.5),
    tCLQX: 2,
    tSHQZ: 7,
    ...winbond.holdAndWriteProtectTiming,
    tRESET: 1 * us,
    tDP: 3 * us,
    tRES1: 3 * us,
    tRES2: 1.8 * us,
    tSUS: 20 * us,
    tRST: 30 * us,
    tW: 15 * ms,
    tPP: 3 * ms,
    tSE: 400 * ms,
    tBE1: 1600 * ms,
    tBE2: 2000 * ms,
    tCE: 200 * s,
  },
  unjudged: winbond.unjudged,
});
