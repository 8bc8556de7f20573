import { defineChip } from '../../src/chip/definition.js';
import * as family from '../commands.js';
import { KiB, MiB, ms, s, us } from '../units.js';
import * as winbond from './family.js';

const identity = { jedecIds: [0xef4014], deviceId: 0x13 };

/** From Winbond's W25Q80DV/DL datasheet. */
export const w25q80dv = defineChip({
  name: 'W25Q80DV',
  description: 'Winbond, 8 Mbit: no QPI, no continuous read',
  ...identity,
  sizeBytes: 1 * MiB,
  supplyVolts: [2.7, 3.6],
  commands: [...family.standardSpi, ...family.securityRegisters, ...family.dualAndQuad({ continuous: false })],
  registers: winbond.twoStatusRegisters,
  cancellableVolatileEnable: true,
  protection: {
    blocks: [0, 64 * KiB, 128 * KiB, 256 * KiB, 512 * KiB, null, null, 1 * MiB],
    sectors: [0, 4 * KiB, 8 * KiB, 16 * KiB, 32 * KiB, null, null, 1 * MiB],
  },
  suspend: winbond.suspend,
  timing: {
    FR: 104,
    fR: 50,
    tCLH: 4,
    tCLL: 4,
    tCRLH: 6,
    tCRLL: 6,
    tSLCH: 5,
    tCHSL: 5,
    tCHSH: 3,
    tSHCH: 3,
    tSHSL: 50,
    tDVCH: 2,
    tCHDX: 3,
    tCLQV: 6,
    tCLQX: 0,
    tSHQZ: 7,
    ...winbond.holdAndWriteProtectTiming,
    tDP: 3 * us,
    tRES1: 3 * us,
    tRES2: 1.8 * us,
    tSUS: 20 * us,
    tRST: 30 * us,
    tW: 15 * ms,
    tPP: 3 * ms,
    tSE: 300 * ms,
    tBE1: 800 * ms,
    tBE2: 1000 * ms,
    tCE: 6 * s,
  },
  electrical: { ...winbond.electrical, tVSL: 10 * us },
  unjudged: winbond.unjudged,
});

export const w25q80dl = defineChip({
  name: 'W25Q80DL',
  extends: 'W25Q80DV',
  description: 'Winbond, 8 Mbit: the W25Q80DV from 2.3 V, and slower',
  ...identity,
  supplyVolts: [2.3, 3.6],
  timing: { FR: 80, fR: 33 },
});
