import { withAddresses } from './addressed-registers.js';
import { type Command, resolveCommand } from './command.js';
import type {
  ChipDefinition,
  ConditionalLimit,
  ElectricalDefinition,
  ExtendedId,
  LocksDefinition,
  ProtectionDefinition,
  SuspendDefinition,
} from './definition.js';
import { impliedGaps, listedRegisters, registersOfCommand } from './implied-registers.js';
import { plainSymbol } from './parameters.js';
import { type Field, type Register, type Role, resolveRegister } from './register.js';
import type { GapDefinition } from './register-definition.js';

/** A chip with its inheritance and defaults worked out. */
export interface Chip {
  readonly name: string;
  readonly description: string;
  /** It stands for many parts, so nothing that differs between parts is judged. */
  readonly generic: boolean;
  readonly jedecIds: readonly number[];
  readonly extendedId: ExtendedId | null;
  readonly deviceId: number | null;
  readonly sizeBytes: number | null;
  /** Null where the chip is generic, and only SFDP can tell. */
  readonly pageBytes: number | null;
  readonly endBlocks: readonly number[];
  readonly supplyVolts: readonly [number, number] | null;
  /** By opcode, in the order of the definition. A chip with no way into QPI has `bus: 'spi'` throughout. */
  readonly commands: ReadonlyMap<number, Command>;
  readonly hasQpi: boolean;
  readonly continuousRule: NonNullable<ChipDefinition['continuousRule']>;
  /** By name, in the order of the definition. */
  readonly registers: ReadonlyMap<string, Register>;
  /** Each role's bits, in the first register that has it. */
  readonly roles: Readonly<Partial<Record<Role, Field>>>;
  readonly gaps: readonly GapDefinition[];
  readonly wrapBytes: readonly (number | null)[];
  readonly exclusiveEnables: boolean;
  readonly cancellableVolatileEnable: boolean;
  readonly immediateVolatileEnable: boolean;
  readonly addressSetsBank: boolean;
  readonly protection: ProtectionDefinition | null;
  readonly locks: LocksDefinition;
  readonly suspend: SuspendDefinition | null;
  readonly securityRegisters: readonly number[];
  readonly securityRegisterBytes: number;
  readonly securityLockByte: number | null;
  readonly otpOverlay: boolean;
  readonly uniqueIdBytes: number;
  readonly controlPins: boolean;
  readonly holdPin: boolean;
  readonly resetsInPowerDown: boolean;
  readonly wakesOnSelect: boolean;
  /** By a key of `PARAMETERS`. */
  readonly timing: Readonly<Record<string, readonly ConditionalLimit[]>>;
  readonly symbols: Readonly<Record<string, string>>;
  readonly electrical: ElectricalDefinition | null;
  readonly unjudged: Readonly<Record<string, string>>;
}

/** Lays a definition over the one that it extends. */
export function inherit(parent: ChipDefinition, child: ChipDefinition): ChipDefinition {
  const commands = new Map([...(parent.commands ?? []), ...(child.commands ?? [])].map((each) => [each.opcode, each]));
  for (const opcode of parent.without ?? [])
    if (!child.commands?.some((c) => c.opcode === opcode)) commands.delete(opcode);
  const replaced = (symbol: string) => child.timing?.[plainSymbol(symbol)] !== undefined;
  const timing = Object.entries(parent.timing ?? {}).filter(([symbol]) => !replaced(symbol));
  const resized = child.sizeBytes !== undefined && child.sizeBytes !== parent.sizeBytes;
  // A part's identity is its own, and so is a protection table once the size differs.
  const own = {
    description: undefined,
    jedecIds: undefined,
    extendedId: undefined,
    deviceId: undefined,
    without: undefined,
  };
  return {
    ...parent,
    ...own,
    ...(resized && { protection: undefined }),
    ...(child.registers && { status: undefined }),
    ...(child.status && { exclusiveEnables: undefined, cancellableVolatileEnable: undefined }),
    ...child,
    commands: [...commands.values()],
    timing: { ...Object.fromEntries(timing), ...child.timing },
  };
}

export function resolveChip(definition: ChipDefinition, generic: boolean): Chip {
  const listed = (definition.commands ?? []).filter(({ opcode }) => !definition.without?.includes(opcode));
  const hasQpi =
    listed.some(({ effect }) => effect === 'enter-qpi') || (definition.registers ?? []).some(({ roles }) => roles?.qpi);
  const commands = hasQpi
    ? listed
    : listed.filter(({ bus }) => bus !== 'qpi').map((c) => ({ ...c, bus: 'spi' as const, inQpi: undefined }));
  const timing = Object.entries(definition.timing ?? {}).flatMap(([symbol, limit]) =>
    limit === null ? [] : [[symbol, typeof limit === 'number' ? [{ limit }] : limit] as const],
  );
  const given = listedRegisters(definition);
  const carried = commands.map((command) => registersOfCommand(command, given));
  const all = [...new Set([...given, ...carried.flat()])];
  const registers = all.map(resolveRegister);
  const resolved = commands.map((command, at) =>
    resolveCommand(
      command,
      carried[at].map(({ name }) => name),
    ),
  );
  return {
    name: definition.name,
    description: definition.description ?? (definition.extends ? `Like the ${definition.extends}` : ''),
    generic,
    jedecIds: definition.jedecIds ?? [],
    extendedId: definition.extendedId ?? null,
    deviceId: definition.deviceId ?? null,
    sizeBytes: definition.sizeBytes ?? null,
    pageBytes: definition.pageBytes ?? (generic ? null : 256),
    endBlocks: definition.endBlocks ?? [],
    supplyVolts: definition.supplyVolts ?? null,
    commands: new Map(resolved.map((command) => [command.opcode, withAddresses(command, all)])),
    hasQpi,
    continuousRule: definition.continuousRule ?? 'm5-4',
    registers: new Map(registers.map((register) => [register.name, register])),
    roles: Object.assign({}, ...registers.toReversed().map(({ roles }) => roles)),
    gaps: [...(definition.gaps ?? []), ...impliedGaps(all)],
    wrapBytes: definition.wrapBytes ?? [8, 16, 32, 64],
    exclusiveEnables: definition.exclusiveEnables ?? definition.status?.exclusiveEnables ?? false,
    cancellableVolatileEnable:
      definition.cancellableVolatileEnable ?? definition.status?.cancellableVolatileEnable ?? false,
    immediateVolatileEnable: definition.immediateVolatileEnable ?? false,
    addressSetsBank: definition.addressSetsBank ?? false,
    protection: definition.protection ?? null,
    locks: definition.locks ?? {},
    suspend: definition.suspend ?? null,
    securityRegisters: definition.securityRegisters ?? [0x1000, 0x2000, 0x3000],
    securityRegisterBytes: definition.securityRegisterBytes ?? 256,
    securityLockByte: definition.securityLockByte ?? null,
    otpOverlay: definition.otpOverlay ?? false,
    uniqueIdBytes: definition.uniqueIdBytes ?? 8,
    controlPins: definition.controlPins ?? true,
    holdPin: definition.holdPin ?? true,
    resetsInPowerDown: definition.resetsInPowerDown ?? false,
    wakesOnSelect: definition.wakesOnSelect ?? false,
    timing: Object.fromEntries(timing),
    symbols: definition.symbols ?? {},
    electrical: definition.electrical ?? null,
    unjudged: definition.unjudged ?? {},
  };
}
