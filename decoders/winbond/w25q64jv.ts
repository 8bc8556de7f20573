import { defineChip } from '../../src/chip/definition.js';
import { MiB, s } from '../units.js';
import { protectionBySixtyFourths, writeProtectTiming } from './family.js';
import { fastInputs, jv, jvTiming } from './jv.js';

/**
 * Not from its own datasheet. The size, the protection table and tCE, which goes with the size, are the
 * W25Q64JV-DTR's (revision J), and the rest is the W25Q128JV's (revision G).
 */
export default defineChip({
  ...jv,
  name: 'W25Q64JV',
  description: 'Winbond, 64 Mbit: continuous read, block locks, QE fixed at 1',
  jedecIds: [0xef4017],
  deviceId: 0x16,
  sizeBytes: 8 * MiB,
  protection: protectionBySixtyFourths(8 * MiB),
  timing: { ...jvTiming, ...fastInputs, ...writeProtectTiming, tCE: 100 * s },
});
