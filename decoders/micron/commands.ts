/** The instruction tables of Micron's parts, under Micron's names. */
import type { CommandDefinition } from '../../src/chip/definition.js';
import { KiB } from '../units.js';

type Family = readonly CommandDefinition[];

const both = { bus: 'both' } as const;
const read = { effect: 'read', addressBytes: 3, wrap: 'burst' } as const;
const program = { effect: 'program', addressBytes: 3, busy: 'tPP' } as const;
const erase = { effect: 'erase', addressBytes: 3, ...both } as const;
const readRegister = { effect: 'read-status', ...both } as const;
const writeRegister = { effect: 'write-register', ...both } as const;
const writeCells = { effect: 'write-status', busy: 'tW', ...both } as const;

/** Any fast read can enter XIP. Micron counts the clocks of the mode bits among the dummy clocks. */
const fast = (gap: number, quadProtocolGap: number | null, modeClocks = 0) => ({
  ...read,
  continuous: true,
  modeClocks,
  dummyClocks: gap - modeClocks,
  ...(quadProtocolGap !== null && { qpiDummyClocks: quadProtocolGap - modeClocks, ...both }),
});

/** What the M25P has, and every later family. */
// biome-ignore format: one instruction to a line, as in a datasheet
export const basic: Family = [
  { opcode: 0x06, name: 'Write Enable', effect: 'write-enable', ...both },
  { opcode: 0x04, name: 'Write Disable', effect: 'write-disable', ...both },
  { opcode: 0x9f, name: 'Read ID', effect: 'read-jedec-id' },
  { opcode: 0x9e, name: 'Read ID', effect: 'read-jedec-id' },
  { opcode: 0x05, name: 'Read Status Register', ...readRegister },
  { opcode: 0x01, name: 'Write Status Register', ...writeCells },
  { opcode: 0x03, name: 'Read', ...read },
  { opcode: 0x02, name: 'Page Program', ...program, ...both },
  { opcode: 0xd8, name: 'Sector Erase (64KB)', ...erase, eraseBytes: 64 * KiB, busy: 'tBE2' },
  { opcode: 0xc7, name: 'Bulk Erase', effect: 'erase', busy: 'tCE', ...both },
];

// biome-ignore format: one instruction to a line, as in a datasheet
export const m25p: Family = [
  ...basic.map(({ wrap: _, ...command }) => command),
  { opcode: 0x0b, name: 'Fast Read', effect: 'read', addressBytes: 3, dummyClocks: 8 },
  { opcode: 0xb9, name: 'Deep Power-Down', effect: 'power-down' },
  { opcode: 0xab, name: 'Release Power-Down / Signature', effect: 'release-power-down', dummyClocks: 24 },
];

export const lockRegister: Family = [
  { opcode: 0xe8, name: 'Read Lock Register', effect: 'read-lock', addressBytes: 3, ...both },
  { opcode: 0xe5, name: 'Write Lock Register', effect: 'write-lock', addressBytes: 3, ...both },
];

// biome-ignore format: one instruction to a line, as in a datasheet
export const otp: Family = [
  { opcode: 0x4b, name: 'Read OTP Array', effect: 'read-security', addressBytes: 3, dummyClocks: 8, qpiDummyClocks: 10, ...both },
  { opcode: 0x42, name: 'Program OTP Array', effect: 'program-security', addressBytes: 3, busy: 'tPP', ...both },
];

export const subsectorErase: CommandDefinition = {
  opcode: 0x20,
  name: 'Subsector Erase (4KB)',
  ...erase,
  eraseBytes: 4 * KiB,
  busy: 'tSE',
};

export const dualInputProgram: CommandDefinition = {
  opcode: 0xa2,
  name: 'Dual Input Fast Program',
  ...program,
  lanes: '1-1-2',
};

/** The commands that only Micron has, by which a driver sets the part up and polls it. */
// biome-ignore format: one instruction to a line, as in a datasheet
export const configuration: Family = [
  { opcode: 0x70, name: 'Read Flag Status', ...readRegister },
  { opcode: 0x85, name: 'Read Volatile Configuration', ...readRegister },
  { opcode: 0x81, name: 'Write Volatile Configuration', ...writeRegister },
  { opcode: 0x65, name: 'Read Enhanced Configuration', ...readRegister },
  { opcode: 0x61, name: 'Write Enhanced Configuration', ...writeRegister },
  { opcode: 0xb5, name: 'Read Nonvolatile Configuration', ...readRegister },
  { opcode: 0xb1, name: 'Write Nonvolatile Configuration', ...writeCells },
];

/** What the N25Q and the MT25Q share. */
// biome-ignore format: one instruction to a line, as in a datasheet
export const multipleIo: Family = [
  ...basic,
  ...configuration,
  ...lockRegister,
  ...otp,
  subsectorErase,
  dualInputProgram,
  { opcode: 0x66, name: 'Reset Enable', effect: 'enable-reset', ...both },
  { opcode: 0x99, name: 'Reset Memory', effect: 'reset', ...both },
  { opcode: 0xaf, name: 'Multiple I/O Read ID', effect: 'read-jedec-id', ...both },
  { opcode: 0x5a, name: 'Read SFDP', effect: 'read-sfdp', addressBytes: 3, dummyClocks: 8, qpiDummyClocks: 8, ...both },
  { opcode: 0x0b, name: 'Fast Read', ...fast(8, 10) },
  { opcode: 0x3b, name: 'Dual Output Fast Read', ...fast(8, null), lanes: '1-1-2' },
  { opcode: 0xbb, name: 'Dual I/O Fast Read', ...fast(8, null, 4), lanes: '1-2-2' },
  { opcode: 0x6b, name: 'Quad Output Fast Read', ...fast(8, 10), lanes: '1-1-4' },
  // The N25Q's command table says 8 in extended SPI; its SFDP table and its table of clock rates say 10.
  { opcode: 0xeb, name: 'Quad I/O Fast Read', ...fast(10, 10, 2), lanes: '1-4-4' },
  { opcode: 0x50, name: 'Clear Flag Status', effect: 'set-bits', sets: { PROT_ERR: 0, P_ERR: 0, E_ERR: 0 }, ...both },
  { opcode: 0xd2, name: 'Extended Dual Input Program', ...program, lanes: '1-2-2' },
  { opcode: 0x32, name: 'Quad Input Fast Program', ...program, lanes: '1-1-4', ...both },
  { opcode: 0x75, name: 'Program/Erase Suspend', effect: 'suspend', ...both },
  { opcode: 0x7a, name: 'Program/Erase Resume', effect: 'resume', ...both },
];

/** 12h on the parts that have no four-byte program, and 38h on the others. */
export const extendedQuadProgram = (opcode: 0x12 | 0x38): CommandDefinition => ({
  opcode,
  name: 'Extended Quad Input Program',
  ...program,
  lanes: '1-4-4',
  ...both,
});

// biome-ignore format: one instruction to a line, as in a datasheet
export const doubleRateReads: Family = [
  { opcode: 0x0d, name: 'DTR Fast Read', ...fast(6, 8), lanes: '1-1D-1D' },
  { opcode: 0x3d, name: 'DTR Dual Output Fast Read', ...fast(6, null), lanes: '1-1D-2D' },
  { opcode: 0xbd, name: 'DTR Dual I/O Fast Read', ...fast(6, null, 2), lanes: '1-2D-2D' },
  { opcode: 0x6d, name: 'DTR Quad Output Fast Read', ...fast(6, 8), lanes: '1-1D-4D' },
  { opcode: 0xed, name: 'DTR Quad I/O Fast Read', ...fast(8, 8, 1), lanes: '1-4D-4D' },
];

// biome-ignore format: one instruction to a line, as in a datasheet
export const modeCommands: Family = [
  { opcode: 0xb7, name: 'Enter 4-Byte Address Mode', effect: 'enter-4-byte', ...both },
  { opcode: 0xe9, name: 'Exit 4-Byte Address Mode', effect: 'exit-4-byte', ...both },
  { opcode: 0xc8, name: 'Read Extended Address', ...readRegister },
  { opcode: 0xc5, name: 'Write Extended Address', ...writeRegister },
  { opcode: 0x35, name: 'Enter Quad Protocol', effect: 'enter-qpi', ...both },
  { opcode: 0xf5, name: 'Exit Quad Protocol', effect: 'exit-qpi', ...both },
  { opcode: 0xb9, name: 'Enter Deep Power-Down', effect: 'power-down', ...both },
  // It gives no ID, and clocks after the opcode void it.
  { opcode: 0xab, name: 'Release from Deep Power-Down', effect: 'release-power-down', direction: 'none', ...both },
];

// biome-ignore format: pairs
const FOUR_BYTE_TWINS = new Map([
  [0x03, 0x13], [0x0b, 0x0c], [0x3b, 0x3c], [0xbb, 0xbc], [0x6b, 0x6c], [0xeb, 0xec], [0x0d, 0x0e], [0xbd, 0xbe],
  [0xed, 0xee], [0x02, 0x12], [0x32, 0x34], [0x38, 0x3e], [0x20, 0x21], [0x52, 0x5c], [0xd8, 0xdc], [0xe8, 0xe0],
  [0xe5, 0xe1],
]);

/** For where the ID doesn't say whether 12h is the four-byte program or the extended quad one. */
export const eitherProgram = (commands: Family): Family =>
  commands.map((each) => (each.opcode === 0x12 ? { ...each, quadAlternative: extendedQuadProgram(0x12).name } : each));

/** These commands, and for each the twin that always takes four address bytes. */
export const withTwins = (commands: Family): Family =>
  commands.flatMap((command) => {
    const opcode = FOUR_BYTE_TWINS.get(command.opcode);
    return opcode ? [command, { ...command, opcode, name: `4-Byte ${command.name}`, addressBytes: 4 }] : [command];
  });

const writes = { needsWriteEnable: true, ...both } as const;

// biome-ignore format: one instruction to a line, as in a datasheet
export const mt25q: Family = [
  ...withTwins([
    ...multipleIo,
    ...doubleRateReads,
    extendedQuadProgram(0x38),
    { opcode: 0x52, name: 'Subsector Erase (32KB)', ...erase, eraseBytes: 32 * KiB, busy: 'tBE1' },
  ]),
  ...modeCommands,
  { opcode: 0xe7, name: 'Quad I/O Word Read', ...read, lanes: '1-4-4', dummyClocks: 4, qpiDummyClocks: 4, alignBytes: 2, ...both },
  { opcode: 0x60, name: 'Bulk Erase', effect: 'erase', busy: 'tCE', ...both },
  { opcode: 0x96, name: 'Read General Purpose Register', direction: 'read', dummyClocks: 8, qpiDummyClocks: 8, ...both },
  { opcode: 0x9b, name: 'Cyclic Redundancy Check', direction: 'write', ...both },
  { opcode: 0x2d, name: 'Read Sector Protection', direction: 'read', ...both },
  { opcode: 0x2c, name: 'Program Sector Protection', direction: 'write', busy: 'tPP', ...writes },
  { opcode: 0xe2, name: 'Read Nonvolatile Lock Bits', direction: 'read', addressBytes: 4, ...both },
  { opcode: 0xe3, name: 'Write Nonvolatile Lock Bits', addressBytes: 4, busy: 'tPP', ...writes },
  { opcode: 0xe4, name: 'Erase Nonvolatile Lock Bits', busy: 'tSE', ...writes },
  { opcode: 0xa7, name: 'Read Global Freeze Bit', direction: 'read' },
  { opcode: 0xa6, name: 'Write Global Freeze Bit', ...writes },
  { opcode: 0x27, name: 'Read Password', direction: 'read' },
  { opcode: 0x28, name: 'Write Password', direction: 'write', busy: 'tPP', ...writes },
  { opcode: 0x29, name: 'Unlock Password', direction: 'write', ...both },
];
