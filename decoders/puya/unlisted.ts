/**
 * Puya's other parts. QE, 35h, 31h and the suspend opcodes agree with Renesas's P25Q driver. The default gap in QPI and
 * the configure register differ within the family, so neither is given.
 */
import type { Unlisted } from '../../src/chip/catalog.js';
import { blockLocks } from '../commands.js';
import { commonStatusRegisters } from '../registers.js';

export const unlisted: readonly Unlisted[] = [
  {
    matches: (id) => id >> 16 === 0x85,
    definition: { commands: blockLocks, registers: commonStatusRegisters },
  },
];
