/** What Microchip's SST25 and SST26 datasheets have in common, and the commands of each series. */
import type { ChipDefinition, CommandDefinition, ElectricalDefinition } from '../../src/chip/definition.js';
import type { RegisterDefinition } from '../../src/chip/register-definition.js';
import { only, standardSpi, wordProgram } from '../commands.js';
import { KiB, us } from '../units.js';

const both = { bus: 'both' } as const;
const read = { effect: 'read', addressBytes: 3 } as const;
const blockErase = { effect: 'erase', addressBytes: 3, busy: 'tBE', ...both } as const;
const quadIo = { lanes: '1-4-4' } as const;
/** In SQI a register is read after a dummy byte. */
const registerRead = { qpiDummyClocks: 2, ...both } as const;
const sqiRead = { name: 'High-Speed Read', ...read, ...quadIo, modeClocks: 2, qpiDummyClocks: 4, continuous: true };
const noOperation = { opcode: 0x00, name: 'No Operation', ignoresExtraBytes: true, whileBusy: true, ...both } as const;

// biome-ignore format: one instruction to a line, as in a datasheet
export const sst25Commands: readonly CommandDefinition[] = [
  ...only(standardSpi, [0x06, 0x03, 0x0b, 0x20, 0x60, 0xc7, 0x90, 0x9f]),
  noOperation,
  { opcode: 0x04, name: 'Write Disable', effect: 'write-disable', whileBusy: true },
  { opcode: 0x05, name: 'Read Status Register', effect: 'read-status' },
  { opcode: 0x50, name: 'Enable Write Status Register', effect: 'write-enable-volatile' },
  { opcode: 0x01, name: 'Write Status Register', effect: 'write-status' },
  { opcode: 0x52, name: 'Block Erase (32KB)', ...blockErase, eraseBytes: 32 * KiB },
  { opcode: 0xd8, name: 'Block Erase (64KB)', ...blockErase, eraseBytes: 64 * KiB },
  { opcode: 0x02, name: 'Byte Program', effect: 'program', addressBytes: 3, dataBytes: 1, busy: 'tBP' },
  wordProgram,
  { opcode: 0x70, name: 'Enable Busy Output', effect: 'enable-busy-output' },
  { opcode: 0x80, name: 'Disable Busy Output', effect: 'disable-busy-output' },
  { opcode: 0xab, name: 'Read ID', effect: 'read-device-id', addressBytes: 3 },
];

/** It powers up with the whole array protected, and nothing in it is stored. */
export const sst25Status: RegisterDefinition = {
  name: 'SR1',
  bits: ['BUSY', 'WEL', 'BP0', 'BP1', 'BP2', 'BP3', 'AAI', 'BPL'],
  read: [0x05],
  write: [0x01],
  roles: {
    busy: 'BUSY',
    writeEnable: 'WEL',
    blockProtect: ['BP0', 'BP1', 'BP2'],
    autoIncrement: 'AAI',
    registersProtected: 'BPL',
  },
  volatile: true,
  resetValue: 0x1c,
};

// biome-ignore format: one instruction to a line, as in a datasheet
const sst26Commands: readonly CommandDefinition[] = [
  ...only(standardSpi, [0x06, 0x04, 0x03, 0x20, 0xc7, 0x5a, 0x66, 0x99]),
  noOperation,
  { opcode: 0x02, name: 'Page Program', effect: 'program', addressBytes: 3, busy: 'tPP', ignoresPartialByte: true, ...both },
  { opcode: 0x38, name: 'Enable Quad I/O', effect: 'enter-qpi', needsQuadEnable: false },
  // Hosts send it with eight clocks in either mode.
  { opcode: 0xff, name: 'Reset Quad I/O', effect: 'exit-qpi', bus: 'qpi', ignoresExtraBytes: true },
  { opcode: 0x05, name: 'Read Status Register', effect: 'read-status', ...registerRead },
  { opcode: 0x35, name: 'Read Configuration Register', effect: 'read-status', ...registerRead },
  // Only a change of WPEN takes time (4.5.10).
  { opcode: 0x01, name: 'Write Status Register', effect: 'write-status', busy: 'tW', mayBeInstant: true, ...both },
  { opcode: 0x0b, name: 'High-Speed Read', ...read, dummyClocks: 8, inQpi: sqiRead },
  { opcode: 0x3b, name: 'Dual Output Read', ...read, lanes: '1-1-2', dummyClocks: 8 },
  { opcode: 0xbb, name: 'Dual I/O Read', ...read, lanes: '1-2-2', modeClocks: 4, continuous: true },
  { opcode: 0x6b, name: 'Quad Output Read', ...read, lanes: '1-1-4', dummyClocks: 8 },
  { opcode: 0xeb, name: 'Quad I/O Read', ...read, ...quadIo, modeClocks: 2, dummyClocks: 4, continuous: true },
  { opcode: 0xc0, name: 'Set Burst Length', effect: 'set-read-parameters', ...both },
  { opcode: 0x0c, name: 'SQI Read Burst with Wrap', ...read, qpiDummyClocks: 6, wrap: 'always', bus: 'qpi' },
  { opcode: 0xec, name: 'SPI Read Burst with Wrap', ...read, ...quadIo, dummyClocks: 6, wrap: 'always' },
  { opcode: 0x9f, name: 'JEDEC ID', effect: 'read-jedec-id' },
  { opcode: 0xaf, name: 'Quad JEDEC ID', effect: 'read-jedec-id', qpiDummyClocks: 2, bus: 'qpi' },
  { opcode: 0xd8, name: 'Block Erase', ...blockErase, eraseBytes: 64 * KiB },
  { opcode: 0x32, name: 'Quad Page Program', effect: 'program', addressBytes: 3, ...quadIo, busy: 'tPP' },
  { opcode: 0xb0, name: 'Write Suspend', effect: 'suspend', ...both },
  { opcode: 0x30, name: 'Write Resume', effect: 'resume', ...both },
  { opcode: 0x72, name: 'Read Block Protection', effect: 'read-lock-map', ...registerRead },
  { opcode: 0x42, name: 'Write Block Protection', effect: 'write-lock-map', ...both },
  { opcode: 0x8d, name: 'Lock Down Block Protection', effect: 'set-bits', sets: { WPLD: 1 }, needsWriteEnable: true, ...both },
  { opcode: 0xe8, name: 'Write Permanent Locks', effect: 'add-to-lock-map', busy: 'tPP', ...both },
  { opcode: 0x98, name: 'Global Block Unlock', effect: 'unlock', ...both },
  { opcode: 0x88, name: 'Read Security ID', effect: 'read-security', addressBytes: 2, dummyClocks: 8, qpiDummyClocks: 6, ...both },
  { opcode: 0xa5, name: 'Program Security ID', effect: 'program-security', addressBytes: 2, busy: 'tPP', ...both },
  { opcode: 0x85, name: 'Lockout Security ID', effect: 'set-bits', sets: { SEC: 1 }, needsWriteEnable: true, busy: 'tPP', ...both },
];

/** The SST26 parts whose names end in B or BA. */
export const sst26 = {
  commands: sst26Commands,
  continuousRule: 'axh',
  registers: [
    {
      name: 'SR1',
      bits: ['BUSY', 'WEL', 'WSE', 'WSP', 'WPLD', 'SEC', null, 'BUSY7'],
      read: [0x05],
      // 01h carries a byte for it, which the chip drops.
      write: [0x01],
      roles: {
        busy: 'BUSY',
        writeEnable: 'WEL',
        eraseSuspended: 'WSE',
        programSuspended: 'WSP',
        locksFrozen: 'WPLD',
        securityLocks: ['SEC'],
      },
      readOnly: ['WPLD', 'SEC', 'BUSY7'],
    },
    {
      name: 'CR',
      bits: [null, 'IOC', null, 'BPNV', null, null, null, 'WPEN'],
      read: [0x35],
      write: [0x01],
      roles: { quadEnable: 'IOC', registersProtected: 'WPEN' },
      readOnly: ['BPNV'],
      // A reset leaves IOC at 0 on a B part and at 1 on a BA part, and the two share an ID.
      volatile: ['IOC'],
    },
    {
      name: 'BURST',
      bits: ['L0', 'L1', null, null, null, null, null, null],
      write: [0xc0],
      roles: { wrapLength: ['L0', 'L1'] },
      volatile: true,
      resetValue: 0,
    },
  ],
  endBlocks: [8 * KiB, 8 * KiB, 8 * KiB, 8 * KiB, 32 * KiB],
  locks: { always: true, atPowerUp: 'locked', afterReset: 'kept' },
  // From 5.22 to 5.24, and the twelfth word of the SFDP table.
  suspend: { erase: [0x20, 0xd8, 0xc7], program: [0x02, 0x32, 0xc7] },
  securityRegisters: [0],
  securityRegisterBytes: 2 * KiB,
} as const satisfies Partial<ChipDefinition>;

export const electrical: ElectricalDefinition = {
  vil: { volts: 0.8 },
  vih: { vcc: 0.7 },
  pinRange: [{ volts: -0.5 }, { vcc: 1, volts: 0.5 }],
  transient: { range: [{ volts: -2 }, { vcc: 1, volts: 2 }], ns: 20 },
  inputReference: [0.4, 0.6],
  outputReference: [0.4, 0.6],
  tCLCH: 0.1,
  tVSL: 100 * us,
  tPUW: 100 * us,
};

/** The limits of the fastest column that both series share. */
export const selectAndHoldTiming = { tSLCH: 5, tCHSH: 5, tSHCH: 5, tCHSL: 5, tHLCH: 5, tHHCH: 5, tCHHH: 5, tCHHL: 5 };

// biome-ignore format: a table
export const symbols = {
  FR: 'FCLK', fR: 'FCLK', tCLH: 'TSCKH', tCLL: 'TSCKL', tCLCH: 'TSCKR', tSLCH: 'TCES', tCHSH: 'TCEH', tSHCH: 'TCHS',
  tCHSL: 'TCHH', tSHSL: 'TCPH', tSHQZ: 'TCHZ', tDVCH: 'TDS', tCHDX: 'TDH', tHLCH: 'THLS', tHHCH: 'THHS', tCHHH: 'THLH',
  tCHHL: 'THHH', tHLQZ: 'THZ', tHHQX: 'TLZ', tCLQX: 'TOH', tCLQV: 'TV', tSE: 'TSE', tBE: 'TBE', tCE: 'TSCE',
  tVSL: 'TPU-READ', tPUW: 'TPU-WRITE',
};

export const unjudged = { TCLZ: 'Clock low to output on: its least is 0, which nothing can break' };
