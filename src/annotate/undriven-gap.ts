import { type Command, named } from '../chip/command.js';
import { dataBits, type Layout } from '../demux/layout.js';
import type { Opening } from '../demux/opening.js';
import type { Identity } from '../model/identity/identity.js';
import { overriddenDummyClocks } from '../model/modes/layout.js';
import type { Modes } from '../model/modes/modes.js';
import { fitOf, type Reading } from '../model/reading.js';
import { type Decoded, flag } from '../transaction.js';
import { formatCount, THREE_BYTE_REACH } from '../units.js';

const hasGap = ({ dataStart, addressEnd }: Layout): boolean => dataStart > addressEnd;

/** A simulation shows where the chip begins to drive. The clocks before that are no data, whatever gap was expected. */
export class UndrivenGap {
  /** By the reading that was expected, then by the clocks that the chip came late. */
  private readonly readings = new WeakMap<Reading, Reading[]>();
  private readonly said = new Set<string>();
  private unsaid: string | null = null;

  constructor(
    private readonly identity: Identity,
    private readonly modes: Modes,
  ) {}

  /** The reading with the gap that this frame shows. */
  adjust(reading: Reading, frame: Opening): Reading {
    const { command, layout } = reading;
    this.unsaid = null;
    if (!command || layout.direction !== 'read' || reading.meant) return reading;
    if (command.effect !== 'read' && !hasGap(layout) && !this.modes.qpi) return reading;
    const late = frame.lateClocks(layout);
    if (late === 0) return reading;
    const known = this.readings.get(reading) ?? [];
    this.readings.set(reading, known);
    if (!known[late]) [known[late], this.unsaid] = this.explain(reading, command, late);
    return known[late];
  }

  /** Says it on the first transaction that shows it. */
  report(decoded: Decoded): void {
    const message = this.unsaid;
    if (message === null || this.said.has(message)) return;
    this.said.add(message);
    flag(decoded, 'protocol/dummy-clocks', 'info', message);
  }

  private explain(reading: Reading, command: Command, late: number): [Reading, string] {
    const { modes } = this;
    const expected = reading.layout;
    const own = expected.dataStart - expected.modeEnd;
    const seen = `The chip leaves its output undriven for ${formatCount(late, 'clock')} more than expected in ${named(command)}${modes.qpi ? ' in QPI' : ''}`;
    const bits = formatCount(dataBits(expected, expected.dataStart + late), 'bit');
    const kept = `${seen}, so the first ${bits} shown are no data.`;
    const wider = this.mayBeAddressByte(command, expected, late)
      ? ' It may be taking a fourth address byte: if so, use --start 4-byte.'
      : '';
    if (overriddenDummyClocks(modes.settings, command.opcode, modes.qpi) !== undefined)
      return [reading, `${kept} --dummy gives ${own} dummy clocks, and the chip has ${own + late}.`];
    // On one lane a whole byte is likelier an address, and the diagnosis finds that in the bytes as they stand.
    if ((!hasGap(expected) && !modes.qpi) || (wider && expected.dataLanes === 1)) return [reading, `${kept}${wider}`];
    const layout = { ...expected, dataStart: expected.dataStart + late };
    return [
      { ...reading, layout, fit: (clocks) => fitOf(command, layout, clocks) },
      `${seen}, so it is read with ${formatCount(own + late, 'dummy clock')}, not ${own}. Check that the host counts as many.${wider}`,
    ];
  }

  private mayBeAddressByte(command: Command, { addressLanes, beatsPerClock }: Layout, late: number): boolean {
    const isLarge = (this.identity.sizeBytes ?? Number.POSITIVE_INFINITY) > THREE_BYTE_REACH;
    return isLarge && command.followsAddressMode && !this.modes.fourByte && late * addressLanes * beatsPerClock === 8;
  }
}
