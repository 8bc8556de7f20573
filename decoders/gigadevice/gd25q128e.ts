import { defineChip } from '../../src/chip/definition.js';
import { MiB, s, us } from '../units.js';
import { firstTwoRegisters, protection, statusRegister3, timingOfVersionE, versionE } from './family.js';

/** From GigaDevice's GD25Q128E datasheet, revision 1.1. */
export default defineChip({
  ...versionE,
  name: 'GD25Q128E',
  description: 'GigaDevice, 128 Mbit: continuous read, dummy clocks by DC, /RESET',
  jedecIds: [0xc84018],
  deviceId: 0x17,
  sizeBytes: 16 * MiB,
  registers: [
    ...firstTwoRegisters,
    {
      ...statusRegister3,
      bits: [...statusRegister3.bits.slice(0, 7), 'HOLD/RST'],
      roles: { ...statusRegister3.roles, resetPin: 'HOLD/RST' },
    },
  ],
  protection: protection(16 * MiB),
  timing: { ...timingOfVersionE(104), tRESET: 1 * us, tCE: 200 * s },
  symbols: { ...versionE.symbols, tRESET: 'tRLRH' },
  unjudged: {
    ...versionE.unjudged,
    tRHSL: '/RESET high to /CS low: the wait is held to tRST, from the fall of /RESET',
    tRB: 'Recovery from /RESET: its one figure is the time to stop an erase, so the wait is held to tRST or tRST_E',
  },
});
