import { defineChip } from '../../src/chip/definition.js';
import * as family from '../commands.js';
import { renamed } from '../registers.js';
import { bySupply, MiB, ms, s, us } from '../units.js';
import * as winbond from './family.js';

const rpmc = { opcodes: [0x9b, 0x96] };

/** From Winbond's W25R64JV datasheet. */
export default defineChip({
  name: 'W25R64JV',
  description: 'Winbond, 64 Mbit: RPMC, block locks, QE fixed at 1',
  jedecIds: [0xef4017],
  deviceId: 0x16,
  sizeBytes: 8 * MiB,
  supplyVolts: [2.7, 3.6],
  commands: [
    ...family.standardSpi,
    ...family.thirdStatusRegister,
    ...family.securityRegisters,
    ...family.blockLocks,
    ...family.dualAndQuad({ continuous: false }),
    { opcode: 0x9b, name: 'RPMC Command', effect: 'rpmc-command' },
    { opcode: 0x96, name: 'Read RPMC Status/Data', effect: 'rpmc-read', dummyClocks: 8 },
  ],
  registers: [
    renamed(winbond.statusRegister1, { SRP0: 'SRP' }),
    { ...renamed(winbond.statusRegister2, { SRP1: 'SRL' }), fixed: { QE: 1 } },
    renamed(winbond.statusRegister3, { 'HOLD/RST': null }),
  ],
  protection: winbond.protectionBySixtyFourths(8 * MiB),
  suspend: winbond.suspend,
  controlPins: false,
  timing: {
    FR: [...bySupply(104, 133), { limit: 80, ...rpmc }],
    fR: 50,
    tCLH: [{ limit: 3.4 }, { limit: 5, ...rpmc }],
    tCLL: [{ limit: 3.4 }, { limit: 5, ...rpmc }],
    tCRLH: 8,
    tCRLL: 8,
    tSLCH: 5,
    tCHSL: 5,
    tCHSH: 3,
    tSHCH: 3,
    tSHSL1: 10,
    tSHSL2: 50,
    tDVCH: 2,
    tCHDX1: 3,
    tCHDX2: 5,
    tCLQV1: bySupply(7, 6),
    tCLQV2: bySupply(8.5, 7.5),
    tCLQX: 2,
    tSHQZ: [{ limit: 7 }, { limit: 8.5, ...rpmc }],
    tRESET: 1 * us,
    tDP: 3 * us,
    tRES1: 3 * us,
    tRES2: 1.8 * us,
    tSUS: 20 * us,
    tRST: 30 * us,
    tW: 15 * ms,
    tPP: 3 * ms,
    tSE: 400 * ms,
    tBE1: 1600 * ms,
    tBE2: 2000 * ms,
    tCE: 100 * s,
    tKEY: 250 * us,
    tHMAC: 75 * us,
    tINC1: 200 * us,
    tINC2: 250 * ms,
    tREQ: 120 * us,
  },
  electrical: winbond.electrical,
});
