import { defineChip } from '../../src/chip/definition.js';
import { MiB, s } from '../units.js';
import { protectionBySixtyFourths } from './family.js';
import { jv, jvTiming, slowInputs, statusRegister1, statusRegister2, statusRegister3 } from './jv.js';

/** From Winbond's W25Q32JV datasheet, revision C. */
export default defineChip({
  ...jv,
  name: 'W25Q32JV',
  description: 'Winbond, 32 Mbit: continuous read, block locks, QE set in the factory',
  jedecIds: [0xef4016],
  deviceId: 0x15,
  sizeBytes: 4 * MiB,
  // This revision calls QE writable, where the later datasheets of the family fix it for this ID.
  registers: [statusRegister1, { ...statusRegister2, maybeFixed: { QE: 1 } }, statusRegister3],
  protection: protectionBySixtyFourths(4 * MiB),
  timing: { ...jvTiming, ...slowInputs, tCE: 50 * s },
});
