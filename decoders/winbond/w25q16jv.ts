import { defineChip } from '../../src/chip/definition.js';
import { MiB, s } from '../units.js';
import { protectionOf16Mbit, writeProtectTiming } from './family.js';
import { fastInputs, jv, jvTiming } from './jv.js';

/** From Winbond's W25Q16JV datasheet, revision H. */
export default defineChip({
  ...jv,
  name: 'W25Q16JV',
  description: 'Winbond, 16 Mbit: continuous read, block locks, QE fixed at 1',
  jedecIds: [0xef4015],
  deviceId: 0x14,
  sizeBytes: 2 * MiB,
  protection: protectionOf16Mbit,
  timing: { ...jvTiming, ...fastInputs, ...writeProtectTiming, tCE: 25 * s },
});
