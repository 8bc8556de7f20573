import { defineChip } from '../../src/chip/definition.js';
import { doublingBlocks } from '../registers.js';
import { bySupply, MiB, ms, pulseNsAt, s, us } from '../units.js';
import { qpi, quad, secondSuspend, sectorProtection } from './commands.js';
import * as macronix from './family.js';
import * as large from './large.js';
import * as registers from './registers.js';

/** From Macronix's MX25L12833F datasheet, PM2517 revision 1.0. */
export default defineChip({
  name: 'MX25L12833F',
  description: 'Macronix, 128 Mbit: QPI, two DC bits, sector protection',
  jedecIds: [0xc22018],
  deviceId: 0x17,
  sizeBytes: 16 * MiB,
  ...large.features,
  commands: [
    ...quad,
    ...secondSuspend,
    ...qpi,
    ...sectorProtection,
    { opcode: 0x41, name: 'Factory Mode Enable', effect: 'set-bits', sets: {}, bus: 'both' },
  ],
  registers: [
    registers.statusWithResetPin,
    registers.wideConfiguration,
    registers.withProtectionSelect(registers.security({ otpRows: 2 })),
    registers.burstLength,
  ],
  protection: doublingBlocks(16 * MiB),
  securityRegisters: [0, 0x200],
  timing: {
    FR: [
      ...large.clockLimits,
      ...macronix.byGap([0xeb], { 4: 66, 6: 84, 8: 104 }),
      ...bySupply(120, 133).map((band) => ({ ...band, opcodes: [0xeb], gapClocks: [10] })),
    ],
    ...large.timing,
    tCLH: pulseNsAt(133),
    tCLL: pulseNsAt(133),
    tCRLH: 7,
    tCRLL: 7,
    tSLCH: 3,
    tCHSL: 3,
    tCHSH: 3,
    tSHCH: 3,
    tCHDX: 2,
    // A program's tPSL and tPRS are the same. The prose asks for 1 ms from resume to suspend; the AC table wins.
    tESL: 25 * us,
    tERS: 0.3 * us,
    tPP: 1.2 * ms,
    tSE: 120 * ms,
    tBE1: 650 * ms,
    tBE2: 650 * ms,
    tCE: 60 * s,
  },
  unjudged: { ...large.unjudged, ...macronix.dutyCycle },
});
