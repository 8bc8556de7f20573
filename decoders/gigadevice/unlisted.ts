/**
 * GigaDevice's parts that have no decoder, and the makers whose registers are laid out like theirs. IDs, sizes and
 * erases agree with flashrom's tables. The place of QE agrees with Linux's spi-nor/gigadevice.c, and for the other
 * makers with rkflash/sfc_nor.c in Rockchip's Linux. Zbit's smaller ZB25VQ parts have type 60h.
 */
import type { Unlisted } from '../../src/chip/catalog.js';
import { blockLocks } from '../commands.js';
import { commonStatusRegisters as registers } from '../registers.js';
import { highPerformanceMode } from './family.js';

/** Larger parts are left to the generic decoder: QE and ADS move between the versions of the GD25Q256. */
const upTo128Mbit =
  (...types: number[]) =>
  (id: number) =>
    types.includes(id >> 8) && (id & 0xff) <= 0x18;

const alike = (description: string, matches: Unlisted['matches'], without?: number[]): Unlisted => ({
  matches,
  definition: { description, registers, without },
});

export const unlisted: readonly Unlisted[] = [
  {
    matches: upTo128Mbit(0xc840, 0xc842, 0xc860, 0xc865),
    // The B and C versions have the IDs of the E version.
    sharesIds: true,
    definition: {
      description: 'GigaDevice GD25Q, GD25B, GD25VQ, GD25LQ and GD25WQ',
      commands: [...blockLocks, highPerformanceMode],
      registers,
    },
  },
  alike('Boya BY25Q and BY25D', upTo128Mbit(0x6840)),
  alike('Fudan FM25Q', upTo128Mbit(0xa140)),
  alike('Zbit ZB25VQ and ZB25LQ', (id) => upTo128Mbit(0x5e40, 0x5e50)(id) || (id >= 0x5e6012 && id <= 0x5e6015)),
  alike('XTX XT25F, from 64 Mbit', (id) => id === 0x0b4017 || id === 0x0b4018),
  // flashrom shows QPI on the larger parts only, so 38h is left unknown here.
  alike('XTX XT25F, up to 32 Mbit', (id) => id >> 8 === 0x0b40 && (id & 0xff) < 0x17, [0x38]),
];
