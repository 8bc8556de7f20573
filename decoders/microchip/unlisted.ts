/**
 * Microchip's other parts. IDs, sizes and the ways of programming and unlocking agree with flashrom, with ufprog, and
 * with Linux's spi-nor/sst.c and sst25l.c.
 */
import type { Unlisted } from '../../src/chip/catalog.js';
import type { CommandDefinition } from '../../src/chip/definition.js';
import { only, standardSpi, wordProgram } from '../commands.js';
import { allBut } from '../generic.js';
import { KiB, MiB } from '../units.js';
import * as microchip from './family.js';

type Sizes = ReadonlyMap<number, number>;

// biome-ignore format: a table
const WORD_PROGRAMMED: Sizes = new Map([
  [0xbf2501, 64 * KiB], [0xbf2502, 128 * KiB], [0xbf2503, 256 * KiB], [0xbf2504, 512 * KiB], [0xbf2505, 1 * MiB],
  [0xbf258c, 256 * KiB], [0xbf258d, 512 * KiB], [0xbf258e, 1 * MiB], [0xbf2541, 2 * MiB], [0xbf254a, 4 * MiB],
]);

/** The first SST25VF and SST25LF parts have no 9Fh. These are their answers to 90h. */
// biome-ignore format: a table
const BYTE_PROGRAMMED: Sizes = new Map([
  [0xbf48, 64 * KiB], [0xbf49, 128 * KiB], [0xbf43, 256 * KiB], [0xbf44, 512 * KiB], [0xbf80, 1 * MiB],
]);

// biome-ignore format: a table
const BLOCK_LOCKED: Sizes = new Map([
  [0xbf2641, 2 * MiB], [0xbf2642, 4 * MiB], [0xbf2643, 8 * MiB],
  [0xbf2654, 512 * KiB], [0xbf2658, 1 * MiB], [0xbf2651, 2 * MiB], [0xbf2653, 8 * MiB],
]);

/** The SST26VF020A, 040A and 080A have SQI, and no block locks. */
// biome-ignore format: a table
const UNLOCKED_SQI: Sizes = new Map([[0xbf2612, 256 * KiB], [0xbf2614, 512 * KiB], [0xbf2618, 1 * MiB]]);

// biome-ignore format: a table
const FIRST_SST26: Sizes = new Map([[0xbf2601, 2 * MiB], [0xbf2602, 4 * MiB], [0xbf2622, 4 * MiB]]);

const family = (sizes: Sizes, definition: Unlisted['definition']): Unlisted => ({
  matches: (id) => sizes.has(id),
  sizeBytes: (id) => sizes.get(id) ?? null,
  definition,
});

/** These commands, and none of the generic ones. */
const just = (commands: readonly CommandDefinition[]) => ({
  commands,
  without: allBut(commands.map(({ opcode }) => opcode)),
});

const sst25 = { pageBytes: 1, registers: [microchip.sst25Status] };
const blockErase = { opcode: 0xd8, name: 'Block Erase', effect: 'erase', addressBytes: 3, bus: 'both' } as const;
/** Some of the SST26 parts can be powered down. */
const sst26Commands = [...microchip.sst26.commands, ...only(standardSpi, [0xb9, 0xab])];
const [sst26Status, ...sst26Settings] = microchip.sst26.registers;
const LOCK_OPCODES = [0x72, 0x42, 0x8d, 0xe8, 0x98, 0x85];

export const unlisted: readonly Unlisted[] = [
  {
    ...family(WORD_PROGRAMMED, { ...sst25, ...just(microchip.sst25Commands) }),
    // 90h gives the last byte of the ID.
    deviceIds: new Map([...WORD_PROGRAMMED].map(([id, size]) => [0xbf00 | (id & 0xff), size])),
  },
  {
    matches: () => false,
    deviceIds: BYTE_PROGRAMMED,
    definition: {
      ...sst25,
      ...just([
        ...microchip.sst25Commands.filter(({ opcode }) => ![0xad, 0xd8, 0x70, 0x80].includes(opcode)),
        { ...wordProgram, opcode: 0xaf, name: 'Auto-Increment Byte Program', dataBytes: 1 },
        { ...blockErase, eraseBytes: 32 * KiB, busy: 'tBE' },
      ]),
    },
  },
  // The SST25VF064C has pages.
  family(new Map([[0xbf254b, 8 * MiB]]), {}),
  family(BLOCK_LOCKED, { ...microchip.sst26, ...just(sst26Commands), pageBytes: 256 }),
  family(UNLOCKED_SQI, {
    ...just([
      ...sst26Commands.filter(({ opcode }) => !LOCK_OPCODES.includes(opcode)),
      ...only(standardSpi, [0x52, 0x60]),
    ]),
    continuousRule: 'axh',
    pageBytes: 256,
    registers: [
      {
        ...sst26Status,
        bits: ['BUSY', 'WEL', null, null, null, null, null, null],
        roles: { busy: 'BUSY', writeEnable: 'WEL' },
        readOnly: [],
      },
      ...sst26Settings,
    ],
  }),
  // Their SQI gaps differ from the later parts', and no driver gives the sizes of their blocks.
  family(FIRST_SST26, { commands: [{ ...blockErase, mayEraseBytes: 64 * KiB, busy: 'tBE' }] }),
];
