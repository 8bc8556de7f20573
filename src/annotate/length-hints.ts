import type { Command } from '../chip/command.js';
import { named } from '../chip/command.js';
import type { Frame } from '../demux/frame.js';
import { dataBits } from '../demux/layout.js';
import type { Opening } from '../demux/opening.js';
import type { ChipModel } from '../model/chip-model.js';
import type { Identity } from '../model/identity/identity.js';
import type { Modes } from '../model/modes/modes.js';
import type { Reading } from '../model/reading.js';
import type { Decoded } from '../transaction.js';
import { flag } from '../transaction.js';
import { bareHex, THREE_BYTE_REACH } from '../units.js';
import { DisputedGap } from './disputed-gap.js';
import { UndrivenGap } from './undriven-gap.js';

const CHANCE_ODDS = 32;

/** What the lengths of frames and gaps reveal about how a part is set up. */
export class LengthHints {
  /** For each read, the clocks that it has had to spare, and how often; null once that is settled. */
  private readonly spares = new Map<number, { spare: number; times: number } | null>();
  /** The erase that showed four-byte mode, until its transaction says so. */
  private longErase: Command | null = null;
  private readonly undriven: UndrivenGap;
  private readonly disputed: DisputedGap;
  private readonly identity: Identity;
  private readonly modes: Modes;

  constructor(model: ChipModel) {
    this.identity = model.identity;
    this.modes = model.modes;
    this.undriven = new UndrivenGap(model.identity, model.modes);
    this.disputed = new DisputedGap(model);
  }

  /** A read that suits only another part with this ID shows that part. Turns to it. */
  showsLookalike(reading: Reading, frame: Opening): boolean {
    return this.disputed.settle(reading, frame);
  }

  withShownGap(reading: Reading, frame: Opening): Reading {
    return this.undriven.adjust(reading, frame);
  }

  /** An erase with one byte to spare shows four-byte mode, where nothing has said otherwise. Turns that mode on. */
  showsFourByteMode({ command, layout }: Reading, clocks: number): boolean {
    const { identity, modes } = this;
    if (command?.effect !== 'erase' || command.addressBytes !== 3 || modes.fourByte !== null) return false;
    if (!identity.chip.generic && identity.opcodeFor('enter-4-byte') === undefined) return false;
    if (dataBits(layout, clocks) !== 8 || (identity.sizeBytes ?? Number.POSITIVE_INFINITY) <= THREE_BYTE_REACH)
      return false;
    modes.setFourByte(true);
    this.longErase = command;
    return true;
  }

  reportAssumption(decoded: Decoded): void {
    this.undriven.report(decoded);
    this.disputed.report(decoded);
    const command = this.longErase;
    if (command === null) return;
    this.longErase = null;
    const message = `${named(command)} has four address bytes, so the chip is taken to be in four-byte mode from here on. If it was from the start, use --start 4-byte.`;
    flag(decoded, 'capture/assumed', 'warning', message);
  }

  /**
   * A read that ends inside a byte would be whole with another dummy count. Some hosts just cut reads short, so this
   * is a warning only when it happens alike too often for chance, and never for a read that has been whole.
   */
  check({ format: { layout }, fit, cutAtEnd }: Frame, command: Command, decoded: Decoded): void {
    const before = this.spares.get(command.opcode);
    if (before === null || command.effect !== 'read' || fit === 'short' || cutAtEnd) return;
    if (layout.dataStart === layout.addressEnd || !this.identity.chip.generic) return;
    const byteClocks = 8 / dataBits(layout, layout.dataStart + 1);
    const spare = (decoded.clocks - layout.dataStart) % byteClocks;
    const times = (before?.times ?? 0) + 1;
    const alike = spare !== 0 && spare === (before?.spare ?? spare);
    const telling = byteClocks ** times >= CHANCE_ODDS;
    this.spares.set(command.opcode, alike && !telling ? { spare, times } : null);
    if (!alike || (times > 1 && !telling)) return;
    const counts = [decoded.dummyClocks + spare, decoded.dummyClocks + spare - byteClocks].filter(
      (count) => count >= 0,
    );
    const flagText = `--dummy ${this.modes.qpi ? 'qpi:' : ''}${bareHex(command.opcode)}=${counts[0]}`;
    const message = `${named(command)} ends inside a byte with ${decoded.dummyClocks} dummy clocks, and would be whole with ${counts.join(' or ')}. If the chip is set up that way the data here is shifted: use ${flagText}.`;
    flag(decoded, 'protocol/dummy-clocks', telling ? 'warning' : 'info', message);
  }
}
