import { defineChip } from '../../src/chip/definition.js';
import { withTwins } from '../commands.js';
import { doublingBlocks } from '../registers.js';
import { MiB, ms, s, us } from '../units.js';
import { fastBoot, fourByteMode, password, qpi, quad, quadIoRead, sectorProtection } from './commands.js';
import * as macronix from './family.js';
import * as large from './large.js';
import * as registers from './registers.js';

/** From Macronix's MX25L25635F datasheet, PM1738 revision 1.5. */
export default defineChip({
  name: 'MX25L25635F',
  description: 'Macronix, 256 Mbit: 4-byte addresses, QPI, two DC bits, sector protection, fast boot',
  jedecIds: [0xc22019],
  deviceId: 0x18,
  sizeBytes: 32 * MiB,
  ...large.features,
  commands: [
    ...withTwins(quad),
    { ...quadIoRead, opcode: 0xea, name: 'Fast Read Quad I/O (top 128 Mbit)', bank: 1 },
    ...fourByteMode,
    ...qpi,
    ...sectorProtection,
    ...password,
    ...fastBoot,
  ],
  registers: [
    registers.statusWithResetPin,
    registers.fourByteConfiguration,
    registers.withProtectionSelect(registers.security({ otpRows: 1 })),
    registers.burstLength,
    registers.extendedAddress(1),
  ],
  protection: doublingBlocks(32 * MiB),
  securityRegisters: [0],
  timing: {
    FR: [...large.clockLimits, ...macronix.byGap(registers.reads.quadIo, { 4: 70, 6: 84, 8: 104 })],
    ...large.timing,
    tCLH: 3.3,
    tCLL: 3.3,
    tCRLH: 7,
    tCRLL: 7,
    tSLCH: 3,
    tCHSL: 3,
    tCHSH: 3,
    tSHCH: 3,
    tCHDX: 2,
    // These two are in the text on suspend, for erases and programs alike.
    tESL: 20 * us,
    tERS: 1 * ms,
    tPP: 1.5 * ms,
    tSE: 120 * ms,
    tBE1: 650 * ms,
    tBE2: 650 * ms,
    tCE: 150 * s,
  },
  unjudged: {
    ...large.unjudged,
    ...large.fastBootRate,
    tWREAW: 'Extended address write time, typically 40 ns: the table gives no limit',
  },
});
