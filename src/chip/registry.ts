import { builtIn, generic, genericByManufacturer } from '../../decoders/index.js';
import { DecoderError, OptionError } from '../errors.js';
import { type Chip, inherit, resolveChip } from './chip.js';
import type { ChipDefinition } from './definition.js';

/** The chips that can be named or recognised: the built-in ones, and a user's, which take precedence. */
export class Registry {
  /** Built-in chips first, then the user's. */
  readonly all: Chip[] = [];
  private readonly definitions = new Map<string, { definition: ChipDefinition; generic: boolean }>();
  private readonly users = new Set<Chip>();
  private readonly variants = new Map<number, Chip>();

  constructor(userDefinitions: readonly ChipDefinition[] = []) {
    for (const definition of builtIn) this.add(definition);
    for (const definition of userDefinitions) this.users.add(this.add(definition));
  }

  find(name: string): Chip {
    const chip = this.all.find((each) => each.name.toLowerCase() === name.toLowerCase());
    if (chip) return chip;
    throw new OptionError(
      `no chip is named "${name}". Known: ${this.names()}. For another part, use generic or --decoder`,
    );
  }

  /** The parts that answer 9Fh with this. */
  withJedecId(id: number): Chip[] {
    return this.matching((chip) => chip.jedecIds.includes(id));
  }

  /** The parts that answer 90h with this. */
  withDeviceId(manufacturer: number, deviceId: number): Chip[] {
    return this.matching((chip) => chip.deviceId === deviceId && chip.jedecIds.some((id) => id >> 16 === manufacturer));
  }

  /** The generic decoder, with this manufacturer's habits where they are known. */
  generic(manufacturer: number | null): Chip {
    const definition = manufacturer === null ? undefined : genericByManufacturer.get(manufacturer);
    if (manufacturer === null || !definition) return this.find(generic.name);
    const variant = this.variants.get(manufacturer) ?? resolveChip(inherit(generic, definition), true);
    this.variants.set(manufacturer, variant);
    return variant;
  }

  private matching(fits: (chip: Chip) => boolean): Chip[] {
    const chips = this.all.filter(fits);
    const users = chips.filter((chip) => this.users.has(chip));
    return users.length > 0 ? users : chips;
  }

  private names(): string {
    return this.all.map(({ name }) => name).join(', ');
  }

  private add(given: ChipDefinition): Chip {
    const parent = given.extends === undefined ? undefined : this.definitions.get(given.extends.toLowerCase());
    if (given.extends !== undefined && !parent) {
      throw new DecoderError(`${given.name}: extends: no chip is named "${given.extends}". Known: ${this.names()}`);
    }
    const definition = parent ? inherit(parent.definition, given) : given;
    // A part built on the generic command set still has commands that it may lack, so it is judged as loosely.
    const isGeneric = given === generic || parent?.generic === true;
    const chip = resolveChip(definition, isGeneric);
    const key = given.name.toLowerCase();
    const replaced = this.all.findIndex(({ name }) => name.toLowerCase() === key);
    if (replaced >= 0) this.all.splice(replaced, 1);
    this.all.push(chip);
    this.definitions.set(key, { definition, generic: isGeneric });
    return chip;
  }
}

export async function loadChips(decoders: readonly (ChipDefinition | string)[] = []): Promise<Registry> {
  if (decoders.length === 0) return new Registry();
  const { loadDecoders } = await import('./load.js');
  return new Registry(await loadDecoders(decoders));
}
