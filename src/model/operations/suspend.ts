import type { Command } from '../../chip/command.js';
import type { ChipModel } from '../chip-model.js';
import type { Identity } from '../identity/identity.js';
import type { Instruction } from '../instruction.js';
import { endWait } from '../waits.js';

function canBeSuspended({ effect, addressBytes }: Command, identity: Identity): boolean {
  if (effect === 'erase') return addressBytes > 0;
  return (
    effect === 'program' && identity.agree((chip) => chip.generic || chip.suspend?.program !== undefined) !== false
  );
}

export function suspend({ operations, writeEnable, identity, judge }: ChipModel, { decoded }: Instruction): void {
  if (operations.paused) return;
  if (!operations.mayBeBusy(decoded.startNs)) operations.finish(decoded);
  const { running, resumeWait } = operations;
  if (!running) {
    if (operations.isBusy !== false) operations.noteSuspended(null, decoded.index, 'written');
    return;
  }
  const { command } = running;
  if (command && !canBeSuspended(command, identity)) return;
  if (resumeWait) endWait(judge, resumeWait, decoded);
  else if (command && 'tES' in identity.chip.timing)
    endWait(judge, { symbols: ['tES'], sinceNs: running.startNs, after: running.label }, decoded);
  // An operation that has just ended leaves nothing to suspend.
  const certain = command !== null && running.isLikelyBusy(decoded.startNs);
  operations.noteSuspended(certain || null, decoded.index, 'written');
  writeEnable.forgetLatch();
  operations.suspend(decoded);
}

export function resume({ operations, writeEnable }: ChipModel, { decoded }: Instruction): void {
  const { running, isSuspended } = operations;
  // A program started during the suspend must end first.
  if (running?.command && running.isLikelyBusy(decoded.startNs)) return;
  if (isSuspended !== false) writeEnable.forgetLatch();
  operations.resume(decoded);
}
