import { defineChip } from '../../src/chip/definition.js';
import { MiB, s } from '../units.js';
import { protection, timingOfVersionE, versionE } from './family.js';

/** From GigaDevice's GD25Q32E datasheet, revision 1.3. */
export default defineChip({
  ...versionE,
  name: 'GD25Q32E',
  description: 'GigaDevice, 32 Mbit: continuous read, dummy clocks by DC',
  jedecIds: [0xc84016],
  deviceId: 0x15,
  sizeBytes: 4 * MiB,
  protection: protection(4 * MiB),
  timing: { ...timingOfVersionE(120), tCE: 60 * s },
  symbols: { ...versionE.symbols, fR: 'fR1' },
});
