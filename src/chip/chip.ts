import { type Command, resolveCommand } from './command.js';
import type {
  ChipDefinition,
  ConditionalLimit,
  ProtectionDefinition,
  StatusDefinition,
  SuspendDefinition,
} from './definition.js';
import { plainSymbol } from './parameters.js';

/** A chip with its inheritance and defaults worked out. */
export interface Chip {
  readonly name: string;
  readonly description: string;
  /** It stands for many parts, so nothing that differs between parts is judged. */
  readonly generic: boolean;
  readonly jedecIds: readonly number[];
  readonly deviceId: number | null;
  readonly sizeBytes: number | null;
  /** Null where the chip is generic, and only SFDP can tell. */
  readonly pageBytes: number | null;
  readonly supplyVolts: readonly [number, number] | null;
  /** By opcode, in the order of the definition. A chip with no way into QPI has `bus: 'spi'` throughout. */
  readonly commands: ReadonlyMap<number, Command>;
  readonly hasQpi: boolean;
  readonly continuousRule: NonNullable<ChipDefinition['continuousRule']>;
  readonly status: StatusDefinition;
  readonly protection: ProtectionDefinition | null;
  readonly suspend: SuspendDefinition | null;
  readonly securityRegisterBytes: number;
  readonly uniqueIdBytes: number;
  readonly controlPins: boolean;
  readonly resetsInPowerDown: boolean;
  /** By a key of `PARAMETERS`. */
  readonly timing: Readonly<Record<string, readonly ConditionalLimit[]>>;
  readonly unjudged: Readonly<Record<string, string>>;
}

const BARE_STATUS: StatusDefinition = { bits: ['BUSY', 'WEL', null, null, null, null, null, null] };

/** Lays a definition over the one that it extends. */
export function inherit(parent: ChipDefinition, child: ChipDefinition): ChipDefinition {
  const commands = new Map([...(parent.commands ?? []), ...(child.commands ?? [])].map((each) => [each.opcode, each]));
  for (const opcode of parent.without ?? [])
    if (!child.commands?.some((c) => c.opcode === opcode)) commands.delete(opcode);
  const replaced = (symbol: string) => child.timing?.[plainSymbol(symbol)] !== undefined;
  const timing = Object.entries(parent.timing ?? {}).filter(([symbol]) => !replaced(symbol));
  const resized = child.sizeBytes !== undefined && child.sizeBytes !== parent.sizeBytes;
  // A part's identity is its own, and so is a protection table once the size differs.
  const own = { description: undefined, jedecIds: undefined, deviceId: undefined, without: undefined };
  return {
    ...parent,
    ...own,
    ...(resized && { protection: undefined }),
    ...child,
    commands: [...commands.values()],
    timing: { ...Object.fromEntries(timing), ...child.timing },
  };
}

export function resolveChip(definition: ChipDefinition, generic: boolean): Chip {
  const listed = (definition.commands ?? []).filter(({ opcode }) => !definition.without?.includes(opcode));
  const hasQpi = listed.some(({ effect }) => effect === 'enter-qpi');
  const commands = hasQpi
    ? listed
    : listed.filter(({ bus }) => bus !== 'qpi').map((c) => ({ ...c, bus: 'spi' as const }));
  const timing = Object.entries(definition.timing ?? {}).flatMap(([symbol, limit]) =>
    limit === null ? [] : [[symbol, typeof limit === 'number' ? [{ limit }] : limit] as const],
  );
  return {
    name: definition.name,
    description: definition.description ?? (definition.extends ? `Like the ${definition.extends}` : ''),
    generic,
    jedecIds: definition.jedecIds ?? [],
    deviceId: definition.deviceId ?? null,
    sizeBytes: definition.sizeBytes ?? null,
    pageBytes: definition.pageBytes ?? (generic ? null : 256),
    supplyVolts: definition.supplyVolts ?? null,
    commands: new Map(commands.map((command) => [command.opcode, resolveCommand(command)])),
    hasQpi,
    continuousRule: definition.continuousRule ?? 'm5-4',
    status: definition.status ?? BARE_STATUS,
    protection: definition.protection ?? null,
    suspend: definition.suspend ?? null,
    securityRegisterBytes: definition.securityRegisterBytes ?? 256,
    uniqueIdBytes: definition.uniqueIdBytes ?? 8,
    controlPins: definition.controlPins ?? true,
    resetsInPowerDown: definition.resetsInPowerDown ?? false,
    timing: Object.fromEntries(timing),
    unjudged: definition.unjudged ?? {},
  };
}
