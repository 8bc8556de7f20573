/** Eon's other quad parts: EN25Q, EN25S and EN25QH. The memory types agree with Linux's spi-nor/eon.c and flashrom. */
import type { Unlisted } from '../../src/chip/catalog.js';
import * as eon from './family.js';

const status = { ...eon.statusRegister, roles: { busy: 'WIP', writeEnable: 'WEL' } };

const QUAD_TYPES = new Set([0x1c30, 0x1c38, 0x1c70]);

// C0h writes a status register on the later parts, and sets no gap as Winbond's does.
const quad = { commands: eon.commands, continuousRule: 'complement', without: [0xc0] } as const;

export const unlisted: readonly Unlisted[] = [
  // The EN25Q32C has the EN25Q32B's ID, with SFDP, 52h and quad programs, as ufprog lists it.
  {
    matches: (id) => id === 0x1c3016,
    sharesIds: true,
    definition: { ...quad, without: [...quad.without, 0x35, 0x31, 0x15, 0x11], registers: [status] },
  },
  { matches: (id) => QUAD_TYPES.has(id >> 8), definition: quad },
];
