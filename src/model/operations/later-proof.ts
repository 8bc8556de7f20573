// What a later frame proves about commands whose fate was open. The pipeline holds those back meanwhile.
import type { Command } from '../../chip/command.js';
import { named } from '../../chip/command.js';
import type { Rule } from '../../findings.js';
import type { Decoded } from '../../transaction.js';
import { flag } from '../../transaction.js';
import type { ChipModel } from '../chip-model.js';
import type { Operation } from './operation.js';
import type { Sent } from './unsettled.js';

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
export function markTooBusy(decoded: Decoded, command: Command, operation: Operation): void {
  decoded.ignored = true;
  retract(decoded, ['protocol/busy', 'protocol/no-response']);
  const message = `${named(command)} was ignored: the chip was still busy with ${operation.label}. ${POLL_ADVICE}`;
  flag(decoded, 'protocol/busy', 'error', message);
}

/** Makes unknown the setting that a command changes, where it is unsure whether the chip heard it. */
export function doubtSetting(model: ChipModel, { effect }: Command): void {
  if (effect === 'write-status') model.forgetStatus();
  if (effect === 'write-enable-volatile') model.writeEnable.doubtVolatile();
  if (effect === 'lock' || effect === 'unlock' || effect === 'write-lock' || effect === 'write-lock-map')
    model.locks.setAll(null);
}

/** A poll found the chip busy. */
export function reviewUnsettled(model: ChipModel, running: Operation, poll: Decoded): void {
  const sent = model.operations.unsettled.take();
  if (running.index === poll.index) {
    noteCarriedOut(model, sent[sent.length - 1], poll);
    return;
  }
  for (const { decoded, command } of sent) {
    markTooBusy(decoded, command, running);
    doubtSetting(model, command);
  }
  const enable = sent.findLast(({ command }) => command.effect === 'write-enable');
  const lost = enable ? `, and Write Enable at #${enable.decoded.index} came while the chip was busy` : '';
  model.power.wake();
  model.writeEnable.clear(running.index, `since ${running.label} cleared it${lost}`);
}

/** Nothing else can have made the chip busy, so it took a write that the model refused. */
function noteCarriedOut(model: ChipModel, { decoded, command }: Sent, poll: Decoded): void {
  model.doubtWrite(command, decoded.range);
  if (retract(decoded, INFERRED)) {
    decoded.ignored = false;
    model.forgetStatus();
    model.locks.setAll(null);
  } else if (!decoded.findings.some(({ rule }) => rule === 'protocol/unsupported')) {
    const message = `BUSY reads 1, although the chip should have ignored ${command.name} at #${decoded.index}. Don't rely on that write; if the host sent it whole, check the probe on CLK.`;
    flag(poll, 'protocol/status-mismatch', 'warning', message);
  }
}

/** The chip answered with no ABh, so it lost power or was reset, at any time since it was powered down. */
export function noteAwake(model: ChipModel, at: Decoded): void {
  model.power.wake();
  // A chip that was busy may never have heard B9h, which the next poll will tell.
  if (model.operations.running) return;
  for (const { decoded } of model.operations.unsettled.take())
    if (retract(decoded, ['protocol/powered-down'])) decoded.ignored = false;
  model.forget(at);
}
