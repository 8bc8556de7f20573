import type { Chip } from '../chip/chip.js';
import type { Identity } from './identity.js';

export const BUSY = 1 << 0;
export const WEL = 1 << 1;

/** The bits with these names, as a mask of S0-S23. */
export function maskOf(chip: Chip, names: readonly string[]): number {
  return chip.status.bits.reduce(
    (mask, name, bit) => (name !== null && names.includes(name) ? mask | (1 << bit) : mask),
    0,
  );
}

/** The names of the bits in a mask. */
export const namesOf = (chip: Chip, mask: number): string[] =>
  chip.status.bits.filter((name, bit): name is string => name !== null && (mask & (1 << bit)) !== 0);

/** The bits that hold a setting, as against those that report what the chip is doing. */
export function settingBits(chip: Chip): number {
  const all = chip.status.bits.reduce((mask, name, bit) => (name === null ? mask : mask | (1 << bit)), 0);
  return all & ~(BUSY | WEL | maskOf(chip, ['SUS']));
}

/** How a bit came to be known, to end "… since". */
export interface Cause {
  readonly index: number;
  readonly how: 'read' | 'written' | 'reset';
}

/** The status bits S0-S23, each known or unknown; the live ones, and the stored ones that a reset brings back. */
export class StatusRegisters {
  value = 0;
  known = 0;
  private stored = 0;
  private storedKnown = 0;
  /** No volatile write has come since a reset, so the live bits are the stored ones. */
  private pristine = false;
  private readonly causes: (Cause | undefined)[] = [];
  private masksFor: Identity['candidates'] = [];
  private masks = new Map<string, number>();
  private settingsMask = 0;

  constructor(private readonly identity: Identity) {}

  get settings(): number {
    this.refresh();
    return this.settingsMask;
  }

  /** The bit of this name in any candidate; 0 if none has it. */
  mask(name: string): number {
    this.refresh();
    const mask = this.masks.get(name) ?? this.identity.candidates.reduce((all, chip) => all | maskOf(chip, [name]), 0);
    this.masks.set(name, mask);
    return mask;
  }

  /** Null while unknown, or if the chip has no such bit. */
  bit(mask: number): boolean | null {
    return this.known & mask ? (this.value & mask) !== 0 : null;
  }

  /** Also knows the bits that are fixed in every candidate. */
  named(name: string): boolean | null {
    const bit = this.bit(this.mask(name));
    if (bit !== null) return bit;
    const fixed = this.identity.chip.status.fixed?.[name];
    return fixed !== undefined && this.identity.agree((chip) => chip.status.fixed?.[name] === fixed)
      ? fixed === 1
      : null;
  }

  /** `#12 read it`: the latest transaction behind any of these bits. */
  cause(mask: number): Cause | undefined {
    const causes = this.causes.filter((cause, bit): cause is Cause => cause !== undefined && (mask & (1 << bit)) !== 0);
    return causes.sort((a, b) => b.index - a.index)[0];
  }

  /** Sets live bits. A read that only confirms a bit leaves its cause alone. */
  set(mask: number, value: number, index: number, how: Cause['how']): void {
    const news = how === 'read' ? mask & (~this.known | (this.value ^ value)) : mask;
    if (how === 'read' && this.pristine) this.store(mask & this.settings, value);
    if (news === 0) return;
    const cause = { index, how };
    for (let bit = 0; bit < 24; bit++) if (news & (1 << bit)) this.causes[bit] = cause;
    if (how === 'read' && !this.pristine) this.storedKnown &= ~(news & this.known);
    this.value = (this.value & ~mask) | (value & mask);
    this.known |= mask;
  }

  write(mask: number, value: number, index: number, volatile: boolean): void {
    this.set(mask, value, index, 'written');
    if (volatile) this.pristine = false;
    else this.store(mask, value);
  }

  forget(mask = -1): void {
    this.known &= ~mask;
    this.storedKnown &= ~mask;
    if (mask & this.settings) this.pristine = false;
  }

  reset(index: number): void {
    const activity = BUSY | WEL | this.mask('SUS');
    const unchanged = this.known & ~(this.value ^ this.stored);
    this.known &= this.storedKnown;
    this.set((this.storedKnown & ~unchanged) | activity, this.stored & ~activity, index, 'reset');
    this.pristine = true;
  }

  private store(mask: number, value: number): void {
    this.stored = (this.stored & ~mask) | (value & mask);
    this.storedKnown |= mask;
  }

  private refresh(): void {
    if (this.masksFor === this.identity.candidates) return;
    this.masksFor = this.identity.candidates;
    this.masks = new Map();
    this.settingsMask = this.masksFor.reduce((all, chip) => all | settingBits(chip), 0);
  }
}

/** `, as #12 wrote`, or nothing where no transaction is behind it. */
export function because(cause: Cause | undefined): string {
  if (!cause) return '';
  return {
    read: `, as #${cause.index} read`,
    written: `, as #${cause.index} wrote`,
    reset: ` since the reset at #${cause.index}`,
  }[cause.how];
}
