/** The commands and the status register in which Eon's quad parts differ from Winbond's. */
import type { CommandDefinition } from '../../src/chip/definition.js';
import type { RegisterDefinition } from '../../src/chip/register-definition.js';

const read = { effect: 'read', addressBytes: 3 } as const;
/** There is no QE bit. */
const always = { needsQuadEnable: false } as const;

// biome-ignore format: one instruction to a line, as in a datasheet
export const commands: readonly CommandDefinition[] = [
  { opcode: 0x0b, name: 'Fast Read', ...read, dummyClocks: 8, qpiDummyClocks: 6, bus: 'both' },
  { opcode: 0xbb, name: 'Dual I/O Fast Read', ...read, lanes: '1-2-2', dummyClocks: 4 },
  { opcode: 0xeb, name: 'Quad I/O Fast Read', ...read, lanes: '1-4-4', modeClocks: 2, dummyClocks: 4, qpiDummyClocks: 4, continuous: true, ...always, bus: 'both' },
  { opcode: 0x38, name: 'Enter QPI Mode', effect: 'enter-qpi', ...always },
  { opcode: 0xff, name: 'Reset Quad I/O', effect: 'exit-qpi', bus: 'qpi', ignoresExtraBytes: true },
  // Write Disable leaves it.
  { opcode: 0x3a, name: 'Enter OTP Mode', effect: 'enter-otp', bus: 'both' },
];

export const statusRegister: RegisterDefinition = {
  name: 'SR1',
  bits: ['WIP', 'WEL', 'BP0', 'BP1', 'BP2', 'BP3', 'WPDIS', 'SRP'],
  read: [0x05],
  write: [0x01],
  roles: {
    busy: 'WIP',
    writeEnable: 'WEL',
    blockProtect: ['BP0', 'BP1', 'BP2'],
    protectBottom: 'BP3',
    writeProtectDisabled: 'WPDIS',
    registersProtected: 'SRP',
  },
  // Table 6 calls the bits non-volatile, and the text on 99h says that it clears them, so neither is relied on.
  volatile: true,
};
