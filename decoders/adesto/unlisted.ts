/** Adesto's and Atmel's other parts. The IDs and sizes agree with Linux's spi-nor/atmel.c, flashrom and ufprog. */
import type { Unlisted } from '../../src/chip/catalog.js';
import type { CommandDefinition } from '../../src/chip/definition.js';
import { commonStatusRegisters } from '../registers.js';
import { KiB } from '../units.js';

/** The ID's second byte has the series in its top three bits, and the density below: 2 for 1 Mbit, 3 for 2. */
const sizeBytes = (id: number): number => 32 * KiB * 2 ** ((id >> 8) & 0x1f);
const inSeries = (id: number, first: number, last: number): boolean => id >> 8 >= first && id >> 8 <= last;

/** The AT25SL parts have the second byte of the AT25DF011, and the usual size code after it. */
const isAt25sl = (id: number): boolean => id >= 0x1f4215 && id <= 0x1f4218;

/** Their sectors lock one by one, and a status write is a global lock or unlock, so no status bit is followed. */
const sectorProtection: CommandDefinition[] = [
  { opcode: 0x36, name: 'Protect Sector', effect: 'lock', addressBytes: 3 },
  { opcode: 0x39, name: 'Unprotect Sector', effect: 'unlock', addressBytes: 3 },
  { opcode: 0x3c, name: 'Read Sector Protection', addressBytes: 3, direction: 'read' },
];

/** Many answer 05h with two bytes in turn (AT25DF081A datasheet, 11.1). Both have the busy bit; only the first has WEL. */
const twoByteStatus = [
  {
    name: 'SR1',
    bits: ['BUSY', 'WEL', null, null, null, null, null, null],
    read: [0x05],
    write: [0x01],
    roles: { busy: 'BUSY' },
    readOnly: ['WEL'],
  },
];

/** Where these have ADh, it programs one byte at a time. */
const at25df = { commands: sectorProtection, without: [0xad, 0x35, 0x15, 0x11, 0x31], registers: twoByteStatus };

const smallBlockErase: CommandDefinition = {
  opcode: 0xd8,
  name: 'Block Erase (32KB)',
  effect: 'erase',
  addressBytes: 3,
  eraseBytes: 32 * KiB,
  busy: 'tBE1',
};

export const unlisted: readonly Unlisted[] = [
  { matches: isAt25sl, sizeBytes: (id) => 2 ** (id & 0xff), definition: {} },
  // AT25DF011.
  { matches: (id) => id === 0x1f4200, sizeBytes, definition: { ...at25df, commands: [smallBlockErase] } },
  // AT25DF, AT25DL and AT26DF.
  { matches: (id) => inSeries(id, 0x1f42, 0x1f48) && (id & 0xff) <= 0x03, sizeBytes, definition: at25df },
  // AT25DQ.
  { matches: (id) => id === 0x1f8600 || id === 0x1f8700, sizeBytes, definition: at25df },
  // AT25SF. The B versions have the IDs of the first ones, with SFDP, a reset and a third status register.
  {
    matches: (id) => inSeries(id, 0x1f84, 0x1f89),
    sizeBytes,
    sharesIds: true,
    definition: { registers: commonStatusRegisters },
  },
];
