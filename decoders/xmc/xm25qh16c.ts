import { defineChip } from '../../src/chip/definition.js';
import * as family from '../commands.js';
import { renamed } from '../registers.js';
import { MiB, ms, s, us } from '../units.js';
import * as winbond from '../winbond/family.js';

const qpiReads = { opcodes: [0x0b, 0xeb, 0x0c] };
const programs = [0x02, 0x32, 0x33];
const otherWrites = [0x01, 0x31, 0x11, 0x20, 0x52, 0xd8, 0xc7, 0x60, 0x44, 0x42];

/** From XMC's XM25QH16C datasheet, revision 1.7. Its registers are laid out as Winbond's. */
export default defineChip({
  name: 'XM25QH16C',
  description: 'XMC, 16 Mbit: QPI, continuous read, ultra-deep power-down',
  jedecIds: [0x204015],
  deviceId: 0x14,
  sizeBytes: 2 * MiB,
  supplyVolts: [2.3, 3.6],
  commands: [
    ...family.standardSpi,
    ...family.thirdStatusRegister,
    ...family.securityRegisters,
    ...family.dualAndQuad({ continuous: true }),
    family.wordRead,
    ...family.qpi,
    { opcode: 0x33, name: 'Quad I/O Page Program', effect: 'program', lanes: '1-4-4', addressBytes: 3, busy: 'tPP' },
    { opcode: 0x79, name: 'Ultra-Deep Power-down', effect: 'power-down', wakesOnSelect: true, ignoresExtraBytes: true },
  ],
  registers: [
    winbond.statusRegister1,
    winbond.statusRegister2,
    renamed(winbond.statusRegister3, { WPS: null }),
    winbond.readParameters,
  ],
  gaps: winbond.qpiGaps,
  protection: winbond.protectionOf16Mbit,
  suspend: { erase: otherWrites, program: [...otherWrites, ...programs] },
  timing: {
    FR: [
      { limit: 108 },
      { limit: 40, ...qpiReads, qpiDummyClocks: [2] },
      { limit: 80, ...qpiReads, qpiDummyClocks: [4] },
    ],
    fR: 66,
    tCLH: 4,
    tCLL: 4,
    tSLCH: 5,
    tCHSL: 5,
    tCHSH: 5,
    tSHCH: 5,
    tSHSL1: 7,
    tSHSL2: 30,
    tDVCH: 2,
    tCHDX: 3,
    // With 30 pF.
    tCLQV: 7,
    tCLQX: 1,
    tSHQZ: 6,
    ...winbond.holdAndWriteProtectTiming,
    tHHQX: 6,
    tHLQZ: 6,
    tRESET: 1 * us,
    tDP: [{ limit: 3 * us }, { limit: 2 * us, after: [0x79], symbol: 'tEUDPD' }],
    tRES1: 3 * us,
    tRES2: 1.8 * us,
    // The pulse on /CS that ends ultra-deep power-down, and the wait after it.
    tCRDP: 100,
    tRES: 1 * ms,
    tSUS: 22 * us,
    // 7.2.21 asks only for tSUS after a resume, and 7.2.38 for 28 µs after any reset; the AC table wins.
    tERS: 1000 * us,
    tRST: [{ limit: 0.3 * us }, { limit: 28 * us, interrupts: [...programs, ...otherWrites] }],
    tW: 50 * ms,
    // The 105 °C grade.
    tPP: 5 * ms,
    tSE: 700 * ms,
    tBE1: 1400 * ms,
    tBE2: 1800 * ms,
    tCE: 30 * s,
  },
  symbols: { FR: 'fc', tRST: 'tSR', tCRDP: 'tCSLU', tRES: 'tXUDPD' },
  electrical: {
    vil: { vcc: 0.2 },
    vih: { vcc: 0.8 },
    pinRange: [{ volts: -0.6 }, { vcc: 1, volts: 0.4 }],
    transient: { range: [{ volts: -2 }, { vcc: 1, volts: 2 }], ns: 20 },
    inputReference: [0.2, 0.8],
    tCLCH: 0.1,
    tVSL: 1 * ms,
  },
  unjudged: {
    tPWD: 'Power-down time: how long the supply stays off is not followed',
    ...winbond.quadAlignment,
  },
});
