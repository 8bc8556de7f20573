/**
 * The families of Infineon, and of Cypress and Spansion before it, for parts that have no decoder. IDs, sizes and
 * sectors agree with Linux (spi-nor: spansion.c) and flashrom (s25f.c).
 */
import type { Unlisted } from '../../src/chip/catalog.js';
import { generic } from '../generic.js';
import { KiB, MiB } from '../units.js';
import { s25flL } from './commands.js';
import * as infineon from './family.js';
import { type Sector, s25flS, s25fsS } from './s25fl-s.js';
import s25fl128l from './s25fl128l.js';

/** The ID's fifth byte gives the sectors, and its sixth the family. */
const [SECTORS, FAMILY] = [4, 5];
const [FL_S, FS_S] = [0x80, 0x81];
const isLarge = (id: number) => id === 0x012018 || (id >= 0x010217 && id <= 0x010221);
const mayBe = (bytes: ArrayLike<number>, family: number) => (bytes[FAMILY] ?? family) === family;

const sizeBytes = (id: number) => (id === 0x010217 ? 8 * MiB : id < 0x010217 ? 2 ** ((id & 0xff) + 1) : null);

const either: Sector = { eraseBytes: 64 * KiB, mayEraseBytes: 256 * KiB };

/** It clears two parameter sectors, where there are any. */
const parameterErase = {
  opcode: 0x40,
  name: 'Parameter Sector Erase (8KB)',
  effect: 'erase',
  addressBytes: 3,
  mayEraseBytes: 8 * KiB,
} as const;

const bankWrite = { opcode: 0x17, name: 'Bank Register Write', effect: 'write-extended-address' } as const;
const sectorErase = { opcode: 0xd8, name: 'Sector Erase', effect: 'erase', addressBytes: 3 } as const;

const afterMode = (modeClocks: number) => Array.from({ length: 16 }, (_, code) => (code ? modeClocks + code : null));

/** The S25FL1-K has Winbond's commands, and a third status register with a latency code; 0 keeps the usual gaps. */
const s25fl1k: Unlisted['definition'] = {
  commands: [{ opcode: 0x33, name: 'Read Status Register-3', effect: 'read-status' }],
  without: [0x15, 0x11, 0x31, 0x38],
  registers: [
    ...(generic.registers ?? []).slice(0, 2),
    {
      name: 'SR3',
      bits: ['LC0', 'LC1', 'LC2', 'LC3', 'W4', 'W5', 'W6', null],
      read: [0x33],
      write: [0x01],
      roles: { dummyClocks: ['LC0', 'LC1', 'LC2', 'LC3'], wrap: '!W4', wrapLength: ['W5', 'W6'] },
      volatile: true,
    },
  ],
  gaps: [
    { opcodes: [0x0b, 0x3b, 0x6b], clocks: afterMode(0) },
    { opcodes: [0xbb], clocks: afterMode(4) },
    { opcodes: [0xeb], clocks: afterMode(2) },
  ],
};

const { symbols, electrical, unjudged, supplyVolts, ...flL } = infineon.shared;

const flP = (sector: Sector): Unlisted['definition'] => ({
  continuousRule: 'axh',
  commands: [parameterErase, { ...sectorErase, ...sector }],
});

export const unlisted: readonly Unlisted[] = [
  {
    // Uniform sectors come with the larger page.
    matches: (id, bytes) => isLarge(id) && id !== 0x010217 && bytes[FAMILY] === FL_S && bytes[SECTORS] === 0x00,
    definition: { ...s25flS({ eraseBytes: 256 * KiB }), pageBytes: 512 },
  },
  {
    matches: (id, bytes) => isLarge(id) && id !== 0x010217 && mayBe(bytes, FL_S) && bytes[SECTORS] === 0x00,
    definition: s25flS({ eraseBytes: 256 * KiB }),
  },
  {
    matches: (id, bytes) => isLarge(id) && id !== 0x010217 && mayBe(bytes, FL_S) && bytes[SECTORS] === 0x01,
    definition: s25flS({ eraseBytes: 64 * KiB }),
  },
  { matches: (id, bytes) => isLarge(id) && id !== 0x010217 && mayBe(bytes, FL_S), definition: s25flS(either) },
  {
    // Its sectors are set by CR3, and D8h spares the parameter sectors that lie over one of them.
    matches: (id, bytes) => isLarge(id) && mayBe(bytes, FS_S),
    sizeBytes,
    definition: s25fsS({ mayEraseBytes: 256 * KiB }),
  },
  // The S25FL128P and S25FL129P, which have no byte for their family.
  { matches: (id, bytes) => id === 0x012018 && bytes[SECTORS] === 0x00, definition: flP({ eraseBytes: 256 * KiB }) },
  { matches: (id) => id === 0x012018, definition: flP({ eraseBytes: 64 * KiB }) },
  {
    // The S25FL-A and the S25FL-P, which give the size as one less than its power of two.
    matches: (id) => id >= 0x010212 && id <= 0x010216,
    sizeBytes,
    definition: { continuousRule: 'axh', commands: [parameterErase] },
  },
  {
    matches: (id) => id >> 8 === 0x0160,
    definition: { ...flL, commands: s25flL, registers: s25fl128l.registers },
  },
  { matches: (id) => id >> 8 === 0x0140, definition: s25fl1k },
  // Only the maker is known, as from 90h.
  {
    matches: (id) => id === 0x010000,
    definition: { continuousRule: 'axh', commands: [bankWrite, { ...sectorErase, ...either }] },
  },
];
