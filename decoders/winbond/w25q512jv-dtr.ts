import { defineChip } from '../../src/chip/definition.js';
import { bySupply, MiB, ms, s } from '../units.js';
import * as winbond from './family.js';
import * as large from './four-byte.js';
import { jvDtr, jvTiming, slowInputs, statusRegister1, statusRegister2 } from './jv.js';

const doubleRate = { opcodes: [0x0d, 0xed, 0x0e] };

/** From Winbond's W25Q512JV-DTR datasheet, revision D. */
export default defineChip({
  ...jvDtr,
  name: 'W25Q512JV-DTR',
  description: 'Winbond, 512 Mbit: 4-byte addresses, QPI, double rate, continuous read, block locks',
  jedecIds: [0xef7020],
  deviceId: 0x19,
  sizeBytes: 64 * MiB,
  // In four-byte mode, table 8 gives 0Dh four dummy clocks. Table 7 and 8.2.13, which covers both modes, give six.
  commands: large.withFourByte(jvDtr.commands, [...large.FOUR_BYTE_READS, ...large.FOUR_BYTE_WRITES]),
  registers: [
    large.withFourProtectBits(statusRegister1),
    statusRegister2,
    large.withAddressMode(winbond.statusRegister3),
    large.extendedAddress(2),
    // 8.2.49 says that QPI reads start with four dummy clocks. The instruction tables and the reads' sections say two.
    winbond.readParameters,
  ],
  protection: winbond.protectionByDoubling(64 * MiB),
  suspend: large.suspend,
  timing: {
    ...jvTiming,
    FR: [
      ...bySupply(104, 133),
      { limit: 90, opcodes: [0xbb, 0xbc] },
      ...bySupply(66, 84, doubleRate),
      { limit: 66, opcodes: [0xbd] },
      ...winbond.qpiRates([33, 50, 80, 104]),
      ...winbond.qpiRates([33, 50, 104, 133], { fromVolts: 3 }),
    ],
    // Read Data has no pulse widths of its own.
    tCRLH: null,
    tCRLL: null,
    ...slowInputs,
    tSLCH: [{ limit: 5 }, { limit: 10, opcodes: [...doubleRate.opcodes, 0xbd], symbol: 'tSLCH1' }],
    tCLQV: 6.5,
    tSHQZ: 10,
    ...winbond.holdAndWriteProtectTiming,
    tHHQX: 8,
    tPP: 3.5 * ms,
    tCE: 1000 * s,
  },
  unjudged: winbond.alignmentOf('all reads'),
  symbols: { tCLQV: 'tCLQV1' },
});
