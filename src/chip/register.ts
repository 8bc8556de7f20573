import type { ModeRoles, RegisterDefinition, Roles } from './register-definition.js';

export type Role = keyof Roles;
export type ModeRole = keyof ModeRoles;

/** The bits of one register that have a role. */
export interface Field {
  readonly register: string;
  /** The lowest first; 0 where a list leaves a place empty. */
  readonly masks: readonly number[];
  /** All of those together. */
  readonly mask: number;
  /** The bits that count when they are 0. */
  readonly inverted: number;
  /** The first bit's name. */
  readonly name: string;
}

/** A register with its lists of names turned into masks. */
export interface Register {
  readonly name: string;
  readonly bits: readonly (string | null)[];
  readonly roles: Readonly<Partial<Record<Role, Field>>>;
  readonly resetRoles: Readonly<Partial<Record<ModeRole, Field>>>;
  /** The bits that a write sets, and that then keep their value. */
  readonly settings: number;
  /** The bits that a write sets, with those that opcodes change too. */
  readonly writable: number;
  /** The bits that have a mode role. */
  readonly modes: number;
  /** The read-only bits that are no report or mode. They are remembered, since a limit or a lock may depend on one. */
  readonly flags: number;
  readonly fixed: number;
  readonly fixedValue: number;
  readonly maybeFixed: number;
  readonly maybeFixedValue: number;
  readonly oneTime: number;
  readonly clearedByShortWrite: number;
  readonly volatile: number;
  readonly resetValue: number | null;
}

const REPORTS: readonly Role[] = [
  'busy',
  'writeEnable',
  'suspended',
  'eraseSuspended',
  'programSuspended',
  'autoIncrement',
  'programFailed',
  'eraseFailed',
  'protectionFailed',
];
/** Opcodes such as B7h and 35h switch these without a write to their register. */
const SWITCHED: readonly Role[] = ['fourByte', 'bank', 'qpi', 'dpi', 'doubleRate'];
const MODES: readonly Role[] = [
  ...SWITCHED,
  'dummyClocks',
  'qpiDummyClocks',
  'continuousAllowed',
  'wrap',
  'wrapLength',
];

/** `status register 2` for SR2. */
export const inWords = (name: string): string =>
  name === 'SR' ? 'the status register' : name.replace(/^SR(\d)$/, 'status register $1');

export const bitName = (reference: string): string => reference.replace(/^!/, '');

export const maskOf = (bits: Register['bits'], names: readonly (string | null)[]): number =>
  bits.reduce((mask, name, bit) => (name !== null && names.includes(name) ? mask | (1 << bit) : mask), 0);

export const namesOf = ({ bits }: Register, mask: number): string[] =>
  bits.filter((name, bit): name is string => name !== null && (mask & (1 << bit)) !== 0);

/** A field's number in this byte of its register. */
export const valueIn = ({ masks, inverted }: Field, byte: number): number =>
  masks.reduce((value, mask, place) => ((byte ^ inverted) & mask ? value | (1 << place) : value), 0);

/** Whether a one-bit role holds in this byte of its register. */
export const holdsIn = ({ mask, inverted }: Field, byte: number): boolean => ((byte ^ inverted) & mask) !== 0;

function fieldsOf({ name: register, bits }: RegisterDefinition, roles: Roles = {}): Register['roles'] {
  const fields = Object.entries(roles).flatMap(([role, given]: [string, Roles[Role]]) => {
    if (given === undefined) return [];
    const references = [given].flat();
    const names = references.map((each) => each && bitName(each));
    const negated = names.filter((name, place) => name !== references[place]);
    const masks = names.map((name) => maskOf(bits, [name]));
    const field = { register, masks, mask: maskOf(bits, names), inverted: maskOf(bits, negated), name: names[0] ?? '' };
    return [[role, field]];
  });
  return Object.fromEntries(fields);
}

export function resolveRegister(definition: RegisterDefinition): Register {
  const { name, bits, fixed = {}, maybeFixed = {}, volatile = [] } = definition;
  const roles = fieldsOf(definition, definition.roles);
  const mask = (names: readonly (string | null)[] = []) => maskOf(bits, names);
  const having = (some: readonly Role[]) => some.reduce((all, role) => all | (roles[role]?.mask ?? 0), 0);
  const ones = (values: Readonly<Record<string, 0 | 1>>) =>
    mask(Object.keys(values).filter((bit) => values[bit] === 1));
  const writable = mask(bits) & ~having(REPORTS) & ~mask(definition.readOnly);
  return {
    name,
    bits,
    roles,
    resetRoles: fieldsOf(definition, definition.resetRoles),
    settings: writable & ~having(SWITCHED),
    writable,
    modes: having(MODES),
    flags: mask(definition.readOnly) & ~having([...REPORTS, ...MODES]),
    fixed: mask(Object.keys(fixed)),
    fixedValue: ones(fixed),
    maybeFixed: mask(Object.keys(maybeFixed)),
    maybeFixedValue: ones(maybeFixed),
    oneTime: mask(definition.oneTime),
    clearedByShortWrite: mask(definition.clearedByShortWrite),
    volatile: volatile === true ? 0xff : mask(volatile),
    resetValue: definition.resetValue ?? null,
  };
}
