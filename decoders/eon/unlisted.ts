/** Eon's other quad parts: EN25Q, EN25S and EN25QH. The memory types agree with Linux's spi-nor/eon.c and flashrom. */
import type { Unlisted } from '../../src/chip/catalog.js';
import * as eon from './family.js';

const QUAD_TYPES = new Set([0x1c30, 0x1c38, 0x1c70]);

export const unlisted: readonly Unlisted[] = [
  {
    matches: (id) => QUAD_TYPES.has(id >> 8),
    // C0h writes a status register on the later parts, and sets no gap as Winbond's does.
    definition: { commands: eon.commands, continuousRule: 'complement', without: [0xc0] },
  },
];
