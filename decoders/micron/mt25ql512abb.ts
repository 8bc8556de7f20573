import { defineChip, type Limit } from '../../src/chip/definition.js';
import { MiB, ms, s, us } from '../units.js';
import { mt25q } from './commands.js';
import * as micron from './family.js';
import { configuration, status } from './registers.js';

const byRate = (single: number, double: number): Limit => [{ limit: single }, { limit: double, doubleRate: true }];

/** From Micron's MT25QL512ABB datasheet, revision F, for the IT grade and a load of 30 pF. */
export const mt25ql512abb = defineChip({
  name: 'MT25QL512ABB',
  description: 'Micron, 512 Mbit: dual, quad and DTR protocols, XIP, no QE bit',
  jedecIds: [0x20ba20],
  extendedId: micron.generation(2),
  sizeBytes: 64 * MiB,
  supplyVolts: [2.7, 3.6],
  commands: mt25q,
  registers: [status, ...configuration({ bankBits: 2, doubleRate: true })],
  ...micron.multipleIo,
  protection: micron.protectionBySectors(64 * MiB),
  resetsInPowerDown: true,
  timing: {
    Fc: [
      { limit: 133 },
      { limit: 90, doubleRate: true },
      ...micron.byDummyClocks('single', [
        [94, 112, 129],
        [79, 97, 106, 115, 125],
        [60, 77, 86, 97, 106, 115, 125],
        [44, 61, 78, 97, 106, 115, 125],
        [39, 48, 58, 69, 78, 86, 97, 106, 115, 125],
      ]),
      ...micron.byDummyClocks('double', [
        [59, 73, 82],
        [45, 59, 68, 76, 83],
        [40, 49, 59, 65, 75, 83],
        [26, 40, 59, 65, 75, 83],
        [20, 30, 39, 49, 58, 68, 78, 85],
      ]),
    ],
    fR: byRate(54, 27),
    tCLH: byRate(3.375, 5),
    tCLL: byRate(3.375, 5),
    tSLCH: 3.375,
    tCHSL: 3.375,
    tCHSH: byRate(3.375, 5),
    tSHCH: byRate(3.375, 5),
    ...micron.deselect(0xc5, 0xe1, 0x2c, 0xe3, 0xe4, 0xa6, 0x28),
    tDVCH: byRate(1.75, 1.5),
    tCHDX: 2.3,
    tCLQV: 6,
    tCLQX: 1.5,
    tSHQZ: 7,
    tHLCH: 3.375,
    tCHHH: 3.375,
    tHHCH: 3.375,
    tCHHL: 3.375,
    tHHQX: 8,
    tHLQZ: 8,
    tWHSL: 20,
    tSHWL: 100,
    tRESET: 50,
    tRST: [...micron.recovery(40, 0xe3, 0xe4), micron.recoveryFromPowerDown],
    tDP: 3 * us,
    tRES: 30 * us,
    tESL: [{ limit: 25 * us }, { limit: 30 * us, after: micron.erases }],
    tW: [{ limit: 8 * ms }, { limit: 1 * s, opcodes: [0xb1], symbol: 'tWNVCR' }],
    tPP: [
      { limit: 1.8 * ms },
      { limit: 0.8 * ms, opcodes: [0x42], symbol: 'tPOTP' },
      { limit: 2.8 * ms, opcodes: [0xe3], symbol: 'tPPBP' },
      { limit: 0.5 * ms, opcodes: [0x2c], symbol: 'tASPP' },
      { limit: 0.8 * ms, opcodes: [0x28], symbol: 'tPASSP' },
    ],
    tSE: [{ limit: 400 * ms }, { limit: 1 * s, opcodes: [0xe4], symbol: 'tPPBE' }],
    tBE1: 1 * s,
    tBE2: 1 * s,
    tCE: 460 * s,
  },
  symbols: { ...micron.symbols, ...micron.resetSymbols, tRES: 'tRDP', tESL: 'Suspend latency' },
  electrical: {
    ...micron.electrical,
    transient: { range: [{ volts: -2 }, { volts: 5.6 }], ns: 20 },
    tVSL: 300 * us,
    earlyPolls: true,
  },
  unjudged: {
    ...micron.unjudged,
    tDVCL: 'Setup to the falling edge in DTR: held to tDVCH, which is the same',
    tCLDX: 'Hold after the falling edge in DTR: held to tCHDX, which is the same',
    tCHQV: 'Output valid after the rising edge in DTR: held to tCLQV, which is the same',
    tCHQX: 'Output hold after the rising edge in DTR: held to tCLQX, which is the same',
    tCLSH: 'Last falling edge to /CS high in a DTR write: only the rising edge is measured',
    tCRC: 'CRC time: the datasheet gives typical times only',
  },
});

/**
 * It shares its ID with the N25Q128A, whose limits and commands would raise false alarms on it. Its own datasheet was not
 * read: all but the size is the MT25QL512ABB's, whose datasheet gives the IDs of the family.
 */
export const mt25ql128aba = defineChip({
  name: 'MT25QL128ABA',
  extends: 'MT25QL512ABB',
  description: 'Micron, 128 Mbit: as the MT25QL512ABB',
  jedecIds: [0x20ba18],
  extendedId: micron.generation(2),
  sizeBytes: 16 * MiB,
  protection: micron.protectionBySectors(16 * MiB),
});
