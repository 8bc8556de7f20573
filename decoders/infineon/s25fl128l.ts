import { defineChip } from '../../src/chip/definition.js';
import { KiB, MiB, s } from '../units.js';
import * as infineon from './family.js';

/** From Infineon's S25FL256L/S25FL128L datasheet, 002-00124 revision H. */
export default defineChip({
  name: 'S25FL128L',
  description: 'Infineon, 128 Mbit: QPI, DDR, latency code, block locks',
  jedecIds: [0x016018],
  sizeBytes: 16 * MiB,
  ...infineon.shared,
  registers: [
    {
      name: 'SR1',
      bits: ['WIP', 'WEL', 'BP0', 'BP1', 'BP2', 'TBPROT', 'SEC', 'SRP0'],
      read: [0x05],
      write: [0x01],
      addresses: infineon.at(0),
      roles: {
        busy: 'WIP',
        writeEnable: 'WEL',
        blockProtect: ['BP0', 'BP1', 'BP2'],
        protectBottom: 'TBPROT',
        protectSectors: 'SEC',
        registersProtected: 'SRP0',
      },
    },
    infineon.statusRegister2,
    ...infineon.configurationRegisters,
  ],
  protection: {
    blocks: [0, 256 * KiB, 512 * KiB, 1 * MiB, 2 * MiB, 4 * MiB, 8 * MiB, 16 * MiB],
    sectors: [0, 4 * KiB, 8 * KiB, 16 * KiB, 32 * KiB, 32 * KiB, 32 * KiB, 16 * MiB],
  },
  timing: { ...infineon.timing, tCE: 180 * s },
});
