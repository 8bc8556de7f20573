/** Instructions and registers that ISSI's IS25LP and IS25WP parts have in common. */
import type { CommandDefinition } from '../../src/chip/definition.js';
import type { RegisterDefinition } from '../../src/chip/register-definition.js';
import { only, standardSpi } from '../commands.js';
import { KiB } from '../units.js';

type Family = readonly CommandDefinition[];

export const both = { bus: 'both' } as const;
/** Every read wraps while the read parameters ask for it. */
export const read = { effect: 'read', addressBytes: 3, wrap: 'burst' } as const;
const stays = { continuous: true } as const;
const quadProgram = {
  name: 'Quad Page Program',
  effect: 'program',
  lanes: '1-1-4',
  addressBytes: 3,
  busy: 'tPP',
} as const;
const row = { addressBytes: 3, ...both } as const;
/** Fast Read's gap, which the ID and information row reads share. */
const fastGap = { dummyClocks: 8, qpiDummyClocks: 6 };

// biome-ignore format: one instruction to a line, as in a datasheet
export const commands: Family = [
  ...only(standardSpi, [0x06, 0x04, 0x01, 0x02, 0x20, 0x52, 0xd8, 0xc7, 0x60, 0x75, 0x7a, 0xb9, 0xab, 0x90, 0x66, 0x99]),
  { opcode: 0x03, name: 'Read Data', ...read },
  { opcode: 0x0b, name: 'Fast Read', ...read, ...fastGap, ...both },
  { opcode: 0x3b, name: 'Fast Read Dual Output', ...read, lanes: '1-1-2', dummyClocks: 8 },
  { opcode: 0xbb, name: 'Fast Read Dual I/O', ...read, lanes: '1-2-2', modeClocks: 4, ...stays },
  { opcode: 0xeb, name: 'Fast Read Quad I/O', ...read, lanes: '1-4-4', modeClocks: 2, dummyClocks: 4, qpiDummyClocks: 4, ...stays, ...both },
  { opcode: 0x32, ...quadProgram },
  { opcode: 0x38, ...quadProgram },
  { opcode: 0xd7, name: 'Sector Erase', effect: 'erase', addressBytes: 3, eraseBytes: 4 * KiB, busy: 'tSE', ...both },
  { opcode: 0x05, name: 'Read Status Register', effect: 'read-status', ...both },
  { opcode: 0x48, name: 'Read Function Register', effect: 'read-status', ...both },
  { opcode: 0x42, name: 'Write Function Register', effect: 'write-status', busy: 'tW', ...both },
  { opcode: 0xc0, name: 'Set Read Parameters', effect: 'write-register', needsWriteEnable: false, ...both },
  { opcode: 0x35, name: 'Enter QPI Mode', effect: 'enter-qpi', needsQuadEnable: false },
  { opcode: 0xf5, name: 'Exit QPI Mode', effect: 'exit-qpi', bus: 'qpi' },
  { opcode: 0xb0, name: 'Erase/Program Suspend', effect: 'suspend', ...both },
  { opcode: 0x30, name: 'Erase/Program Resume', effect: 'resume', ...both },
  { opcode: 0x9f, name: 'JEDEC ID', effect: 'read-jedec-id' },
  { opcode: 0xaf, name: 'QPI ID', effect: 'read-jedec-id', bus: 'qpi' },
  { opcode: 0x4b, name: 'Read Unique ID', effect: 'read-unique-id', ...row, ...fastGap },
  { opcode: 0x5a, name: 'Read SFDP Register', effect: 'read-sfdp', ...row, dummyClocks: 8, qpiDummyClocks: 8 },
  { opcode: 0x64, name: 'Erase Information Row', effect: 'erase-security', ...row, busy: 'tSE' },
  { opcode: 0x62, name: 'Program Information Row', effect: 'program-security', ...row, busy: 'tPP' },
  { opcode: 0x68, name: 'Read Information Row', effect: 'read-security', ...row, ...fastGap },
  { opcode: 0x26, name: 'Sector Unlock', effect: 'exempt-sector', ...row },
  { opcode: 0x24, name: 'Sector Lock', effect: 'exempt-sector', needsWriteEnable: false, ...both },
  { opcode: 0x00, name: 'No Operation', ...both },
];

/** The double-rate reads, from the clocks in each one's gap. The quad gap is also Fast Read's in QPI. */
// biome-ignore format: one instruction to a line, as in a datasheet
export const doubleRateReads = (single: number, dual: number, quad: number): Family => [
  { opcode: 0x0d, name: 'DTR Fast Read', ...read, lanes: '1-1D-1D', dummyClocks: single, qpiDummyClocks: quad, ...both },
  { opcode: 0xbd, name: 'DTR Fast Read Dual I/O', ...read, lanes: '1-2D-2D', modeClocks: 2, dummyClocks: dual - 2, ...stays },
  { opcode: 0xed, name: 'DTR Fast Read Quad I/O', ...read, lanes: '1-4D-4D', modeClocks: 1, dummyClocks: quad - 1, qpiDummyClocks: quad - 1, ...stays, ...both },
];

export const status: RegisterDefinition = {
  name: 'SR',
  bits: ['WIP', 'WEL', 'BP0', 'BP1', 'BP2', 'BP3', 'QE', 'SRWD'],
  read: [0x05],
  write: [0x01],
  roles: {
    busy: 'WIP',
    writeEnable: 'WEL',
    blockProtect: ['BP0', 'BP1', 'BP2', 'BP3'],
    quadEnable: 'QE',
    registersProtected: 'SRWD',
  },
};

const rowLocks = ['IRL0', 'IRL1', 'IRL2', 'IRL3'];

export const functionRegister: RegisterDefinition = {
  name: 'FR',
  bits: [null, 'TBS', 'PSUS', 'ESUS', ...rowLocks],
  read: [0x48],
  write: [0x42],
  roles: { protectBottom: 'TBS', programSuspended: 'PSUS', eraseSuspended: 'ESUS', securityLocks: rowLocks },
  oneTime: ['TBS', ...rowLocks],
};

export const wrapRoles = { wrapLength: ['P0', 'P1'], wrap: 'P2' };

export const features = {
  continuousRule: 'axh',
  securityRegisters: [0x0000, 0x1000, 0x2000, 0x3000],
  uniqueIdBytes: 16,
} as const;
