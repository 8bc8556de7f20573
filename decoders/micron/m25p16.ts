import { defineChip } from '../../src/chip/definition.js';
import { KiB, MiB, ms, s, us } from '../units.js';
import { m25p } from './commands.js';
import * as micron from './family.js';
import { m25pStatus } from './registers.js';

/** From Micron's M25P16 datasheet, revision G. Each limit is the looser of the 25 MHz and the 75 MHz grade's. */
export default defineChip({
  name: 'M25P16',
  description: 'Micron, 16 Mbit: one lane, 64 KiB sectors only',
  jedecIds: [0x202015],
  deviceId: 0x14,
  sizeBytes: 2 * MiB,
  supplyVolts: [2.7, 3.6],
  commands: m25p,
  registers: [m25pStatus],
  protection: { blocks: [0, 64 * KiB, 128 * KiB, 256 * KiB, 512 * KiB, 1 * MiB, 2 * MiB, 2 * MiB] },
  timing: {
    Fc: 75,
    fR: 33,
    tCLH: 6,
    tCLL: 6,
    tSLCH: 5,
    tCHSL: 5,
    tCHSH: 5,
    tSHCH: 5,
    tSHSL: 100,
    tDVCH: 2,
    tCHDX: 5,
    tCLQV: 15,
    tCLQX: 0,
    tSHQZ: 15,
    tHLCH: 5,
    tCHHH: 5,
    tHHCH: 5,
    tCHHL: 5,
    tHHQX: 15,
    tHLQZ: 20,
    tWHSL: 20,
    tSHWL: 100,
    tDP: 3 * us,
    tRES1: 30 * us,
    tRES2: 30 * us,
    tW: 15 * ms,
    tPP: 5 * ms,
    tBE2: 3 * s,
    tCE: 40 * s,
  },
  symbols: micron.symbols,
  electrical: {
    ...micron.electrical,
    transient: { range: [{ volts: -2 }, { vcc: 1, volts: 2 }], ns: 20 },
    tVSL: 30 * us,
    // Writes are ignored for between 1 and 10 ms; only the first is certain.
    tPUW: 1 * ms,
  },
});
