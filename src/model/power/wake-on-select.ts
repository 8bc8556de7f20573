// Parts that any pulse on /CS brings out of power-down.
import { named } from '../../chip/command.js';
import { type Decoded, flag } from '../../transaction.js';
import type { ChipModel } from '../chip-model.js';
import type { Instruction } from '../instruction.js';
import { endWait, judgeInterval, waitAfter } from '../waits.js';

/** Says whether this frame woke the chip. */
export function wakeOnSelect({ identity, power, judge, operations }: ChipModel, decoded: Decoded): boolean {
  if (power.downSince === null || !(power.wakesOnSelect || identity.agree((chip) => chip.wakesOnSelect))) return false;
  const wait = power.takeWait();
  if (wait) endWait(judge, wait, decoded);
  judgeInterval(judge, decoded, ['tCRDP'], [decoded.startNs, decoded.endNs], (length) => `/CS was low for ${length}`);
  power.wake();
  power.owe({ ...waitAfter(decoded, 'tRES'), after: `the pulse on /CS that woke the chip at #${decoded.index}` });
  if (!operations.running) operations.unsettled.clear();
  return true;
}

/** Such a chip ignores the command in that pulse. Drivers send a harmless one on purpose. */
export function onlyWakes(model: ChipModel, { command, decoded, answered }: Instruction): boolean {
  const { downSince } = model.power;
  const releases = command.effect === 'release-power-down' && !model.power.wakesOnSelect;
  if (answered || releases || !wakeOnSelect(model, decoded)) return false;
  const harmless = command.kind === 'poll' || command.kind === 'id' || command.opcode === 0x00;
  const message = `${named(command)} was ignored, and only woke the chip, which had been powered down since #${downSince}.`;
  if (harmless) flag(decoded, 'protocol/powered-down', 'info', message);
  else flag(decoded, 'protocol/powered-down', 'warning', `${message} Pulse /CS first, and wait for the chip to wake.`);
  return true;
}
