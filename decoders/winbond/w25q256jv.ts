import { defineChip } from '../../src/chip/definition.js';
import { renamed } from '../registers.js';
import { MiB, s } from '../units.js';
import { protectionByDoubling } from './family.js';
import * as large from './four-byte.js';
import { jv, jvCommands, jvTiming, quadAlwaysEnabled, slowInputs, statusRegister1, statusRegister3 } from './jv.js';

/** From Winbond's W25Q256JV datasheet, revision B. */
export default defineChip({
  ...jv,
  name: 'W25Q256JV',
  description: 'Winbond, 256 Mbit: 4-byte addresses, continuous read, block locks, QE fixed at 1',
  jedecIds: [0xef4019],
  deviceId: 0x18,
  sizeBytes: 32 * MiB,
  commands: large.withFourByte(jvCommands, [...large.FOUR_BYTE_READS, ...large.FOUR_BYTE_WRITES]),
  registers: [
    large.withFourProtectBits(renamed(statusRegister1, { SRP: null })),
    quadAlwaysEnabled,
    large.withAddressMode(statusRegister3),
    large.extendedAddress(1),
  ],
  addressSetsBank: true,
  protection: protectionByDoubling(32 * MiB),
  suspend: large.suspend,
  controlPins: false,
  timing: { ...jvTiming, ...slowInputs, tCE: 400 * s },
  symbols: { tCLQV: 'tCLQV1' },
});
