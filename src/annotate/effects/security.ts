import { hexAddress } from '../../units.js';
import type { Range } from '../protection.js';
import type { Shadow } from '../shadow.js';
import { flag, named, type Step } from '../step.js';
import { USUAL_PAGE_BYTES } from './place.js';
import { flagMismatch, isBelievable, recordRead } from './read.js';
import { programPage } from './write.js';

/** The security register that an address names: A15-12 count from 1 to 3. Null where the chip has no such layout. */
function securityRegister({ identity }: Shadow, { command, decoded }: Step): Range | null {
  const { address } = decoded;
  if (address === null || identity.chip.generic) return null;
  const start = address & 0x3000;
  const end = start + identity.chip.securityRegisterBytes;
  if (start > 0 && address < end) return { start, end };
  const message = `${named(command)} names ${hexAddress(address)}, which is in no security register, so the result is undefined. Use the ${identity.chip.securityRegisterBytes} bytes from 001000h, 002000h or 003000h.`;
  flag(decoded, 'protocol/out-of-range', 'warning', message);
  return null;
}

export function readSecurity(shadow: Shadow, step: Step): void {
  const { decoded } = step;
  const register = securityRegister(shadow, step);
  if (!register || decoded.address === null || !isBelievable(shadow, step)) return;
  flagMismatch(shadow, step, recordRead(shadow.security, decoded.address, decoded, register));
}

export function programSecurity(shadow: Shadow, step: Step): void {
  const { address } = step.decoded;
  shadow.begin(step.command, step.decoded, null);
  if (securityRegister(shadow, step) && address !== null && !step.murky)
    programPage(shadow.security, address, USUAL_PAGE_BYTES, step);
  else shadow.security.distrust();
}

export function eraseSecurity(shadow: Shadow, step: Step): void {
  const register = securityRegister(shadow, step);
  shadow.begin(step.command, step.decoded, null);
  if (register) shadow.security.erase(register.start, register.end, step.decoded.index);
  else shadow.security.distrust();
}
