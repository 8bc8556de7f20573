import { hex, KiB } from '../units.js';
import { resolveCommand } from './command.js';
import type { ChipDefinition, CommandDefinition, StatusDefinition } from './definition.js';
import { NO_REGISTER, registersOfCommand } from './implied-registers.js';
import { PARAMETERS } from './parameters.js';
import { bitName } from './register.js';
import type { RegisterDefinition } from './register-definition.js';
import { suggestion } from './suggestion.js';

/** A wrong field. The message continues a sentence that the field's name begins. */
export interface Fault {
  path: readonly PropertyKey[];
  message: string;
}

const when = (isWrong: unknown, path: Fault['path'], message: string): Fault[] => (isWrong ? [{ path, message }] : []);

function commandFaults(definition: CommandDefinition, chip: ChipDefinition): Fault[] {
  const command = resolveCommand(definition);
  const { effect, addressBytes, eraseBytes, modeClocks } = command;
  const modeBits = modeClocks * command.addressLanes * (command.doubleRate ? 2 : 1);
  const isStatus = effect === 'read-status' || effect === 'write-status';
  const registers = (chip.status?.bits.length ?? 24) / 8;
  const lastRegister = (definition.register ?? 1) + (definition.registerCount ?? 1) - 1;
  // An inherited register may list the opcode, which the registry checks.
  const inherits = chip.extends !== undefined && !chip.registers;
  const isUnlisted =
    (isStatus || effect === 'write-register') &&
    !inherits &&
    !addressBytes &&
    registersOfCommand(definition, chip.registers ?? []).length === 0;
  const needsAddress = effect === 'read' || effect === 'program' || (effect === 'erase' && eraseBytes !== null);
  return [
    ...when(needsAddress && !addressBytes, ['addressBytes'], `must be 3 or 4: this ${effect} needs an address`),
    ...when(
      effect === 'erase' && addressBytes && !eraseBytes && !command.mayEraseBytes,
      ['eraseBytes'],
      'is missing; say how much it erases',
    ),
    ...when(eraseBytes && !effect.startsWith('erase'), ['eraseBytes'], "needs effect: 'erase'"),
    ...when((eraseBytes ?? 0) > (chip.sizeBytes ?? Infinity), ['eraseBytes'], 'is more than sizeBytes'),
    ...when(command.dataBytes && effect !== 'program', ['dataBytes'], "needs effect: 'program'"),
    ...when(command.autoIncrement && !command.dataBytes, ['dataBytes'], 'is missing; say how long a word is'),
    ...when(isUnlisted, ['register'], NO_REGISTER),
    ...when(
      isStatus && lastRegister > registers,
      [(definition.register ?? 1) > registers ? 'register' : 'registerCount'],
      `reaches status register ${lastRegister}, but the chip has ${registers}`,
    ),
    ...when(
      command.continuous && !modeClocks && (command.continuousRule ?? chip.continuousRule) !== 'xip-bit',
      ['modeClocks'],
      'is missing; continuous read is set by the mode bits',
    ),
    ...when(modeBits > 8, ['modeClocks'], `makes ${modeBits} mode bits, over 8; count the rest as dummyClocks`),
  ];
}

function qpiFaults({ opcode, bus = 'spi', inQpi }: CommandDefinition, chip: ChipDefinition): Fault[] {
  if (!inQpi) return [];
  return [
    ...when(bus !== 'spi', ['bus'], "must be 'spi' beside inQpi"),
    ...commandFaults({ ...inQpi, opcode }, chip).map(({ path, message }) => ({ path: ['inQpi', ...path], message })),
  ];
}

function statusFaults({ bits, fixed = {}, oneTime = [], clearedByShortWrite = [] }: StatusDefinition): Fault[] {
  const names = bits.filter((name) => name !== null);
  const named = (name: string, ...path: PropertyKey[]): Fault[] =>
    when(!names.includes(name), ['status', ...path], `names no bit of status.bits${suggestion(name, names)}`);
  return [
    ...bits.flatMap((name, i) => when(name && bits.indexOf(name) < i, ['status', 'bits', i], `repeats ${name}`)),
    ...Object.keys(fixed).flatMap((name) => named(name, 'fixed', name)),
    ...oneTime.flatMap((name, i) => named(name, 'oneTime', i)),
    ...clearedByShortWrite.flatMap((name, i) => named(name, 'clearedByShortWrite', i)),
  ];
}

function registerFaults(register: RegisterDefinition, at: number, all: readonly RegisterDefinition[]): Fault[] {
  const {
    bits,
    roles,
    resetRoles,
    fixed = {},
    maybeFixed = {},
    readOnly,
    oneTime,
    clearedByShortWrite,
    volatile,
  } = register;
  const names = bits.filter((name) => name !== null);
  const unknown = (path: PropertyKey[], given: unknown): Fault[] =>
    [given].flat().flatMap((bit) => {
      const isWrong = typeof bit === 'string' && !names.includes(bitName(bit));
      return isWrong ? [{ path, message: `names ${bit}, which is none of its bits${suggestion(bit, names)}` }] : [];
    });
  const lists = {
    fixed: Object.keys(fixed),
    maybeFixed: Object.keys(maybeFixed),
    readOnly,
    oneTime,
    clearedByShortWrite,
    volatile,
  };
  return [
    ...when(all.findIndex(({ name }) => name === register.name) < at, ['name'], `repeats ${register.name}`),
    ...bits.flatMap((name, i) => when(name && bits.indexOf(name) < i, ['bits', i], `repeats ${name}`)),
    ...Object.entries(roles ?? {}).flatMap(([role, given]) => unknown(['roles', role], given)),
    ...Object.entries(resetRoles ?? {}).flatMap(([role, given]) => unknown(['resetRoles', role], given)),
    ...Object.entries(lists).flatMap(([field, given]) => unknown([field], given)),
  ].map(({ path, message }) => ({ path: ['registers', at, ...path], message }));
}

function timingFaults(symbol: string): Fault[] {
  if (Object.hasOwn(PARAMETERS, symbol)) return [];
  const symbols = Object.keys(PARAMETERS);
  const hint = suggestion(symbol, symbols) || `. List it under unjudged, or use one of ${symbols.join(', ')}`;
  return [{ path: ['timing', symbol], message: `is not a limit that can be judged${hint}` }];
}

/** Fields that are each well-formed, but don't go together. */
export function contradictions(chip: ChipDefinition): Fault[] {
  const { commands = [], without = [], supplyVolts, sizeBytes = Infinity, pageBytes = 0 } = chip;
  return [
    ...when(!chip.extends && commands.length === 0, ['commands'], "is missing; list them, or add extends: 'generic'"),
    ...commands.flatMap((command, i) => {
      const { opcode } = command;
      const first = commands.findIndex((other) => other.opcode === opcode);
      return [
        ...when(first < i, ['opcode'], `repeats ${hex(opcode)}, the opcode of commands[${first}]`),
        ...when(without.includes(opcode), ['opcode'], `is ${hex(opcode)}, which is also listed in without`),
        ...commandFaults(command, chip),
        ...qpiFaults(command, chip),
      ].map(({ path, message }) => ({ path: ['commands', i, ...path], message }));
    }),
    ...when(pageBytes > sizeBytes, ['pageBytes'], 'is more than sizeBytes'),
    ...when(
      chip.endBlocks?.length && chip.endBlocks.reduce((sum, bytes) => sum + bytes) !== 64 * KiB,
      ['endBlocks'],
      'must add up to 64 KiB',
    ),
    ...when(supplyVolts && supplyVolts[0] > supplyVolts[1], ['supplyVolts'], 'must give the least voltage first'),
    ...(chip.status ? statusFaults(chip.status) : []),
    ...when(chip.status && chip.registers, ['status'], "can't stand beside registers; give one of them"),
    ...(chip.registers ?? []).flatMap(registerFaults),
    ...Object.keys(chip.timing ?? {}).flatMap(timingFaults),
  ];
}
