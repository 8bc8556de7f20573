import { hex } from '../../units.js';
import { jedecIdOf } from '../manufacturers.js';
import { deviceIdOf } from '../meaning.js';
import type { Shadow } from '../shadow.js';
import { flag, isBlank, named, type Step } from '../step.js';

/** For a read whose answer can't be all ones or all zeros. */
export function flagSilence({ command, decoded, floating }: Step): void {
  const what = floating ? 'nothing drove the data line' : `it read ${hex(decoded.data[0])} throughout`;
  const message = `The chip did not answer ${named(command)}: ${what}. Check its supply, its wiring and /HOLD; it may also be powered down, or in QPI or continuous read.`;
  flag(decoded, 'protocol/no-response', floating ? 'error' : 'warning', message);
}

function isSilent(step: Step): boolean {
  const { data } = step.decoded;
  const silent = data.length > 0 && (isBlank(data) || isBlank(data, 0x00));
  if (silent) flagSilence(step);
  return silent || step.murky;
}

export function readJedecId({ identity, modes }: Shadow, step: Step): void {
  const { decoded } = step;
  // A chip may let go of the line after its three bytes.
  const id = isSilent({ ...step, murky: false }) ? null : jedecIdOf(decoded.data);
  if (id === null) return;
  identity.learnJedecId(id, modes.qpi);
  const listed = identity.agree((chip) => chip.jedecIds.length === 0 || chip.jedecIds.includes(id)) !== false;
  // An unknown part may have a second ID for QPI.
  const steady = identity.chip.jedecIds.length > 0 || modes.qpi || identity.jedecId === id || identity.jedecId === null;
  if (!listed && identity.source === 'option') {
    const own = hex(identity.chip.jedecIds[0], 6);
    flag(
      decoded,
      'protocol/wrong-id',
      'warning',
      `The chip's ID is ${hex(id, 6)}, but the ${identity.label} has ${own}, so its rules and limits may not apply. Check --chip.`,
    );
  } else if (!listed || !steady) {
    flag(
      decoded,
      'protocol/wrong-id',
      'warning',
      `The chip's ID reads ${hex(id, 6)} here and ${hex(identity.jedecId ?? 0, 6)} elsewhere. Check the clock rate and the signals.`,
    );
  }
}

export function readDeviceId({ identity }: Shadow, step: Step): void {
  // Many parts lack 90h, so silence from one that has answered 9Fh means nothing.
  const optional = identity.chip.generic && identity.jedecId !== null;
  const id = (optional ? step.murky : isSilent(step)) ? null : deviceIdOf(step.decoded);
  if (id) identity.learnDeviceId(id.manufacturer, id.device);
}

export function readUniqueId(shadow: Shadow, { decoded, answered }: Step): void {
  // On other makers' parts 4Bh takes an address.
  if (!answered || shadow.identity.chip.generic) return;
  const bytes = decoded.data.subarray(0, shadow.identity.chip.uniqueIdBytes);
  const before = shadow.uniqueId;
  if (before?.bytes.some((byte, offset) => offset < bytes.length && byte !== bytes[offset])) {
    flag(
      decoded,
      'protocol/read-mismatch',
      'error',
      `The unique ID differs from what #${before.index} read. Check the clock rate and the signals.`,
    );
  }
  shadow.uniqueId = { bytes, index: decoded.index };
}

export function readSfdp({ sfdp, identity, modes, running }: Shadow, { decoded, murky }: Step): void {
  if (decoded.address === null || murky || running) return;
  decoded.meaning = sfdp.add(decoded.address, decoded.data);
  identity.learnSfdp(sfdp.parse());
  if (identity.chip.generic && identity.sfdp?.address_bytes === '4') modes.fourByte = true;
}
