// An OTP array that ends in its own lock byte. Reads repeat that byte, and programs drop what comes after it.
import type { ChipModel } from '../chip-model.js';
import type { Instruction } from '../instruction.js';
import { flagMismatch, isBelievable } from './read.js';
import { flagNotErased } from './write.js';

export const hasOtpArray = ({ identity }: ChipModel): boolean => identity.chip.securityLockByte !== null;

/** The payload before the lock byte, and whether that byte locks the array. */
function split({ identity }: ChipModel, address: number, data: Uint8Array) {
  const at = (identity.chip.securityLockByte ?? 0) - address;
  return { bytes: data.subarray(0, Math.max(at, 0)), locks: at >= 0 && at < data.length && (data[at] & 1) === 0 };
}

export function readOtpArray(model: ChipModel, instruction: Instruction): void {
  const { address, data, index } = instruction.decoded;
  if (address === null || !isBelievable(model, instruction)) return;
  const { bytes, locks } = split(model, address, data);
  flagMismatch(model, instruction, model.security.read(address, bytes, index));
  if (locks && instruction.answered) model.otpLock.set(true, index, 'read');
}

export function programOtpArray(model: ChipModel, instruction: Instruction): void {
  const { command, decoded } = instruction;
  const { address, data, index } = decoded;
  const enabled = model.writeEnable.latch === true;
  model.beginWrite(command, decoded, null);
  if (address === null || instruction.unreadable) {
    model.security.distrust();
    return;
  }
  const { bytes, locks } = split(model, address, data);
  flagNotErased(instruction, model.security.program(address, bytes, index));
  if (locks && enabled) model.otpLock.set(true, index, 'written');
}
