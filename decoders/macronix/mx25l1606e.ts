import { defineChip } from '../../src/chip/definition.js';
import { KiB, MiB, ms, s, us } from '../units.js';
import { dualOutputRead, earlyBasic } from './commands.js';
import * as macronix from './family.js';
import { earlySecurity, earlyStatus } from './registers.js';

/** From Macronix's datasheet of the MX25L8006E and MX25L1606E, PM1548 revision 1.2. */
export default defineChip({
  name: 'MX25L1606E',
  description: 'Macronix, 16 Mbit: dual output; 52h erases 64 KiB',
  jedecIds: [0xc22015],
  deviceId: 0x14,
  sizeBytes: 2 * MiB,
  supplyVolts: [2.7, 3.6],
  commands: [
    ...earlyBasic,
    dualOutputRead,
    { opcode: 0x52, name: 'Block Erase (64KB)', effect: 'erase', addressBytes: 3, eraseBytes: 64 * KiB, busy: 'tBE2' },
  ],
  registers: [earlyStatus, earlySecurity],
  protection: macronix.mirroredProtection(2 * MiB),
  securityRegisters: [0],
  securityRegisterBytes: 64,
  timing: {
    FR: [{ limit: 86 }, { limit: 80, opcodes: [0x3b], symbol: 'fTSCLK' }],
    fR: 33,
    tCLH: 5.5,
    tCLL: 5.5,
    tCRLH: 13,
    tCRLL: 13,
    tSLCH: 5,
    tCHSL: 5,
    tCHSH: 5,
    tSHCH: 5,
    tSHSL1: 15,
    tSHSL2: 40,
    tDVCH: 2,
    tCHDX: 5,
    // With 30 pF; with 15 pF it is 6 ns.
    tCLQV: 8,
    tCLQX: 0,
    tSHQZ: 6,
    ...macronix.holdTiming(5),
    tHHQX: 6,
    tHLQZ: 6,
    ...macronix.writeProtectTiming,
    tDP: 10 * us,
    tRES1: 8.8 * us,
    tRES2: 8.8 * us,
    tW: 100 * ms,
    tPP: 5 * ms,
    tSE: 300 * ms,
    tBE2: 2 * s,
    tCE: 30 * s,
  },
  symbols: macronix.symbols,
  electrical: { ...macronix.electrical, vil: { vcc: 0.3 }, tVSL: 200 * us },
  unjudged: macronix.unjudged,
});
