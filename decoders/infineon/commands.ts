/** The instruction table of the S25FL-L (Table 41), under Infineon's names. */
import type { CommandDefinition } from '../../src/chip/definition.js';
import { KiB } from '../units.js';

type Family = readonly CommandDefinition[];

const both = { bus: 'both' } as const;
const read = { effect: 'read', addressBytes: 3 } as const;
const program = { effect: 'program', addressBytes: 3, busy: 'tPP' } as const;
const erase = { effect: 'erase', addressBytes: 3, ...both } as const;
/** The factory's latency code. Mode clocks come before these, and don't count. */
const latency = { dummyClocks: 8, qpiDummyClocks: 8 } as const;
const quadIo = { ...read, ...latency, continuous: true, wrap: 'burst', ...both } as const;
const afterOneClock = { direction: 'read', dummyClocks: 1, qpiDummyClocks: 1, ...both } as const;
const writes = { needsWriteEnable: true, ...both } as const;
/** The block lock commands ask for no write enable (8.8), unlike Winbond's. */
const lock = { needsWriteEnable: false, ...both } as const;

// biome-ignore format: pairs
const FOUR_BYTE_TWINS = new Map([
  [0x03, 0x13], [0x0b, 0x0c], [0x3b, 0x3c], [0x6b, 0x6c], [0xbb, 0xbc], [0xeb, 0xec], [0x0d, 0x0e], [0xbd, 0xbe],
  [0xed, 0xee], [0x02, 0x12], [0x32, 0x34], [0x20, 0x21], [0x52, 0x53], [0xd8, 0xdc], [0x3d, 0xe0], [0x36, 0xe1],
  [0x39, 0xe2], [0xfb, 0xe3],
]);

/** These commands, and for each the twin that always takes four address bytes. */
export const withTwins = (commands: Family): Family =>
  commands.flatMap((command) => {
    const opcode = FOUR_BYTE_TWINS.get(command.opcode);
    return opcode ? [command, { ...command, opcode, name: `${command.name} (4-byte)`, addressBytes: 4 }] : [command];
  });

// biome-ignore format: one instruction to a line, as in a datasheet
export const anyRegister: Family = [
  { opcode: 0x65, name: 'Read Any Register', effect: 'read-status', addressBytes: 3, ...latency, ...both },
  { opcode: 0x71, name: 'Write Any Register', effect: 'write-register', addressBytes: 3, ...both },
];

/** It also ends the busy state that a failed program or erase stays in. */
export const clearStatus = (opcode: number): CommandDefinition => ({
  opcode,
  name: 'Clear Status Register',
  effect: 'set-bits',
  sets: { P_ERR: 0, E_ERR: 0 },
  whileBusy: true,
  ...both,
});

// biome-ignore format: one instruction to a line, as in a datasheet
export const s25flL: Family = withTwins([
  { opcode: 0x9f, name: 'Read ID', effect: 'read-jedec-id', ...both },
  { opcode: 0xaf, name: 'Read Quad ID', effect: 'read-jedec-id', lanes: '1-1-4', ...both },
  { opcode: 0x5a, name: 'Read SFDP', effect: 'read-sfdp', addressBytes: 3, followsAddressMode: true, ...latency, ...both },
  { opcode: 0x4b, name: 'Read Unique ID', effect: 'read-unique-id', dummyClocks: 32, qpiDummyClocks: 32, ...both },
  { opcode: 0x05, name: 'Read Status Register 1', effect: 'read-status', ...both },
  { opcode: 0x07, name: 'Read Status Register 2', effect: 'read-status' },
  { opcode: 0x35, name: 'Read Configuration Register 1', effect: 'read-status' },
  { opcode: 0x15, name: 'Read Configuration Register 2', effect: 'read-status' },
  { opcode: 0x33, name: 'Read Configuration Register 3', effect: 'read-status' },
  { opcode: 0x01, name: 'Write Registers', effect: 'write-status', busy: 'tW', ...both },
  ...anyRegister,
  clearStatus(0x30),
  { opcode: 0x06, name: 'Write Enable', effect: 'write-enable', ...both },
  { opcode: 0x50, name: 'Write Enable for Volatile', effect: 'write-enable-volatile', ...both },
  { opcode: 0x04, name: 'Write Disable', effect: 'write-disable', ...both },
  { opcode: 0xb7, name: 'Enter 4-Byte Address Mode', effect: 'enter-4-byte', ...both },
  { opcode: 0xe9, name: 'Exit 4-Byte Address Mode', effect: 'exit-4-byte', ...both },
  { opcode: 0x77, name: 'Set Burst Length', effect: 'set-burst-wrap', lanes: '1-4-4', dummyClocks: 6, ...both },
  { opcode: 0x38, name: 'Enter QPI', effect: 'enter-qpi', needsQuadEnable: false },
  { opcode: 0xf5, name: 'Exit QPI', effect: 'exit-qpi', bus: 'qpi' },
  { opcode: 0x41, name: 'Data Learning Pattern Read', ...afterOneClock },
  { opcode: 0x43, name: 'Program NV Data Learning', direction: 'write', busy: 'tPP', ...writes },
  { opcode: 0x4a, name: 'Write Volatile Data Learning', direction: 'write', ...writes },
  { opcode: 0x03, name: 'Read', ...read },
  { opcode: 0x0b, name: 'Fast Read', ...read, dummyClocks: 8 },
  { opcode: 0x3b, name: 'Dual Output Read', ...read, lanes: '1-1-2', dummyClocks: 8 },
  { opcode: 0x6b, name: 'Quad Output Read', ...read, lanes: '1-1-4', dummyClocks: 8 },
  { opcode: 0xbb, name: 'Dual I/O Read', ...read, lanes: '1-2-2', modeClocks: 4, dummyClocks: 8, continuous: true },
  { opcode: 0xeb, name: 'Quad I/O Read', ...quadIo, lanes: '1-4-4', modeClocks: 2 },
  // 8.1.5 says Axh; the command's own section says complementary nibbles, and wins.
  { opcode: 0xed, name: 'DDR Quad I/O Read', ...quadIo, lanes: '1-4D-4D', modeClocks: 1, continuousRule: 'complement' },
  { opcode: 0x02, name: 'Page Program', ...program, ...both },
  { opcode: 0x32, name: 'Quad Page Program', ...program, lanes: '1-1-4' },
  { opcode: 0x20, name: 'Sector Erase', ...erase, eraseBytes: 4 * KiB, busy: 'tSE' },
  { opcode: 0x52, name: 'Half Block Erase', ...erase, eraseBytes: 32 * KiB, busy: 'tBE1' },
  { opcode: 0xd8, name: 'Block Erase', ...erase, eraseBytes: 64 * KiB, busy: 'tBE2' },
  { opcode: 0x60, name: 'Chip Erase', effect: 'erase', busy: 'tCE', ...both },
  { opcode: 0xc7, name: 'Chip Erase', effect: 'erase', busy: 'tCE', ...both },
  { opcode: 0x75, name: 'Erase/Program Suspend', effect: 'suspend', ...both },
  { opcode: 0x7a, name: 'Erase/Program Resume', effect: 'resume', ...both },
  { opcode: 0x44, name: 'Security Region Erase', effect: 'erase-security', addressBytes: 3, busy: 'tSE', ...both },
  { opcode: 0x42, name: 'Security Region Program', effect: 'program-security', addressBytes: 3, busy: 'tPP', ...both },
  { opcode: 0x48, name: 'Security Region Read', effect: 'read-security', addressBytes: 3, ...latency, ...both },
  { opcode: 0x3d, name: 'IBL Read', effect: 'read-lock', addressBytes: 3, ...both },
  { opcode: 0x36, name: 'IBL Lock', effect: 'lock', addressBytes: 3, ...lock },
  { opcode: 0x39, name: 'IBL Unlock', effect: 'unlock', addressBytes: 3, ...lock },
  { opcode: 0x7e, name: 'Global IBL Lock', effect: 'lock', ...lock },
  { opcode: 0x98, name: 'Global IBL Unlock', effect: 'unlock', ...lock },
  { opcode: 0xfb, name: 'Set Pointer Region Protection', addressBytes: 3, followsAddressMode: true, busy: 'tW', ...writes },
  { opcode: 0x2b, name: 'IRP Register Read', ...afterOneClock },
  { opcode: 0x2f, name: 'IRP Register Program', direction: 'write', busy: 'tPP', ...writes },
  { opcode: 0xa7, name: 'Protection Register Read', ...afterOneClock },
  { opcode: 0xa6, name: 'Protection Register Lock', ...writes },
  { opcode: 0xe7, name: 'Password Read', ...afterOneClock },
  { opcode: 0xe8, name: 'Password Program', direction: 'write', busy: 'tPP', ...writes },
  { opcode: 0xea, name: 'Password Unlock', direction: 'write', ...both },
  { opcode: 0x66, name: 'Software Reset Enable', effect: 'enable-reset', ...both },
  { opcode: 0x99, name: 'Software Reset', effect: 'reset', ...both },
  { opcode: 0xff, name: 'Mode Bit Reset', bus: 'qpi' },
  { opcode: 0xb9, name: 'Deep Power Down', effect: 'power-down', ...both },
  { opcode: 0xab, name: 'Release Power Down / ID', effect: 'release-power-down', dummyClocks: 24, ...both },
]);
