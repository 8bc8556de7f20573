import { type CommandDefinition, defineChip } from '../../src/chip/definition.js';
import { wordRead } from '../commands.js';
import { MiB, ms, s, us } from '../units.js';
import { protectionOf16Mbit } from '../winbond/family.js';
import { commands, gd25q, highPerformanceMode, secondRegisterRoles, statusRegister1, timing } from './family.js';

const fastest = { opcodes: [0xbb, 0xeb, 0x6b] };
const OWN_WAYS = new Map<number, Partial<CommandDefinition>>([
  [0xab, { sets: { HPF: 0 } }],
  [0xb9, { sets: { HPF: 0 } }],
  // 7.28: the four security registers are read and programmed one by one, but have one address for the erase.
  [0x44, { eraseBytes: 1024 }],
  [0x48, { wrap: 'always' }],
]);

/** From GigaDevice's GD25Q16C datasheet, revision 3.0. */
export default defineChip({
  ...gd25q,
  name: 'GD25Q16C',
  description: 'GigaDevice, 16 Mbit: continuous read, high performance mode',
  jedecIds: [0xc84015],
  deviceId: 0x14,
  sizeBytes: 2 * MiB,
  commands: [
    ...commands.filter(({ opcode }) => opcode !== 0x77).map((each) => ({ ...each, ...OWN_WAYS.get(each.opcode) })),
    wordRead,
    { ...highPerformanceMode, sets: { HPF: 1 } },
  ],
  continuousRule: 'axh',
  registers: [
    statusRegister1,
    {
      name: 'SR2',
      bits: ['SRP1', 'QE', 'LB', null, null, 'HPF', 'CMP', 'SUS'],
      read: [0x35],
      write: [0x01],
      roles: { ...secondRegisterRoles, securityLocks: ['LB', 'LB', 'LB', 'LB'], suspended: 'SUS' },
      readOnly: ['HPF'],
      oneTime: ['LB'],
      clearedByShortWrite: ['CMP', 'QE'],
      volatile: ['HPF'],
      resetValue: 0,
    },
  ],
  protection: protectionOf16Mbit,
  securityRegisters: [0x000, 0x100, 0x200, 0x300],
  timing: {
    ...timing,
    Fc: [
      // The table gives no rate for the commands that it doesn't name; none is above this one.
      { limit: 120, symbol: 'fC3' },
      { limit: 80, opcodes: [0x90, 0x9f, 0xab, 0x05, 0x35], symbol: 'fR' },
      { limit: 80, ...fastest, when: { HPF: 0 }, symbol: 'fC1' },
      { limit: 104, ...fastest, when: { HPF: 0 }, fromVolts: 3, symbol: 'FC' },
      { limit: 120, ...fastest, when: { HPF: 1 }, symbol: 'fC2' },
      { limit: 120, ...fastest, when: { HPF: 1 }, fromVolts: 3, symbol: 'fC2' },
    ],
    fR: 80,
    tCLH: 4,
    tCLL: 4,
    tCLQV: 8,
    tCLQX: 0.7,
    tHLQZ: 7,
    tHHQX: 7,
    tDP: 20 * us,
    tW: 40 * ms,
    tPP: 6 * ms,
    tSE: 500 * ms,
    tBE1: 2 * s,
    tBE2: 4 * s,
    tCE: 40 * s,
  },
  electrical: { ...gd25q.electrical, tCLCH: 0.1 },
});
