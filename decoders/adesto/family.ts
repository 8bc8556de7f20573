/** What the datasheets of Adesto's AT25SF parts have in common. */
import type { ChipDefinition, CommandDefinition, ProtectionDefinition } from '../../src/chip/definition.js';
import * as family from '../commands.js';
import { KiB, ms, us } from '../units.js';

const shared = [...family.standardSpi, ...family.dualAndQuad({ continuous: true })];

/** Bytes after these are dropped, where other makers' parts drop the command. */
const lenient = (opcodes: readonly number[]): CommandDefinition[] =>
  family.only(shared, opcodes).map((command) => ({ ...command, ignoresExtraBytes: true }));

export const commands: readonly CommandDefinition[] = [
  ...family.only(shared, [0x03, 0x0b, 0x3b, 0xbb, 0x6b, 0xeb, 0x02, 0x05, 0x35, 0x01, 0x50, 0x9f, 0x90, 0xab]),
  ...lenient([0x06, 0x04, 0x20, 0x52, 0xd8, 0x60, 0xc7, 0xb9]),
  ...family.securityRegisters,
];

export const suspendCommands = lenient([0x75, 0x7a]);

/** The BP bits double the protected part from one block, or with SEC from one sector. */
export const protection = (sizeBytes: number): ProtectionDefinition => ({
  blocks: [0, 1, 2, 4, 8, 16, 32, 32].map((blocks) => Math.min(blocks * 64 * KiB, sizeBytes)),
  sectors: [0, 4 * KiB, 8 * KiB, 16 * KiB, 32 * KiB, 32 * KiB, sizeBytes, sizeBytes],
});

export const securityRegisters = [0x100, 0x200, 0x300];

export const securityProgram = { limit: 2.5 * ms, opcodes: [0x42], symbol: 'tSRP' };

export const timing = {
  fR: 50,
  tCLH: 5,
  tCLL: 5,
  tSHSL: 10,
  tSLCH: 5,
  tCHSH: 5,
  tSHCH: 5,
  tCHSL: 5,
  tDVCH: 2,
  tCHDX: 2,
  tCLQX: 0,
  tHLCH: 5,
  tCHHH: 5,
  tHHCH: 5,
  tCHHL: 5,
  tHLQZ: 6,
  tHHQZ: 6,
  tWHSL: 20,
  tSHWL: 100,
  tDP: 1 * us,
  tRES1: 5 * us,
  tRES2: 5 * us,
  tW: 15 * ms,
  tSE: [{ limit: 300 * ms }, { limit: 15 * ms, opcodes: [0x44], symbol: 'tSRP' }],
  tBE1: 1300 * ms,
  tBE2: 3000 * ms,
} satisfies ChipDefinition['timing'];

// biome-ignore format: a table
export const symbols = {
  FR: 'fCLK', fR: 'fRDLF', tCLH: 'tCLKH', tCLL: 'tCLKL', tCLCH: 'tCLKR', tSHSL: 'tCSH', tSLCH: 'tCSLS', tCHSH: 'tCSLH',
  tSHCH: 'tCSHS', tCHSL: 'tCSHH', tDVCH: 'tDS', tCHDX: 'tDH', tSHQZ: 'tDIS', tCLQV: 'tV', tCLQX: 'tOH', tHLCH: 'tHLS',
  tCHHH: 'tHLH', tHHCH: 'tHHS', tCHHL: 'tHHH', tWHSL: 'tWPS', tSHWL: 'tWPH', tDP: 'tEDPD', tRES1: 'tRDPD',
  tRES2: 'tRDPO', tW: 'tWRSR', tSE: 'tBLKE', tBE1: 'tBLKE', tBE2: 'tBLKE', tCE: 'tCHPE', tVSL: 'tVCSL',
};

/** `tPUW` is how long the chip may take, at the higher supply. */
export const electrical = {
  vil: { vcc: 0.3 },
  vih: { vcc: 0.7 },
  pinRange: [{ volts: -0.6 }, { volts: 4.1 }],
  tCLCH: 0.1,
  tVSL: 20 * us,
  tPUW: 10 * ms,
} as const;

export const unjudged = { tBP: 'Byte program time: it has no maximum, so every program is held to tPP' };
