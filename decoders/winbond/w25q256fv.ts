import { defineChip } from '../../src/chip/definition.js';
import { MiB, s } from '../units.js';
import * as winbond from './family.js';
import * as large from './four-byte.js';
import { fv, fvCommands, fvTiming, largeQpiRates } from './fv.js';

/** From Winbond's W25Q256FV datasheet, revision I. */
export default defineChip({
  ...fv,
  name: 'W25Q256FV',
  description: 'Winbond, 256 Mbit: 4-byte addresses and reads, QPI, continuous read, block locks',
  jedecIds: [0xef4019, 0xef6019],
  deviceId: 0x18,
  sizeBytes: 32 * MiB,
  // It has no four-byte opcodes that program or erase. Table 3 gives 5Ah four address bytes in four-byte mode;
  // 8.2.40 and JESD216 give three.
  commands: large.withFourByte(fvCommands, large.FOUR_BYTE_READS),
  registers: [
    large.withFourProtectBits(winbond.statusRegister1),
    winbond.statusRegister2,
    large.withAddressMode(winbond.statusRegister3),
    large.extendedAddress(1),
    winbond.readParameters,
  ],
  addressSetsBank: true,
  protection: winbond.protectionByDoubling(32 * MiB),
  timing: {
    ...fvTiming,
    FR: [{ limit: 104 }, ...largeQpiRates],
    // The table's only deselect time, though its row names erases and programs.
    tSHSL: 50,
    tCLQV: 7,
    tCE: 400 * s,
  },
});
