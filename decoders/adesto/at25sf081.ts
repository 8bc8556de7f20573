import { type ConditionalLimit, defineChip } from '../../src/chip/definition.js';
import { renamed } from '../registers.js';
import { MiB, ms, s } from '../units.js';
import { statusRegister1, statusRegister2 } from '../winbond/family.js';
import * as adesto from './family.js';

/** One figure from 2.3 V, and another from 2.5 V. */
const byBand = (low: number, high: number, conditions: Partial<ConditionalLimit> = {}): ConditionalLimit[] => [
  { ...conditions, limit: low },
  { ...conditions, limit: high, fromVolts: 2.5 },
];

/** From Adesto's AT25SF081 datasheet, revision I. */
export default defineChip({
  name: 'AT25SF081',
  description: 'Adesto, 8 Mbit: continuous read; no suspend or reset',
  jedecIds: [0x1f8501],
  deviceId: 0x13,
  sizeBytes: 1 * MiB,
  supplyVolts: [2.3, 3.6],
  commands: adesto.commands,
  registers: [statusRegister1, renamed(statusRegister2, { SUS: null })],
  protection: adesto.protection(1 * MiB),
  securityRegisters: adesto.securityRegisters,
  timing: {
    ...adesto.timing,
    // The command table gives the reads 85 MHz; the AC table wins, and it doesn't single out 48h.
    FR: [
      { limit: 104 },
      { limit: 70, opcodes: [0x0b], symbol: 'fRDHF' },
      ...byBand(50, 70, { opcodes: [0x3b, 0xbb], symbol: 'fRDDO' }),
      ...byBand(33, 70, { opcodes: [0x6b, 0xeb], symbol: 'fRDQO' }),
    ],
    tCLQV: [...byBand(8, 7), ...byBand(9, 8, { opcodes: [0x6b, 0xeb] })],
    tSHQZ: byBand(8, 7),
    tPP: [{ limit: 5 * ms }, adesto.securityProgram],
    tCE: byBand(30 * s, 20 * s),
  },
  symbols: adesto.symbols,
  electrical: adesto.electrical,
  unjudged: adesto.unjudged,
});
