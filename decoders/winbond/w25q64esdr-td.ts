import { defineChip } from '../../src/chip/definition.js';
import * as family from '../commands.js';
import { renamed } from '../registers.js';
import { bySupply, KiB, MiB, ms, s, us } from '../units.js';
import {
  byteProgramTimes,
  protectionBySixtyFourths,
  statusRegister1,
  statusRegister2,
  statusRegister3,
} from './family.js';

/** From the W25Q64ESDR-TD datasheet. Despite its name it has Boya's manufacturer ID, and limits of its own. */
export default defineChip({
  name: 'W25Q64ESDR-TD',
  description: '64 Mbit, manufacturer 68h: continuous read, erase-only suspend',
  jedecIds: [0x684017],
  deviceId: 0x16,
  sizeBytes: 8 * MiB,
  supplyVolts: [2.7, 3.6],
  commands: [
    ...family.standardSpi,
    ...family.thirdStatusRegister,
    ...family.securityRegisters,
    ...family.dualAndQuad({ continuous: true }),
    family.wordRead,
  ],
  registers: [
    renamed(statusRegister1, { BUSY: 'WIP', TB: 'BP3', SEC: 'BP4' }),
    statusRegister2,
    renamed(statusRegister3, { WPS: null }),
  ],
  exclusiveEnables: true,
  cancellableVolatileEnable: true,
  protection: {
    ...protectionBySixtyFourths(8 * MiB),
    sectors: [0, 4 * KiB, 8 * KiB, 16 * KiB, 32 * KiB, 32 * KiB, 32 * KiB, 8 * MiB],
  },
  // All that tables 12 and 13 leave out.
  suspend: { erase: [0x50, 0x01, 0x31, 0x11, 0x20, 0x52, 0xd8, 0xc7, 0x60, 0x44, 0x42, 0xb9], regionBytes: 1 * MiB },
  securityRegisterBytes: 1024,
  uniqueIdBytes: 16,
  resetsInPowerDown: true,
  timing: {
    // The table's bands end at 2.9 V and begin at 3.0 V; the slower one fills the gap.
    Fc: bySupply(108, 120),
    fR: 100,
    tCLH: 3.5,
    tCLL: 3.5,
    tSLCH: 4,
    tCHSL: 0,
    tCHSH: 2,
    tSHCH: 1,
    tSHSL: 4,
    tDVCH: 3,
    tCHDX: 1,
    tCLQV: 11.5,
    tCLQX: 0,
    tSHQZ: 2,
    tHLCH: 2,
    tHHCH: 1,
    tCHHL: 0,
    tCHHH: 2,
    tHLQZ: 2,
    tHHQZ: 1,
    tWHSL: 1,
    tSHWL: 3,
    // From the prose (5.4); the AC table has no such row.
    tRESET: 1 * us,
    tDP: 220,
    tRES1: 18 * us,
    tRES2: 18 * us,
    tESL: 30 * us,
    tES: 220,
    tERS: 220,
    // The prose says 300 µs; the AC table wins.
    tRST: 380 * us,
    tW: 30 * ms,
    tPP: 2.4 * ms,
    tSE: 300 * ms,
    tBE: [
      { limit: 1.6 * s, opcodes: [0x52] },
      { limit: 2 * s, opcodes: [0xd8] },
    ],
    tCE: 60 * s,
  },
  electrical: {
    vil: { vcc: 0.2 },
    vih: { vcc: 0.8 },
    pinRange: [{ volts: -0.5 }, { volts: 4 }],
    transient: { range: [{ volts: -2 }, { vcc: 1, volts: 2 }], ns: 20 },
    tCLCH: 0.1,
    tVSL: 1 * ms,
  },
  unjudged: byteProgramTimes,
});
