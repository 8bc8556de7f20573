/** What the S25FL128L and the S25FL256L share. From their datasheet, 002-00124 revision H, at a load of 30 pF. */
import type { ChipDefinition, ConditionalLimit } from '../../src/chip/definition.js';
import type { RegisterDefinition } from '../../src/chip/register-definition.js';
import { ms, us } from '../units.js';
import { s25flL } from './commands.js';

/** Where Read and Write Any Register find a register, and the cells that it is loaded from (Table 42). */
export const at = (offset: number) => ({ volatile: 0x800000 + offset, nonVolatile: offset });

export const statusRegister2: RegisterDefinition = {
  name: 'SR2',
  bits: ['PS', 'ES', null, null, null, 'P_ERR', 'E_ERR', null],
  read: [0x07],
  addresses: { volatile: 0x800001 },
  roles: { programSuspended: 'PS', eraseSuspended: 'ES', programFailed: 'P_ERR', eraseFailed: 'E_ERR' },
};

const LOCK_BITS = ['LB0', 'LB1', 'LB2', 'LB3'];

export const configurationRegisters: RegisterDefinition[] = [
  {
    name: 'CR1',
    bits: ['SRP1', 'QUAD', ...LOCK_BITS, 'CMP', 'SUS'],
    read: [0x35],
    write: [0x01],
    addresses: at(2),
    roles: {
      registersLocked: 'SRP1',
      quadEnable: 'QUAD',
      securityLocks: LOCK_BITS,
      protectComplement: 'CMP',
      suspended: 'SUS',
    },
    oneTime: LOCK_BITS,
  },
  {
    name: 'CR2',
    bits: ['ADS', 'ADP', 'WPS', 'QPI', null, 'OI0', 'OI1', 'IO3R'],
    read: [0x15],
    write: [0x01],
    addresses: at(3),
    roles: { fourByte: 'ADS', blockLocks: 'WPS', qpi: 'QPI', resetPin: 'IO3R' },
    resetRoles: { fourByte: 'ADP' },
  },
  {
    name: 'CR3',
    bits: ['RL0', 'RL1', 'RL2', 'RL3', 'WE', 'WL0', 'WL1', null],
    read: [0x33],
    write: [0x01],
    addresses: at(4),
    roles: { dummyClocks: ['RL0', 'RL1', 'RL2', 'RL3'], wrap: '!WE', wrapLength: ['WL0', 'WL1'] },
  },
];

const REGISTER_READS = [0x65, 0x48, 0x5a];
const DOUBLE_RATE = [0xed, 0xee];

/** Tables 20 and 21: the reads, their mode clocks, and the MHz from latency code 1 up, until the full rate. */
// biome-ignore format: a table
const LATENCY: { opcodes: number[]; modeClocks: number; rates: number[]; bus?: 'spi' | 'qpi' }[] = [
  { opcodes: [0x0b, 0x0c], modeClocks: 0, rates: [50, 65, 75, 85, 95, 108, 108, 108] },
  { opcodes: [0x3b, 0x3c], modeClocks: 0, rates: [50, 65, 75, 85, 95, 105, 108, 108] },
  { opcodes: [0xbb, 0xbc], modeClocks: 4, rates: [75, 85, 95, 108, 108, 108] },
  { opcodes: [0x6b, 0x6c], modeClocks: 0, rates: [35, 45, 55, 65, 75, 85, 95, 108, 115, 115, 120, 120] },
  { opcodes: [0xeb, 0xec], modeClocks: 2, rates: [35, 45, 55, 65, 75, 85, 95, 108, 115, 115, 120, 120] },
  { opcodes: DOUBLE_RATE, modeClocks: 1, rates: [20, 25, 35, 45, 55, 60] },
  { opcodes: REGISTER_READS, modeClocks: 0, bus: 'spi', rates: [50, 65, 75, 85, 95, 108, 108, 108] },
  { opcodes: REGISTER_READS, modeClocks: 0, bus: 'qpi', rates: [15, 25, 35, 45, 55, 65, 75, 85, 95, 108, 115, 115, 120, 120] },
];

/** For each latency code, the clocks from address to data. Code 0 stands for 8. */
const gaps = LATENCY.map(({ opcodes, modeClocks, bus }) => ({
  opcodes,
  ...(bus && { bus }),
  clocks: Array.from({ length: 16 }, (_, code) => modeClocks + (code || 8)),
}));

const byLatency: ConditionalLimit[] = LATENCY.flatMap(({ opcodes, modeClocks, bus, rates }) =>
  rates.map((limit, row) => ({ limit, opcodes, ...(bus && { bus }), gapClocks: [modeClocks + row + 1] })),
);

/** 45% of the shortest period. */
const pulse: ConditionalLimit[] = [{ limit: 3.375 }, { limit: 6.75, opcodes: DOUBLE_RATE }];

/** Table 44 lists what is allowed, and these are the rest. */
// biome-ignore format: a table
const REFUSED_IN_SUSPEND = [
  0x01, 0x71, 0x50, 0xb7, 0xe9, 0x38, 0xf5, 0x41, 0x43, 0x4a, 0x20, 0x21, 0x52, 0x53, 0xd8, 0xdc, 0x60, 0xc7, 0x44,
  0x7e, 0x98, 0xfb, 0xe3, 0x2b, 0x2f, 0xa7, 0xa6, 0xe7, 0xe8, 0xea, 0xb9,
];

/** The long deselect follows every instruction but a read, not only those that start an operation. */
// biome-ignore format: a table
const OTHER_NON_READS = [
  0x06, 0x50, 0x04, 0x71, 0x30, 0xb7, 0xe9, 0x77, 0x43, 0x4a, 0x75, 0x7a, 0x36, 0xe1, 0x39, 0xe2, 0x7e, 0x98, 0xfb, 0xe3,
  0x2f, 0xa6, 0xe8, 0xea, 0x66,
];

export const timing = {
  Fc: [
    { limit: 133 },
    { limit: 108, opcodes: [0x9f, 0xaf, 0x05, 0x07, 0x35, 0x15, 0x33] },
    { limit: 66, opcodes: DOUBLE_RATE },
    ...byLatency,
  ],
  fR: 50,
  tCLH: pulse,
  tCLL: pulse,
  tSLCH: 3,
  tCHSH: 5,
  tSHSL1: 20,
  tSHSL2: [
    { limit: 50 },
    { limit: 50, after: OTHER_NON_READS },
    { limit: 1.5 * us, after: [0x38], symbol: 'tQEN' },
    { limit: 1 * us, after: [0xf5], symbol: 'tQEXN' },
  ],
  tDVCH: 3,
  tCHDX: 2,
  tCLQV: 8,
  tCLQX: 1,
  // 8 ns, unless IO3 is also /RESET.
  tSHQZ: 20,
  tWHSL: 20,
  tSHWL: 100,
  tRESET: 200,
  tRST: 100 * us,
  tDP: 3 * us,
  tRES: 5 * us,
  tESL: 40 * us,
  tW: 750 * ms,
  tPP: 1.2 * ms,
  tSE: 250 * ms,
  tBE1: 363 * ms,
  tBE2: 725 * ms,
};

export const shared = {
  supplyVolts: [2.7, 3.6],
  commands: s25flL,
  continuousRule: 'axh',
  gaps,
  suspend: { erase: REFUSED_IN_SUSPEND, program: [...REFUSED_IN_SUSPEND, 0x02, 0x12, 0x32, 0x34, 0x42] },
  // Whether a reset locks the blocks is up to IRP[4].
  locks: { afterReset: 'unknown', lockedBit: 0 },
  holdPin: false,
  securityRegisters: [0x000, 0x100, 0x200, 0x300],
  // biome-ignore format: pairs
  symbols: {
    Fc: 'FSCK,C', fR: 'FSCK,R', tCLH: 'tCH', tCLL: 'tCL', tSLCH: 'tCSS', tCHSH: 'tCSH', tSHSL1: 'tCS', tSHSL2: 'tCS',
    tDVCH: 'tSU', tCHDX: 'tHD', tCLQV: 'tV', tCLQX: 'tHO', tSHQZ: 'tDIS', tWHSL: 'tWPS', tSHWL: 'tWPH', tRESET: 'tRP',
    tRST: 'tRPH', tESL: 'tSL', tBE1: 'tHBE', tBE2: 'tBE', tVSL: 'tPU',
  },
  electrical: {
    vil: { vcc: 0.3 },
    vih: { vcc: 0.7 },
    pinRange: [{ volts: -0.5 }, { vcc: 1, volts: 0.5 }],
    transient: { range: [{ volts: -1 }, { vcc: 1, volts: 1 }], ns: 20 },
    tCLCH: 0.1,
    tVSL: 300 * us,
  },
  unjudged: {
    'tQEN, tQEXN': 'Wait after a register write that changes QUAD or QPI: only those after 38h and F5h are judged',
    tCRT: 'The faster slew of 1 to 1.5 V/ns for fast and DDR clocks: every clock is held to 0.1 V/ns',
    tRS: '/RESET high before it falls again: only the low pulse is measured',
    tRH: '/RESET high to /CS low: the wait is counted from the fall, as tRPH',
    tRNS: 'Resume to suspend: a shorter time is allowed, and only slows the operation',
    tO_skew: 'Skew between the lanes in DDR: it is less than the skew between probes',
    tPD: 'Time with the supply low before it rises again: only the rise is followed',
    tBP1: 'First byte program time: every program is held to tPP',
    tBP2: 'Further byte program time: every program is held to tPP',
  },
} as const satisfies Partial<ChipDefinition>;
