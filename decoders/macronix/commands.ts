/** Macronix's instructions, in the groups that its generations added. */
import type { CommandDefinition } from '../../src/chip/definition.js';
import { only, standardSpi } from '../commands.js';

type Family = readonly CommandDefinition[];

const both = { bus: 'both' } as const;
const read = { effect: 'read', addressBytes: 3 } as const;
const enabled = { needsWriteEnable: true } as const;

/** What every part has. Fast Read and the IDs are for SPI mode alone. */
// biome-ignore format: one instruction to a line, as in a datasheet
export const basic: Family = [
  ...only(standardSpi, [0x06, 0x04, 0x01, 0x03, 0x02, 0x20, 0xd8, 0x60, 0xc7, 0xb9, 0xab]),
  ...only(standardSpi, [0x0b, 0x90, 0x9f]).map((command) => ({ ...command, bus: 'spi' as const })),
  { opcode: 0x05, name: 'Read Status Register', effect: 'read-status', ...both },
  { opcode: 0x2b, name: 'Read Security Register', effect: 'read-status', ...both },
  { opcode: 0x2f, name: 'Write Security Register', effect: 'set-bits', sets: { LDSO: 1 }, ...enabled, ...both },
  { opcode: 0xb1, name: 'Enter Secured OTP', effect: 'enter-otp', ...both },
  { opcode: 0xc1, name: 'Exit Secured OTP', effect: 'exit-otp', ...both },
];

/** Before the F generation, 2Fh needs no Write Enable. */
export const earlyBasic: Family = basic.map((command) =>
  command.opcode === 0x2f ? { ...command, needsWriteEnable: false } : command,
);

// biome-ignore format: one instruction to a line, as in a datasheet
export const dualOutputRead: CommandDefinition = { opcode: 0x3b, name: 'Fast Read Dual Output', ...read, lanes: '1-1-2', dummyClocks: 8 };
// biome-ignore format: one instruction to a line, as in a datasheet
export const dualIoRead: CommandDefinition = { opcode: 0xbb, name: 'Fast Read Dual I/O', ...read, lanes: '1-2-2', dummyClocks: 4 };

/** The mode bits are the datasheets' performance enhance indicator. */
export const quadIoRead: CommandDefinition = {
  opcode: 0xeb,
  name: 'Fast Read Quad I/O',
  ...read,
  lanes: '1-4-4',
  modeClocks: 2,
  dummyClocks: 4,
  qpiDummyClocks: 4,
  continuous: true,
  wrap: 'burst',
  ...both,
};

export const setBurstLength = (opcode: number): CommandDefinition => ({
  opcode,
  name: 'Set Burst Length',
  effect: 'write-register',
  needsWriteEnable: false,
  ...both,
});

/** What every part of the F generation has. */
// biome-ignore format: one instruction to a line, as in a datasheet
export const quad: Family = [
  ...basic,
  ...only(standardSpi, [0x52, 0x66, 0x99]),
  dualOutputRead,
  dualIoRead,
  quadIoRead,
  { opcode: 0x6b, name: 'Fast Read Quad Output', ...read, lanes: '1-1-4', dummyClocks: 8 },
  { opcode: 0x38, name: 'Quad I/O Page Program', effect: 'program', lanes: '1-4-4', addressBytes: 3, busy: 'tPP' },
  { opcode: 0x15, name: 'Read Configuration Register', effect: 'read-status', ...both },
  { opcode: 0x5a, name: 'Read SFDP Register', effect: 'read-sfdp', addressBytes: 3, dummyClocks: 8, qpiDummyClocks: 8, ...both },
  { opcode: 0xb0, name: 'Erase/Program Suspend', effect: 'suspend', ...both },
  { opcode: 0x30, name: 'Erase/Program Resume', effect: 'resume', ...both },
  { opcode: 0x00, name: 'No Operation', ...both },
  setBurstLength(0xc0),
];

/** The later parts also suspend and resume by 75h and 7Ah. */
export const secondSuspend: Family = only(standardSpi, [0x75, 0x7a]);

export const qpi: Family = [
  { opcode: 0x35, name: 'Enter QPI Mode', effect: 'enter-qpi', needsQuadEnable: false },
  { opcode: 0xf5, name: 'Exit QPI Mode', effect: 'exit-qpi', bus: 'qpi' },
  { opcode: 0xaf, name: 'QPI ID', effect: 'read-jedec-id', bus: 'qpi' },
];

/** A dynamic (DPB) and a solid (SPB) protection bit for each block, which count once WPSEL is set. */
// biome-ignore format: one instruction to a line, as in a datasheet
export const sectorProtection: Family = [
  { opcode: 0x68, name: 'Write Protection Selection', effect: 'set-bits', sets: { WPSEL: 1 }, ...enabled, ...both },
  { opcode: 0x7e, name: 'Gang Block Lock', effect: 'lock', ...both },
  { opcode: 0x98, name: 'Gang Block Unlock', effect: 'unlock', ...both },
  { opcode: 0xe1, name: 'Write DPB Register', effect: 'write-lock', addressBytes: 4 },
  { opcode: 0xe0, name: 'Read DPB Register', effect: 'read-lock', addressBytes: 4 },
  { opcode: 0xe3, name: 'Program SPB', addressBytes: 4, ...enabled },
  { opcode: 0xe4, name: 'Erase All SPBs', ...enabled },
  { opcode: 0xe2, name: 'Read SPB Status', addressBytes: 4, direction: 'read' },
  { opcode: 0x2c, name: 'Write Lock Register', direction: 'write', ...enabled },
  { opcode: 0x2d, name: 'Read Lock Register', direction: 'read' },
];

export const password: Family = [
  { opcode: 0x28, name: 'Write Password', direction: 'write', ...enabled },
  { opcode: 0x27, name: 'Read Password', direction: 'read' },
  { opcode: 0x29, name: 'Password Unlock', direction: 'write', ...enabled },
  { opcode: 0xa6, name: 'Set SPB Lock Bit', ...enabled },
  { opcode: 0xa7, name: 'Read SPB Lock Register', direction: 'read' },
];

export const fastBoot: Family = [
  { opcode: 0x16, name: 'Read Fast Boot Register', direction: 'read' },
  { opcode: 0x17, name: 'Write Fast Boot Register', direction: 'write', ...enabled },
  { opcode: 0x18, name: 'Erase Fast Boot Register', ...enabled },
];

export const fourByteMode: Family = [
  { opcode: 0xb7, name: 'Enter 4-Byte Address Mode', effect: 'enter-4-byte', ...both },
  { opcode: 0xe9, name: 'Exit 4-Byte Address Mode', effect: 'exit-4-byte', ...both },
  { opcode: 0xc5, name: 'Write Extended Address', effect: 'write-register', ...both },
  { opcode: 0xc8, name: 'Read Extended Address', effect: 'read-status', ...both },
];
