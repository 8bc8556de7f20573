/** Winbond's parts that have no decoder. IDs, sizes and read modes agree with Linux's spi-nor/winbond.c. */
import type { Unlisted } from '../../src/chip/catalog.js';
import type { RegisterDefinition } from '../../src/chip/register-definition.js';
import * as family from '../commands.js';
import * as winbond from './family.js';
import * as large from './four-byte.js';
import { doubleRateReads } from './jv.js';

/** 3 V and 1.8 V; the last two are the ordering options with double rate. */
const W25Q_TYPES = [0xef40, 0xef50, 0xef60, 0xef70, 0xef80];
const isW25Q = (id: number) => W25Q_TYPES.includes(id >> 8);
const isLarge = (id: number) => (id & 0xff) > 0x18;

// The protection tables and status locks differ from part to part, so their bits are only named.
const statusRegister1 = { ...winbond.statusRegister1, roles: { busy: 'BUSY', writeEnable: 'WEL' } };
const statusRegister2: RegisterDefinition = {
  ...winbond.statusRegister2,
  roles: { quadEnable: 'QE' },
  maybeFixed: { QE: 1 },
};
const statusRegister3 = { ...winbond.statusRegister3, roles: {} };

const w25q = [
  ...family.standardSpi,
  ...family.dualAndQuad({ continuous: true }),
  ...family.blockLocks,
  ...family.qpi,
  ...doubleRateReads,
];

export const unlisted: readonly Unlisted[] = [
  {
    matches: (id) => isW25Q(id) && !isLarge(id),
    // The B, C and D generations have the IDs of the FV and JV parts.
    sharesIds: true,
    definition: {
      description: 'Winbond W25Q, up to 128 Mbit',
      commands: w25q,
      registers: [statusRegister1, statusRegister2, statusRegister3, winbond.readParameters],
      gaps: winbond.qpiGaps,
    },
  },
  {
    matches: (id) => isW25Q(id) && isLarge(id),
    definition: {
      description: 'Winbond W25Q, from 256 Mbit',
      commands: [
        ...large.withFourByte(w25q, [...large.FOUR_BYTE_READS, ...large.FOUR_BYTE_WRITES, 0x0e]),
        // On the stacked parts, it picks the die whose status is read.
        { opcode: 0xc2, name: 'Software Die Select', direction: 'write', bus: 'both' },
      ],
      registers: [
        { ...large.withFourProtectBits(statusRegister1), roles: statusRegister1.roles },
        statusRegister2,
        large.withAddressMode(statusRegister3),
        large.extendedAddress(4),
        winbond.readParameters,
      ],
      gaps: winbond.qpiGaps,
    },
  },
  {
    matches: (id) => id >> 8 === 0xef30,
    definition: {
      description: 'Winbond W25X: one status register, no quad commands',
      without: [0x35, 0x31, 0x15, 0x11, 0x6b, 0xeb, 0xe7, 0xe3, 0x32, 0x94, 0x77, 0x38],
      registers: [{ ...statusRegister1, bits: ['BUSY', 'WEL', 'BP0', 'BP1', 'BP2', 'TB', null, 'SRP'] }],
    },
  },
];
