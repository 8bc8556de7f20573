/** Registers, tables and limits that Winbond's datasheets have in common. */
import type { Limit, ProtectionDefinition, SuspendDefinition } from '../../src/chip/definition.js';
import { KiB } from '../../src/units.js';

/** Nanoseconds in each unit of the AC tables. */
export const us = 1e3;
export const ms = 1e6;
export const s = 1e9;

export const statusRegister1 = ['BUSY', 'WEL', 'BP0', 'BP1', 'BP2', 'TB', 'SEC', 'SRP0'];
export const statusRegister2 = ['SRP1', 'QE', null, 'LB1', 'LB2', 'LB3', 'CMP', 'SUS'];
export const lockBits = ['LB1', 'LB2', 'LB3'];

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

/** One figure below 3.0 V, and another from there on. */
export const bySupply = (below: number, from3Volts: number): Exclude<Limit, number> => [
  { limit: below },
  { limit: from3Volts, fromVolts: 3 },
];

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
