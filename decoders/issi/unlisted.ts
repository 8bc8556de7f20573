/**
 * ISSI's later IS25LP and IS25WP parts, which have a read register with four dummy bits. The IDs, QE and four-byte
 * opcodes agree with Linux's spi-nor driver, and the registers with ISSI's IS25WP128F datasheet.
 */
import type { Lookalike, Unlisted } from '../../src/chip/catalog.js';
import type { CommandDefinition } from '../../src/chip/definition.js';
import type { RegisterDefinition } from '../../src/chip/register-definition.js';
import { withTwins } from '../commands.js';
import { pulseNsAt } from '../units.js';
import * as issi from './family.js';

const { both } = issi;
const readRegister = { effect: 'read-status', ...both } as const;
const atOnce = { effect: 'write-register', needsWriteEnable: false, ...both } as const;
const nonVolatile = { effect: 'write-status', busy: 'tW', ...both } as const;

const reads: CommandDefinition[] = [
  ...issi.doubleRateReads(8, 4, 6),
  { opcode: 0x6b, name: 'Fast Read Quad Output', ...issi.read, lanes: '1-1-4', dummyClocks: 8 },
];

// biome-ignore format: one instruction to a line, as in a datasheet
const later: CommandDefinition[] = [
  { opcode: 0x61, name: 'Read Read Parameters', ...readRegister },
  { opcode: 0x63, name: 'Set Read Parameters', ...atOnce },
  { opcode: 0x65, name: 'Set Read Parameters (non-volatile)', ...nonVolatile },
  { opcode: 0x81, name: 'Read Extended Read Parameters', ...readRegister },
  { opcode: 0x83, name: 'Set Extended Read Parameters', ...atOnce },
  { opcode: 0x85, name: 'Set Extended Read Parameters (non-volatile)', ...nonVolatile },
  { opcode: 0x82, name: 'Clear Extended Read Register', effect: 'set-bits', sets: { PROT_E: 0, P_ERR: 0, E_ERR: 0 }, ...both },
  { opcode: 0x14, name: 'Read AutoBoot Register', direction: 'read', ...both },
  { opcode: 0x15, name: 'Write AutoBoot Register', direction: 'write', ...both },
  { opcode: 0xe3, name: 'Program PPB (4-byte)', addressBytes: 4, ...both },
  { opcode: 0xe7, name: 'Read Password', direction: 'read' },
  // Not the way out of four-byte mode that it is for other makers.
  { opcode: 0xe9, name: 'Unlock Password', direction: 'write', ...both },
];

// biome-ignore format: one instruction to a line, as in a datasheet
const fourByteMode: CommandDefinition[] = [
  { opcode: 0xb7, name: 'Enter 4-Byte Address Mode', effect: 'enter-4-byte', ...both },
  { opcode: 0x29, name: 'Exit 4-Byte Address Mode', effect: 'exit-4-byte', ...both },
  { opcode: 0x16, name: 'Read Bank Register', ...readRegister },
  { opcode: 0xc8, name: 'Read Bank Register', ...readRegister },
  { opcode: 0x17, name: 'Write Bank Register', ...atOnce },
  { opcode: 0xc5, name: 'Write Bank Register', effect: 'write-register', ...both },
  { opcode: 0x18, name: 'Write Bank Register (non-volatile)', ...nonVolatile },
  { opcode: 0x25, name: 'Sector Unlock (4-byte)', effect: 'exempt-sector', addressBytes: 4, ...both },
];

// A reset reloads each of these from a non-volatile copy, which can't be read.
const registers: RegisterDefinition[] = [
  issi.status,
  issi.functionRegister,
  {
    name: 'RP',
    bits: ['P0', 'P1', 'P2', 'P3', 'P4', 'P5', 'P6', 'HOLD/RST'],
    read: [0x61],
    write: [0xc0, 0x63, 0x65],
    roles: { ...issi.wrapRoles, dummyClocks: ['P3', 'P4', 'P5', 'P6'], resetPin: 'HOLD/RST' },
    volatile: true,
  },
  {
    name: 'ERR',
    bits: ['EB0', 'PROT_E', 'P_ERR', 'E_ERR', null, 'ODS0', 'ODS1', 'ODS2'],
    read: [0x81],
    write: [0x83, 0x85],
    roles: { busy: 'EB0', protectionFailed: 'PROT_E', programFailed: 'P_ERR', eraseFailed: 'E_ERR' },
    volatile: true,
  },
  {
    name: 'BAR',
    bits: ['BA24', 'BA25', 'BA26', 'BA27', null, null, null, 'EXTADD'],
    read: [0x16, 0xc8],
    write: [0x17, 0xc5, 0x18],
    roles: { bank: ['BA24', 'BA25', 'BA26', 'BA27'], fourByte: 'EXTADD' },
    volatile: true,
  },
];

const FAST_READS = [0x0b, 0x0c, 0x3b, 0x3c, 0x6b, 0x6c, 0xbb, 0xbc, 0xeb, 0xec, 0x0d, 0x0e, 0xbd, 0xbe, 0xed, 0xee];

/** Winbond's opcodes, which no ISSI part has in that meaning. */
const without = [0x31, 0x11, 0x44, 0x77, 0x92, 0x94, 0xff];

const fourDummyBits: Unlisted['definition'] = {
  ...issi.features,
  commands: [...withTwins([...issi.commands, ...reads]), ...later, ...fourByteMode],
  without,
  registers,
  // The field is the count itself; 0 leaves each read its default.
  gaps: [{ opcodes: [...FAST_READS, 0x4b, 0x68], clocks: Array.from({ length: 16 }, (_, count) => count || null) }],
};

export const lookalikes: readonly Lookalike[] = [
  {
    // biome-ignore format: a table
    names: new Map([[0x9d6016, 'IS25LP032D'], [0x9d6017, 'IS25LP064D'], [0x9d6018, 'IS25LP128F']]),
    definition: fourDummyBits,
    // The IS25LP128F's headline rates. Reads with a wide address reach them only with more dummy clocks.
    timing: {
      FR: [
        { limit: 166 },
        { limit: 80, doubleRate: true },
        { limit: 104, gapClocks: [6] },
        { limit: 84, gapClocks: [4] },
      ],
      fR: 80,
      tCLH: pulseNsAt(166),
      tCLL: pulseNsAt(166),
      tCRLH: pulseNsAt(80),
      tCRLL: pulseNsAt(80),
    },
    // Four to fifteen dummy clocks. To the earlier parts, that byte would mean under 40 % of the drive strength.
    isSetUpBy: (register, byte) => register === 'RP' && byte >= 0x20 && byte < 0x80,
  },
];

export const unlisted: readonly Unlisted[] = [
  { matches: (jedecId) => [0x9d60, 0x9d70].includes(jedecId >> 8), sharesIds: true, definition: fourDummyBits },
  // The IS25LQ and older parts have no read parameters.
  {
    matches: (jedecId) => jedecId >> 16 === 0x9d,
    definition: {
      ...issi.features,
      commands: [...issi.commands.filter(({ opcode }) => opcode !== 0xc0), ...reads],
      without: [...without, 0x15, 0xc0, 0xe3, 0xe7],
      registers: [issi.status, issi.functionRegister],
    },
  },
];
