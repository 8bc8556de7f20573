import type { Chip } from '../chip/chip.js';

/** Register bits by name, with their values. A bit that is unknown is left out. */
export type KnownBits = Readonly<Record<string, 0 | 1>>;

/** The chip's registers, as far as limits need them. */
export interface BitSource {
  /** Changes whenever any bit may have. */
  readonly version: number;
  bit(name: string): 0 | 1 | null;
}

const namesIn = ({ timing }: Chip): string[] =>
  Object.values(timing).flatMap((figures) => figures.flatMap(({ when = {} }) => Object.keys(when)));

/** The register bits that some limit depends on, as they were before the latest command. */
export class LimitBits {
  private values: KnownBits = {};
  private names: readonly string[] = [];
  private chips: readonly Chip[] = [];
  private version = -1;

  /** Replaced only when a value changes. */
  get known(): KnownBits {
    return this.values;
  }

  update(chips: readonly Chip[], source: BitSource): void {
    if (chips === this.chips && source.version === this.version) return;
    if (chips !== this.chips) this.names = [...new Set(chips.flatMap(namesIn))];
    this.chips = chips;
    this.version = source.version;
    if (this.names.every((name) => source.bit(name) === (this.values[name] ?? null))) return;
    const values: Record<string, 0 | 1> = {};
    for (const name of this.names) {
      const value = source.bit(name);
      if (value !== null) values[name] = value;
    }
    this.values = values;
  }
}
