import { type ChipDefinition, type ConditionalLimit, defineChip } from '../../src/chip/definition.js';
import { doublingBlocks } from '../registers.js';
import { MiB, ms, pulseNsAt, s, us } from '../units.js';
import { quad, secondSuspend } from './commands.js';
import * as macronix from './family.js';
import { burstLength, configuration, gapsByOneBit, security, status } from './registers.js';

/** What the MX25R parts of every size share. Any pulse on /CS wakes them, and ABh only reads the ID. */
export const lowPowerFeatures = {
  commands: [
    ...quad.map((command) => (command.opcode === 0xab ? { ...command, name: 'Read Electronic ID' } : command)),
    ...secondSuspend,
  ],
  continuousRule: 'complement',
  registers: [
    status,
    { ...configuration, bits: configuration.bits.with(0, null), volatile: ['DC'] },
    // The ordering code decides which power mode a reset starts in.
    {
      name: 'CR2',
      bits: [null, 'L/H', null, null, null, null, null, null],
      read: [0x15],
      write: [0x01],
      volatile: true,
    },
    security({ otpRows: 2 }),
    burstLength,
  ],
  gaps: gapsByOneBit,
  securityRegisters: [0, 0x200],
  securityRegisterBytes: 512,
  wakesOnSelect: true,
} satisfies Partial<ChipDefinition>;

/** One figure for the ultra low power mode, and one for the high performance mode. */
const byMode = (low: number, high: number, scope: Partial<ConditionalLimit> = {}): ConditionalLimit[] => [
  { limit: low, when: { 'L/H': 0 }, ...scope },
  { limit: high, when: { 'L/H': 1 }, ...scope },
];

/** From Macronix's MX25R1635F datasheet, PM2161 revision 1.5. The ordering code makes IO3 /HOLD or /RESET; this takes /HOLD. */
export default defineChip({
  name: 'MX25R1635F',
  description: 'Macronix, 16 Mbit, 1.65 to 3.6 V: quad I/O, two power modes, wakes on /CS',
  jedecIds: [0xc22815],
  deviceId: 0x15,
  sizeBytes: 2 * MiB,
  supplyVolts: [1.65, 3.6],
  ...lowPowerFeatures,
  protection: doublingBlocks(2 * MiB),
  suspend: macronix.suspend,
  timing: {
    FR: [
      ...byMode(33, 80),
      ...byMode(8, 80, { opcodes: [0x3b, 0xbb], symbol: 'fTSCLK' }),
      // The table has 8 MHz; its note 6 allows 16 within a range of 4 Mbit.
      ...byMode(16, 80, { opcodes: [0x6b, 0xeb], symbol: 'fTSCLK' }),
    ],
    fR: 33,
    tCLH: byMode(pulseNsAt(33), pulseNsAt(80)),
    tCLL: byMode(pulseNsAt(33), pulseNsAt(80)),
    tCRLH: 13,
    tCRLL: 13,
    tSLCH: 5,
    tCHSL: 5,
    tCHSH: 5,
    tSHCH: 5,
    tSHSL1: 5,
    tSHSL2: 30,
    tDVCH: 2,
    tCHDX: 3,
    // With 30 pF; with 15 pF it is 2 ns less.
    tCLQV: byMode(12, 8),
    tCLQX: 0,
    tSHQZ: 8,
    ...macronix.holdTiming(8),
    tHHQX: 10,
    tHLQZ: 10,
    tWHSL: 10,
    tSHWL: 10,
    // The 30 us of tDPDD follow the 10 us of tDP.
    tDP: 40 * us,
    tCRDP: 20,
    tRES: byMode(35 * us, 45 * us),
    // A program's tPSL and tPRS are the same.
    tESL: byMode(60 * us, 40 * us),
    tERS: 0.3 * us,
    tRESET: 10 * us,
    tRST: [
      { limit: 30 * us },
      { limit: 80 * us, interrupts: macronix.programs },
      { limit: 12 * ms, interrupts: macronix.allErases },
      { limit: 100 * us, interrupts: [0x01] },
    ],
    tW: byMode(30 * ms, 20 * ms),
    tPP: byMode(10 * ms, 4 * ms),
    tSE: 240 * ms,
    tBE1: byMode(3 * s, 1.5 * s),
    tBE2: byMode(3.5 * s, 3 * s),
    tCE: byMode(60 * s, 38 * s),
  },
  symbols: { ...macronix.symbols, tDP: 'tDP+tDPDD', tRES: 'tRDP', tBE1: 'tBE32K', tRESET: 'tRLRH', tRST: 'tREADY2' },
  electrical: {
    ...macronix.electrical,
    vil: { vcc: 0.2 },
    vih: { vcc: 0.8 },
    ...macronix.pinsWithinSupply,
    transient: { range: [{ volts: -1 }, { vcc: 1, volts: 1 }], ns: 20 },
  },
  unjudged: {
    ...macronix.unjudged,
    ...macronix.powerLoss,
    ...macronix.dutyCycle,
    ...macronix.resetPinTimes,
    tWMS: 'Time to switch the power mode: every status write is held to tW',
    'fSCLK of a mode switch': 'The 33 MHz of a status write that changes L/H: held to the rate of the mode before it',
    tVhv: 'Times with the high voltage on /WP: that voltage is not modelled',
  },
});
