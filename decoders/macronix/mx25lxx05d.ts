import { type ChipDefinition, defineChip } from '../../src/chip/definition.js';
import { wordProgram } from '../commands.js';
import { bySupply, KiB, MiB, ms, s, us } from '../units.js';
import { dualIoRead, earlyBasic } from './commands.js';
import * as macronix from './family.js';
import { earlySecurity, earlyStatus } from './registers.js';

/** Here tBP is judged, on continuous programs. */
const { tBP: _, ...unjudged } = macronix.unjudged;

/** From Macronix's datasheet of the MX25L1605D, MX25L3205D and MX25L6405D, PM1290 revision 1.5. */
const shared = {
  supplyVolts: [2.7, 3.6],
  commands: [
    ...earlyBasic,
    dualIoRead,
    { opcode: 0xef, name: 'Manufacturer/Device ID (REMS2)', effect: 'read-device-id', addressBytes: 3 },
    { ...wordProgram, name: 'Continuous Program' },
    { opcode: 0x70, name: 'Enable Busy on SO', effect: 'enable-busy-output' },
    { opcode: 0x80, name: 'Disable Busy on SO', effect: 'disable-busy-output' },
  ],
  registers: [
    { ...earlyStatus, bits: earlyStatus.bits.with(6, 'CP'), roles: { ...earlyStatus.roles, autoIncrement: 'CP' } },
    earlySecurity,
  ],
  securityRegisters: [0],
  securityRegisterBytes: 64,
  symbols: macronix.symbols,
  electrical: { ...macronix.electrical, vil: { vcc: 0.3 }, tVSL: 200 * us },
  unjudged: {
    ...unjudged,
    'fSCLK min': 'The least clock rate, 10 kHz: only upper limits on the clock are judged',
    tVHH: 'Rise and fall time of the acceleration voltage on /WP: that voltage is not modelled',
  },
} satisfies Partial<ChipDefinition>;

const timing = {
  // With 15 pF; with 30 pF it is 66 MHz.
  FR: [{ limit: 86 }, { limit: 50, opcodes: [0xbb], symbol: 'fTSCLK' }],
  fR: 33,
  tCLH: 5.5,
  tCLL: 5.5,
  tCRLH: 13,
  tCRLL: 13,
  tSLCH: 5,
  tCHSL: 5,
  tCHSH: 5,
  tSHCH: 5,
  tSHSL: 40,
  tDVCH: 2,
  tCHDX: 5,
  tCLQV: bySupply(10, 8),
  tCLQX: 0,
  tSHQZ: bySupply(10, 8),
  ...macronix.holdTiming(5),
  tHHQX: bySupply(10, 8),
  tHLQZ: bySupply(10, 8),
  ...macronix.writeProtectTiming,
  tDP: 10 * us,
  tRES1: 8.8 * us,
  tRES2: 8.8 * us,
  tW: 100 * ms,
  tPP: 5 * ms,
  tBP: 300 * us,
  tSE: 300 * ms,
  tBE2: 2 * s,
};

export const mx25l1605d = defineChip({
  name: 'MX25L1605D',
  description: 'Macronix, 16 Mbit: dual I/O, continuous program',
  jedecIds: [0xc22015],
  deviceId: 0x14,
  sizeBytes: 2 * MiB,
  ...shared,
  protection: macronix.mirroredProtection(2 * MiB),
  timing: { ...timing, tCE: 30 * s },
});

export const mx25l3205d = defineChip({
  name: 'MX25L3205D',
  description: 'Macronix, 32 Mbit: dual I/O, continuous program',
  jedecIds: [0xc22016],
  deviceId: 0x15,
  sizeBytes: 4 * MiB,
  ...shared,
  protection: macronix.mirroredProtection(4 * MiB),
  timing: { ...timing, tCE: 50 * s },
});

export const mx25l6405d = defineChip({
  name: 'MX25L6405D',
  description: 'Macronix, 64 Mbit: dual I/O, continuous program',
  jedecIds: [0xc22017],
  deviceId: 0x16,
  sizeBytes: 8 * MiB,
  ...shared,
  protection: macronix.mirroredProtection(8 * MiB, 128 * KiB),
  timing: { ...timing, tCE: 80 * s },
});
