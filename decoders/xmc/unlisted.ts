/**
 * XMC's other parts have Micron's first ID byte, and none of its ways. The memory types and the registers agree with
 * flashrom and Linux's spi-nor/xmc.c. Below 16 Mbit, type 40h is also Micron's M45PE, so neither is assumed.
 */
import type { Unlisted } from '../../src/chip/catalog.js';
import { commonStatusRegisters } from '../registers.js';

const LIKE_WINBOND = new Set([0x2041, 0x2044, 0x2050]);

export const unlisted: readonly Unlisted[] = [
  {
    matches: (id) => LIKE_WINBOND.has(id >> 8) || (id >= 0x204016 && id <= 0x204022),
    definition: { registers: commonStatusRegisters },
  },
];
