import type { Chip } from '../../chip/chip.js';
import type { ChipModel } from '../chip-model.js';
import type { Instruction } from '../instruction.js';
import { followRegister } from '../modes/rules.js';

export const hasDoubleRate = ({ commands }: Chip): boolean => [...commands.values()].some((each) => each.doubleRate);

/** Makers reuse an ID for later parts, whose registers mean other things. `has` is what the traffic has just shown. */
export function turnToRelative(model: ChipModel, instruction: Instruction, has: (chip: Chip) => boolean): void {
  if (!model.identity.becomeRelative(has)) return;
  for (const register of model.registers.all.values()) {
    const { value, known } = model.registers.bits(register.name);
    followRegister(model, register, known, value, instruction, 'read');
  }
}
