/** Microchip's other parts. IDs, sizes and the way of programming agree with Linux's spi-nor/sst.c and flashrom. */
import type { Unlisted } from '../../src/chip/catalog.js';
import { allBut } from '../generic.js';
import { KiB, MiB } from '../units.js';
import * as microchip from './family.js';

// biome-ignore format: a table
const BYTE_PROGRAMMED = new Map([
  [0xbf2501, 64 * KiB], [0xbf2502, 128 * KiB], [0xbf2503, 256 * KiB], [0xbf2504, 512 * KiB], [0xbf2505, 1 * MiB],
  [0xbf258c, 256 * KiB], [0xbf258d, 512 * KiB], [0xbf258e, 1 * MiB], [0xbf2541, 2 * MiB], [0xbf254a, 4 * MiB],
]);

// biome-ignore format: a table
const BLOCK_LOCKED = new Map([[0xbf2641, 2 * MiB], [0xbf2642, 4 * MiB], [0xbf2643, 8 * MiB], [0xbf2651, 2 * MiB]]);

/** The SST25VF064C has pages, and the first SST26 parts have other SQI gaps. */
// biome-ignore format: a table
const SIZE_ONLY = new Map([[0xbf254b, 8 * MiB], [0xbf2601, 2 * MiB], [0xbf2602, 4 * MiB]]);

const family = (sizes: ReadonlyMap<number, number>, definition: Unlisted['definition']): Unlisted => ({
  matches: (id) => sizes.has(id),
  sizeBytes: (id) => sizes.get(id) ?? null,
  definition,
});

export const unlisted: readonly Unlisted[] = [
  family(BYTE_PROGRAMMED, {
    commands: microchip.sst25Commands,
    without: allBut(microchip.sst25Commands.map(({ opcode }) => opcode)),
    pageBytes: 1,
    registers: [microchip.sst25Status],
  }),
  family(BLOCK_LOCKED, {
    ...microchip.sst26,
    // Some of them can be powered down.
    without: allBut([...microchip.sst26.commands.map(({ opcode }) => opcode), 0xb9, 0xab]),
    pageBytes: 256,
  }),
  family(SIZE_ONLY, {}),
];
