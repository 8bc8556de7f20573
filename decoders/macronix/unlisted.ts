/**
 * Macronix's parts without a decoder. The IDs, sizes, QE and four-byte opcodes agree with Linux's spi-nor driver; the
 * DC tables with Atmel's patch for it, Renesas's table for the MX25L51245G, and ufprog's list of parts.
 */
import type { Lookalike, Unlisted } from '../../src/chip/catalog.js';
import type { CommandDefinition } from '../../src/chip/definition.js';
import type { GapDefinition } from '../../src/chip/register-definition.js';
import { only, standardSpi, withTwins } from '../commands.js';
import { allBut } from '../generic.js';
import { s } from '../units.js';
import * as commands from './commands.js';
import mx25l1606e from './mx25l1606e.js';
import { lowPowerFeatures } from './mx25r1635f.js';
import * as registers from './registers.js';

const between = (first: number, last: number) => (jedecId: number) => jedecId >= first && jedecId <= last;

const read = { effect: 'read', addressBytes: 3 } as const;

// biome-ignore format: one instruction to a line, as in a datasheet
const doubleRate: CommandDefinition[] = [
  { opcode: 0x0d, name: 'DTR Fast Read', ...read, lanes: '1-1D-1D', dummyClocks: 8 },
  { opcode: 0xbd, name: 'DTR Fast Read Dual I/O', ...read, lanes: '1-2D-2D', dummyClocks: 4 },
  { ...commands.quadIoRead, opcode: 0xed, name: 'DTR Fast Read Quad I/O', lanes: '1-4D-4D', modeClocks: 1, dummyClocks: 5, qpiDummyClocks: 5 },
];

/** The early parts need no Write Enable for 2Fh, and the 1.8 V ones take Fast Read in QPI. */
const common = withTwins([
  ...commands.quad.map((command) => {
    if (command.opcode === 0x2f) return { ...command, needsWriteEnable: false };
    return command.opcode === 0x0b ? { ...command, bus: 'both' as const, qpiDummyClocks: 4 } : command;
  }),
  ...commands.secondSuspend,
  ...commands.qpi,
  ...doubleRate,
]);

const family = {
  continuousRule: 'complement',
  // Winbond's opcodes, which no Macronix part has in that meaning.
  without: [0x31, 0x11, 0x32, 0x34, 0x42, 0x44, 0x48, 0x4b, 0x50, 0x77, 0x92, 0x94, 0xff],
  securityRegisters: [0, 0x200],
  securityRegisterBytes: 512,
} as const;

/** The size of the OTP area, and so what LDSO locks, differs from part to part. */
const scur = registers.security({ otpRows: 1 });
const security = { ...scur, roles: { ...scur.roles, securityLocks: [] } };

const unnamedConfiguration = { name: 'CR', bits: new Array(8).fill(null), read: [0x15], write: [0x01] };

/** Bit 6 is QE on some parts, fixed at 1 on the MX25L3273 and MX25L6473, and CP or nothing on others. */
const anyStatus = { ...registers.earlyStatus, bits: registers.status.bits, maybeFixed: { QE: 1 } } as const;

/** E3h is listed so that it is not taken for the octal word read. */
const anyPart = {
  ...family,
  commands: [...common, ...commands.sectorProtection.filter(({ opcode }) => opcode === 0xe3)],
};

const large = (gaps: GapDefinition[]): Unlisted['definition'] => ({
  ...family,
  commands: [...common, ...commands.fourByteMode, ...commands.sectorProtection, ...commands.fastBoot],
  registers: [
    registers.status,
    { ...registers.fourByteConfiguration, volatile: ['4BYTE', 'DC0', 'DC1'] },
    registers.withProtectionSelect(security),
    registers.burstLength,
    registers.extendedAddress(4),
  ],
  gaps,
});

/** From 512 Mbit up, DC lengthens every fast read, as on the MX25L25635F. */
const everyReadGaps: GapDefinition[] = [
  ...registers.gapsByTwoBits,
  { opcodes: [0x0d, 0x0e], clocks: [8, 6, 8, 10] },
  { opcodes: [0xbd, 0xbe], clocks: [4, 6, 8, 10] },
  { opcodes: [0xed, 0xee], clocks: [6, 4, 8, 10] },
];

/** On the G parts of 128 and 256 Mbit it lengthens only the reads with a wide address. */
const wideReadGaps: GapDefinition[] = [
  { opcodes: registers.reads.dualIo, clocks: [4, 8, 4, 8] },
  registers.quadIoGaps,
  { opcodes: [0xed, 0xee], clocks: [6, 6, 8, 10] },
];

const generationG = large(wideReadGaps);

/** The 1.8 V parts count their sizes from 30h, not 10h. */
const lowVoltageSize = (jedecId: number) => 2 ** ((jedecId & 0xff) - 0x20);

export const unlisted: readonly Unlisted[] = [
  // MX25L51245G, MX66L51235F, MX66L1G45G, MX66L2G45G
  { matches: between(0xc2201a, 0xc2201c), definition: large(everyReadGaps) },
  // MX25L12845G and MX25L25645G, which share their IDs with named parts
  { matches: between(0xc22018, 0xc22019), sharesIds: true, definition: generationG },
  // MX25U51245G, MX66U51235F, MX66U1G45G, MX66U2G45G
  { matches: between(0xc2253a, 0xc2253c), sizeBytes: lowVoltageSize, definition: large(everyReadGaps) },
  // The F and G parts with this ID agree on the quad I/O read alone.
  { matches: between(0xc22539, 0xc22539), sizeBytes: lowVoltageSize, definition: large([registers.quadIoGaps]) },
  // The smaller MX25U parts have two DC bits, one or none.
  {
    matches: between(0xc22530, 0xc22538),
    sizeBytes: lowVoltageSize,
    definition: { ...anyPart, registers: [registers.status, unnamedConfiguration, security, registers.burstLength] },
  },
  // MX25R
  {
    matches: between(0xc22810, 0xc22817),
    definition: { ...family, ...lowPowerFeatures, without: [...family.without, 0x35, 0xe3, 0xe7] },
  },
  {
    matches: (jedecId) => jedecId >> 16 === 0xc2,
    sharesIds: true,
    definition: {
      ...anyPart,
      registers: [anyStatus, unnamedConfiguration, security, registers.burstLength],
    },
  },
];

const generationE = [...(mx25l1606e.commands ?? []), ...only(standardSpi, [0x5a])];

// biome-ignore format: one part to a line
export const lookalikes: readonly Lookalike[] = [
  {
    // The larger parts of the MX25L1606E's generation, whose 52h also erases 64 KiB.
    names: new Map([[0xc22016, 'MX25L3206E'], [0xc22017, 'MX25L6406E']]),
    definition: {
      commands: generationE,
      without: allBut(generationE.map(({ opcode }) => opcode)),
      registers: [registers.earlyStatus, registers.earlySecurity],
      securityRegisters: [0],
      securityRegisterBytes: 64,
    },
    // Its limits, with 52h under either name, and the chip erase of four times its size.
    timing: { ...mx25l1606e.timing, tBE1: 2 * s, tCE: 120 * s },
  },
  { names: new Map([[0xc22018, 'MX25L12845G'], [0xc22019, 'MX25L25645G']]), definition: generationG },
];
