import type { Kind, Transaction } from '../transaction.js';
import { hex } from '../units.js';
import type { CommandDefinition, Effect } from './definition.js';

/** A command with every default filled in. */
export interface Command {
  readonly opcode: number;
  readonly name: string;
  readonly effect: Effect;
  readonly kind: Kind;
  readonly lanes: string;
  readonly addressLanes: number;
  readonly dataLanes: number;
  readonly doubleRate: boolean;
  readonly bus: 'spi' | 'qpi' | 'both';
  readonly addressBytes: number;
  readonly bank: number | null;
  /** Its three address bytes become four in four-byte mode. */
  readonly followsAddressMode: boolean;
  readonly modeClocks: number;
  readonly dummyClocks: number;
  readonly qpiDummyClocks: number | null;
  /** From the chip's SFDP table: the gap in QPI until a register sets another. */
  readonly firstQpiGap?: number;
  readonly fourByteDummyClocks: number;
  readonly direction: Transaction['direction'];
  readonly continuous: boolean;
  readonly continuousRule: NonNullable<CommandDefinition['continuousRule']> | null;
  readonly alignBytes: number;
  readonly wrap: 'burst' | 'always' | null;
  readonly eraseBytes: number | null;
  readonly mayEraseBytes: number | null;
  readonly dataBytes: number | null;
  readonly autoIncrement: boolean;
  /** The same command without its address, as it goes on with a run of words. */
  readonly nextWord: Command | null;
  readonly ignoresExtraBytes: boolean;
  readonly ignoresPartialByte: boolean;
  readonly overwrites: boolean;
  /** What the opcode is instead, where the address comes on four lanes. */
  readonly quadAlternative: Command | null;
  /** For a command that finds its register by address, what it is at each. */
  readonly byAddress: ReadonlyMap<number, Command> | null;
  /** The names of the registers that it reads or writes, one for each byte. */
  readonly registers: readonly string[];
  readonly sets: Readonly<Record<string, 0 | 1>> | null;
  /** The other command that its opcode stands for in QPI. */
  readonly inQpi: Command | null;
  readonly busy: string | null;
  /** The chip ignores it unless WEL is set. */
  readonly needsWriteEnable: boolean;
  readonly mayBeInstant: boolean;
  readonly wakesOnSelect: boolean;
  readonly needsResetEnable: boolean;
  readonly whileBusy: boolean;
  /** In SPI mode it also needs quad commands to be enabled. */
  readonly needsQuadEnable: boolean;
}

type Traits = readonly [kind: Kind, direction: Command['direction'], needsWriteEnable?: true];

const CONTROL: Traits = ['control', 'none'];
const TRAITS: Record<Effect, Traits> = {
  read: ['read', 'read'],
  program: ['program', 'write', true],
  erase: ['erase', 'none', true],
  'write-enable': CONTROL,
  'write-enable-volatile': CONTROL,
  'write-disable': CONTROL,
  'read-status': ['poll', 'read'],
  'write-status': ['register', 'write', true],
  'write-register': ['register', 'write', true],
  'set-bits': CONTROL,
  'exempt-sector': ['register', 'none', true],
  'enter-otp': CONTROL,
  'exit-otp': CONTROL,
  suspend: CONTROL,
  resume: CONTROL,
  'power-down': CONTROL,
  'release-power-down': ['id', 'read'],
  'read-jedec-id': ['id', 'read'],
  'read-device-id': ['id', 'read'],
  'read-unique-id': ['id', 'read'],
  'read-sfdp': ['id', 'read'],
  'read-security': ['register', 'read'],
  'program-security': ['register', 'write', true],
  'erase-security': ['register', 'none', true],
  lock: ['register', 'none', true],
  unlock: ['register', 'none', true],
  'read-lock': ['register', 'read'],
  'write-lock': ['register', 'write', true],
  'read-lock-map': ['register', 'read'],
  'write-lock-map': ['register', 'write', true],
  'add-to-lock-map': ['register', 'write', true],
  'enable-busy-output': CONTROL,
  'disable-busy-output': CONTROL,
  'access-bank': CONTROL,
  'set-burst-wrap': ['register', 'write'],
  'set-read-parameters': ['register', 'write'],
  'enter-qpi': CONTROL,
  'exit-qpi': CONTROL,
  'enter-4-byte': CONTROL,
  'exit-4-byte': CONTROL,
  'enable-reset': CONTROL,
  reset: CONTROL,
  'rpmc-command': ['register', 'write'],
  'rpmc-read': ['poll', 'read'],
  'write-extended-address': ['register', 'write'],
  'write-volatile-config': ['register', 'write', true],
  none: CONTROL,
};

// biome-ignore format: a table
const FOLLOW_ADDRESS_MODE = new Set<Effect>([
  'read', 'program', 'erase', 'read-security', 'program-security', 'erase-security', 'lock', 'unlock', 'read-lock',
  'write-lock', 'exempt-sector', 'read-status', 'write-register',
]);

function quadAlternativeOf({ quadAlternative: name, ...definition }: CommandDefinition): Command | null {
  return name === undefined ? null : resolveCommand({ ...definition, name, lanes: '1-4-4', addressBytes: 3 });
}

export function resolveCommand(definition: CommandDefinition, registers: readonly string[] = []): Command {
  const effect = definition.effect ?? 'none';
  const lanes = definition.lanes ?? '1-1-1';
  const [, addressLanes, dataLanes] = lanes.split('-').map((width) => Number.parseInt(width, 10));
  const [kind, direction, needsWriteEnable = false] = TRAITS[effect];
  return {
    opcode: definition.opcode,
    name: definition.name,
    effect,
    kind,
    lanes,
    addressLanes,
    dataLanes,
    doubleRate: lanes.endsWith('D'),
    bus: definition.bus ?? 'spi',
    addressBytes: definition.addressBytes ?? 0,
    bank: definition.bank ?? null,
    followsAddressMode:
      definition.addressBytes === 3 &&
      definition.bank === undefined &&
      (definition.followsAddressMode ?? FOLLOW_ADDRESS_MODE.has(effect)),
    modeClocks: definition.modeClocks ?? 0,
    dummyClocks: definition.dummyClocks ?? 0,
    qpiDummyClocks: definition.qpiDummyClocks ?? null,
    fourByteDummyClocks: definition.fourByteDummyClocks ?? definition.dummyClocks ?? 0,
    direction: definition.direction ?? direction,
    continuous: definition.continuous ?? false,
    continuousRule: definition.continuousRule ?? null,
    alignBytes: definition.alignBytes ?? 1,
    wrap: definition.wrap ?? null,
    eraseBytes: definition.eraseBytes ?? null,
    mayEraseBytes: definition.mayEraseBytes ?? null,
    dataBytes: definition.dataBytes ?? null,
    autoIncrement: definition.autoIncrement ?? false,
    nextWord:
      definition.autoIncrement && definition.addressBytes ? resolveCommand({ ...definition, addressBytes: 0 }) : null,
    ignoresExtraBytes: definition.ignoresExtraBytes ?? false,
    ignoresPartialByte: definition.ignoresPartialByte ?? false,
    overwrites: definition.overwrites ?? false,
    quadAlternative: quadAlternativeOf(definition),
    byAddress: null,
    registers,
    sets: definition.sets ?? null,
    inQpi: definition.inQpi
      ? resolveCommand({ ...definition.inQpi, opcode: definition.opcode, bus: 'qpi' }, registers)
      : null,
    busy: definition.busy ?? null,
    needsWriteEnable: definition.needsWriteEnable ?? needsWriteEnable,
    mayBeInstant: definition.mayBeInstant ?? false,
    wakesOnSelect: definition.wakesOnSelect ?? false,
    needsResetEnable: definition.needsResetEnable ?? effect === 'reset',
    whileBusy: definition.whileBusy ?? false,
    needsQuadEnable: definition.needsQuadEnable ?? (dataLanes === 4 || effect === 'enter-qpi'),
  };
}

/** `Page Program (02h)`, `Block Erase (64KB, D8h)`. */
export const named = ({ name, opcode }: Command): string => `${name} (${hex(opcode)})`.replace(') (', ', ');

export const isResetStep = ({ effect }: Command): boolean => effect === 'enable-reset' || effect === 'reset';
