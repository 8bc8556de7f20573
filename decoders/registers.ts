import type { RegisterDefinition } from '../src/chip/register-definition.js';
import { KiB } from './units.js';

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

/** Sixteen levels: nothing, then one unit, and twice as much at each level until all is protected. */
export const doublingBlocks = (sizeBytes: number, unitBytes = 64 * KiB) => ({
  blocks: Array.from({ length: 16 }, (_, level) =>
    level === 0 ? 0 : Math.min(unitBytes * 2 ** (level - 1), sizeBytes),
  ),
});
