/** The instruction families that 25-series chips share, under Winbond's names. */
import type { CommandDefinition } from '../src/chip/definition.js';
import { KiB } from './units.js';

type Family = readonly CommandDefinition[];

const both = { bus: 'both' } as const;
const read = { effect: 'read', addressBytes: 3 } as const;
const program = { effect: 'program', addressBytes: 3, busy: 'tPP' } as const;
const erase = { effect: 'erase', addressBytes: 3, ...both } as const;
const deviceId = { effect: 'read-device-id', addressBytes: 3 } as const;
const writeStatus = { effect: 'write-status', busy: 'tW', ...both } as const;

// biome-ignore format: one instruction to a line, as in a datasheet
export const standardSpi: Family = [
  { opcode: 0x06, name: 'Write Enable', effect: 'write-enable', ...both },
  { opcode: 0x50, name: 'Volatile SR Write Enable', effect: 'write-enable-volatile', ...both },
  { opcode: 0x04, name: 'Write Disable', effect: 'write-disable', ...both },
  { opcode: 0x05, name: 'Read Status Register-1', effect: 'read-status', ...both },
  { opcode: 0x35, name: 'Read Status Register-2', effect: 'read-status', ...both },
  { opcode: 0x01, name: 'Write Status Register', ...writeStatus },
  { opcode: 0x03, name: 'Read Data', ...read },
  { opcode: 0x0b, name: 'Fast Read', ...read, dummyClocks: 8, ...both },
  { opcode: 0x02, name: 'Page Program', ...program, ...both },
  { opcode: 0x20, name: 'Sector Erase', ...erase, eraseBytes: 4 * KiB, busy: 'tSE' },
  { opcode: 0x52, name: 'Block Erase (32KB)', ...erase, eraseBytes: 32 * KiB, busy: 'tBE1' },
  { opcode: 0xd8, name: 'Block Erase (64KB)', ...erase, eraseBytes: 64 * KiB, busy: 'tBE2' },
  { opcode: 0xc7, name: 'Chip Erase', effect: 'erase', busy: 'tCE', ...both },
  { opcode: 0x60, name: 'Chip Erase', effect: 'erase', busy: 'tCE', ...both },
  { opcode: 0x75, name: 'Erase/Program Suspend', effect: 'suspend', ...both },
  { opcode: 0x7a, name: 'Erase/Program Resume', effect: 'resume', ...both },
  { opcode: 0xb9, name: 'Power-down', effect: 'power-down', ...both },
  { opcode: 0xab, name: 'Release Power-down / ID', effect: 'release-power-down', dummyClocks: 24, ...both },
  { opcode: 0x90, name: 'Manufacturer/Device ID', ...deviceId, ...both },
  { opcode: 0x9f, name: 'JEDEC ID', effect: 'read-jedec-id', ...both },
  { opcode: 0x4b, name: 'Read Unique ID', effect: 'read-unique-id', dummyClocks: 32 },
  { opcode: 0x5a, name: 'Read SFDP Register', effect: 'read-sfdp', addressBytes: 3, dummyClocks: 8 },
  { opcode: 0x66, name: 'Enable Reset', effect: 'enable-reset', ...both },
  { opcode: 0x99, name: 'Reset Device', effect: 'reset', ...both },
];

export const thirdStatusRegister: Family = [
  { opcode: 0x31, name: 'Write Status Register-2', ...writeStatus },
  { opcode: 0x15, name: 'Read Status Register-3', effect: 'read-status', ...both },
  { opcode: 0x11, name: 'Write Status Register-3', ...writeStatus },
];

export const securityRegisters: Family = [
  { opcode: 0x44, name: 'Erase Security Register', effect: 'erase-security', addressBytes: 3, busy: 'tSE' },
  { opcode: 0x42, name: 'Program Security Register', effect: 'program-security', addressBytes: 3, busy: 'tPP' },
  { opcode: 0x48, name: 'Read Security Register', effect: 'read-security', addressBytes: 3, dummyClocks: 8 },
];

export const blockLocks: Family = [
  { opcode: 0x36, name: 'Individual Block Lock', effect: 'lock', addressBytes: 3, ...both },
  { opcode: 0x39, name: 'Individual Block Unlock', effect: 'unlock', addressBytes: 3, ...both },
  { opcode: 0x3d, name: 'Read Block Lock', effect: 'read-lock', addressBytes: 3, ...both },
  { opcode: 0x7e, name: 'Global Block Lock', effect: 'lock', ...both },
  { opcode: 0x98, name: 'Global Block Unlock', effect: 'unlock', ...both },
];

const dualIo = { lanes: '1-2-2', modeClocks: 4 } as const;
const quadIo = { lanes: '1-4-4', modeClocks: 2 } as const;

// biome-ignore format: one instruction to a line, as in a datasheet
export const dualAndQuad = ({ continuous }: { continuous: boolean }): Family => [
  { opcode: 0x3b, name: 'Fast Read Dual Output', ...read, lanes: '1-1-2', dummyClocks: 8 },
  { opcode: 0xbb, name: 'Fast Read Dual I/O', ...read, ...dualIo, continuous },
  { opcode: 0x92, name: 'Mftr./Device ID Dual I/O', ...deviceId, ...dualIo },
  { opcode: 0x6b, name: 'Fast Read Quad Output', ...read, lanes: '1-1-4', dummyClocks: 8 },
  { opcode: 0xeb, name: 'Fast Read Quad I/O', ...read, ...quadIo, dummyClocks: 4, wrap: 'burst', continuous, ...both },
  { opcode: 0x94, name: 'Mftr./Device ID Quad I/O', ...deviceId, ...quadIo, dummyClocks: 4 },
  { opcode: 0x32, name: 'Quad Page Program', ...program, lanes: '1-1-4' },
  { opcode: 0x77, name: 'Set Burst with Wrap', effect: 'set-burst-wrap', lanes: '1-4-4', dummyClocks: 6 },
];

export const wordRead: CommandDefinition = {
  opcode: 0xe7,
  name: 'Word Read Quad I/O',
  ...read,
  ...quadIo,
  dummyClocks: 2,
  alignBytes: 2,
  wrap: 'burst',
  continuous: true,
};

export const octalWordRead: CommandDefinition = {
  opcode: 0xe3,
  name: 'Octal Word Read Quad I/O',
  ...read,
  ...quadIo,
  alignBytes: 16,
  continuous: true,
};

/** SST's way to program, two bytes at a time. */
export const wordProgram: CommandDefinition = {
  opcode: 0xad,
  name: 'Auto-Increment Word Program',
  ...program,
  followsAddressMode: false,
  dataBytes: 2,
  autoIncrement: true,
  busy: 'tBP',
};

export const qpi: Family = [
  { opcode: 0x38, name: 'Enter QPI Mode', effect: 'enter-qpi' },
  { opcode: 0xff, name: 'Exit QPI Mode', effect: 'exit-qpi', bus: 'qpi' },
  { opcode: 0xc0, name: 'Set Read Parameters', effect: 'set-read-parameters', bus: 'qpi' },
  { opcode: 0x0c, name: 'Burst Read with Wrap', ...read, wrap: 'always', bus: 'qpi' },
];

/** The commands of a family that have these opcodes. */
export const only = (family: Family, opcodes: readonly number[]): Family =>
  family.filter(({ opcode }) => opcodes.includes(opcode));

/** For each opcode, its twin that always takes four address bytes. */
// biome-ignore format: pairs
const FOUR_BYTE_TWINS = new Map([
  [0x03, 0x13], [0x0b, 0x0c], [0x3b, 0x3c], [0x6b, 0x6c], [0xbb, 0xbc], [0xeb, 0xec], [0x0d, 0x0e], [0xbd, 0xbe],
  [0xed, 0xee], [0x02, 0x12], [0x32, 0x34], [0x38, 0x3e], [0x20, 0x21], [0x52, 0x5c], [0xd8, 0xdc],
]);

/** Of each of these commands that has one, the twin that always takes four address bytes. */
export const fourByteTwins = (commands: Family): CommandDefinition[] =>
  commands.flatMap((command) => {
    const opcode = FOUR_BYTE_TWINS.get(command.opcode);
    return opcode ? [{ ...command, opcode, name: `${command.name} (4-byte)`, addressBytes: 4 }] : [];
  });

/** These commands, each followed by its twin. */
export const withTwins = (commands: Family): CommandDefinition[] =>
  commands.flatMap((command) => [command, ...fourByteTwins([command])]);
