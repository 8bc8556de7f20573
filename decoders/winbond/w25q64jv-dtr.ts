import { defineChip } from '../../src/chip/definition.js';
import { MiB, s } from '../units.js';
import { holdAndWriteProtectTiming, protectionBySixtyFourths } from './family.js';
import { dtrRates, fastInputs, jvDtr, jvTiming } from './jv.js';

/** From Winbond's W25Q64JV-DTR datasheet, revision J. */
export default defineChip({
  ...jvDtr,
  name: 'W25Q64JV-DTR',
  description: 'Winbond, 64 Mbit: QPI, double rate, continuous read, block locks',
  jedecIds: [0xef7017],
  deviceId: 0x16,
  sizeBytes: 8 * MiB,
  protection: protectionBySixtyFourths(8 * MiB),
  timing: { ...jvTiming, FR: dtrRates, ...fastInputs, ...holdAndWriteProtectTiming, tCE: 100 * s },
});
