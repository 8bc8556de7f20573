import { type ChipDefinition, type ConditionalLimit, defineChip } from '../../src/chip/definition.js';
import { doublingBlocks } from '../registers.js';
import { MiB, ms, pulseNsAt, s, us } from '../units.js';
import * as issi from './family.js';

const doubleRate = [0x0d, 0xbd, 0xed];
const registerReads = { opcodes: [0x05, 0x48, 0xab, 0x9f, 0x90, 0xaf] };
const writes = [0x01, 0x42, 0x02, 0x32, 0x38, 0x20, 0xd7, 0x52, 0xd8, 0xc7, 0x60, 0x62, 0x64, 0x26, 0xb9];

const byRate = (single: number, double: number): ConditionalLimit[] => [
  { limit: single },
  { limit: double, opcodes: doubleRate },
];

/** From ISSI's datasheet of the IS25LP032, IS25LP064 and IS25LP128, revision D. */
const shared = {
  supplyVolts: [2.3, 3.6],
  ...issi.features,
  commands: [...issi.commands, ...issi.doubleRateReads(4, 2, 3)],
  registers: [
    issi.status,
    issi.functionRegister,
    {
      name: 'RP',
      bits: ['P0', 'P1', 'P2', 'P3', 'P4', 'ODS0', 'ODS1', 'ODS2'],
      write: [0xc0],
      roles: { ...issi.wrapRoles, dummyClocks: ['P3', 'P4'] },
      volatile: true,
      resetValue: 0xe0,
    },
  ],
  // Table 6.9. At double rate the gaps are half as long.
  gaps: [
    { opcodes: [0x0b, 0x4b, 0x68], bus: 'qpi', clocks: [6, 4, 8, 10] },
    { opcodes: [0xbb], clocks: [4, 4, 8, 4] },
    { opcodes: [0xeb], clocks: [6, 4, 8, 10] },
    { opcodes: [0x0d], bus: 'qpi', clocks: [3, 2, 4, 5] },
    { opcodes: [0xbd], clocks: [2, 2, 4, 2] },
    { opcodes: [0xed], clocks: [3, 2, 4, 5] },
  ],
  suspend: { erase: writes, program: writes },
  symbols: {
    FR: 'fCT',
    fR: 'fC',
    tCLH: 'tCKH',
    tCRLH: 'tCKH',
    tCLL: 'tCKL',
    tCRLL: 'tCKL',
    tSLCH: 'tCS',
    tCHSH: 'tCH',
    tSHSL: 'tCEH',
    tDVCH: 'tDS',
    tCHDX: 'tDH',
    tCLQV: 'tV',
    tCLQX: 'tOH',
    tSHQZ: 'tDIS',
    tHHQX: 'tLZ',
    tHLQZ: 'tHZ',
    tRES: 'tRES1',
    tESL: 'tSUS',
    tRST: 'tSRST',
    tSE: 'tEC',
    tBE1: 'tEC',
    tBE2: 'tEC',
    tCE: 'tEC',
    tVSL: 'tVCE',
  },
  electrical: {
    vil: { vcc: 0.3 },
    vih: { vcc: 0.7 },
    pinRange: [{ volts: -0.5 }, { vcc: 1, volts: 0.5 }],
    transient: { range: [{ volts: -2 }, { vcc: 1, volts: 2 }], ns: 20 },
    inputReference: [0.3, 0.7],
    tCLCH: 0.1,
    tVSL: 1 * ms,
    // The table gives 1 to 10 ms.
    tPUW: 1 * ms,
  },
  unjudged: {
    'tCKH, tCKL': 'Given as 45 % of the period: judged against the period of the fastest clock',
    'Resume to suspend': 'The 400 us are only recommended',
    'Byte program': 'Every program is held to tPP',
  },
} satisfies Partial<ChipDefinition>;

const timing = {
  FR: [
    { limit: 133 },
    { limit: 104, opcodes: [0xbb], gapClocks: [4] },
    { limit: 84, opcodes: [0x0b, 0xeb], gapClocks: [4] },
    { limit: 104, opcodes: [0x0b, 0xeb], gapClocks: [6] },
    { limit: 66, opcodes: [0x0d], symbol: 'fC2' },
    { limit: 66, opcodes: [0xbd], symbol: 'fT2' },
    { limit: 66, opcodes: [0xed], symbol: 'fQ2' },
    // Note 5 of the instruction table.
    { limit: 104, ...registerReads },
    { limit: 133, ...registerReads, fromVolts: 2.7 },
  ],
  fR: 50,
  tCLH: byRate(pulseNsAt(133), pulseNsAt(66)),
  tCLL: byRate(pulseNsAt(133), pulseNsAt(66)),
  tCRLH: pulseNsAt(50),
  tCRLL: pulseNsAt(50),
  tSLCH: 6,
  tCHSH: 6,
  tSHSL: 7,
  tDVCH: byRate(2, 1.5),
  tCHDX: byRate(2, 1.5),
  // With 30 pF; with 15 pF it is 7 ns.
  tCLQV: 8,
  // The table has this twice, as tOH and tHD.
  tCLQX: 2,
  tSHQZ: 8,
  tHLCH: 5,
  tCHHH: 5,
  tHHCH: 5,
  tCHHL: 5,
  tHHQX: 12,
  tHLQZ: 12,
  tDP: 3 * us,
  tRES: 3 * us,
  tESL: 100 * us,
  tRESET: 1 * us,
  // After the pin, tHWRST is the same.
  tRST: 100 * us,
  tW: 15 * ms,
  tPP: 1 * ms,
  tSE: 300 * ms,
  tBE1: 0.75 * s,
  tBE2: 1.5 * s,
};

export const is25lp032 = defineChip({
  name: 'IS25LP032',
  description: 'ISSI, 32 Mbit: QPI, double rate, read parameters',
  jedecIds: [0x9d6016],
  deviceId: 0x15,
  sizeBytes: 4 * MiB,
  ...shared,
  protection: doublingBlocks(4 * MiB),
  timing: { ...timing, tCE: 23 * s },
});

export const is25lp064 = defineChip({
  name: 'IS25LP064',
  description: 'ISSI, 64 Mbit: QPI, double rate, read parameters',
  jedecIds: [0x9d6017],
  deviceId: 0x16,
  sizeBytes: 8 * MiB,
  ...shared,
  protection: doublingBlocks(8 * MiB),
  timing: { ...timing, tCE: 45 * s },
});

export const is25lp128 = defineChip({
  name: 'IS25LP128',
  description: 'ISSI, 128 Mbit: QPI, double rate, read parameters',
  jedecIds: [0x9d6018],
  deviceId: 0x17,
  sizeBytes: 16 * MiB,
  ...shared,
  protection: doublingBlocks(16 * MiB),
  timing: { ...timing, tCE: 90 * s },
});
