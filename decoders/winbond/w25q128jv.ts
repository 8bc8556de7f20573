import { defineChip } from '../../src/chip/definition.js';
import { MiB, s } from '../units.js';
import { protectionBySixtyFourths, writeProtectTiming } from './family.js';
import { fastInputs, jv, jvTiming } from './jv.js';

/** From Winbond's W25Q128JV datasheet, revision G. */
export default defineChip({
  ...jv,
  name: 'W25Q128JV',
  description: 'Winbond, 128 Mbit: continuous read, block locks, QE fixed at 1',
  jedecIds: [0xef4018],
  deviceId: 0x17,
  sizeBytes: 16 * MiB,
  protection: protectionBySixtyFourths(16 * MiB),
  timing: { ...jvTiming, ...fastInputs, ...writeProtectTiming, tCE: 200 * s },
});
