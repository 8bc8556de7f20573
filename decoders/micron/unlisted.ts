/**
 * The families of Micron, and of ST, Numonyx and Intel before it, for parts that have no decoder. IDs, sizes and erase
 * units agree with Linux (spi-nor: micron-st.c, intel.c) and flashrom (flashchips).
 */
import type { Lookalike, Unlisted } from '../../src/chip/catalog.js';
import type { CommandDefinition } from '../../src/chip/definition.js';
import { generic } from '../generic.js';
import { KiB, MiB } from '../units.js';
import * as commands from './commands.js';
import * as micron from './family.js';
import m25p16 from './m25p16.js';
import * as registers from './registers.js';

/** These commands, and none of the other common ones. */
const only = (list: readonly CommandDefinition[]) => ({
  commands: list,
  without: (generic.commands ?? []).map(({ opcode }) => opcode).filter((each) => !list.some((c) => c.opcode === each)),
});

const erase = (opcode: number, name: string, eraseBytes: number): CommandDefinition => ({
  opcode,
  name,
  effect: 'erase',
  addressBytes: 3,
  eraseBytes,
  bus: 'both',
});

const isType = (id: number, ...types: number[]) => id >> 16 === 0x20 && types.includes((id >> 8) & 0xff);
const isMultipleIo = (id: number) => isType(id, 0xba, 0xbb);
const isStacked = (id: number) => (id & 0xff) >= 0x20;
const isGeneration = (bytes: ArrayLike<number>, number: 1 | 2) => {
  const { index, mask, value } = micron.generation(number);
  return bytes.length > index && (bytes[index] & mask) === value;
};

/** The protection bits differ from part to part, so they are only shown. */
const status = { ...registers.status, roles: { busy: 'WIP', writeEnable: 'WEL' } };
const m25pStatus = { ...registers.m25pStatus, roles: status.roles };

/** What an N25Q may need before it, an MT25Q does without, so neither is asked for. */
const anyGeneration = commands
  .eitherProgram(commands.mt25q)
  .map((command) => (command.opcode === 0xc5 ? { ...command, needsWriteEnable: false } : command));

const multipleIo = (list: readonly CommandDefinition[], doubleRate: boolean) => ({
  ...only(list),
  ...micron.multipleIo,
  registers: [status, ...registers.configuration({ bankBits: 4, anySize: true, doubleRate })],
  resetsInPowerDown: true,
});

/** An N25Q stacks dies of 32 MiB, and an MT25Q dies of 64 MiB. */
const dieErase = (bytes: number) => erase(0xc4, 'Die Erase', bytes);

const m25p = (sectorBytes: number, ...more: CommandDefinition[]) => ({
  ...only([
    ...commands.m25p.filter(({ opcode }) => opcode !== 0xd8),
    erase(0xd8, 'Sector Erase', sectorBytes),
    ...more,
  ]),
  registers: [m25pStatus],
});

const pageCommands: CommandDefinition[] = [
  { ...erase(0xdb, 'Page Erase', 256), busy: 'tSE' },
  { opcode: 0x0a, name: 'Page Write', effect: 'program', addressBytes: 3, overwrites: true, busy: 'tPP' },
];

/** It has no bulk erase, and no status bits to write. */
const m45pe: Unlisted['definition'] = {
  ...only([...commands.m25p.filter(({ opcode }) => opcode !== 0x01 && opcode !== 0xc7), ...pageCommands]),
  registers: [m25pStatus],
};

export const lookalikes: readonly Lookalike[] = [
  // It has the XM25QH16C's ID. The limits are those of its sibling.
  { names: new Map([[0x204015, 'M45PE16']]), definition: m45pe, timing: m25p16.timing },
];

export const unlisted: readonly Unlisted[] = [
  {
    matches: (id, bytes) => isMultipleIo(id) && isGeneration(bytes, 2),
    definition: multipleIo([...commands.mt25q, dieErase(64 * MiB)], true),
  },
  {
    matches: (id, bytes) => isMultipleIo(id) && isStacked(id) && isGeneration(bytes, 1),
    definition: multipleIo([...anyGeneration, dieErase(32 * MiB)], false),
  },
  {
    matches: (id) => isMultipleIo(id) && isStacked(id),
    sharesIds: true,
    definition: multipleIo([...anyGeneration, { ...dieErase(32 * MiB), mayEraseBytes: 64 * MiB }], false),
  },
  // The MT25QU256, whose first three bytes are the N25Q256A's.
  { matches: (id) => id === 0x20bb19, sharesIds: true, definition: multipleIo(anyGeneration, false) },
  { matches: isMultipleIo, definition: multipleIo(anyGeneration, false) },
  // XMC has the same maker's byte, so where a driver reads only that, it takes one of Micron's own commands.
  { matches: (id) => id === 0x200000, needsCommand: true, definition: multipleIo(anyGeneration, false) },
  { matches: (id) => id === 0x202010 || id === 0x202011, definition: m25p(32 * KiB) },
  { matches: (id) => id === 0x202018, definition: m25p(256 * KiB) },
  { matches: (id) => isType(id, 0x20) && (id & 0xff) < 0x18, definition: m25p(64 * KiB) },
  {
    // M25PX
    matches: (id) => isType(id, 0x63, 0x71, 0x73),
    definition: {
      ...m25p(64 * KiB, commands.subsectorErase, commands.dualInputProgram, ...commands.lockRegister, ...commands.otp, {
        opcode: 0x3b,
        name: 'Dual Output Fast Read',
        effect: 'read',
        lanes: '1-1-2',
        addressBytes: 3,
        dummyClocks: 8,
      }),
      ...micron.otp,
      locks: micron.locks,
    },
  },
  {
    // M25PE
    matches: (id) => isType(id, 0x80),
    definition: m25p(64 * KiB, commands.subsectorErase, ...commands.lockRegister, ...pageCommands),
  },
  // XMC's parts give the M45PE's IDs, so it takes a page write or a page erase.
  { matches: (id) => id >= 0x204011 && id <= 0x204014, needsCommand: true, definition: m45pe },
  {
    // Intel's S33: 11h to 13h with the parameter blocks at the bottom, 15h to 17h with them at the top.
    matches: (id) => [0x11, 0x12, 0x13, 0x15, 0x16, 0x17].some((code) => id === 0x898900 + code),
    sizeBytes: (id) => 2 ** (id & 3) * MiB,
    definition: {
      ...m25p(
        64 * KiB,
        // It fails outside the eight parameter blocks.
        { opcode: 0x40, name: 'Parameter Block Erase', effect: 'erase', addressBytes: 3, mayEraseBytes: 8 * KiB },
        { opcode: 0x30, name: 'Clear Fail Flags', effect: 'set-bits', sets: { P_FAIL: 0, E_FAIL: 0 } },
        { opcode: 0x4b, name: 'Read OTP', direction: 'read', addressBytes: 3, dummyClocks: 8 },
        { opcode: 0x42, name: 'Program OTP', direction: 'write', addressBytes: 3, needsWriteEnable: true },
      ),
      registers: [
        {
          ...m25pStatus,
          bits: ['WIP', 'WEL', 'BP0', 'BP1', 'BP2', 'E_FAIL', 'P_FAIL', 'SRWD'],
          roles: { ...status.roles, eraseFailed: 'E_FAIL', programFailed: 'P_FAIL' },
        },
      ],
    },
  },
];
