/**
 * The S25FL-S and the S25FS-S, without their datasheets. Opcodes and register bits agree with flashrom (s25f.c), Linux
 * (spi-nor) and ST's S25FL512S driver; the latency codes with the parts' Verilog models, for enhanced high performance.
 */
import type { ChipDefinition, CommandDefinition } from '../../src/chip/definition.js';
import type { RegisterDefinition } from '../../src/chip/register-definition.js';
import { KiB } from '../units.js';
import { anyRegister, clearStatus, s25flL, withTwins } from './commands.js';
import { at } from './family.js';

type Family = readonly CommandDefinition[];
type Definition = Omit<ChipDefinition, 'name'>;
/** What D8h clears, as the fields of that command. */
export type Sector = Pick<CommandDefinition, 'eraseBytes' | 'mayEraseBytes'>;

const both = { bus: 'both' } as const;
const read = { effect: 'read', addressBytes: 3 } as const;
const doubleRate = { ...read, continuous: true, continuousRule: 'complement' } as const;
const writes = { needsWriteEnable: true, ...both } as const;

const asOnFlL = (...opcodes: number[]) => s25flL.filter(({ opcode }) => opcodes.includes(opcode));

// biome-ignore format: one instruction to a line, as in a datasheet
const common = (sector: Sector): Family => [
  ...asOnFlL(0x9f, 0x05, 0x07, 0x35, 0x01, 0x06, 0x04, 0x03, 0x13, 0x0b, 0x0c, 0x02, 0x12, 0x60, 0xc7, 0x75, 0x7a, 0xab),
  ...withTwins([
    { opcode: 0xd8, name: 'Sector Erase', effect: 'erase', addressBytes: 3, ...sector, ...both },
    // The chip ignores it outside the parameter sectors, which not every part has.
    { opcode: 0x20, name: 'Parameter Sector Erase', effect: 'erase', addressBytes: 3, mayEraseBytes: 4 * KiB, ...both },
  ]),
  clearStatus(0x30),
  { opcode: 0x5a, name: 'Read SFDP', effect: 'read-sfdp', addressBytes: 3, dummyClocks: 8, qpiDummyClocks: 8, ...both },
  { opcode: 0xf0, name: 'Software Reset', effect: 'reset', needsResetEnable: false, ...both },
  { opcode: 0x85, name: 'Program Suspend', effect: 'suspend', ...both },
  { opcode: 0x8a, name: 'Program Resume', effect: 'resume', ...both },
  { opcode: 0x4b, name: 'OTP Read', effect: 'read-security', addressBytes: 3, dummyClocks: 8, qpiDummyClocks: 8, ...both },
  { opcode: 0x42, name: 'OTP Program', effect: 'program-security', addressBytes: 3, ...both },
  { opcode: 0x18, name: 'ECC Read', direction: 'read', addressBytes: 4, dummyClocks: 8, qpiDummyClocks: 8, ...both },
  { opcode: 0x14, name: 'AutoBoot Register Read', direction: 'read' },
  { opcode: 0x15, name: 'AutoBoot Register Write', direction: 'write', ...writes },
  { opcode: 0x41, name: 'Data Learning Pattern Read', direction: 'read' },
  { opcode: 0x43, name: 'Program NV Data Learning', direction: 'write', ...writes },
  { opcode: 0x4a, name: 'Write Volatile Data Learning', direction: 'write', ...writes },
  { opcode: 0x2b, name: 'ASP Read', direction: 'read' },
  { opcode: 0x2f, name: 'ASP Program', direction: 'write', ...writes },
  { opcode: 0xe0, name: 'DYB Read', direction: 'read', addressBytes: 4, ...both },
  { opcode: 0xe1, name: 'DYB Write', direction: 'write', addressBytes: 4, ...writes },
  { opcode: 0xe2, name: 'PPB Read', direction: 'read', addressBytes: 4 },
  { opcode: 0xe3, name: 'PPB Program', addressBytes: 4, ...writes },
  { opcode: 0xe4, name: 'PPB Erase', ...writes },
  { opcode: 0xa7, name: 'PPB Lock Bit Read', direction: 'read' },
  { opcode: 0xa6, name: 'PPB Lock Bit Write', ...writes },
  { opcode: 0xe7, name: 'Password Read', direction: 'read' },
  { opcode: 0xe8, name: 'Password Program', direction: 'write', ...writes },
  { opcode: 0xe9, name: 'Password Unlock', direction: 'write' },
];

const status: RegisterDefinition[] = [
  {
    name: 'SR1',
    bits: ['WIP', 'WEL', 'BP0', 'BP1', 'BP2', 'E_ERR', 'P_ERR', 'SRWD'],
    read: [0x05],
    write: [0x01],
    addresses: at(0),
    roles: { busy: 'WIP', writeEnable: 'WEL', eraseFailed: 'E_ERR', programFailed: 'P_ERR' },
  },
  {
    name: 'SR2',
    bits: ['PS', 'ES', null, null, null, null, null, null],
    read: [0x07],
    addresses: { volatile: 0x800001 },
    roles: { programSuspended: 'PS', eraseSuspended: 'ES' },
  },
];

const CR1_BITS = ['FREEZE', 'QUAD', 'TBPARM', 'BPNV', null, 'TBPROT'];
const cr1 = { name: 'CR1', read: [0x35], write: [0x01], addresses: at(2), oneTime: ['TBPARM', 'BPNV', 'TBPROT'] };
/** Opcodes that most parts have, and these lack. */
const without = [0x11, 0x31, 0x44, 0x48, 0x50, 0x52, 0x5c, 0x77, 0x92, 0x94, 0xc5, 0xc8];
const shared = { without, continuousRule: 'axh', securityRegisters: [0], securityRegisterBytes: 1024 } as const;

// biome-ignore format: one instruction to a line, as in a datasheet
export const s25flS = (sector: Sector): Definition => ({
  ...shared,
  without: [...without, 0xb7, 0x66, 0x99],
  commands: [
    ...common(sector),
    ...asOnFlL(0x3b, 0x3c, 0x6b, 0x6c, 0x32, 0x34),
    ...withTwins([
      { opcode: 0xbb, name: 'Dual I/O Read', ...read, lanes: '1-2-2', modeClocks: 4, continuous: true },
      { opcode: 0xeb, name: 'Quad I/O Read', ...read, lanes: '1-4-4', modeClocks: 2, dummyClocks: 4, continuous: true },
      { opcode: 0x0d, name: 'DDR Fast Read', ...doubleRate, lanes: '1-1D-1D', modeClocks: 4, dummyClocks: 2 },
      { opcode: 0xbd, name: 'DDR Dual I/O Read', ...doubleRate, lanes: '1-2D-2D', modeClocks: 2, dummyClocks: 4 },
      { opcode: 0xed, name: 'DDR Quad I/O Read', ...doubleRate, lanes: '1-4D-4D', modeClocks: 1, dummyClocks: 6 },
    ]),
    { opcode: 0x38, name: 'Quad Page Program', effect: 'program', lanes: '1-1-4', addressBytes: 3 },
    { opcode: 0x90, name: 'Read Manufacturer/Device ID', effect: 'read-device-id', addressBytes: 3 },
    { opcode: 0x16, name: 'Bank Register Read', effect: 'read-status' },
    { opcode: 0x17, name: 'Bank Register Write', effect: 'write-register', needsWriteEnable: false },
    { opcode: 0xb9, name: 'Bank Register Access', effect: 'access-bank' },
  ],
  registers: [
    ...status,
    { ...cr1, bits: [...CR1_BITS, 'LC0', 'LC1'], roles: { quadEnable: 'QUAD', dummyClocks: ['LC0', 'LC1'] } },
    {
      name: 'BAR',
      bits: ['BA24', 'BA25', null, null, null, null, null, 'EXTADD'],
      read: [0x16],
      write: [0x17],
      roles: { bank: ['BA24', 'BA25'], fourByte: 'EXTADD' },
      volatile: true,
      resetValue: 0,
    },
  ],
  gaps: [
    { opcodes: [0x0b, 0x0c, 0x3b, 0x3c, 0x6b, 0x6c], clocks: [8, 8, 8, 0] },
    { opcodes: [0xbb, 0xbc], clocks: [4, 5, 6, 4] },
    { opcodes: [0xeb, 0xec], clocks: [6, 6, 7, 3] },
    { opcodes: [0x0d, 0x0e], clocks: [6, 8, 9, 5] },
    { opcodes: [0xbd, 0xbe], clocks: [6, 7, 8, 4] },
    { opcodes: [0xed, 0xee], clocks: [7, 8, 9, 4] },
  ],
});

const afterMode = (modeClocks: number) => Array.from({ length: 16 }, (_, latency) => modeClocks + latency);

// biome-ignore format: one instruction to a line, as in a datasheet
export const s25fsS = (sector: Sector): Definition => ({
  ...shared,
  without: [...without, 0x38],
  commands: [
    ...common(sector),
    ...anyRegister,
    ...asOnFlL(0xaf, 0x3b, 0x3c, 0x6b, 0x6c, 0xbb, 0xbc, 0xeb, 0xec, 0xed, 0xee, 0x32, 0x34, 0xb7, 0x66, 0x99, 0xb9),
    clearStatus(0x82),
    { opcode: 0xb0, name: 'Erase/Program Suspend', effect: 'suspend', ...both },
    { opcode: 0xc0, name: 'Set Burst Length', effect: 'write-register', needsWriteEnable: false, ...both },
    { opcode: 0xd0, name: 'Evaluate Erase Status', addressBytes: 3, followsAddressMode: true, ...both },
  ],
  registers: [
    ...status,
    { ...cr1, bits: [...CR1_BITS, null, null], roles: { quadEnable: 'QUAD' } },
    {
      name: 'CR2',
      bits: ['RL0', 'RL1', 'RL2', 'RL3', null, 'IO3R', 'QA', 'AL'],
      addresses: at(3),
      roles: { dummyClocks: ['RL0', 'RL1', 'RL2', 'RL3'], qpi: 'QA', fourByte: 'AL' },
    },
    { name: 'CR3', bits: ['F0h', 'D8h', '30h', '20h', '02h', 'BC', null, null], addresses: at(4) },
    {
      name: 'CR4',
      bits: ['WL0', 'WL1', null, null, 'WE', 'OI0', 'OI1', 'OI2'],
      write: [0xc0],
      addresses: at(5),
      roles: { wrap: '!WE', wrapLength: ['WL0', 'WL1'] },
    },
  ],
  gaps: [
    { opcodes: [0x0b, 0x0c, 0x3b, 0x3c, 0x6b, 0x6c, 0x65, 0x4b, 0x18], clocks: afterMode(0) },
    { opcodes: [0xbb, 0xbc], clocks: afterMode(4) },
    { opcodes: [0xeb, 0xec], clocks: afterMode(2) },
    { opcodes: [0xed, 0xee], clocks: afterMode(1) },
  ],
});
