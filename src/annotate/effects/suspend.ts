import type { Shadow } from '../shadow.js';
import { BUSY, WEL } from '../status.js';
import type { Step } from '../step.js';
import { endWait, waitAfter } from '../waits.js';

export function suspend(shadow: Shadow, { decoded }: Step): void {
  const { status, identity, judge } = shadow;
  const bit = status.mask('SUS');
  if (shadow.paused) return;
  if (!shadow.mayBeBusy(decoded.startNs)) shadow.finish(decoded);
  const { running } = shadow;
  if (!running) {
    if (status.bit(BUSY) !== false) status.forget(bit);
    return;
  }
  const { command } = running;
  const programs = identity.agree((chip) => chip.generic || chip.suspend?.program !== undefined) !== false;
  if (
    command &&
    !(command.effect === 'erase' && command.addressBytes > 0) &&
    !(command.effect === 'program' && programs)
  )
    return;
  if (shadow.resumeWait) endWait(judge, shadow.resumeWait, decoded);
  else if (command && 'tES' in identity.chip.timing)
    endWait(judge, { symbols: ['tES'], sinceNs: running.startNs, after: running.label }, decoded);
  // An operation that has just ended leaves nothing to suspend.
  if (command && running.isLikelyBusy(decoded.startNs)) status.set(bit, bit, decoded.index, 'written');
  else status.forget(bit);
  status.forget(BUSY | WEL);
  running.pause(decoded.endNs);
  if (shadow.suspended) shadow.conclude(shadow.suspended, decoded);
  shadow.suspended = running;
  shadow.running = shadow.resumeWait = null;
  shadow.suspects = [];
  shadow.suspendWait = waitAfter(decoded, 'tESL', 'tSUS');
}

export function resume(shadow: Shadow, { decoded }: Step): void {
  const { suspended, status } = shadow;
  const bit = status.mask('SUS');
  const wasSuspended = status.bit(bit);
  // A program started during the suspend must end first.
  if (shadow.running?.command && shadow.running.isLikelyBusy(decoded.startNs)) return;
  status.set(bit, 0, decoded.index, 'written');
  shadow.suspended = shadow.suspendWait = null;
  shadow.suspects = [];
  if (suspended && wasSuspended === false) shadow.conclude(suspended, decoded);
  if (wasSuspended === false) return;
  status.forget(BUSY | WEL);
  if (!suspended) return;
  shadow.finish(decoded);
  suspended.resume(decoded.endNs, wasSuspended === true);
  shadow.running = suspended;
  if (wasSuspended) shadow.resumeWait = waitAfter(decoded, 'tERS', 'tSUS');
}
