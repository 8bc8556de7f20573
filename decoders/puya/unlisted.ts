/**
 * Puya's other parts. QE, 35h, 31h and the suspend opcodes agree with Renesas's P25Q driver. The default gap in QPI and
 * the configure register differ within the family, so neither is given.
 */
import type { Unlisted } from '../../src/chip/catalog.js';
import { blockLocks } from '../commands.js';
import { commonStatusRegisters } from '../registers.js';

const pageErase = {
  opcode: 0x81,
  name: 'Page Erase',
  effect: 'erase',
  addressBytes: 3,
  eraseBytes: 256,
  busy: 'tSE',
} as const;

export const unlisted: readonly Unlisted[] = [
  // flashrom gives the P25Q and P25D parts a page erase, which the PY25Q parts lack. Type 40h is the P25Q06H to 21H.
  {
    matches: (id) => (id >= 0x854010 && id <= 0x854012) || id >> 8 === 0x8560,
    definition: { commands: [...blockLocks, pageErase], registers: commonStatusRegisters },
  },
  {
    matches: (id) => id >> 16 === 0x85,
    definition: { commands: blockLocks, registers: commonStatusRegisters },
  },
];
