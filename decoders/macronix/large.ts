/** What the MX25L parts of 128 and 256 Mbit share: QPI, two DC bits, sector protection and a /RESET pin. */
import type { ChipDefinition, ConditionalLimit } from '../../src/chip/definition.js';
import { ms, us } from '../units.js';
import * as macronix from './family.js';
import { gapsByTwoBits, reads } from './registers.js';

export const features = {
  supplyVolts: [2.7, 3.6],
  continuousRule: 'complement',
  gaps: gapsByTwoBits,
  suspend: macronix.readOnlySuspend,
  securityRegisterBytes: 512,
  resetsInPowerDown: true,
  symbols: { ...macronix.symbols, tBE1: 'tBE32', tRESET: 'tRLRH', tRST: 'tREADY2' },
  electrical: { ...macronix.electrical, ...macronix.pinsWithinSupply },
} satisfies Partial<ChipDefinition>;

/** The dummy cycle and frequency table, but for the quad I/O read. */
export const clockLimits: ConditionalLimit[] = [
  { limit: 133 },
  ...macronix.byGap(reads.fast, { 6: 104, 8: 104 }),
  ...macronix.byGap(reads.quadOutput, { 6: 84, 8: 104 }),
  ...macronix.byGap(reads.dualIo, { 4: 84, 6: 104, 8: 104 }),
];

export const timing = {
  fR: 50,
  tSHSL1: 7,
  tSHSL2: [{ limit: 30 }, { limit: 30, after: [0x35, 0xf5] }],
  tDVCH: 2,
  // With 30 pF; with 15 pF it is 6 ns.
  tCLQV: 8,
  tCLQX: 1,
  tSHQZ: 8,
  ...macronix.writeProtectTiming,
  tDP: 10 * us,
  tRES1: 30 * us,
  tRES2: 30 * us,
  tRESET: 10 * us,
  tRST: [
    // After a read; while an instruction is being decoded it is 40 us.
    { limit: 35 * us },
    { limit: 310 * us, interrupts: macronix.programs },
    { limit: 12 * ms, interrupts: macronix.erases.sector },
    { limit: 25 * ms, interrupts: macronix.erases.block },
    { limit: 100 * ms, interrupts: macronix.erases.chip },
    { limit: 40 * ms, interrupts: [0x01] },
  ],
  tW: 40 * ms,
};

export const unjudged = {
  ...macronix.unjudged,
  ...macronix.powerLoss,
  ...macronix.resetPinTimes,
};

export const fastBootRate = { FBSD: 'Clock rate of a fast boot read, which has no opcode and is not decoded' };
