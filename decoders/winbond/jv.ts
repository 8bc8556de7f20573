/** What the J generation shares. Ordering options IQ and JQ are the plain parts, and IM and JM the DTR parts. */
import type { ChipDefinition, CommandDefinition, ConditionalLimit } from '../../src/chip/definition.js';
import * as family from '../commands.js';
import { renamed } from '../registers.js';
import { bySupply, ms, pulseNsAt, us } from '../units.js';
import * as winbond from './family.js';

export const statusRegister1 = renamed(winbond.statusRegister1, { SRP0: 'SRP' });
export const statusRegister2 = renamed(winbond.statusRegister2, { SRP1: 'SRL' });
export const statusRegister3 = renamed(winbond.statusRegister3, { 'HOLD/RST': null });
export const quadAlwaysEnabled = { ...statusRegister2, fixed: { QE: 1 } } as const;

/**
 * The DTR datasheets describe continuous read by M5-4 = 10b. The plain ones list it as a feature, then only ask for
 * M7-0 = Fxh. Those chips have the mode: the Raspberry Pi Pico SDK runs a W25Q16JV in it.
 */
export const jvCommands = [
  ...family.standardSpi,
  ...family.thirdStatusRegister,
  ...family.securityRegisters,
  ...family.blockLocks,
  ...family.dualAndQuad({ continuous: true }),
];

/** The tables give 45% of the period at the fastest clock, fC, for Read Data too. */
const pulse = bySupply(pulseNsAt(104), pulseNsAt(133));

/** Each part adds its input timing and tCE. */
export const jvTiming = {
  FR: bySupply(104, 133),
  fR: 50,
  tCLH: pulse,
  tCLL: pulse,
  tCRLH: pulse,
  tCRLL: pulse,
  tCHSH: 3,
  tSHCH: 3,
  tSHSL1: 10,
  tSHSL2: 50,
  tCLQV: 6,
  tCLQX: 1.5,
  tSHQZ: 7,
  ...winbond.waits,
  tRESET: 1 * us,
  tW: 15 * ms,
  tPP: 3 * ms,
  ...winbond.eraseTimes,
};

/** The datasheets have one or the other of these sets. */
export const fastInputs = { tSLCH: 3, tCHSL: 3, tDVCH: 1, tCHDX: 2 };
export const slowInputs = { tSLCH: 5, tCHSL: 5, tDVCH: 2, tCHDX: 3 };

export const jv = {
  supplyVolts: [2.7, 3.6],
  commands: jvCommands,
  registers: [statusRegister1, quadAlwaysEnabled, winbond.statusRegister3],
  suspend: winbond.suspend,
  electrical: winbond.electrical,
  unjudged: winbond.quadAlignment,
} satisfies Partial<ChipDefinition>;

const read = { effect: 'read', addressBytes: 3 } as const;

/** Set Read Parameters leaves their gaps alone. */
// biome-ignore format: one instruction to a line, as in a datasheet
export const doubleRateReads: readonly CommandDefinition[] = [
  { opcode: 0x0d, name: 'DTR Fast Read', ...read, lanes: '1-1D-1D', dummyClocks: 6, qpiDummyClocks: 8, bus: 'both' },
  { opcode: 0xbd, name: 'DTR Fast Read Dual I/O', ...read, lanes: '1-2D-2D', modeClocks: 2, dummyClocks: 4, continuous: true },
  { opcode: 0xed, name: 'DTR Fast Read Quad I/O', ...read, lanes: '1-4D-4D', modeClocks: 1, dummyClocks: 7, qpiDummyClocks: 7, continuous: true, wrap: 'burst', bus: 'both' },
  { opcode: 0x0e, name: 'DTR Burst Read with Wrap', ...read, lanes: '1-4D-4D', dummyClocks: 8, qpiDummyClocks: 8, wrap: 'always', bus: 'qpi' },
];

/** For the W25Q64JV-DTR and W25Q128JV-DTR. */
export const dtrRates: ConditionalLimit[] = [
  ...bySupply(104, 133),
  ...bySupply(52, 66, { opcodes: [0x0d, 0xbd, 0xed, 0x0e] }),
  ...winbond.qpiRates([33, 50, 80, 104]),
  ...winbond.qpiRates([50, 80, 104, 133], { fromVolts: 3 }),
];

/** QE is 0 from the factory, and can be written. */
export const jvDtr = {
  ...jv,
  commands: [...jvCommands, ...family.qpi, ...doubleRateReads],
  registers: [statusRegister1, statusRegister2, winbond.statusRegister3, winbond.readParameters],
  gaps: winbond.qpiGaps,
} satisfies Partial<ChipDefinition>;
