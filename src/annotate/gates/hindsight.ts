// What a later frame proves about commands whose fate was open. The pipeline holds those back meanwhile.
import type { Command } from '../../chip/command.js';
import type { Rule } from '../../findings.js';
import type { Decoded } from '../../transaction.js';
import type { Operation } from '../operation.js';
import type { Shadow } from '../shadow.js';
import { flag, named } from '../step.js';

export const POLL_ADVICE = 'Poll BUSY with 05h until it reads 0.';

/** The refusals that rest on state which a power loss, unseen on the bus, can have changed. */
const INFERRED: readonly Rule[] = [
  'protocol/no-write-enable',
  'protocol/protected',
  'protocol/quad-disabled',
  'protocol/suspended',
];

/** Takes findings back, and says whether there were any. */
function retract(decoded: Decoded, rules: readonly string[]): boolean {
  const before = decoded.findings.length;
  decoded.findings = decoded.findings.filter(({ rule }) => !rules.includes(rule));
  return decoded.findings.length < before;
}

/** Marks a command that the chip is known to have been too busy for. */
export function convict(decoded: Decoded, command: Command, operation: Operation): void {
  decoded.ignored = true;
  retract(decoded, ['protocol/busy', 'protocol/no-response']);
  const message = `${named(command)} was ignored: the chip was still busy with ${operation.label}. ${POLL_ADVICE}`;
  flag(decoded, 'protocol/busy', 'error', message);
}

/** Makes unknown the setting that a command changes, where it is unsure whether the chip heard it. */
export function doubtSetting(shadow: Shadow, { effect }: Command): void {
  if (effect === 'write-status') shadow.status.forget();
  if (effect === 'write-enable-volatile') shadow.volatileEnabled = null;
  if (effect === 'lock' || effect === 'unlock') shadow.locks.setAll(null);
}

/** A poll found the chip busy. */
export function reviewSuspects(shadow: Shadow, running: Operation, poll: Decoded): void {
  const { suspects } = shadow;
  shadow.suspects = [];
  if (running.index === poll.index) {
    noteCarriedOut(shadow, suspects[suspects.length - 1], poll);
    return;
  }
  for (const { decoded, command } of suspects) {
    convict(decoded, command, running);
    doubtSetting(shadow, command);
  }
  const enable = suspects.findLast(({ command }) => command.effect === 'write-enable');
  const lost = enable ? `, and Write Enable at #${enable.decoded.index} came while the chip was busy` : '';
  shadow.poweredDownBy = null;
  shadow.clearWriteEnable(running.index, `since ${running.label} cleared it${lost}`);
}

/** Nothing else can have made the chip busy, so it took a write that the model refused. */
function noteCarriedOut(shadow: Shadow, { decoded, command }: Shadow['suspects'][number], poll: Decoded): void {
  shadow.doubt(command, decoded.range);
  if (retract(decoded, INFERRED)) {
    decoded.ignored = false;
    shadow.status.forget();
    shadow.locks.setAll(null);
  } else if (!decoded.findings.some(({ rule }) => rule === 'protocol/unsupported')) {
    const message = `BUSY reads 1, although the chip should have ignored ${command.name} at #${decoded.index}. Don't rely on that write; if the host sent it whole, check the probe on CLK.`;
    flag(poll, 'protocol/status-mismatch', 'warning', message);
  }
}

/** The chip answered with no ABh, so it lost power or was reset, at any time since it was powered down. */
export function noteAwake(shadow: Shadow, at: Decoded): void {
  shadow.poweredDownBy = null;
  // A chip that was busy may never have heard B9h, which the next poll will tell.
  if (shadow.running) return;
  for (const { decoded } of shadow.suspects) if (retract(decoded, ['protocol/powered-down'])) decoded.ignored = false;
  shadow.forget(at);
}
