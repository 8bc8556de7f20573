/** Tables and limits that Micron's datasheets have in common. */
import type {
  ChipDefinition,
  ConditionalLimit,
  ElectricalDefinition,
  ProtectionDefinition,
  SuspendDefinition,
} from '../../src/chip/definition.js';
import { KiB, ms, s, us } from '../units.js';

/** The fast reads, in the order of the columns of the Supported Clock Frequencies tables. */
const SINGLE_RATE = [
  [0x0b, 0x0c],
  [0x3b, 0x3c],
  [0xbb, 0xbc],
  [0x6b, 0x6c],
  [0xeb, 0xec],
];
const DOUBLE_RATE = [[0x0d, 0x0e], [0x3d], [0xbd, 0xbe], [0x6d], [0xed, 0xee]];

/**
 * A Supported Clock Frequencies table: for each column, the MHz from one dummy clock up, until the part's full rate.
 * In the dual and quad protocols every fast read is an I/O read, and in the DTR protocol a double-rate one.
 */
export function byDummyClocks(rate: 'single' | 'double', columns: number[][]): ConditionalLimit[] {
  const doubleRate = rate === 'double';
  const reads = SINGLE_RATE.map((opcodes, column) => (doubleRate ? [...DOUBLE_RATE[column], ...opcodes] : opcodes));
  const limits = (opcodes: number[], rates: number[], bus: ConditionalLimit['bus']) =>
    rates.map((limit, row) => ({ limit, opcodes, bus, doubleRate, gapClocks: [row + 1] }));
  return [
    ...columns.flatMap((rates, column) => limits(reads[column], rates, 'spi')),
    ...limits(reads.slice(0, 3).flat(), columns[2], 'dpi'),
    ...limits(reads.flat(), columns[4], 'qpi'),
  ];
}

/** BP3-BP0 protect one 64 KiB sector, then twice as many at each step, until that is all of them. */
export const protectionBySectors = (sizeBytes: number): ProtectionDefinition => ({
  blocks: Array.from({ length: 16 }, (_, value) => (value ? Math.min(64 * KiB * 2 ** (value - 1), sizeBytes) : 0)),
});

const subsectorErases = [0x20, 0x21, 0x52, 0x5c];
export const erases = [...subsectorErases, 0xd8, 0xdc, 0xc7, 0x60];
const programs = [0x02, 0x12, 0xa2, 0xd2, 0x32, 0x34, 0x38, 0x3e];
const writes = [0x01, 0xb1, 0x42];

/** The whole sector is out of use, even for a subsector erase. By the state table, that one allows no program. */
const suspend: SuspendDefinition = {
  erase: [...writes, ...erases],
  program: [...writes, ...erases, ...programs],
  likeProgram: subsectorErases,
  regionBytes: 64 * KiB,
};

/** 64 bytes, and a control byte whose bit 0 locks them. */
export const otp = { securityRegisters: [0], securityLockByte: 64 } as const;

/** A lock register for each sector. The MT25Q has one for each subsector of its first and last. */
export const locks = { always: true, afterReset: 'unlocked', lockDown: true } as const;

/** How the N25Q and the MT25Q behave. A count of 0 or 15 dummy clocks leaves each read its own. */
export const multipleIo = {
  continuousRule: 'xip-bit',
  gaps: [
    {
      opcodes: [...SINGLE_RATE.flat(), ...DOUBLE_RATE.flat(), 0x4b],
      clocks: [null, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, null],
    },
  ],
  wrapBytes: [16, 32, 64, null],
  locks,
  suspend,
  ...otp,
} as const satisfies Partial<ChipDefinition>;

/** Bit 6 of the ID's fifth byte is all that tells an MT25Q from the N25Q of its size. */
export const generation = (number: 1 | 2) => ({ index: 4, mask: 0x40, value: number === 2 ? 0x40 : 0 });

/** Micron erases sectors of 64 KiB and subsectors of 4 KiB, where others have blocks and sectors. */
export const symbols = { Fc: 'fC', tCLH: 'tCH', tCLL: 'tCL', tSE: 'tSSE', tBE1: 'tSSE', tBE2: 'tSE', tCE: 'tBE' };

export const resetSymbols = { tRESET: 'tRLRH', tRST: 'tSHSL3' };

export const electrical: ElectricalDefinition = {
  vil: { vcc: 0.3 },
  vih: { vcc: 0.7 },
  pinRange: [{ volts: -0.6 }, { vcc: 1, volts: 0.6 }],
  inputReference: [0.3, 0.7],
  tCLCH: 0.1,
};

/** After a reset. For the operations left out, the datasheets give a typical time only. */
export const recovery = (idleNs: number, ...moreOperations: number[]): ConditionalLimit[] => [
  { limit: idleNs },
  { limit: 30 * us, interrupts: [...programs, 0x42, 0xd8, 0xdc, 0xc7, 0x60, ...moreOperations] },
];

export const recoveryFromPowerDown: ConditionalLimit = { limit: 30 * us, after: [0xb9] };

/** tSHSL2 also follows Write Enable and the other writes that take no time, and comes between 66h and 99h. */
export const deselect = (...moreCommands: number[]) => ({
  tSHSL1: 20,
  tSHSL2: [{ limit: 50 }, { limit: 50, after: [0x06, 0x04, 0x81, 0x61, 0xe5, 0x66, ...moreCommands] }],
});

/** The figures that the AC tables of both N25Q datasheets give. */
export const n25qTiming = {
  fR: 54,
  tCLH: 4,
  tCLL: 4,
  tSLCH: 4,
  tCHSL: 4,
  tCHSH: 4,
  tSHCH: 4,
  tDVCH: 2,
  tCHDX: 3,
  tCLQX: 1,
  tSHQZ: 8,
  tHLCH: 4,
  tCHHH: 4,
  tHHCH: 4,
  tCHHL: 4,
  tHHQX: 8,
  tHLQZ: 8,
  tWHSL: 20,
  tSHWL: 100,
  tRESET: 50,
  // /RESET needs 40 ns after its pulse of 50, which comes to the same.
  tRST: recovery(90),
  tW: [{ limit: 8 * ms }, { limit: 3 * s, opcodes: [0xb1], symbol: 'tWNVCR' }],
  tPP: 5 * ms,
  tSE: 800 * ms,
  tBE2: 3 * s,
};

export const n25qElectrical: ElectricalDefinition = { ...electrical, tVSL: 150 * us, earlyPolls: true };

export const unjudged = {
  tRHSL: 'Recovery from a reset in a register write or a subsector erase: the datasheet gives typical times only',
  'Erase to suspend': 'The datasheet gives typical times only, and a shorter one only slows the erase',
};

const AT_ONCE = 'it is over within the deselect time';

export const n25qUnjudged = {
  ...unjudged,
  'Suspend latency': 'The datasheet gives typical times only',
  tPOTP: 'OTP program time: the datasheet gives a typical time only, so it is held to tPP',
  tCHQX: 'Output hold after the rising edge: held to tCLQX, which is the same',
  tSHRV: "Deselect to reset valid: a trace doesn't show when the chip begins to heed /RESET",
  tVPPHSL: 'VPP high to /CS low: the 9 V level on /WP is not followed',
  tCFSR: `Flag status clear time: ${AT_ONCE}`,
  tWVCR: `Volatile configuration write time: ${AT_ONCE}`,
  tWRVECR: `Enhanced configuration write time: ${AT_ONCE}`,
};
