import type { Chip } from '../../chip/chip.js';
import type { Command } from '../../chip/command.js';

/** Where an opcode programs on one lane on one candidate and on four on another, each frame's lanes decide. */
export function keepBothWidths(chips: readonly Chip[], commands: Map<number, Command>): void {
  for (const [opcode, { effect }] of commands) {
    if (effect !== 'program') continue;
    const all = chips.flatMap((chip) => chip.commands.get(opcode) ?? []);
    const [single, quad] = ['1-1-1', '1-4-4'].map((lanes) => all.find((each) => each.lanes === lanes));
    if (single && quad) commands.set(opcode, { ...single, quadAlternative: quad });
  }
}
