/** Registers, tables and limits that Winbond's datasheets have in common. */
import type { ProtectionDefinition, SuspendDefinition } from '../../src/chip/definition.js';
import type { GapDefinition, RegisterDefinition } from '../../src/chip/register-definition.js';
import { KiB } from '../units.js';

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

/** The table of a chip whose BP bits double the protected part from 1/64 to 1/2. SEC = 1 with BP = 110 is unlisted. */
export const protectionBySixtyFourths = (sizeBytes: number): ProtectionDefinition => ({
  blocks: [0, ...[64, 32, 16, 8, 4, 2, 1].map((share) => sizeBytes / share)],
  sectors: [0, 4 * KiB, 8 * KiB, 16 * KiB, 32 * KiB, 32 * KiB, null, sizeBytes],
});

const statusWrites = [0x01, 0x31, 0x11];

export const suspend: SuspendDefinition = {
  erase: [...statusWrites, 0x20, 0x52, 0xd8, 0xc7, 0x60, 0x44],
  program: [...statusWrites, 0x02, 0x32, 0x42],
};

export const holdAndWriteProtectTiming = {
  tHLCH: 5,
  tCHHH: 5,
  tHHCH: 5,
  tCHHL: 5,
  tHHQX: 7,
  tHLQZ: 12,
  tWHSL: 20,
  tSHWL: 100,
};

const NO_SUPPLY = "a digital trace doesn't show the supply come up";

/** The limits of every datasheet that no digital trace can show. */
export const analogLimits = {
  tCLCH: 'Clock rise rate: a digital trace has no slopes',
  tCHCL: 'Clock fall rate: a digital trace has no slopes',
  tVSL: `Power-up to /CS low: ${NO_SUPPLY}`,
};

export const powerUpToWrite = { tPUW: `Power-up to first write: ${NO_SUPPLY}` };

export const byteProgramTimes = {
  tBP1: 'First byte program time: every program is held to tPP',
  tBP2: 'Further byte program time: every program is held to tPP',
};

export const unjudged = { ...analogLimits, ...powerUpToWrite, ...byteProgramTimes };
