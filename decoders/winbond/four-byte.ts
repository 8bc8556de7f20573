/** What the parts above 128 Mbit add: two address modes, the extended address register and four-byte opcodes. */
import type { CommandDefinition, SuspendDefinition } from '../../src/chip/definition.js';
import type { RegisterDefinition } from '../../src/chip/register-definition.js';
import { fourByteTwins } from '../commands.js';
import * as winbond from './family.js';

export const FOUR_BYTE_READS = [0x13, 0x0c, 0x3c, 0x6c, 0xbc, 0xec];
export const FOUR_BYTE_WRITES = [0x12, 0x34, 0x21, 0xdc];

const both = { bus: 'both' } as const;

export const addressModes: readonly CommandDefinition[] = [
  { opcode: 0xb7, name: 'Enter 4-Byte Address Mode', effect: 'enter-4-byte', ...both },
  { opcode: 0xe9, name: 'Exit 4-Byte Address Mode', effect: 'exit-4-byte', ...both },
  { opcode: 0xc5, name: 'Write Extended Address', effect: 'write-register', ...both },
  { opcode: 0xc8, name: 'Read Extended Address', effect: 'read-status', ...both },
];

/** These too take one more byte in four-byte mode, of dummy or of address. */
const IN_FOUR_BYTE_MODE = new Map<number, Partial<CommandDefinition>>([
  [0x4b, { fourByteDummyClocks: 40 }],
  [0x77, { fourByteDummyClocks: 8 }],
  [0x92, { followsAddressMode: true }],
  [0x94, { followsAddressMode: true }],
]);

/** A smaller part's commands, with these four-byte opcodes. Those work in SPI only, and 0Ch keeps its meaning in QPI. */
export function withFourByte(commands: readonly CommandDefinition[], opcodes: readonly number[]): CommandDefinition[] {
  const all = new Map(commands.map((each) => [each.opcode, { ...each, ...IN_FOUR_BYTE_MODE.get(each.opcode) }]));
  for (const twin of fourByteTwins(commands).filter(({ opcode }) => opcodes.includes(opcode))) {
    const { opcode, bus, ...other } = all.get(twin.opcode) ?? twin;
    all.set(opcode, { ...twin, bus: 'spi', ...(bus === 'qpi' && { inQpi: other }) });
  }
  return [...all.values(), ...addressModes];
}

/** SR1 with a fourth BP bit in place of SEC. */
export const withFourProtectBits = (register: RegisterDefinition): RegisterDefinition => {
  const { protectSectors, ...roles } = register.roles ?? {};
  const blockProtect = ['BP0', 'BP1', 'BP2', 'BP3'];
  return { ...register, bits: register.bits.toSpliced(2, 5, ...blockProtect, 'TB'), roles: { ...roles, blockProtect } };
};

/** SR3 with ADS, which shows the address mode, and ADP, which chooses the one after a reset. */
export const withAddressMode = (register: RegisterDefinition): RegisterDefinition => ({
  ...register,
  bits: ['ADS', 'ADP', ...register.bits.slice(2)],
  roles: { ...register.roles, fourByte: 'ADS' },
  resetRoles: { fourByte: 'ADP' },
  readOnly: ['ADS'],
});

/** A31 to A24, of which the chip uses the lowest `used`. */
export function extendedAddress(used: number): RegisterDefinition {
  const bits = ['A24', 'A25', 'A26', 'A27', 'A28', 'A29', 'A30', 'A31'];
  const roles = { bank: bits.slice(0, used) };
  return { name: 'EAR', bits, read: [0xc8], write: [0xc5], roles, volatile: true, resetValue: 0 };
}

/** The datasheets list only the three-byte opcodes; their twins start the same operations. */
export const suspend: SuspendDefinition = {
  erase: [...winbond.suspend.erase, 0x21, 0xdc],
  program: [...(winbond.suspend.program ?? []), 0x12, 0x34],
};
