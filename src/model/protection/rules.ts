import type { Chip } from '../../chip/chip.js';
import { named } from '../../chip/command.js';
import type { Effect } from '../../chip/definition.js';
import { namesOf, type Role } from '../../chip/register.js';
import { IO2 } from '../../demux/bus.js';
import { hex } from '../../units.js';
import type { ChipModel } from '../chip-model.js';
import type { Instruction } from '../instruction.js';
import { because } from '../known-bit.js';
import { lockedOverlay } from '../memory/otp-overlay.js';
import { flagUnlessAssumed } from '../operations/assumed-writes.js';
import { hexRange, type Range } from '../range.js';
import { frozenLock } from './lock-commands.js';
import { protectedRange, protectionFields, tableProtects } from './table.js';

const CHANGES_LOCKS = new Set<Effect>(['lock', 'unlock', 'write-lock-map', 'add-to-lock-map']);

export function writeProtected(model: ChipModel, instruction: Instruction): boolean {
  const { command, decoded } = instruction;
  if (!command.needsWriteEnable) return false;
  const reasons = model.identity.candidates.map((chip) => reasonOn(chip, model, instruction));
  if (reasons.includes(null)) return false;
  const assumed = assumedGuard(model, instruction);
  flagUnlessAssumed(decoded, 'protocol/protected', assumed, `${named(command)} was ignored: ${reasons[0]}`);
  if (assumed !== undefined) model.doubtRefusal(decoded);
  // Chips differ on whether a refused write clears WEL.
  model.writeEnable.forgetLatch();
  model.writeEnable.doubtVolatile();
  return true;
}

/** The assumed write, if any, behind the bits that guard what a command writes. */
function assumedGuard(model: ChipModel, { command, decoded }: Instruction): number | undefined {
  const { chip } = model.identity;
  const { registersLocked, registersProtected, blockLocks, securityLocks } = chip.roles;
  if (command.effect === 'write-status') return model.assumedBehind(registersLocked, registersProtected);
  if (decoded.range) return model.assumedBehind(blockLocks, ...protectionFields(chip));
  return model.assumedBehind(securityLocks) ?? model.operations.assumed.among(model.otpLock.origin?.index);
}

function reasonOn(chip: Chip, model: ChipModel, instruction: Instruction): string | null {
  const { command, decoded } = instruction;
  if (command.effect === 'write-status') return lockedRegisters(chip, model, instruction);
  if (command.effect === 'write-lock') return frozenLock(model, instruction);
  if (CHANGES_LOCKS.has(command.effect)) {
    const frozen = setBit(chip, model, 'locksFrozen');
    if (frozen) return `${frozen}, which freezes the block locks until a power cycle. Lock them down last.`;
    return command.effect === 'write-lock-map' ? lowProtectPin(chip, model, instruction) : null;
  }
  const overlay = lockedOverlay(model);
  if (overlay) return overlay;
  if (decoded.range) return guardedArray(chip, model, decoded.range);
  const inOtp = model.modes.otp && command.effect === 'program';
  const secure = inOtp || command.effect === 'program-security' || command.effect === 'erase-security';
  return secure && decoded.address !== null ? lockedSecurityRegister(chip, model, decoded.address) : null;
}

/** `LB1 is 1, as #4 read`, for the first bit of a role that is known to hold; of those in one place of its list, if given. */
function setBit(chip: Chip, { registers }: ChipModel, role: Role, place?: number): string | null {
  for (const register of chip.registers.values()) {
    const field = register.roles[role];
    if (!field) continue;
    const bits = registers.bits(register.name);
    const { value, known } = bits;
    const mask = (place === undefined ? field.mask : (field.masks[place] ?? 0)) & known & (value ^ field.inverted);
    if (mask !== 0) return `${namesOf(register, mask)[0]} is ${value & mask ? 1 : 0}${because(bits.origin(mask))}`;
  }
  return null;
}

function lockedSecurityRegister(chip: Chip, model: ChipModel, address: number): string | null {
  const { otpLock } = model;
  if (otpLock.value)
    return `bit 0 of the OTP control byte is 0${because(otpLock.origin)}, which locks the array for ever.`;
  const holds = (start: number) => address >= start && address < start + chip.securityRegisterBytes;
  const lock = setBit(chip, model, 'securityLocks', chip.securityRegisters.findIndex(holds));
  return lock && `${lock}, which locks that security register for ever. Use another one.`;
}

function lockedRegisters(chip: Chip, model: ChipModel, instruction: Instruction): string | null {
  const lock = setBit(chip, model, 'registersLocked');
  if (lock)
    return `${lock}, which locks the status registers until a power cycle, or for ever. Cycle the power, and set that bit last.`;
  // Some makers keep configuration registers that /WP doesn't guard.
  const isGuarded = (name: string) => name === chip.roles.registersProtected?.register || /^SR\d?$/.test(name);
  return instruction.command.registers.some(isGuarded) ? lowProtectPin(chip, model, instruction) : null;
}

function lowProtectPin(chip: Chip, { registers, captured, modes }: ChipModel, { frame }: Instruction): string | null {
  const { registersProtected: guard, quadEnable } = chip.roles;
  if (!guard || registers.value(guard) !== 1 || !chip.controlPins || modes.qpi) return null;
  if (chip.roles.writeProtectDisabled && registers.holds('writeProtectDisabled') !== false) return null;
  const pinLow = (captured.lanes & IO2) !== 0 && ((frame.firstWord | frame.moved) & IO2) === 0;
  if (!pinLow || (quadEnable && registers.holds('quadEnable') !== false)) return null;
  return `${guard.name} is 1${because(registers.origin(guard))}, and /WP is low. Raise /WP first.`;
}

/** `with 39h, or all with 98h`. */
function howToUnlock({ commands }: Chip): string {
  const unlocks = [...commands.values()].filter(({ effect }) => effect === 'unlock');
  const one = unlocks.find(({ addressBytes }) => addressBytes > 0);
  const register = [...commands.values()].find(({ effect }) => effect === 'write-lock');
  if (!one && register) return `with ${hex(register.opcode)}`;
  const all = unlocks.find(({ addressBytes }) => addressBytes === 0);
  return (
    [one && `with ${hex(one.opcode)}`, all && `all with ${hex(all.opcode)}`].filter(Boolean).join(', or ') || 'first'
  );
}

function guardedArray(chip: Chip, { registers, locks, identity }: ChipModel, range: Range): string | null {
  const selector = chip.roles.blockLocks;
  const byLocks = selector ? registers.value(selector) : 0;
  const counts = byLocks !== 0 || chip.locks.always;
  const size = chip.locks.atPowerUp ? identity.sizeBytes : chip.sizeBytes;
  const lock = counts && size !== null ? locks.firstLocked(range, size) : null;
  if (lock && chip.locks.always)
    return `${hexRange(lock)} has been locked since #${lock.index}. Unlock it ${howToUnlock(chip)}.`;
  if (byLocks === 1) {
    return (
      lock &&
      `${selector?.name} is 1 and ${hexRange(lock)} has been locked since #${lock.index}. Unlock it ${howToUnlock(chip)}.`
    );
  }
  if (locks.exempt && range.start >= locks.exempt.start && range.end <= locks.exempt.end) return null;
  if ((byLocks === null && !lock) || !tableProtects(chip, registers, range)) return null;
  const guarded = protectedRange(chip, registers) ?? range;
  const origin = registers.origin(...protectionFields(chip));
  return `the block protect bits guard ${hexRange(guarded)}${because(origin)}. Clear them with a status write first.`;
}
