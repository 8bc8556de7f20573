import { defineChip } from '../../src/chip/definition.js';
import { doublingBlocks } from '../registers.js';
import { MiB, ms, s, us } from '../units.js';
import { fastBoot, password, qpi, quad, sectorProtection } from './commands.js';
import * as macronix from './family.js';
import * as large from './large.js';
import * as registers from './registers.js';

/** From Macronix's MX25L12835F datasheet, PM1795 revision 1.1. */
export default defineChip({
  name: 'MX25L12835F',
  description: 'Macronix, 128 Mbit: QPI, two DC bits, sector protection, fast boot',
  jedecIds: [0xc22018],
  deviceId: 0x17,
  sizeBytes: 16 * MiB,
  ...large.features,
  commands: [...quad, ...qpi, ...sectorProtection, ...password, ...fastBoot],
  registers: [
    registers.statusWithResetPin,
    registers.wideConfiguration,
    registers.withProtectionSelect(registers.security({ otpRows: 1 })),
    registers.burstLength,
  ],
  protection: doublingBlocks(16 * MiB),
  securityRegisters: [0],
  timing: {
    FR: [...large.clockLimits, ...macronix.byGap([0xeb], { 4: 70, 6: 84, 8: 104 })],
    ...large.timing,
    tCLH: 3.3,
    tCLL: 3.3,
    tCRLH: 9,
    tCRLL: 9,
    tSLCH: 5,
    tCHSL: 7,
    tCHSH: 5,
    tSHCH: 5,
    tCHDX: 3,
    // These two are in the text on suspend, for erases and programs alike.
    tESL: 20 * us,
    tERS: 1 * ms,
    tPP: 3 * ms,
    tSE: 200 * ms,
    tBE1: 1000 * ms,
    tBE2: 2000 * ms,
    tCE: 160 * s,
  },
  unjudged: {
    ...large.unjudged,
    ...large.fastBootRate,
    tWREAW: 'Extended address write time: this part has no such command',
  },
});
