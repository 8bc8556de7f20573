import { DecoderError, OptionError } from '../errors.js';
import type { Catalog, Lookalike, Unlisted } from './catalog.js';
import { type Chip, inherit, resolveChip } from './chip.js';
import type { ChipDefinition } from './definition.js';
import { NO_REGISTER } from './implied-registers.js';
import { noChipNamed, partOf } from './part-names.js';

/** A chip, worked out only when it is asked for, so that start-up doesn't grow with the catalog. */
class Entry {
  private whole: ChipDefinition | undefined;
  private resolved: Chip | undefined;

  constructor(
    readonly given: ChipDefinition,
    private readonly parent: Entry | undefined,
    /** A part built on the generic command set still has commands that it may lack, so it is judged as loosely. */
    readonly generic: boolean,
  ) {}

  get definition(): ChipDefinition {
    this.whole ??= this.parent ? inherit(this.parent.definition, this.given) : this.given;
    return this.whole;
  }

  get chip(): Chip {
    this.resolved ??= resolveChip(this.definition, this.generic);
    return this.resolved;
  }
}

/** A command of its own may rest on an inherited register, so this can't be checked with the file alone. */
function checkRegisters({ given, chip }: Entry): void {
  for (const [at, { opcode, effect = 'none', addressBytes }] of (given.commands ?? []).entries()) {
    const needsOne = ['read-status', 'write-status', 'write-register'].includes(effect) && !addressBytes;
    if (!needsOne || chip.commands.get(opcode)?.registers.length !== 0) continue;
    throw new DecoderError(`${given.name}: commands[${at}].register ${NO_REGISTER}`);
  }
}

/** A part without a decoder that an ID may also stand for. */
export interface Alternative {
  /** Under its own name, with the limits that it may have. */
  readonly chip: Chip;
  /** The generic decoder with its ways. */
  readonly decoder: Chip;
  readonly isSetUpBy: Lookalike['isSetUpBy'];
}

/** The chips that can be named or recognised: the built-in ones, and a user's, which take precedence. */
export class Registry {
  /** By name in lower case; built-in chips first. */
  private readonly entries = new Map<string, Entry>();
  private readonly users = new Set<Entry>();
  private readonly families = new Map<Unlisted['definition'], Entry>();
  private readonly owners = new Map<number, Chip[]>();
  private readonly alternatives = new Map<number, readonly Alternative[]>();
  private readonly builtInGeneric: Entry;

  constructor(
    private readonly catalog: Catalog,
    userDefinitions: readonly ChipDefinition[] = [],
  ) {
    for (const definition of catalog.parts) this.add(definition);
    this.builtInGeneric = this.add(catalog.generic);
    for (const definition of userDefinitions) {
      const entry = this.add(definition);
      this.users.add(entry);
      checkRegisters(entry);
    }
  }

  get all(): Chip[] {
    return [...this.each()];
  }

  *each(): Generator<Chip> {
    for (const { chip } of this.entries.values()) yield chip;
  }

  /** By its name, or by an ordering code that begins with that. */
  find(name: string): Chip {
    const names = this.names();
    const entry = this.entries.get(name.toLowerCase()) ?? this.entries.get(partOf(name, names)?.toLowerCase() ?? '');
    if (entry) return entry.chip;
    throw new OptionError(`${noChipNamed(name, names)}. For another part, use generic or --decoder`);
  }

  /** The parts that answer 9Fh with this. */
  withJedecId(id: number): Chip[] {
    return this.matching(({ jedecIds = [] }) => jedecIds.includes(id));
  }

  /** The parts that answer 90h with this. */
  withDeviceId(manufacturer: number, deviceId: number): Chip[] {
    return this.matching(
      (each) => each.deviceId === deviceId && (each.jedecIds ?? []).some((id) => id >> 16 === manufacturer),
    );
  }

  /** The chips that list this opcode themselves. */
  withOpcode(opcode: number): Chip[] {
    const has = ({ given }: Entry) => given.commands?.some((command) => command.opcode === opcode);
    const found =
      this.owners.get(opcode) ??
      [...this.entries.values()].flatMap((entry) => (has(entry) && entry.chip.commands.has(opcode) ? entry.chip : []));
    this.owners.set(opcode, found);
    return found;
  }

  /** The generic decoder, with the ways of this ID's family where they are known. */
  generic(jedecId: number | null, bytes: ArrayLike<number> = []): Chip {
    const family = this.familyOf(jedecId, bytes);
    return family ? this.chipOf(family) : this.find(this.catalog.generic.name);
  }

  familyOf(jedecId: number | null, bytes: ArrayLike<number> = []): Unlisted | undefined {
    if (jedecId === null) return undefined;
    return this.catalog.unlisted.find(({ matches, needsCommand }) => !needsCommand && matches(jedecId, bytes));
  }

  /** The generic decoder for a family with this ID that lists this opcode. */
  familyWith(opcode: number, jedecId: number, bytes: ArrayLike<number>): Chip | undefined {
    const family = this.catalog.unlisted.find(
      ({ matches, definition }) =>
        matches(jedecId, bytes) && definition.commands?.some((each) => each.opcode === opcode),
    );
    return family && this.chipOf(family);
  }

  /** The generic decoder for the family with a part that answers 90h with this, and that part's size. */
  familyWithDeviceId(manufacturer: number, deviceId: number): { chip: Chip; sizeBytes: number } | undefined {
    for (const family of this.catalog.unlisted) {
      const sizeBytes = family.deviceIds?.get((manufacturer << 8) | deviceId);
      if (sizeBytes) return { chip: this.chipOf(family), sizeBytes };
    }
    return undefined;
  }

  private chipOf({ definition }: Pick<Unlisted, 'definition'>): Chip {
    const { name } = this.catalog.generic;
    const entry = this.families.get(definition) ?? new Entry({ ...definition, name }, this.builtInGeneric, true);
    this.families.set(definition, entry);
    return entry.chip;
  }

  /** The family whose other parts share this ID with built-in ones. A user's decoder is taken at its word. */
  relativesOf(jedecId: number): Chip | null {
    return this.familyOf(jedecId)?.sharesIds && !this.isClaimed(jedecId) ? this.generic(jedecId) : null;
  }

  /** The parts that are known to answer with a built-in part's ID, and to differ from it. */
  lookalikesOf(jedecId: number): readonly Alternative[] {
    const found = this.alternatives.get(jedecId) ?? this.findLookalikes(jedecId);
    this.alternatives.set(jedecId, found);
    return found;
  }

  private findLookalikes(jedecId: number): Alternative[] {
    if (this.isClaimed(jedecId)) return [];
    return this.catalog.lookalikes.flatMap(({ names, definition, timing, isSetUpBy }) => {
      const name = names.get(jedecId);
      if (name === undefined) return [];
      const { chip } = new Entry({ ...definition, name, timing }, this.builtInGeneric, true);
      return { chip, decoder: this.chipOf({ definition }), isSetUpBy };
    });
  }

  private isClaimed(jedecId: number): boolean {
    return [...this.users].some(({ given }) => given.jedecIds?.includes(jedecId));
  }

  private matching(fits: (definition: ChipDefinition) => boolean): Chip[] {
    const entries = [...this.entries.values()].filter(({ given }) => fits(given));
    const users = entries.filter((entry) => this.users.has(entry));
    return (users.length > 0 ? users : entries).map(({ chip }) => chip);
  }

  private names(): string[] {
    return [...this.entries.values()].map(({ given }) => given.name);
  }

  private add(given: ChipDefinition): Entry {
    const parent = given.extends === undefined ? undefined : this.entries.get(given.extends.toLowerCase());
    if (given.extends !== undefined && !parent) {
      throw new DecoderError(`${given.name}: extends: ${noChipNamed(given.extends, this.names())}`);
    }
    const entry = new Entry(given, parent, given === this.catalog.generic || parent?.generic === true);
    const key = given.name.toLowerCase();
    this.entries.delete(key);
    this.entries.set(key, entry);
    return entry;
  }
}
