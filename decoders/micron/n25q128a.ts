import { defineChip } from '../../src/chip/definition.js';
import { MiB, s } from '../units.js';
import { extendedQuadProgram, multipleIo } from './commands.js';
import * as micron from './family.js';
import { configuration, status } from './registers.js';

/** From Micron's N25Q128A (3 V) datasheet, revision P. */
export default defineChip({
  name: 'N25Q128A',
  description: 'Micron, 128 Mbit: dual and quad protocols, XIP, no QE bit',
  jedecIds: [0x20ba18],
  extendedId: micron.generation(1),
  sizeBytes: 16 * MiB,
  supplyVolts: [2.7, 3.6],
  commands: [
    ...multipleIo.map((command) => (command.opcode === 0x5a ? { ...command, qpiDummyClocks: 10 } : command)),
    extendedQuadProgram(0x12),
  ],
  registers: [status, ...configuration({})],
  ...micron.multipleIo,
  locks: { ...micron.locks, wholeBlocks: true },
  protection: micron.protectionBySectors(16 * MiB),
  timing: {
    Fc: [
      { limit: 108 },
      ...micron.byDummyClocks('single', [
        [90, 100],
        [80, 90, 100, 105],
        [50, 70, 80, 90, 100, 105],
        [43, 60, 75, 90, 100, 105],
        [30, 40, 50, 60, 70, 80, 86, 95, 105],
      ]),
    ],
    ...micron.n25qTiming,
    ...micron.deselect(0x50, 0x75, 0x7a),
    // With 30 pF; with 10 pF it is 5 ns.
    tCLQV: 7,
    tCE: 250 * s,
  },
  symbols: { ...micron.symbols, ...micron.resetSymbols, tVSL: 'tVTR' },
  electrical: micron.n25qElectrical,
  unjudged: micron.n25qUnjudged,
});
