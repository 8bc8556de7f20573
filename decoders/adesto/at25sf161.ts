import { type ConditionalLimit, defineChip } from '../../src/chip/definition.js';
import { KiB, MiB, ms, s, us } from '../units.js';
import { statusRegister1, statusRegister2 } from '../winbond/family.js';
import * as adesto from './family.js';

/** One figure from 2.5 V, and another from 2.7 V. */
const byBand = (low: number, high: number, conditions: Partial<ConditionalLimit> = {}): ConditionalLimit[] => [
  { ...conditions, limit: low },
  { ...conditions, limit: high, fromVolts: 2.7 },
];

/** Table 7-1. */
const neverWhileSuspended = [0x20, 0x52, 0xd8, 0xc7, 0x60, 0x44, 0x42, 0x01, 0x50, 0xb9];

/** From Adesto's AT25SF161 datasheet, revision H. */
export default defineChip({
  name: 'AT25SF161',
  description: 'Adesto, 16 Mbit: continuous read, suspend; no reset',
  jedecIds: [0x1f8601],
  deviceId: 0x14,
  sizeBytes: 2 * MiB,
  supplyVolts: [2.5, 3.6],
  commands: [...adesto.commands, ...adesto.suspendCommands],
  registers: [statusRegister1, statusRegister2],
  protection: adesto.protection(2 * MiB),
  suspend: { erase: neverWhileSuspended, program: [...neverWhileSuspended, 0x02], regionBytes: 64 * KiB },
  securityRegisters: adesto.securityRegisters,
  timing: {
    ...adesto.timing,
    // The command table gives 48h 85 MHz; the AC table doesn't single it out, and wins.
    FR: [
      { limit: 104 },
      ...byBand(70, 85, { opcodes: [0x0b], symbol: 'fRDHF' }),
      ...byBand(70, 85, { opcodes: [0x3b, 0xbb], symbol: 'fRDDO' }),
      ...byBand(70, 85, { opcodes: [0x6b, 0xeb], symbol: 'fRDQO' }),
    ],
    tCLQV: [...byBand(7, 6), { limit: 7, opcodes: [0x3b, 0xbb] }, { limit: 8, opcodes: [0x6b, 0xeb] }],
    tSHQZ: byBand(7, 6),
    tESL: 15 * us,
    tERS: 5 * us,
    tPP: [...byBand(5 * ms, 2.5 * ms), adesto.securityProgram],
    tCE: 25 * s,
  },
  symbols: { ...adesto.symbols, tESL: 'tSUSE', tERS: 'tRESE' },
  electrical: adesto.electrical,
  unjudged: adesto.unjudged,
});
