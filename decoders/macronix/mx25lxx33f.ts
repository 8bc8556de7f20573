import { type ChipDefinition, defineChip } from '../../src/chip/definition.js';
import { doublingBlocks } from '../registers.js';
import { bySupply, MiB, ms, pulseNsAt, s, us } from '../units.js';
import { quad, secondSuspend, setBurstLength } from './commands.js';
import * as macronix from './family.js';
import { burstLength, configuration, gapsByOneBit, security, status } from './registers.js';

const shared = {
  supplyVolts: [2.65, 3.6],
  commands: [
    ...quad.map((command) => (command.opcode === 0x2f ? { ...command, busy: 'tW' } : command)),
    ...secondSuspend,
    setBurstLength(0x77),
  ],
  continuousRule: 'complement',
  gaps: gapsByOneBit,
  suspend: macronix.suspend,
  securityRegisterBytes: 512,
  symbols: { ...macronix.symbols, tBE1: 'tBE32K', tRST: 'tRCR' },
  electrical: macronix.electrical,
  unjudged: { ...macronix.unjudged, ...macronix.powerLoss, ...macronix.dutyCycle },
} satisfies Partial<ChipDefinition>;

const registers = (otpRows: 1 | 2) => [
  status,
  configuration,
  security({ otpRows }),
  { ...burstLength, write: [0xc0, 0x77] },
];

const timing = {
  fR: 50,
  tCLH: pulseNsAt(133),
  tCLL: pulseNsAt(133),
  tCRLH: 9,
  tCRLL: 9,
  tSLCH: 4,
  tCHSL: 4,
  tCHSH: 4,
  tSHCH: 4,
  tSHSL1: 15,
  tSHSL2: 50,
  tDVCH: 2,
  tCHDX: 3,
  // With 30 pF; with 15 pF it is 6 ns.
  tCLQV: 8,
  tCLQX: 1,
  tSHQZ: bySupply(10, 8),
  ...macronix.holdTiming(5),
  tHHQX: bySupply(10, 8),
  tHLQZ: bySupply(10, 8),
  ...macronix.writeProtectTiming,
  tDP: 10 * us,
  tRES1: 100 * us,
  tRES2: 100 * us,
  // A program's tPSL, tPRS and tRCP are the same as tESL, tERS and tRCR.
  tESL: 20 * us,
  tERS: 0.3 * us,
  tRST: [{ limit: 20 * us }, { limit: 12 * ms, interrupts: macronix.allErases, symbol: 'tRCE' }],
  tW: [{ limit: 40 * ms }, { limit: 1 * ms, opcodes: [0x2f], symbol: 'tWSR' }],
  tPP: 1.2 * ms,
  tSE: 200 * ms,
  tBE1: 0.6 * s,
  tBE2: 1 * s,
};

const defaultGaps = [
  { opcodes: [0xbb], gapClocks: [4] },
  { opcodes: [0xeb], gapClocks: [6] },
];

/** From Macronix's MX25L3233F datasheet, PM2113 revision 1.6. */
export const mx25l3233f = defineChip({
  name: 'MX25L3233F',
  description: 'Macronix, 32 Mbit: quad I/O, one DC bit',
  jedecIds: [0xc22016],
  deviceId: 0x15,
  sizeBytes: 4 * MiB,
  ...shared,
  registers: registers(1),
  protection: doublingBlocks(4 * MiB),
  securityRegisters: [0],
  timing: {
    FR: [{ limit: 133 }, ...defaultGaps.map((read) => ({ limit: 104, ...read }))],
    ...timing,
    tCE: 30 * s,
  },
});

/** From Macronix's MX25L6433F datasheet, PM2130 revision 1.6. */
export const mx25l6433f = defineChip({
  name: 'MX25L6433F',
  description: 'Macronix, 64 Mbit: quad I/O, one DC bit',
  jedecIds: [0xc22017],
  deviceId: 0x16,
  sizeBytes: 8 * MiB,
  ...shared,
  registers: registers(2),
  protection: doublingBlocks(8 * MiB),
  securityRegisters: [0, 0x200],
  timing: {
    FR: [{ limit: 133 }, ...defaultGaps.flatMap((read) => bySupply(80, 104).map((band) => ({ ...band, ...read })))],
    ...timing,
    tCE: 60 * s,
  },
});
