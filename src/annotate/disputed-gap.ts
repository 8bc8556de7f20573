import { type Command, named } from '../chip/command.js';
import { valueIn } from '../chip/register.js';
import type { Alternative } from '../chip/registry.js';
import { gapOf, type Layout } from '../demux/layout.js';
import type { Opening } from '../demux/opening.js';
import type { Rule, Severity } from '../findings.js';
import type { ChipModel } from '../model/chip-model.js';
import { turnToLookalike } from '../model/identity/relatives.js';
import { layoutOf, overriddenDummyClocks } from '../model/modes/layout.js';
import { fitOf, type Reading } from '../model/reading.js';
import { type Decoded, flag } from '../transaction.js';
import { formatCount } from '../units.js';

interface Rival {
  readonly part: Alternative;
  readonly command: Command;
  readonly layout: Layout;
}

/** A part with the same ID may give a read another gap. The frame settles which it is, or else the doubt is said. */
export class DisputedGap {
  private readonly rivals = new WeakMap<Reading, { version: number; rival: Rival | null }>();
  private unsaid: { rule: Rule; severity: Severity; message: string } | null = null;

  constructor(private readonly model: ChipModel) {}

  /** Says whether the frame has shown the chip to be that other part, and so must be read anew. */
  settle(reading: Reading, frame: Opening): boolean {
    const { identity } = this.model;
    const rival = identity.lookalikes.length > 0 ? this.rivalOf(reading) : null;
    if (!rival || !frame.hasStart) return false;
    const { part, command, layout } = rival;
    const [ownLate, theirLate] = [frame.lateClocks(reading.layout), frame.lateClocks(layout)];
    const ownWhole = frame.ended && reading.fit(frame.clocks) === 'whole';
    const theirWhole = frame.ended && fitOf(command, layout, frame.clocks) === 'whole';
    const gaps = `${named(command)} has a gap of ${formatCount(gapOf(reading.layout), 'clock')} on the ${identity.label}, and of ${gapOf(layout)} on the ${part.chip.name}, which has the same ID.`;
    if (ownLate > 0 && theirLate === 0) turnToLookalike(this.model, part, 'proof');
    else if (theirLate > ownLate || (ownWhole && !theirWhole)) identity.narrowLookalikes((chip) => chip !== part.chip);
    else if (theirWhole && !ownWhole) {
      const message = `${gaps} Only the second makes this read whole, so the chip is taken for that part. Confirm it with --chip generic; if it is the ${identity.chip.name}, correct the host's dummy clocks.`;
      this.unsaid = { rule: 'protocol/dummy-clocks', severity: 'warning', message };
      turnToLookalike(this.model, part, 'guess');
    } else if (!this.model.hasDisputedRead) {
      this.model.hasDisputedRead = true;
      const message = `${gaps} It is read as on the first. If the chip is the second, the data is shifted: use --chip generic.`;
      this.unsaid = { rule: 'capture/assumed', severity: 'info', message };
    }
    return identity.chip.generic;
  }

  report(decoded: Decoded): void {
    if (this.unsaid) flag(decoded, this.unsaid.rule, this.unsaid.severity, this.unsaid.message);
    this.unsaid = null;
  }

  private rivalOf(reading: Reading): Rival | null {
    if (reading.command?.effect !== 'read' || !reading.supported || reading.meant) return null;
    const { version } = this.model.registers;
    const known = this.rivals.get(reading);
    if (known?.version === version) return known.rival;
    const rival = this.findRival(reading, reading.command.opcode);
    this.rivals.set(reading, { version, rival });
    return rival;
  }

  private findRival({ layout: own, continuous }: Reading, opcode: number): Rival | null {
    const { identity, registers, modes } = this.model;
    if (overriddenDummyClocks(modes.settings, opcode, modes.qpi) !== undefined) return null;
    for (const part of identity.lookalikes) {
      const command = part.chip.commands.get(opcode);
      const field = part.chip.roles.dummyClocks;
      if (!command || !field) continue;
      const isSameField = field.mask === registers.field('dummyClocks')?.mask;
      const set = modes.settings.gapColumn;
      const gapColumn = isSameField || set === null ? set : valueIn(field, registers.bits(field.register).value);
      const layout = layoutOf(command, [part.chip], { ...modes.settings, gapColumn }, continuous, modes.qpi);
      if (gapOf(layout) !== gapOf(own)) return { part, command, layout };
    }
    return null;
  }
}
