import { defineChip } from '../../src/chip/definition.js';
import { bySupply, MiB, s } from '../units.js';
import { byteProgramTimes, protectionBySixtyFourths } from './family.js';
import { fv, fvTiming, largeQpiRates } from './fv.js';

/** From Winbond's W25Q128FV datasheet. For fR its prose says 66 MHz; the AC table wins. */
export default defineChip({
  ...fv,
  name: 'W25Q128FV',
  description: 'Winbond, 128 Mbit: QPI, continuous read, block locks',
  jedecIds: [0xef4018, 0xef6018],
  deviceId: 0x17,
  sizeBytes: 16 * MiB,
  protection: protectionBySixtyFourths(16 * MiB),
  timing: {
    ...fvTiming,
    FR: [{ limit: 104 }, ...largeQpiRates],
    tSHSL1: 10,
    tSHSL2: 50,
    tCLQV1: bySupply(7, 6),
    tCLQV2: bySupply(8.5, 7.5),
    tCE: 200 * s,
  },
  unjudged: byteProgramTimes,
});
