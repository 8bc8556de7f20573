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

/** For parts without a datasheet that have QE in a second status register. Some, such as the GD25B, fix it at 1. */
export const commonStatusRegisters: RegisterDefinition[] = [
  {
    name: 'SR1',
    bits: ['WIP', 'WEL', 'BP0', 'BP1', 'BP2', 'BP3', 'BP4', 'SRP0'],
    read: [0x05],
    write: [0x01],
    roles: { busy: 'WIP', writeEnable: 'WEL' },
  },
  {
    name: 'SR2',
    bits: ['SRP1', 'QE', null, null, null, null, 'CMP', null],
    read: [0x35],
    write: [0x01, 0x31],
    roles: { quadEnable: 'QE' },
    maybeFixed: { QE: 1 },
  },
  { name: 'SR3', bits: new Array(8).fill(null), read: [0x15], write: [0x11] },
];
