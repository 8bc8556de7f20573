import type { Chip } from '../../chip/chip.js';
import { type Field, holdsIn, type ModeRole, type Register, type Role, valueIn } from '../../chip/register.js';
import type { Identity } from '../identity/identity.js';
import type { Origin } from '../known-bit.js';
import { latest, RegisterState } from './register-state.js';

/** What can be asked of one register. */
export type RegisterBits = Pick<RegisterState, 'value' | 'known' | 'origin'>;

/** A register as the candidates have it between them. */
function merged(versions: readonly Register[]): Register {
  const anyOf = (mask: 'settings' | 'writable' | 'modes') => versions.reduce((all, each) => all | each[mask], 0);
  return {
    ...versions[0],
    bits: versions[0].bits.map((_, bit) => versions.find(({ bits }) => bits[bit] !== null)?.bits[bit] ?? null),
    roles: Object.assign({}, ...versions.toReversed().map(({ roles }) => roles)),
    settings: anyOf('settings'),
    writable: anyOf('writable'),
    modes: anyOf('modes'),
  };
}

/** The chip's status and configuration bits, by register and by role. BUSY, WEL and SUS have homes of their own. */
export class Registers {
  private readonly states = new Map<string, RegisterState>();
  private layouts = new Map<string, Register>();
  private layoutsFor: Identity['candidates'] = [];
  private edition = 0;

  constructor(private readonly identity: Identity) {}

  /** By name. */
  get all(): ReadonlyMap<string, Register> {
    const { candidates } = this.identity;
    if (this.layoutsFor === candidates) return this.layouts;
    const names = new Set(candidates.flatMap(({ registers }) => [...registers.keys()]));
    const layoutOf = (name: string) => merged(candidates.flatMap(({ registers }) => registers.get(name) ?? []));
    this.layouts = new Map([...names].map((name) => [name, layoutOf(name)]));
    this.layoutsFor = candidates;
    return this.layouts;
  }

  /** Changes whenever any bit may have. */
  get version(): number {
    return this.edition;
  }

  bits(name: string): RegisterBits {
    return this.state(name);
  }

  /** A role's bits in the first candidate that has it. */
  field(role: Role): Field | undefined {
    return this.identity.candidates.find(({ roles }) => roles[role])?.roles[role];
  }

  /** Null while unknown, or if the chip has no such bit. Also knows a bit that is fixed in every candidate. */
  holds(role: Role): boolean | null {
    const field = this.field(role);
    if (!field) return null;
    const value = this.value(field);
    if (value !== null) return value === 1;
    const fixedOn = ({ registers }: Chip) => {
      const register = registers.get(field.register);
      return register && register.fixed & field.mask ? holdsIn(field, register.fixedValue) : null;
    };
    const fixed = fixedOn(this.identity.chip);
    return this.identity.agree((chip) => fixedOn(chip) === fixed) ? fixed : null;
  }

  /** A bit by its name; null while unknown. */
  bit(name: string): 0 | 1 | null {
    for (const register of this.all.values()) {
      const place = register.bits.indexOf(name);
      const { value, known } = this.state(register.name);
      if (place >= 0 && known & (1 << place)) return value & (1 << place) ? 1 : 0;
    }
    return null;
  }

  /** Null unless all of its bits are known. */
  value(field: Field | undefined): number | null {
    if (!field) return null;
    const { value, known } = this.state(field.register);
    return (known & field.mask) === field.mask ? valueIn(field, value) : null;
  }

  /** The latest transaction behind any of these fields. */
  origin(...fields: (Field | undefined)[]): Origin | undefined {
    return latest(fields.map((field) => field && this.state(field.register).origin(field.mask)));
  }

  /** The writes that a field is known from, with no read since. */
  unreadWrites({ register, mask }: Field): number[] {
    return this.state(register).unreadWrites(mask);
  }

  /** The mode that a reset has just brought, as far as can be told; null where no bit tells. */
  valueAfterReset(role: ModeRole): number | null {
    const chooser = [...this.all.values()].find(({ resetRoles }) => resetRoles[role]);
    const field = chooser ? chooser.resetRoles[role] : this.field(role);
    const stored = field ? this.state(field.register).likelyStored(field.mask) : null;
    return field && stored !== null ? valueIn(field, stored) : null;
  }

  noteRead(name: string, mask: number, value: number, index: number): void {
    const state = this.state(name);
    if (mask & (~state.known | (state.value ^ value))) this.edition++;
    state.read(mask, value, index);
  }

  write(name: string, mask: number, value: number, index: number, volatile: boolean): void {
    this.edition++;
    this.state(name).write(mask, value, index, volatile);
  }

  forget(name: string, mask: number): void {
    this.edition++;
    this.state(name).forget(mask);
  }

  forgetAll(): void {
    for (const name of this.states.keys()) this.forget(name, 0xff);
  }

  reset(index: number): void {
    // Without them, a one-time bit that has been read as set is set for ever.
    const hasVolatileCopies = this.identity.opcodeFor('write-enable-volatile') !== undefined;
    for (const register of this.all.values()) {
      const state = this.state(register.name);
      // A power cycle ends the lock-down, and the datasheets don't say whether a reset does.
      this.forget(register.name, (register.roles.registersLocked?.mask ?? 0) & state.value);
      // Opcodes may have switched these since they were read.
      state.forget(register.writable & ~register.settings);
      if (!hasVolatileCopies) state.store(register.oneTime & state.known & state.value, 0xff);
      state.reset(register, index);
    }
  }

  private state(name: string): RegisterState {
    let state = this.states.get(name);
    if (!state) {
      state = new RegisterState();
      this.states.set(name, state);
    }
    return state;
  }
}
