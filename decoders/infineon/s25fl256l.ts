import { defineChip } from '../../src/chip/definition.js';
import { KiB, MiB, s } from '../units.js';
import * as infineon from './family.js';

/** From Infineon's S25FL256L/S25FL128L datasheet, 002-00124 revision H. */
export default defineChip({
  name: 'S25FL256L',
  description: 'Infineon, 256 Mbit: QPI, DDR, latency code, block locks',
  jedecIds: [0x016019],
  sizeBytes: 32 * MiB,
  ...infineon.shared,
  registers: [
    {
      name: 'SR1',
      bits: ['WIP', 'WEL', 'BP0', 'BP1', 'BP2', 'BP3', 'TBPROT', 'SRP0'],
      read: [0x05],
      write: [0x01],
      addresses: infineon.at(0),
      roles: {
        busy: 'WIP',
        writeEnable: 'WEL',
        blockProtect: ['BP0', 'BP1', 'BP2', 'BP3'],
        protectBottom: 'TBPROT',
        registersProtected: 'SRP0',
      },
    },
    infineon.statusRegister2,
    ...infineon.configurationRegisters,
  ],
  protection: { blocks: [0, 1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 512, 512, 512, 512, 512].map((n) => n * 64 * KiB) },
  timing: { ...infineon.timing, tCE: 360 * s },
});
