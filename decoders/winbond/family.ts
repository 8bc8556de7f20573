/** Registers, tables and limits that Winbond's datasheets have in common. */
import type {
  ConditionalLimit,
  ElectricalDefinition,
  ProtectionDefinition,
  SuspendDefinition,
} from '../../src/chip/definition.js';
import type { GapDefinition, RegisterDefinition } from '../../src/chip/register-definition.js';
import { KiB, MiB, ms, us } from '../units.js';

export const statusRegister1: RegisterDefinition = {
  name: 'SR1',
  bits: ['BUSY', 'WEL', 'BP0', 'BP1', 'BP2', 'TB', 'SEC', 'SRP0'],
  read: [0x05],
  write: [0x01],
  roles: {
    busy: 'BUSY',
    writeEnable: 'WEL',
    blockProtect: ['BP0', 'BP1', 'BP2'],
    protectBottom: 'TB',
    protectSectors: 'SEC',
    registersProtected: 'SRP0',
  },
};

export const statusRegister2: RegisterDefinition = {
  name: 'SR2',
  bits: ['SRP1', 'QE', null, 'LB1', 'LB2', 'LB3', 'CMP', 'SUS'],
  read: [0x35],
  write: [0x01, 0x31],
  roles: {
    registersLocked: 'SRP1',
    quadEnable: 'QE',
    securityLocks: ['LB1', 'LB2', 'LB3'],
    protectComplement: 'CMP',
    suspended: 'SUS',
  },
  oneTime: ['LB1', 'LB2', 'LB3'],
};

export const statusRegister3: RegisterDefinition = {
  name: 'SR3',
  bits: [null, null, 'WPS', null, null, 'DRV0', 'DRV1', 'HOLD/RST'],
  read: [0x15],
  write: [0x11],
  roles: { blockLocks: 'WPS', resetPin: 'HOLD/RST' },
};

/** On the parts that have no 31h, a one-byte 01h clears the second register. */
export const twoStatusRegisters = [statusRegister1, { ...statusRegister2, clearedByShortWrite: ['CMP', 'QE', 'SRP1'] }];

/** What Set Read Parameters writes. It can't be read back. */
export const readParameters: RegisterDefinition = {
  name: 'RP',
  bits: ['P0', 'P1', null, null, 'P4', 'P5', null, null],
  write: [0xc0],
  roles: { wrapLength: ['P0', 'P1'], dummyClocks: ['P4', 'P5'] },
  volatile: true,
  resetValue: 0,
};

export const qpiGaps: GapDefinition[] = [{ bus: 'qpi', clocks: [2, 4, 6, 8] }];

/** A column of the Set Read Parameters table: the rates for 2, 4, 6 and 8 dummy clocks. */
export const qpiRates = (rates: readonly number[], conditions?: Omit<ConditionalLimit, 'limit'>): ConditionalLimit[] =>
  rates.map((limit, step) => ({ limit, opcodes: [0x0b, 0xeb, 0x0c], qpiDummyClocks: [2 * step + 2], ...conditions }));

/** The table of a chip whose BP bits double the protected part from 1/64 to 1/2. SEC = 1 with BP = 110 is unlisted. */
export const protectionBySixtyFourths = (sizeBytes: number): ProtectionDefinition => ({
  blocks: [0, ...[64, 32, 16, 8, 4, 2, 1].map((share) => sizeBytes / share)],
  sectors: [0, 4 * KiB, 8 * KiB, 16 * KiB, 32 * KiB, 32 * KiB, null, sizeBytes],
});

export const protectionOf16Mbit: ProtectionDefinition = {
  blocks: [0, 64 * KiB, 128 * KiB, 256 * KiB, 512 * KiB, 1 * MiB, 2 * MiB, 2 * MiB],
  sectors: [0, 4 * KiB, 8 * KiB, 16 * KiB, 32 * KiB, 32 * KiB, 2 * MiB, 2 * MiB],
};

/** The table of a chip whose four BP bits double the protected part from one block to all. */
export const protectionByDoubling = (sizeBytes: number): ProtectionDefinition => ({
  blocks: Array.from({ length: 16 }, (_, level) => (level === 0 ? 0 : Math.min(sizeBytes, 32 * KiB * 2 ** level))),
});

const statusWrites = [0x01, 0x31, 0x11];

export const suspend: SuspendDefinition = {
  erase: [...statusWrites, 0x20, 0x52, 0xd8, 0xc7, 0x60, 0x44],
  program: [...statusWrites, 0x02, 0x32, 0x42],
};

export const writeProtectTiming = { tWHSL: 20, tSHWL: 100 };
export const holdAndWriteProtectTiming = {
  tHLCH: 5,
  tCHHH: 5,
  tHHCH: 5,
  tCHHL: 5,
  tHHQX: 7,
  tHLQZ: 12,
  ...writeProtectTiming,
};
export const waits = { tDP: 3 * us, tRES1: 3 * us, tRES2: 1.8 * us, tSUS: 20 * us, tRST: 30 * us };
export const eraseTimes = { tSE: 400 * ms, tBE1: 1600 * ms, tBE2: 2000 * ms };

/** The absolute maximum ratings, DC levels, AC measurement conditions and power-up times of the 3 V parts. */
export const electrical: ElectricalDefinition = {
  vil: { vcc: 0.3 },
  vih: { vcc: 0.7 },
  pinRange: [{ volts: -0.6 }, { vcc: 1, volts: 0.4 }],
  transient: { range: [{ volts: -2 }, { vcc: 1, volts: 2 }], ns: 20 },
  inputReference: [0.3, 0.7],
  tCLCH: 0.1,
  tVSL: 20 * us,
  tPUW: 5 * ms,
};

export const byteProgramTimes = {
  tBP1: 'First byte program time: every program is held to tPP',
  tBP2: 'Further byte program time: every program is held to tPP',
};

export const alignmentOf = (reads: string) => ({
  'A1-A0': `Four-byte alignment of ${reads}: the AC table assumes it but gives no limit without it, and working hosts read from any address`,
});

export const quadAlignment = alignmentOf('quad reads');

export const unjudged = { ...byteProgramTimes, ...quadAlignment };
