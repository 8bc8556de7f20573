import type { Chip } from '../../chip/chip.js';
import type { Command } from '../../chip/command.js';
import type { Effect } from '../../chip/definition.js';
import type { Decoded } from '../../transaction.js';
import { formatDuration } from '../../units.js';
import type { Operation } from '../operation.js';
import { overlap } from '../protection.js';
import type { Shadow } from '../shadow.js';
import { WEL } from '../status.js';
import { flag, isBlank, named } from '../step.js';
import { endWait } from '../waits.js';
import type { Gate } from './gate.js';

const HEARD_WHILE_BUSY = new Set<Effect>([
  'read-status',
  'suspend',
  'enable-reset',
  'reset',
  'rpmc-command',
  'rpmc-read',
]);
const ADVICE = 'Poll BUSY with 05h until it reads 0.';

/** Marks a command that the chip is known to have been too busy for. */
export function convict(decoded: Decoded, command: Command, operation: Operation): void {
  decoded.ignored = true;
  decoded.findings = decoded.findings.filter(({ rule }) => rule !== 'protocol/busy' && rule !== 'protocol/no-response');
  flag(
    decoded,
    'protocol/busy',
    'error',
    `${named(command)} was ignored: the chip was still busy with ${operation.label}. ${ADVICE}`,
  );
}

export const busy: Gate = (shadow, step) => {
  const { command, decoded } = step;
  if (HEARD_WHILE_BUSY.has(command.effect) || command.effect === 'resume') return false;
  if (shadow.suspendWait) {
    const early = shadow.status.named('SUS') !== null && endWait(shadow.judge, shadow.suspendWait, decoded);
    shadow.suspendWait = null;
    if (early && !step.answered) return true;
  }
  const { running } = shadow;
  if (!running) return false;
  if (step.answered) {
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
    `${named(command)} was very likely ignored: it came ${since} after ${clue}. ${ADVICE}`,
  );
  allowForDoubt(shadow, command, decoded);
  return true;
};

/** Should the command have been heard after all, nothing may be held against what it would have changed. */
function allowForDoubt({ status, memory }: Shadow, command: Command, { range }: Decoded): void {
  if (command.effect === 'write-enable') status.forget(WEL);
  if (command.effect === 'write-status') status.forget();
  if (range && command.direction !== 'read') memory.distrust();
}

function forbids(chip: Chip, operation: Operation | null, opcode: number): boolean {
  const { erase = [], program = erase } = chip.suspend ?? {};
  const effect = operation?.command?.effect;
  return (effect === 'program' || erase.includes(opcode)) && (effect === 'erase' || program.includes(opcode));
}

export const suspended: Gate = ({ status, identity, suspended: operation }, { command, decoded }) => {
  if (status.named('SUS') !== true) return false;
  const what = operation?.label ?? 'an erase or program';
  if (identity.agree((chip) => forbids(chip, operation, command.opcode))) {
    flag(
      decoded,
      'protocol/suspended',
      'error',
      `${named(command)} was ignored: ${what} is suspended. Resume it with 7Ah, and let it finish first.`,
    );
    status.forget(WEL);
    return true;
  }
  if (!operation?.range || !decoded.range) return false;
  const size = identity.chip.suspend?.regionBytes;
  const start = size ? operation.range.start - (operation.range.start % size) : operation.range.start;
  if (!overlap(size ? { start, end: start + size } : operation.range, decoded.range)) return false;
  flag(
    decoded,
    'protocol/suspended',
    'warning',
    `${named(command)} reaches into the region of ${what}, which is suspended, so its result is undefined. Resume with 7Ah, and let it finish first.`,
  );
  if (command.needsWriteEnable) status.forget(WEL);
  return true;
};
