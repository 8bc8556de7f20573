import type { Effect } from '../../chip/definition.js';
import { formatDuration } from '../../units.js';
import type { Shadow } from '../shadow.js';
import { WEL } from '../status.js';
import { flag, isBlank, named, type Step } from '../step.js';
import { endWait } from '../waits.js';
import type { Gate } from './gate.js';
import { convict, doubtSetting, POLL_ADVICE } from './hindsight.js';

const HEARD_WHILE_BUSY = new Set<Effect>([
  'read-status',
  'suspend',
  'enable-reset',
  'reset',
  'rpmc-command',
  'rpmc-read',
]);

export const busy: Gate = (shadow, step) => {
  const { command, decoded } = step;
  // A read that a decoder only names may be another status register, such as Micron's 70h.
  if (HEARD_WHILE_BUSY.has(command.effect) || (command.effect === 'none' && command.direction === 'read')) return false;
  const early = outrunsSuspend(shadow, step);
  // Whether 7Ah was heard, the polls after it tell.
  if (command.effect === 'resume') return false;
  if (early) {
    allowForDoubt(shadow, step);
    return true;
  }
  const { running } = shadow;
  if (!running) return false;
  if (step.answered || !shadow.mayBeBusy(decoded.startNs)) {
    shadow.finish(decoded);
    return false;
  }
  if (step.floating) {
    convict(decoded, command, running);
    return true;
  }
  shadow.suspects.push({ decoded, command });
  // Zeros may be data, from a chip that was quick.
  if (
    !running.isLikelyBusy(decoded.startNs) ||
    (command.direction === 'read' && !running.seenBusy && !isBlank(decoded.data))
  )
    return false;
  const since = formatDuration(decoded.startNs - running.lastBusyNs);
  const clue = running.seenBusy
    ? `a poll found ${running.label} still busy`
    : `${running.label} began, with no poll between`;
  flag(
    decoded,
    'protocol/busy',
    'warning',
    `${named(command)} was very likely ignored: it came ${since} after ${clue}. ${POLL_ADVICE}`,
  );
  allowForDoubt(shadow, step);
  return true;
};

/** Ends the wait for a suspend to take effect, and says whether this command came too soon to be heard. */
function outrunsSuspend(shadow: Shadow, { decoded, answered }: Step): boolean {
  const { suspendWait, status, judge } = shadow;
  if (!suspendWait) return false;
  shadow.suspendWait = null;
  // Polls since 75h have only seen the suspend under way.
  shadow.finish(decoded);
  return status.named('SUS') !== null && endWait(judge, suspendWait, decoded) && !answered;
}

/** Should the command have been heard after all, nothing may be held against what it would have changed. */
function allowForDoubt(shadow: Shadow, { command, decoded }: Step): void {
  doubtSetting(shadow, command);
  if (command.effect === 'write-enable') shadow.status.forget(WEL);
  if (command.busy !== null && command.effect !== 'write-status')
    (decoded.range ? shadow.memory : shadow.security).distrust();
}
