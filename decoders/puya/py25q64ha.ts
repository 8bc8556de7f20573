import { type CommandDefinition, defineChip } from '../../src/chip/definition.js';
import * as family from '../commands.js';
import { KiB, MiB, ms, s, us } from '../units.js';

const read = { effect: 'read', addressBytes: 3 } as const;
const stays = { continuous: true } as const;
const qpiReads = { opcodes: [0x0b, 0xeb, 0x0c] };
const doubleRate = [0x0d, 0xbd, 0xed, 0x0e];
const erases = [0x20, 0x52, 0xd8, 0xc7, 0x60, 0x44];
const registerWrites = [0x01, 0x31, 0x11];
/** 10.41 lists what is accepted; these are the rest. */
const neverWhileSuspended = [...erases, ...registerWrites, 0x50, 0x36, 0x7e, 0xb9, 0x4b];

// biome-ignore format: one instruction to a line, as in a datasheet
const ownCommands: CommandDefinition[] = [
  { opcode: 0x00, name: 'No Operation', whileBusy: true, bus: 'both' },
  { opcode: 0x50, name: 'Volatile SR Write Enable', effect: 'write-enable-volatile', sets: { WEL: 0 }, bus: 'both' },
  { opcode: 0xab, name: 'Release Power-down / ID', effect: 'release-power-down', dummyClocks: 24, whileBusy: true, bus: 'both' },
  { opcode: 0x15, name: 'Read Configure Register', effect: 'read-status', bus: 'both' },
  { opcode: 0x11, name: 'Write Configure Register', effect: 'write-status', busy: 'tW', bus: 'both' },
  { opcode: 0x5a, name: 'Read SFDP Register', effect: 'read-sfdp', addressBytes: 3, dummyClocks: 8, qpiDummyClocks: 10, bus: 'both' },
  { opcode: 0x0d, name: 'DTR Fast Read', ...read, lanes: '1-1D-1D', dummyClocks: 6, qpiDummyClocks: 10, bus: 'both' },
  { opcode: 0xbd, name: 'DTR Fast Read Dual I/O', ...read, lanes: '1-2D-2D', modeClocks: 2, dummyClocks: 4, ...stays },
  { opcode: 0xed, name: 'DTR Fast Read Quad I/O', ...read, lanes: '1-4D-4D', modeClocks: 1, dummyClocks: 7, qpiDummyClocks: 9, wrap: 'burst', ...stays, bus: 'both' },
  { opcode: 0x0e, name: 'DTR Burst Read with Wrap', ...read, lanes: '1-4D-4D', qpiDummyClocks: 10, wrap: 'always', bus: 'qpi' },
];

/** From Puya's PY25Q64HA datasheet, revision 1.6. */
export default defineChip({
  name: 'PY25Q64HA',
  description: 'Puya, 64 Mbit: QPI, DTR, a dummy clock bit, block locks',
  jedecIds: [0x852017],
  deviceId: 0x16,
  sizeBytes: 8 * MiB,
  supplyVolts: [2.7, 3.6],
  commands: [
    ...family.standardSpi.filter(({ opcode }) => !ownCommands.some((own) => own.opcode === opcode)),
    ...family.only(family.thirdStatusRegister, [0x31]),
    ...family.securityRegisters,
    ...family.blockLocks,
    ...family.dualAndQuad(stays),
    family.wordRead,
    ...family.qpi,
    ...ownCommands,
  ],
  registers: [
    {
      name: 'SR1',
      bits: ['WIP', 'WEL', 'BP0', 'BP1', 'BP2', 'BP3', 'BP4', 'SRP0'],
      read: [0x05],
      write: [0x01],
      roles: {
        busy: 'WIP',
        writeEnable: 'WEL',
        blockProtect: ['BP0', 'BP1', 'BP2'],
        protectBottom: 'BP3',
        protectSectors: 'BP4',
        registersProtected: 'SRP0',
      },
    },
    {
      name: 'SR2',
      bits: ['SRP1', 'QE', 'EP_FAIL', 'LB1', 'LB2', 'LB3', 'CMP', 'SUS'],
      read: [0x35],
      write: [0x01, 0x31],
      roles: {
        registersLocked: 'SRP1',
        quadEnable: 'QE',
        programFailed: 'EP_FAIL',
        eraseFailed: 'EP_FAIL',
        securityLocks: ['LB1', 'LB2', 'LB3'],
        protectComplement: 'CMP',
        suspended: 'SUS',
      },
      oneTime: ['LB1', 'LB2', 'LB3'],
    },
    {
      name: 'CR',
      bits: ['DLP', 'DC', 'WPS', null, null, 'DRV0', 'DRV1', 'HOLD/RST'],
      read: [0x15],
      write: [0x11],
      roles: { dummyClocks: ['DC'], blockLocks: 'WPS', resetPin: 'HOLD/RST' },
      volatile: ['DLP', 'DC'],
      resetValue: 0,
    },
    {
      name: 'RP',
      bits: ['P0', 'P1', null, null, 'P4', 'P5', null, null],
      write: [0xc0],
      roles: { wrapLength: ['P0', 'P1'], qpiDummyClocks: ['P4', 'P5'] },
      volatile: true,
      resetValue: 0,
    },
  ],
  gaps: [
    // The text of EBh gives a default of 2; tables 5-3-3 and 10.20 win.
    { bus: 'qpi', opcodes: [...qpiReads.opcodes, 0x5a], clocks: [10, 4, 6, 8] },
    { bus: 'qpi', opcodes: [0x0d, 0xed, 0x0e], clocks: [10, 8, 8, 8] },
    { bus: 'spi', opcodes: [0xbb], clocks: [4, 8] },
    { bus: 'spi', opcodes: [0xeb], clocks: [6, 10] },
    { bus: 'spi', opcodes: [0xed], clocks: [8, 10] },
  ],
  immediateVolatileEnable: true,
  protection: {
    blocks: [0, 128 * KiB, 256 * KiB, 512 * KiB, 1 * MiB, 2 * MiB, 4 * MiB, 8 * MiB],
    sectors: [0, 4 * KiB, 8 * KiB, 16 * KiB, 32 * KiB, 32 * KiB, 32 * KiB, 8 * MiB],
  },
  suspend: { erase: neverWhileSuspended, program: [...neverWhileSuspended, 0x06, 0x02, 0x32, 0x42, 0x39, 0x98] },
  securityRegisterBytes: 1 * KiB,
  uniqueIdBytes: 16,
  resetsInPowerDown: true,
  timing: {
    FR: [
      { limit: 133 },
      { limit: 104, opcodes: [0xe7], symbol: 'fWSCLK' },
      { limit: 80, opcodes: doubleRate, symbol: 'fDSCLK' },
      { limit: 104, opcodes: [0xbb], gapClocks: [4] },
      { limit: 104, opcodes: [0xeb], gapClocks: [6], bus: 'spi' },
      { limit: 70, ...qpiReads, qpiDummyClocks: [4] },
      { limit: 104, ...qpiReads, qpiDummyClocks: [6] },
      { limit: 120, ...qpiReads, qpiDummyClocks: [8] },
    ],
    fR: 80,
    tCLH: 3.3,
    tCLL: 3.3,
    tSLCH: 5,
    tCHSL: 5,
    tCHSH: 5,
    tSHCH: 5,
    tSHSL1: 20,
    tSHSL2: 30,
    tDVCH: 2,
    tCHDX: 3,
    // With 30 pF.
    tCLQV: 7,
    tCLQX: 1,
    tSHQZ: 6,
    tHLCH: 5,
    tCHHH: 5,
    tHHCH: 5,
    tCHHL: 5,
    tHHQX: 6,
    tHLQZ: 6,
    tWHSL: 20,
    tSHWL: 100,
    tRESET: 1 * us,
    tDP: 3 * us,
    tRES1: 30 * us,
    tRES2: 30 * us,
    // tPSL and tPRS, for programs, are the same.
    tESL: 30 * us,
    tERS: 0.5 * us,
    tRST: [{ limit: 30 * us }, { limit: 12 * ms, interrupts: [...erases, ...registerWrites] }],
    tW: 12 * ms,
    tPP: 2.4 * ms,
    tSE: [{ limit: 150 * ms }, { limit: 240 * ms, opcodes: [0x44], symbol: 'tESR' }],
    tBE1: 600 * ms,
    tBE2: 1 * s,
    tCE: 40 * s,
  },
  // biome-ignore format: a table
  symbols: {
    FR: 'fSCLK', fR: 'fRSCLK', tCLH: 'tCH', tCLL: 'tCL', tSHSL1: 'tSHSL', tSHSL2: 'tSHSL', tRESET: 'tRLRH',
    tRST: 'tREADY',
  },
  electrical: {
    vil: { vcc: 0.3 },
    vih: { vcc: 0.7 },
    pinRange: [{ volts: -0.6 }, { volts: 4.1 }],
    transient: { range: [{ volts: -1 }, { vcc: 1, volts: 1 }], ns: 20 },
    inputReference: [0.3, 0.7],
    tCLCH: 0.1,
    tVSL: 2.5 * ms,
  },
  unjudged: {
    tRHSL: '/RESET high to /CS low: the wait after a reset is judged from the fall of /RESET, as tREADY',
    tRS: '/RESET setup: the datasheet has no figure that says to which edge',
    tRH: '/RESET hold: the datasheet has no figure that says to which edge',
    tVR: "Supply rise time: the supply's slope is not measured",
    tPWD: 'Power-down time: how long the supply stays off is not followed',
  },
});
