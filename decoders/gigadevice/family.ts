/** Commands, registers, tables and limits that GigaDevice's GD25Q datasheets have in common. */
import type { ChipDefinition, ConditionalLimit, ProtectionDefinition } from '../../src/chip/definition.js';
import type { RegisterDefinition } from '../../src/chip/register-definition.js';
import * as family from '../commands.js';
import { bySupply, KiB, ms, pulseNsAt, s, us } from '../units.js';

/** Winbond's commands, less the dual and quad reads of the ID. */
export const commands = [
  ...family.standardSpi,
  ...family.securityRegisters,
  ...family.dualAndQuad({ continuous: true }).filter(({ effect }) => effect !== 'read-device-id'),
];

export const highPerformanceMode = {
  opcode: 0xa3,
  name: 'High Performance Mode',
  effect: 'set-bits',
  dummyClocks: 24,
} as const;

export const statusRegister1: RegisterDefinition = {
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
};

export const secondRegisterRoles = { registersLocked: 'SRP1', quadEnable: 'QE', protectComplement: 'CMP' };

const statusWrites = [0x01, 0x31, 0x11];
const erases = [0x20, 0x52, 0xd8, 0xc7, 0x60, 0x44];

/** Where the temperature grades differ, each figure is the loosest grade's. */
export const timing = {
  tSLCH: 5,
  tCHSH: 5,
  tSHCH: 5,
  tCHSL: 5,
  tSHSL: 20,
  tDVCH: 2,
  tCHDX: 2,
  tSHQZ: 6,
  tHLCH: 5,
  tHHCH: 5,
  tCHHH: 5,
  tCHHL: 5,
  tWHSL: 20,
  tSHWL: 100,
  tRES1: 20 * us,
  tRES2: 20 * us,
  tSUS: 20 * us,
  tERS: 100 * us,
  tRST: [{ limit: 30 * us }, { limit: 12 * ms, interrupts: erases, symbol: 'tRST_E' }],
} satisfies ChipDefinition['timing'];

export const gd25q = {
  supplyVolts: [2.7, 3.6],
  immediateVolatileEnable: true,
  suspend: { erase: [...statusWrites, ...erases], program: [...statusWrites, ...erases, 0x02, 0x32, 0x42] },
  uniqueIdBytes: 16,
  symbols: { tERS: 'tRS' },
  electrical: {
    vil: { vcc: 0.2 },
    vih: { vcc: 0.7 },
    pinRange: [{ volts: -0.6 }, { vcc: 1, volts: 0.4 }],
    transient: { range: [{ volts: -2 }, { vcc: 1, volts: 2 }], ns: 20 },
    inputReference: [0.2, 0.7],
    tCLCH: 0.2,
    tVSL: 1.8 * ms,
  },
  unjudged: {
    tBP1: 'First byte program time: every program is held to tPP',
    tBP2: 'Further byte program time: every program is held to tPP',
  },
} satisfies Partial<ChipDefinition>;

// The E version: three status registers, each written by its own opcode, and the DC bit.

const statusRegister2: RegisterDefinition = {
  name: 'SR2',
  bits: ['SRP1', 'QE', 'SUS2', 'LB1', 'LB2', 'LB3', 'CMP', 'SUS1'],
  read: [0x35],
  write: [0x31],
  roles: {
    ...secondRegisterRoles,
    securityLocks: ['LB1', 'LB2', 'LB3'],
    eraseSuspended: 'SUS1',
    programSuspended: 'SUS2',
  },
  oneTime: ['LB1', 'LB2', 'LB3'],
};

export const statusRegister3: RegisterDefinition = {
  name: 'SR3',
  bits: ['DC', null, null, null, null, 'DRV0', 'DRV1', null],
  read: [0x15],
  write: [0x11],
  roles: { dummyClocks: ['DC'] },
};

export const firstTwoRegisters = [statusRegister1, statusRegister2];

export const versionE = {
  ...gd25q,
  commands: [...commands, ...family.thirdStatusRegister],
  registers: [...firstTwoRegisters, statusRegister3],
  gaps: [
    { opcodes: [0xbb], clocks: [4, 8] },
    { opcodes: [0xeb], clocks: [6, 10] },
  ],
  securityRegisterBytes: 1024,
  resetsInPowerDown: true,
} satisfies Partial<ChipDefinition>;

/** DC sets the clock limit of every command but 03h, and not only of the two reads whose gap it lengthens. */
export function timingOfVersionE(below3VoltsMHz: number, symbolWithoutDC = 'fC1') {
  const Fc: ConditionalLimit[] = [
    { limit: 104, when: { DC: 0 }, symbol: symbolWithoutDC },
    { limit: below3VoltsMHz, when: { DC: 1 }, symbol: 'FC2' },
    { limit: 133, when: { DC: 1 }, fromVolts: 3, symbol: 'FC1' },
  ];
  const pulse = bySupply(pulseNsAt(below3VoltsMHz), pulseNsAt(133));
  return {
    ...timing,
    Fc,
    fR: 80,
    tCLH: pulse,
    tCLL: pulse,
    tCLQV: 7,
    tCLQX: 1.2,
    tHLQZ: 6,
    tHHQX: 6,
    tDP: 3 * us,
    tW: 30 * ms,
    tPP: 4 * ms,
    tSE: 800 * ms,
    tBE1: 1.6 * s,
    tBE2: 3 * s,
  };
}

/** BP2-0 double the protected part from 1/64 to 1/2, or with BP4 from 4 KiB to 32 KiB. */
export const protection = (sizeBytes: number): ProtectionDefinition => ({
  blocks: [0, ...[64, 32, 16, 8, 4, 2, 1].map((share) => sizeBytes / share)],
  sectors: [0, 4 * KiB, 8 * KiB, 16 * KiB, 32 * KiB, 32 * KiB, 32 * KiB, sizeBytes],
});
