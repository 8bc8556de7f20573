import { isResetStep, named } from '../../chip/command.js';
import { flag } from '../../transaction.js';
import type { ChipModel } from '../chip-model.js';
import type { Instruction } from '../instruction.js';
import { noteAwake } from '../operations/later-proof.js';
import { waitAfter } from '../waits.js';
import { onlyWakes } from './wake-on-select.js';

export function powerDown({ power }: ChipModel, { command, decoded }: Instruction): void {
  power.powerDown(decoded.index, command);
  power.owe({ ...waitAfter(decoded, 'tDP'), follows: command.opcode });
}

export function wake({ power, operations }: ChipModel, { decoded }: Instruction): void {
  // On a chip that is awake, ABh only reads the ID, and nothing is owed.
  if (power.downSince === null) return;
  power.owe(waitAfter(decoded, decoded.data.length > 0 ? 'tRES2' : 'tRES1'));
  power.wake();
  if (!operations.running) operations.unsettled.clear();
}

export function poweredDown(model: ChipModel, instruction: Instruction): boolean {
  const { identity, operations } = model;
  const { command, decoded, answered } = instruction;
  const { downSince } = model.power;
  if (downSince !== null && onlyWakes(model, instruction)) return true;
  if (downSince === null || command.effect === 'release-power-down' || command.effect === 'power-down') return false;
  const { generic } = identity.chip;
  // Parts that the generic decoder serves differ in what else wakes them.
  if (answered || (generic && command.direction !== 'read')) {
    noteAwake(model, decoded);
    return false;
  }
  // Where the chip has no reset, being asleep takes nothing from the host.
  const mayPass = identity.agree((chip) => chip.resetsInPowerDown || !chip.commands.has(command.opcode)) !== false;
  if (isResetStep(command) && mayPass) return false;
  const message = `${named(command)} was ignored: the chip has been powered down since #${downSince}. Wake it with ABh and wait tRES1.`;
  flag(decoded, 'protocol/powered-down', generic ? 'warning' : 'error', message);
  if (!operations.running) operations.unsettled.add(decoded, command);
  return true;
}

export function enableReset({ power }: ChipModel): void {
  power.enableReset();
}

export function resetNotEnabled({ power }: ChipModel, { command, decoded }: Instruction): boolean {
  if (!command.needsResetEnable || power.resetEnabled !== false) return false;
  const message = `${named(command)} was ignored: the command before it, #${decoded.index - 1}, was not Enable Reset. Send 66h and 99h with nothing between them.`;
  flag(decoded, 'protocol/reset-not-enabled', 'error', message);
  return true;
}

export function reset(model: ChipModel, { command, decoded }: Instruction): void {
  const { running, suspended, isSuspended } = model.operations;
  // With the frame before it unseen, the chip may or may not have been reset.
  if (command.needsResetEnable && model.power.resetEnabled === null) {
    model.forget(decoded);
    return;
  }
  const victim = running?.isLikelyBusy(decoded.startNs) ? running : isSuspended ? suspended : null;
  if (victim) {
    const message = `${named(command)} cut ${victim.label} short, which can leave its data corrupt. Check BUSY and SUS before a reset.`;
    flag(decoded, 'protocol/busy', 'warning', message);
  }
  model.reset(decoded, decoded.endNs, `the reset at #${decoded.index}`);
}
