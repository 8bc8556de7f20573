import type { RegisterDefinition } from '../src/chip/register-definition.js';

/** A register as another datasheet names its bits. Null takes a bit away, and with it any role that it had alone. */
export function renamed(
  register: RegisterDefinition,
  names: Readonly<Record<string, string | null>>,
): RegisterDefinition {
  const rename = (bit: string | null) => (bit !== null && bit in names ? names[bit] : bit);
  const roles = Object.entries(register.roles ?? {}).flatMap(([role, bits]) => {
    const next = typeof bits === 'string' ? rename(bits) : bits.map(rename);
    return next === null ? [] : [[role, next]];
  });
  return { ...register, bits: register.bits.map(rename), roles: Object.fromEntries(roles) };
}
