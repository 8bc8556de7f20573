import type { Chip } from '../../chip/chip.js';
import { IO2 } from '../../demux/bus.js';
import { hexRange } from '../meaning.js';
import { protectedRange, protectionBits, type Range, tableProtects } from '../protection.js';
import type { Shadow } from '../shadow.js';
import { because, maskOf, WEL } from '../status.js';
import { flag, named, type Step } from '../step.js';
import type { Gate } from './gate.js';

export const writeProtected: Gate = (shadow, step) => {
  const { command, decoded } = step;
  if (!command.needsWriteEnable) return false;
  const reasons = shadow.identity.candidates.map((chip) => reasonOn(chip, shadow, step));
  if (reasons.includes(null)) return false;
  flag(decoded, 'protocol/protected', 'error', `${named(command)} was ignored: ${reasons[0]}`);
  // Chips differ on whether a refused write clears WEL.
  shadow.status.forget(WEL);
  shadow.volatileEnabled = null;
  return true;
};

function reasonOn(chip: Chip, shadow: Shadow, step: Step): string | null {
  const { command, decoded } = step;
  if (command.effect === 'write-status') return lockedRegisters(chip, shadow, step);
  if (decoded.range) return guardedArray(chip, shadow, decoded.range);
  if (decoded.address === null || (command.effect !== 'program-security' && command.effect !== 'erase-security'))
    return null;
  const name = `LB${decoded.address >> 12}`;
  const mask = maskOf(chip, [name]);
  if (shadow.status.bit(mask) !== true) return null;
  return `${name} is 1${because(shadow.status.cause(mask))}, which locks that security register for ever. Use another one.`;
}

function lockedRegisters(chip: Chip, { status, lanes, modes }: Shadow, { frame }: Step): string | null {
  for (const name of ['SRP1', 'SRL']) {
    const mask = maskOf(chip, [name]);
    if (status.bit(mask))
      return `${name} is 1${because(status.cause(mask))}, which locks the status registers until a power cycle, or for ever. Cycle the power, and set that bit last.`;
  }
  const mask = maskOf(chip, ['SRP0']);
  const pinLow = (lanes & IO2) !== 0 && ((frame.firstWord | frame.moved) & IO2) === 0;
  if (!chip.controlPins || modes.qpi || !pinLow || !status.bit(mask) || status.named('QE') !== false) return null;
  return `SRP0 is 1${because(status.cause(mask))}, and /WP is low. Raise /WP first.`;
}

function guardedArray(chip: Chip, { status, locks }: Shadow, range: Range): string | null {
  const selector = maskOf(chip, ['WPS']);
  const byLocks = selector === 0 ? false : status.bit(selector);
  const lock = byLocks !== false && chip.sizeBytes !== null ? locks.firstLocked(range, chip.sizeBytes) : null;
  if (byLocks === true) {
    return (
      lock &&
      `WPS is 1 and ${hexRange(lock)} has been locked since #${lock.index}. Unlock it with 39h, or all with 98h.`
    );
  }
  if (!tableProtects(chip, status, range) || (byLocks === null && !lock)) return null;
  const bits = protectionBits(chip);
  const guarded = (status.known & bits) === bits ? protectedRange(chip, status.value) : null;
  return `the block protect bits guard ${hexRange(guarded ?? range)}${because(status.cause(bits))}. Clear them with a status write first.`;
}
