import { defineChip } from '../../src/chip/definition.js';
import { MiB, s } from '../units.js';
import { protectionBySixtyFourths } from './family.js';
import { fv, fvTiming, qpiRatesByAlignment } from './fv.js';

/** From Winbond's W25Q32FV datasheet, revision J. */
export default defineChip({
  ...fv,
  name: 'W25Q32FV',
  description: 'Winbond, 32 Mbit: QPI, continuous read, block locks',
  jedecIds: [0xef4016, 0xef6016],
  deviceId: 0x15,
  sizeBytes: 4 * MiB,
  protection: protectionBySixtyFourths(4 * MiB),
  timing: {
    ...fvTiming,
    FR: [{ limit: 104 }, ...qpiRatesByAlignment([33, 55, 80, 104], [33, 80, 104, 104])],
    tSHSL: 50,
    tCLQV: 7,
    tCE: 50 * s,
  },
});
