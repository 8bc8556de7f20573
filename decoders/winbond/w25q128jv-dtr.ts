import { defineChip } from '../../src/chip/definition.js';
import { MiB, s } from '../units.js';
import { holdAndWriteProtectTiming, protectionBySixtyFourths } from './family.js';
import { dtrRates, fastInputs, jvDtr, jvTiming } from './jv.js';

/** From Winbond's W25Q128JV-DTR datasheet, revision C. */
export default defineChip({
  ...jvDtr,
  name: 'W25Q128JV-DTR',
  description: 'Winbond, 128 Mbit: QPI, double rate, continuous read, block locks',
  jedecIds: [0xef7018],
  deviceId: 0x17,
  sizeBytes: 16 * MiB,
  protection: protectionBySixtyFourths(16 * MiB),
  timing: { ...jvTiming, FR: dtrRates, ...fastInputs, ...holdAndWriteProtectTiming, tCE: 200 * s },
});
