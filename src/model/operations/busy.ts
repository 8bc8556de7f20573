import { isBlank } from '../../bytes.js';
import type { Chip } from '../../chip/chip.js';
import { type Command, named } from '../../chip/command.js';
import type { Effect } from '../../chip/definition.js';
import { flag } from '../../transaction.js';
import { formatDuration } from '../../units.js';
import type { ChipModel } from '../chip-model.js';
import type { Instruction } from '../instruction.js';
import { endWait } from '../waits.js';
import { doubtSetting, markTooBusy, POLL_ADVICE } from './later-proof.js';

const HEARD_WHILE_BUSY = new Set<Effect>([
  'read-status',
  'suspend',
  'enable-reset',
  'reset',
  'rpmc-command',
  'rpmc-read',
]);

const isHeardAtOnce = ({ suspend }: Chip, { opcode }: Command) => suspend?.atOnce?.includes(opcode) ?? false;

export function busy(model: ChipModel, instruction: Instruction): boolean {
  const { operations } = model;
  const { command, decoded } = instruction;
  // A read that a decoder only names may be another status register, such as Micron's 70h.
  if (
    command.whileBusy ||
    HEARD_WHILE_BUSY.has(command.effect) ||
    (command.effect === 'none' && command.direction === 'read')
  )
    return false;
  if (command.effect === 'write-disable' && operations.running?.command?.autoIncrement) return false;
  if (operations.isSuspending && model.identity.agree((chip) => isHeardAtOnce(chip, command)) !== false) return false;
  const early = outrunsSuspend(model, instruction);
  // Whether 7Ah was heard, the polls after it tell.
  if (command.effect === 'resume') return false;
  if (early) {
    allowForDoubt(model, instruction);
    return true;
  }
  const { running } = operations;
  if (!running) return false;
  if (instruction.answered || !operations.mayBeBusy(decoded.startNs)) {
    operations.finish(decoded);
    return false;
  }
  // With QE at 0 a quad read floats too, and then nothing shows that the write ever began.
  const mayLackQuad = command.needsQuadEnable && model.registers.holds('quadEnable') !== true;
  if (instruction.floating && (running.seenBusy || !mayLackQuad)) {
    markTooBusy(decoded, command, running);
    return true;
  }
  operations.unsettled.add(decoded, command);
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
  allowForDoubt(model, instruction);
  return true;
}

/** Ends the wait for a suspend to take effect, and says whether this command came too soon to be heard. */
function outrunsSuspend({ operations, judge }: ChipModel, { decoded, answered }: Instruction): boolean {
  const suspendWait = operations.takeSuspendWait();
  if (!suspendWait) return false;
  // Polls since 75h have only seen the suspend under way.
  operations.finish(decoded);
  return operations.isSuspended !== null && endWait(judge, suspendWait, decoded) && !answered;
}

/** Should the command have been heard after all, nothing may be held against what it would have changed. */
function allowForDoubt(model: ChipModel, { command, decoded }: Instruction): void {
  doubtSetting(model, command);
  if (command.effect === 'write-enable') model.writeEnable.forgetLatch();
  if (command.busy !== null && command.effect !== 'write-status')
    (decoded.range ? model.memory : model.security).distrust();
}
