/** Macronix's registers, and the gaps that their DC bits choose. */
import type { GapDefinition, RegisterDefinition } from '../../src/chip/register-definition.js';

/** Before the F generation, bit 6 is no QE. */
export const earlyStatus: RegisterDefinition = {
  name: 'SR',
  bits: ['WIP', 'WEL', 'BP0', 'BP1', 'BP2', 'BP3', null, 'SRWD'],
  read: [0x05],
  write: [0x01],
  roles: { busy: 'WIP', writeEnable: 'WEL', blockProtect: ['BP0', 'BP1', 'BP2', 'BP3'], registersProtected: 'SRWD' },
};

export const status: RegisterDefinition = {
  ...earlyStatus,
  bits: earlyStatus.bits.with(6, 'QE'),
  roles: { ...earlyStatus.roles, quadEnable: 'QE' },
};

/** For the parts with no /HOLD: their IO3 is /RESET until QE is set. */
export const statusWithResetPin: RegisterDefinition = { ...status, roles: { ...status.roles, resetPin: '!QE' } };

const configurationAccess = { name: 'CR', read: [0x15], write: [0x01], oneTime: ['TB'] };

/** One DC bit, which lengthens the gap of BBh and EBh. */
export const configuration: RegisterDefinition = {
  ...configurationAccess,
  bits: ['ODS', null, null, 'TB', null, null, 'DC', null],
  roles: { protectBottom: 'TB', dummyClocks: ['DC'] },
  volatile: ['ODS', 'DC'],
  resetValue: 0x00,
};

export const gapsByOneBit: GapDefinition[] = [
  { opcodes: [0xbb], clocks: [4, 8] },
  { opcodes: [0xeb], clocks: [6, 10] },
];

/** Two DC bits, from 128 Mbit up. */
export const wideConfiguration: RegisterDefinition = {
  ...configurationAccess,
  bits: ['ODS0', 'ODS1', 'ODS2', 'TB', null, null, 'DC0', 'DC1'],
  roles: { protectBottom: 'TB', dummyClocks: ['DC0', 'DC1'] },
  volatile: ['ODS0', 'ODS1', 'ODS2', 'DC0', 'DC1'],
  resetValue: 0x07,
};

/** Only B7h, E9h and a reset change 4BYTE. */
export const fourByteConfiguration: RegisterDefinition = {
  ...wideConfiguration,
  bits: wideConfiguration.bits.with(5, '4BYTE'),
  roles: { ...wideConfiguration.roles, fourByte: '4BYTE' },
  readOnly: ['4BYTE'],
  volatile: ['ODS0', 'ODS1', 'ODS2', '4BYTE', 'DC0', 'DC1'],
};

/** The reads that share a row of the dummy cycle table, with their four-byte twins. */
export const reads = {
  fast: [0x0b, 0x0c, 0x3b, 0x3c],
  quadOutput: [0x6b, 0x6c],
  dualIo: [0xbb, 0xbc],
  quadIo: [0xeb, 0xec, 0xea],
};

export const quadIoGaps: GapDefinition = { opcodes: reads.quadIo, clocks: [6, 4, 8, 10] };

export const gapsByTwoBits: GapDefinition[] = [
  { opcodes: [...reads.fast, ...reads.quadOutput], clocks: [8, 6, 8, 10] },
  { opcodes: reads.dualIo, clocks: [4, 6, 8, 10] },
  quadIoGaps,
];

/** With this many address bits from A24 up. */
export function extendedAddress(bitCount: number): RegisterDefinition {
  const bank = Array.from({ length: bitCount }, (_, bit) => `A${24 + bit}`);
  const bits = Array.from({ length: 8 }, (_, bit) => bank.at(bit) ?? null);
  return { name: 'EAR', bits, read: [0xc8], write: [0xc5], roles: { bank }, volatile: true, resetValue: 0x00 };
}

/** SOI is the Secured OTP indicator: the factory has locked its part. */
export const earlySecurity: RegisterDefinition = {
  name: 'SCUR',
  bits: ['SOI', 'LDSO', null, null, null, null, null, null],
  read: [0x2b],
  roles: { securityLocks: ['LDSO'] },
  readOnly: ['SOI'],
  oneTime: ['LDSO'],
};

/** An OTP area of two rows has one for the customer to lock, and one for the factory. */
export const security = ({ otpRows }: { otpRows: 1 | 2 }): RegisterDefinition => ({
  ...earlySecurity,
  bits: ['SOI', 'LDSO', 'PSB', 'ESB', null, 'P_FAIL', 'E_FAIL', null],
  roles: {
    securityLocks: ['LDSO', 'SOI'].slice(0, otpRows),
    programSuspended: 'PSB',
    eraseSuspended: 'ESB',
    programFailed: 'P_FAIL',
    eraseFailed: 'E_FAIL',
  },
  volatile: ['PSB', 'ESB', 'P_FAIL', 'E_FAIL'],
  resetValue: 0x00,
});

export const withProtectionSelect = (register: RegisterDefinition): RegisterDefinition => ({
  ...register,
  bits: register.bits.with(7, 'WPSEL'),
  roles: { ...register.roles, blockLocks: 'WPSEL' },
  oneTime: ['LDSO', 'WPSEL'],
});

/** What Set Burst Length writes: 00h to 03h wrap, and 1xh doesn't. It can't be read back. */
export const burstLength: RegisterDefinition = {
  name: 'SBL',
  bits: ['BL0', 'BL1', null, null, 'NO_WRAP', null, null, null],
  write: [0xc0],
  roles: { wrap: '!NO_WRAP', wrapLength: ['BL0', 'BL1'] },
  volatile: true,
  resetValue: 0x10,
};
