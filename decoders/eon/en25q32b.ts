import { defineChip } from '../../src/chip/definition.js';
import * as family from '../commands.js';
import { KiB, MiB, ms, s, us } from '../units.js';
import * as eon from './family.js';

const erases = [0x20, 0xd8, 0xc7, 0x60];
/** Table 3 protects all but this many blocks. BP3 turns it over, so that those are the lowest. */
const allBut = [1, 2, 4, 8, 16, 32, 0].map((blocks) => ({ bottom: 4 * MiB - blocks * 64 * KiB }));

/**
 * From Eon's EN25Q32B datasheet, revision D. It gives the gap of 0Bh in QPI only in a figure, and its text has none:
 * the six clocks here are those of EBh.
 */
export default defineChip({
  name: 'EN25Q32B',
  description: 'Eon, 32 Mbit: QPI without QE, OTP mode; no /HOLD or suspend',
  jedecIds: [0x1c3016],
  deviceId: 0x15,
  sizeBytes: 4 * MiB,
  supplyVolts: [2.7, 3.6],
  commands: [
    ...family.only(family.standardSpi, [0x06, 0x04, 0x05, 0x01, 0x03, 0x02, 0x20, 0xc7, 0x60]),
    ...family.only(family.standardSpi, [0xb9, 0xab, 0x90, 0x9f, 0x66, 0x99]),
    ...family.only(family.dualAndQuad({ continuous: false }), [0x3b]),
    {
      opcode: 0xd8,
      name: 'Block Erase',
      effect: 'erase',
      addressBytes: 3,
      eraseBytes: 64 * KiB,
      busy: 'tBE',
      bus: 'both',
    },
    ...eon.commands,
  ],
  continuousRule: 'complement',
  registers: [
    eon.statusRegister,
    {
      name: 'OTP',
      bits: [null, null, null, null, null, null, null, 'OTP_LOCK'],
      roles: { securityLocks: ['OTP_LOCK'] },
    },
  ],
  protection: { blocks: [0, ...allBut] },
  securityRegisters: [0x3ff000],
  securityRegisterBytes: 512,
  otpOverlay: true,
  holdPin: false,
  timing: {
    FR: [
      { limit: 104 },
      { limit: 80, opcodes: [0x05, 0x9f, 0x3b, 0xbb] },
      { limit: 50, opcodes: [0xeb], symbol: 'fR' },
    ],
    fR: 50,
    tCLH: 4,
    tCLL: 4,
    tSLCH: 5,
    tCHSH: 5,
    tSHCH: 5,
    tCHSL: 5,
    tSHSL1: 15,
    tSHSL2: 50,
    tDVCH: 2,
    tCHDX: 5,
    tCLQV: 8,
    tCLQX: 0,
    tSHQZ: 6,
    tWHSL: 20,
    tSHWL: 100,
    tDP: 3 * us,
    tRES1: 3 * us,
    tRES2: 1.8 * us,
    // The datasheet gives a wait only for a reset that cuts an erase short.
    tRST: [{ limit: 28 * us, interrupts: erases }],
    tW: 50 * ms,
    tPP: 5 * ms,
    tSE: 300 * ms,
    tBE: 2 * s,
    tCE: 50 * s,
  },
  symbols: { tCLH: 'tCH', tCLL: 'tCL', tSHSL1: 'tSHSL', tSHSL2: 'tSHSL', tRST: 'tSR' },
  electrical: {
    vil: { vcc: 0.2 },
    vih: { vcc: 0.7 },
    pinRange: [{ volts: -0.5 }, { volts: 4 }],
    transient: { range: [{ volts: -2 }, { vcc: 1, volts: 1.5 }], ns: 20 },
    inputReference: [0.3, 0.7],
    tCLCH: 0.1,
    tVSL: 10 * us,
    // The chip takes from 1 to 10 ms.
    tPUW: 1 * ms,
  },
});
