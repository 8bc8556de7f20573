import type { Command } from '../../chip/command.js';
import type { Decoded } from '../../transaction.js';
import type { ChipModel } from '../chip-model.js';

/** The command with the register that this frame reaches, where its address or the frame before it decides that. */
export function withTarget({ modes, registers }: ChipModel, command: Command, { address, index }: Decoded): Command {
  if (command.byAddress) return command.byAddress.get(address ?? -1) ?? command;
  const bank = command.effect === 'write-status' && modes.isBankOpen(index) && registers.field('bank');
  if (!bank) return command;
  return { ...command, effect: 'write-register', registers: [bank.register], busy: null, needsWriteEnable: false };
}
