import { burstWrapOf, readParametersOf } from '../meaning.js';
import type { Shadow } from '../shadow.js';
import { WEL } from '../status.js';
import { flag, named, type Step } from '../step.js';
import { waitAfter } from '../waits.js';

export function powerDown(shadow: Shadow, { decoded }: Step): void {
  shadow.poweredDownBy ??= decoded.index;
  shadow.wait = waitAfter(decoded, 'tDP');
}

export function wake(shadow: Shadow, { decoded }: Step): void {
  // On a chip that is awake, ABh only reads the ID, and nothing is owed.
  if (shadow.poweredDownBy === null) return;
  shadow.wait = waitAfter(decoded, decoded.data.length > 0 ? 'tRES2' : 'tRES1');
  shadow.poweredDownBy = null;
  if (!shadow.running) shadow.suspects = [];
}

export function setBurstWrap({ modes }: Shadow, { decoded, murky }: Step): void {
  // Only W6-4 matter, so the rest of the byte may well float.
  const fields = decoded.data.length > 0 ? burstWrapOf(decoded.data[0]) : null;
  modes.burstWrap = fields?.wrap ?? murky;
  modes.wrapBytes = fields?.wrap_bytes ?? null;
}

export function setReadParameters({ modes }: Shadow, { decoded }: Step): void {
  if (decoded.data.length === 0) return;
  const fields = readParametersOf(decoded.data[0]);
  modes.qpiDummyClocks = fields.dummy_clocks;
  modes.wrapBytes = fields.wrap_bytes;
}

export function enterQpi({ modes, status, identity, running }: Shadow, { decoded, fit }: Step): void {
  modes.qpi = true;
  modes.qpiCause = decoded.index;
  modes.sure =
    fit === 'whole' && !running && status.named('QE') === true && identity.agree((chip) => chip.hasQpi) === true;
}

export function exitQpi({ modes }: Shadow, { fit }: Step): void {
  if (fit === 'whole') modes.toSpi();
}

export function setAddressMode({ modes, status }: Shadow, { command }: Step): void {
  modes.fourByte = command.effect === 'enter-4-byte';
  // Some parts need WEL for this, and clear it.
  if (status.bit(WEL)) status.forget(WEL);
}

export function setBank({ modes, status }: Shadow, { decoded }: Step): void {
  const [byte = 0] = decoded.data;
  modes.bank = byte & 0x7f;
  // Spansion's bank register keeps the four-byte switch in its top bit.
  if (byte & 0x80) modes.fourByte = true;
  if (status.bit(WEL)) status.forget(WEL);
}

export function setVolatileConfig({ modes, status }: Shadow, { decoded }: Step): void {
  modes.xipAllowed = decoded.data.length > 0 ? (decoded.data[0] & 0x08) === 0 : null;
  status.forget(WEL);
}

export function enableReset(shadow: Shadow): void {
  shadow.resetEnabled = true;
}

export function reset(shadow: Shadow, { command, decoded }: Step): void {
  const { running, suspended, status } = shadow;
  // With the frame before it unseen, the chip may or may not have been reset.
  if (shadow.resetEnabled === null) {
    shadow.forget(decoded);
    return;
  }
  const victim = running?.isLikelyBusy(decoded.startNs) ? running : status.named('SUS') ? suspended : null;
  if (victim) {
    const message = `${named(command)} cut ${victim.label} short, which can leave its data corrupt. Check BUSY and SUS before a reset.`;
    flag(decoded, 'protocol/busy', 'warning', message);
  }
  shadow.reset(decoded, decoded.endNs, `the reset at #${decoded.index}`);
}

/** A command that a decoder only names. One that sends something may have used up WEL, or changed the array. */
export function other({ status, memory }: Shadow, { command }: Step): void {
  if (command.direction === 'read' || status.bit(WEL) === false) return;
  status.forget();
  memory.distrust();
}
