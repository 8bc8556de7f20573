import type { Chip } from '../../chip/chip.js';
import { named } from '../../chip/command.js';
import { flag } from '../../transaction.js';
import { hexAddress, KiB, listed } from '../../units.js';
import type { ChipModel } from '../chip-model.js';
import type { Instruction } from '../instruction.js';
import { aligned, type Range } from '../range.js';
import { USUAL_PAGE_BYTES } from './addresses.js';
import { flagMismatch, isBelievable, recordRead } from './read.js';
import { programPage } from './write.js';

/** The security register that an address names. Null where the chip has no such layout. */
function securityRegister({ identity, modes }: ChipModel, { command, decoded }: Instruction): Range | null {
  const { address } = decoded;
  const { generic, securityRegisters: starts, securityRegisterBytes: size } = identity.chip;
  if (address === null || generic) return null;
  const start = starts.find((each) => address >= each && address < each + size);
  if (start !== undefined) return { start, end: start + size };
  // In OTP mode the upper address bits count on some parts, and not on others.
  if (modes.otp) return null;
  const places = listed(starts.map(hexAddress), 'or');
  const message = `${named(command)} names ${hexAddress(address)}, which is in no security register, so the result is undefined. Use the ${size} bytes from ${places}.`;
  flag(decoded, 'protocol/out-of-range', 'warning', message);
  return null;
}

/** Where the registers that adjoin this one end; null if it stands alone. */
function endOfAdjoining({ securityRegisters: starts, securityRegisterBytes: size }: Chip, own: Range): number | null {
  let { end } = own;
  while (starts.includes(end)) end += size;
  return end > own.end || starts.includes(own.start - size) ? end : null;
}

export function readSecurity(model: ChipModel, instruction: Instruction): void {
  const { command, decoded } = instruction;
  const register = securityRegister(model, instruction);
  if (!register || decoded.address === null || !isBelievable(model, instruction)) return;
  const end = command.wrap === 'always' ? null : endOfAdjoining(model.identity.chip, register);
  // Parts differ in what follows the last of several.
  const conflict =
    end === null
      ? recordRead(model.security, decoded.address, decoded, register)
      : model.security.read(decoded.address, decoded.data.subarray(0, end - decoded.address), decoded.index);
  flagMismatch(model, instruction, conflict);
}

export function programSecurity(model: ChipModel, instruction: Instruction): void {
  const { address } = instruction.decoded;
  model.beginWrite(instruction.command, instruction.decoded, null);
  if (securityRegister(model, instruction) && address !== null && !instruction.unreadable)
    programPage(model.security, address, USUAL_PAGE_BYTES, instruction);
  else model.security.distrust();
}

export function eraseSecurity(model: ChipModel, instruction: Instruction): void {
  const register = securityRegister(model, instruction);
  model.beginWrite(instruction.command, instruction.decoded, null);
  const { eraseBytes } = instruction.command;
  const erased = register && eraseBytes !== null ? aligned(register.start, eraseBytes) : register;
  if (erased) model.security.erase(erased.start, erased.end, instruction.decoded.index);
  else model.security.distrust();
}

/** In OTP mode some parts erase the security registers, some the array, and some nothing. */
export function eraseInOtpMode(model: ChipModel, instruction: Instruction): void {
  const { command, decoded } = instruction;
  if (model.identity.chip.otpOverlay && command.eraseBytes === 4 * KiB) {
    eraseSecurity(model, instruction);
    return;
  }
  model.beginWrite(command, decoded, null);
  model.writeEnable.forgetLatch();
  model.security.distrust();
  model.memory.distrust();
}
