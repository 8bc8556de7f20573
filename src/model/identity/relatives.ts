import type { Chip } from '../../chip/chip.js';
import { named } from '../../chip/command.js';
import type { Alternative } from '../../chip/registry.js';
import { flag } from '../../transaction.js';
import { hex } from '../../units.js';
import type { ChipModel } from '../chip-model.js';
import type { Instruction } from '../instruction.js';
import { followSettings } from '../modes/rules.js';

export const hasDoubleRate = ({ commands }: Chip): boolean => [...commands.values()].some((each) => each.doubleRate);

/** The bits that are known keep their values, and take the new decoder's meanings. */
function rereadModes(model: ChipModel): void {
  for (const register of model.registers.all.values()) {
    const { value, known } = model.registers.bits(register.name);
    followSettings(model, register, known, value);
  }
}

/** Makers reuse an ID for later parts, whose registers mean other things. `has` is what the traffic has just shown. */
export function turnToRelative(model: ChipModel, has: (chip: Chip) => boolean): void {
  if (model.identity.becomeRelative(has)) rereadModes(model);
}

export function turnToLookalike(model: ChipModel, { decoder }: Alternative, basis: 'proof' | 'guess'): void {
  if (basis === 'proof') model.identity.giveUpFor(decoder);
  else model.identity.guess(decoder);
  rereadModes(model);
}

/** After a register write: a value that suits only another part with this ID shows which one the host is set up for. */
export function followSetUp(model: ChipModel, { command, decoded, unreadable }: Instruction): void {
  const { identity } = model;
  const [byte] = decoded.data;
  const part = identity.lookalikes.find(({ isSetUpBy }) => !unreadable && isSetUpBy?.(command.registers[0], byte));
  if (!part) return;
  const { label } = identity;
  const message = `${named(command)} of ${hex(byte)} suits the ${part.chip.name} better than the ${label}, whose ID it shares, so reads take its dummy clocks from here on. Confirm that with --chip generic, or use --chip ${identity.chip.name}.`;
  flag(decoded, 'capture/assumed', 'warning', message);
  turnToLookalike(model, part, 'guess');
}

/** Of the bits that were written, those that read back as other parts with this ID have them fixed. */
export function fixedOnRelatives({ identity, registers }: ChipModel, name: string, byte: number): number {
  const theirs = identity.relatives?.registers.get(name);
  const fixed = theirs ? theirs.maybeFixed & ~(byte ^ theirs.maybeFixedValue) : 0;
  return registers.bits(name).origin(fixed)?.how === 'written' ? fixed : 0;
}
