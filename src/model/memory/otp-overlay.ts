// An OTP mode that lays the security register over one sector and leaves the rest of the array in reach, as Eon's does.
import type { Field, Register } from '../../chip/register.js';
import { KiB } from '../../units.js';
import type { ChipModel } from '../chip-model.js';
import type { Instruction } from '../instruction.js';
import { because } from '../known-bit.js';

const SECTOR_BYTES = 4 * KiB;

/** An access to this address goes to the security registers. */
export function reachesOtp({ modes, identity: { chip } }: ChipModel, address: number | null): boolean {
  if (!modes.otp || !chip.otpOverlay) return modes.otp;
  const sector = (at: number) => Math.floor(at / SECTOR_BYTES);
  return address === null || chip.securityRegisters.some((start) => sector(start) === sector(address));
}

/** The bit that locks the register. In this mode it takes the place of the status bit with its number. */
const overlayLock = ({ modes, identity: { chip } }: ChipModel): Field | undefined =>
  modes.otp && chip.otpOverlay ? chip.roles.securityLocks : undefined;

/** Takes the lock from a status read, and gives the mask of the bit that it hides. */
export function readOverlayLock(model: ChipModel, { roles }: Register, byte: number, index: number): number {
  const lock = roles.busy && overlayLock(model);
  if (lock) model.registers.noteRead(lock.register, lock.mask, byte, index);
  return lock?.mask ?? 0;
}

/** In this mode a status write drops its data and sets the lock. Says whether it was one. */
export function writesOverlayLock(model: ChipModel, { command, decoded }: Instruction): boolean {
  const { registers, writeEnable } = model;
  const lock = overlayLock(model);
  if (!lock) return false;
  if (writeEnable.latch) registers.write(lock.register, lock.mask, lock.mask, decoded.index, false);
  else registers.forget(lock.register, lock.mask);
  decoded.meaning = { summary: `sets ${lock.name}`, details: { [lock.name]: 1 } };
  model.beginWrite(command, decoded, null);
  return true;
}

/** Once that lock is set, nothing can be programmed or erased in this mode. */
export function lockedOverlay(model: ChipModel): string | null {
  const lock = overlayLock(model);
  if (!lock || model.registers.value(lock) !== 1) return null;
  return `${lock.name} is 1${because(model.registers.origin(lock))}, which stops every write in OTP mode. Send Write Disable (04h) to leave that mode; the OTP sector stays locked for ever.`;
}
