import { defineChip } from '../../src/chip/definition.js';
import { MiB, s } from '../units.js';
import { protection, timingOfVersionE, versionE } from './family.js';

/** From GigaDevice's GD25Q64E datasheet, revision 1.3. */
export default defineChip({
  ...versionE,
  name: 'GD25Q64E',
  description: 'GigaDevice, 64 Mbit: continuous read, dummy clocks by DC',
  jedecIds: [0xc84017],
  deviceId: 0x16,
  sizeBytes: 8 * MiB,
  protection: protection(8 * MiB),
  timing: { ...timingOfVersionE(104, 'fC'), tCE: 120 * s },
});
