import { defineChip } from '../../src/chip/definition.js';
import { MiB, ms, s } from '../units.js';
import * as winbond from './family.js';
import { fv, fvTiming, qpiRatesByAlignment } from './fv.js';

const LOCKS = ['LB0', 'LB1', 'LB2', 'LB3'];

/** From Winbond's W25Q64FW datasheet, revision D. */
export default defineChip({
  // This revision omits 5Ah. It is kept, as Winbond's other datasheets say that most parts since 2011 have SFDP.
  ...fv,
  name: 'W25Q64FW',
  description: 'Winbond, 64 Mbit, 1.8 V: QPI, continuous read, block locks',
  jedecIds: [0xef6017],
  deviceId: 0x16,
  sizeBytes: 8 * MiB,
  supplyVolts: [1.65, 1.95],
  registers: [
    winbond.statusRegister1,
    {
      ...winbond.statusRegister2,
      bits: ['SRP1', 'QE', ...LOCKS, 'CMP', 'SUS'],
      roles: { ...winbond.statusRegister2.roles, securityLocks: LOCKS },
      oneTime: LOCKS,
    },
    winbond.statusRegister3,
    winbond.readParameters,
  ],
  protection: winbond.protectionBySixtyFourths(8 * MiB),
  securityRegisters: [0x0000, 0x1000, 0x2000, 0x3000],
  timing: {
    ...fvTiming,
    FR: [
      { limit: 104 },
      { limit: 80, opcodes: [0x6b, 0xbb] },
      { limit: 70, opcodes: [0xe7, 0xe3] },
      // For two dummy clocks, Set Read Parameters says 26 MHz; the AC table's 33 wins.
      ...qpiRatesByAlignment([33, 55, 80, 104], [33, 80, 104, 104]),
    ],
    tSHSL1: 10,
    tSHSL2: 50,
    tCLQV1: 6,
    tCLQV2: 7.5,
    tW: 25 * ms,
    tPP: 5 * ms,
    tCE: 100 * s,
  },
  electrical: {
    ...winbond.electrical,
    pinRange: [{ volts: -0.6 }, { vcc: 1, volts: 0.6 }],
    transient: { range: [{ volts: -1 }, { vcc: 1, volts: 1 }], ns: 20 },
  },
  unjudged: winbond.byteProgramTimes,
});
