/** What the F generation shares (FV at 3 V, FW at 1.8 V): QPI, the word reads, and a QE bit that can be written. */
import type { ChipDefinition, ConditionalLimit } from '../../src/chip/definition.js';
import * as family from '../commands.js';
import { ms, us } from '../units.js';
import * as winbond from './family.js';

/** The Set Read Parameters table of the parts that run faster from an address with A1-A0 = 00. */
export const qpiRatesByAlignment = (anywhere: number[], aligned: number[]): ConditionalLimit[] => [
  ...winbond.qpiRates(anywhere),
  ...winbond.qpiRates(aligned, { alignBytes: 4 }),
];

/** The W25Q128FV's and W25Q256FV's, where 3 V helps aligned reads further. */
export const largeQpiRates: ConditionalLimit[] = [
  ...qpiRatesByAlignment([33, 55, 80, 80], [33, 80, 80, 80]),
  ...winbond.qpiRates([40, 80, 104, 104], { alignBytes: 4, fromVolts: 3 }),
];

export const fvCommands = [
  ...family.standardSpi,
  ...family.thirdStatusRegister,
  ...family.securityRegisters,
  ...family.blockLocks,
  ...family.dualAndQuad({ continuous: true }),
  family.wordRead,
  family.octalWordRead,
  ...family.qpi,
];

/** Each part adds FR, tSHSL, tCLQV and tCE. */
export const fvTiming = {
  fR: 50,
  tCLH: 4,
  tCLL: 4,
  tCRLH: 8,
  tCRLL: 8,
  tSLCH: 5,
  tCHSL: 5,
  tCHSH: 3,
  tSHCH: 3,
  tDVCH: 2,
  tCHDX: 3,
  tCLQX: 2,
  tSHQZ: 7,
  ...winbond.holdAndWriteProtectTiming,
  ...winbond.waits,
  tRESET: 1 * us,
  tW: 15 * ms,
  tPP: 3 * ms,
  ...winbond.eraseTimes,
};

export const fv = {
  supplyVolts: [2.7, 3.6],
  commands: fvCommands,
  registers: [winbond.statusRegister1, winbond.statusRegister2, winbond.statusRegister3, winbond.readParameters],
  gaps: winbond.qpiGaps,
  suspend: winbond.suspend,
  electrical: winbond.electrical,
  unjudged: winbond.unjudged,
} satisfies Partial<ChipDefinition>;
