import { type CommandDefinition, defineChip } from '../src/chip/definition.js';
import * as family from './commands.js';
import { withTwins } from './commands.js';

const unnamed = (count: number): null[] => new Array(count).fill(null);
const read = { effect: 'read', addressBytes: 3 } as const;
const stays = { continuous: true } as const;

// biome-ignore format: one instruction to a line, as in a datasheet
const threeByte: readonly CommandDefinition[] = [
  ...family.standardSpi,
  ...family.dualAndQuad(stays),
  { opcode: 0x0d, name: 'DTR Fast Read', ...read, lanes: '1-1D-1D', dummyClocks: 6 },
  { opcode: 0xbd, name: 'DTR Fast Read Dual I/O', ...read, lanes: '1-2D-2D', modeClocks: 2, dummyClocks: 4, ...stays },
  { opcode: 0xed, name: 'DTR Fast Read Quad I/O', ...read, lanes: '1-4D-4D', modeClocks: 1, dummyClocks: 7, ...stays, bus: 'both' },
];

/** What most 25-series parts have, with the usual opcodes and gaps. */
export const generic = defineChip({
  name: 'generic',
  description: 'Any 25-series part: common commands, 4-byte addresses, double rate; no limits',
  commands: [
    // 0Ch is more often the four-byte Fast Read than Winbond's burst read.
    ...family.qpi.filter(({ opcode }) => opcode !== 0x0c),
    ...withTwins(threeByte),
    ...family.thirdStatusRegister,
    ...family.securityRegisters,
    family.wordRead,
    family.octalWordRead,
    family.wordProgram,
    { opcode: 0xb7, name: 'Enter 4-Byte Address Mode', effect: 'enter-4-byte', bus: 'both' },
    { opcode: 0xe9, name: 'Exit 4-Byte Address Mode', effect: 'exit-4-byte', bus: 'both' },
    { opcode: 0xc5, name: 'Write Extended Address', effect: 'write-extended-address', bus: 'both' },
    { opcode: 0xc8, name: 'Read Extended Address', direction: 'read', bus: 'both' },
  ],
  // Makers agree on two bits only.
  registers: [
    {
      name: 'SR1',
      bits: ['BUSY', 'WEL', ...unnamed(6)],
      read: [0x05],
      write: [0x01],
      roles: { busy: 'BUSY', writeEnable: 'WEL' },
    },
    { name: 'SR2', bits: unnamed(8), read: [0x35], write: [0x01, 0x31] },
    { name: 'SR3', bits: unnamed(8), read: [0x15], write: [0x11] },
  ],
});

/** For a family's `without`: the opcodes above, less these. */
export const allBut = (opcodes: readonly number[]): number[] =>
  (generic.commands ?? []).map(({ opcode }) => opcode).filter((opcode) => !opcodes.includes(opcode));
