import { defineChip } from '../../src/chip/definition.js';
import { MiB, s, us } from '../units.js';
import {
  doubleRateReads,
  eitherProgram,
  extendedQuadProgram,
  modeCommands,
  multipleIo,
  withTwins,
} from './commands.js';
import * as micron from './family.js';
import { configuration, status } from './registers.js';

/**
 * From Micron's N25Q256A (1.8 V) datasheet, revision O. The line items with a /RESET pin of their own have more
 * commands, and need no write enable before B7h, E9h and C5h. The ID doesn't tell them apart, so their ways are allowed.
 */
export default defineChip({
  name: 'N25Q256A',
  description: 'Micron, 256 Mbit, 1.8 V: dual and quad protocols, XIP, DTR reads',
  jedecIds: [0x20bb19],
  extendedId: micron.generation(1),
  sizeBytes: 32 * MiB,
  supplyVolts: [1.7, 2.0],
  commands: [
    ...eitherProgram(withTwins(multipleIo)).filter(({ opcode }) => opcode !== 0xe0 && opcode !== 0xe1),
    ...doubleRateReads,
    ...modeCommands.map((command) => (command.opcode === 0xc5 ? { ...command, needsWriteEnable: false } : command)),
    extendedQuadProgram(0x38),
  ],
  registers: [status, ...configuration({ bankBits: 1 })],
  ...micron.multipleIo,
  locks: { ...micron.locks, wholeBlocks: true },
  protection: micron.protectionBySectors(32 * MiB),
  resetsInPowerDown: true,
  timing: {
    Fc: [
      { limit: 108 },
      { limit: 54, doubleRate: true },
      ...micron.byDummyClocks('single', [
        [90, 100],
        [80, 90, 100, 105],
        [50, 70, 80, 90, 100, 105],
        // The table has 94 for five clocks, less than for four. Twice its DTR figure, 100, is taken.
        [60, 75, 90, 100, 100, 105],
        [30, 40, 50, 60, 70, 80, 86, 95, 105],
      ]),
      ...micron.byDummyClocks('double', [
        [45, 50],
        [40, 45, 50, 53],
        [25, 35, 40, 45, 50, 53],
        [30, 38, 45, 47, 50, 53],
        [15, 20, 25, 30, 35, 40, 43, 48, 53],
      ]),
    ],
    ...micron.n25qTiming,
    ...micron.deselect(0x50, 0x75, 0x7a, 0xc5, 0xb7, 0xe9, 0x35, 0xf5),
    // With 30 pF; with 10 pF it is 2 ns less.
    tCLQV: [{ limit: 7 }, { limit: 8, doubleRate: true }],
    tRST: [...micron.n25qTiming.tRST, micron.recoveryFromPowerDown],
    tDP: 3 * us,
    tRES: 30 * us,
    tCE: 480 * s,
  },
  symbols: { ...micron.symbols, ...micron.resetSymbols, tRES: 'tRDP', tVSL: 'tVTR' },
  electrical: { ...micron.n25qElectrical, transient: { range: [{ volts: -1 }, { vcc: 1, volts: 1 }], ns: 10 } },
  unjudged: { ...micron.n25qUnjudged, tWREAR: 'Extended address write time: it is over within the deselect time' },
});
