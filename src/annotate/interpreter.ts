import type { Command } from '../chip/command.js';
import { IO0, IO1, IO2_IO3 } from '../demux/bus.js';
import type { FormatSource } from '../demux/format.js';
import type { Layout } from '../demux/layout.js';
import type { Opening } from '../demux/opening.js';
import type { ChipModel } from '../model/chip-model.js';
import type { Identity } from '../model/identity/identity.js';
import type { FrameSettings } from '../model/modes/layout.js';
import { bareLayout, busWidth, isOnBus } from '../model/modes/layout.js';
import type { Modes } from '../model/modes/modes.js';
import { isRescueStep } from '../model/modes/xip.js';
import { io3IsHold } from '../model/power/control-pins.js';
import { fitOf, type Reading } from '../model/reading.js';
import type { LengthHints } from './length-hints.js';
import { outgrows, showsContinuous, showsQpiCommand } from './unknown-maker.js';

const MODE_RESET = 'Continuous Read Mode Reset';

/** Decides what each frame is, and so how the demuxer must read it. */
export class Interpreter implements FormatSource<Reading> {
  private readonly identity: Identity;
  private readonly modes: Modes;
  /** By opcode, plus 256 for continuous read, 512 in QPI and 1024 for a word with no address. */
  private cache: (Reading | undefined)[] = [];
  private cachedSettings: FrameSettings | null = null;
  private cachedChips: Identity['candidates'] = [];

  constructor(
    private readonly model: ChipModel,
    private readonly hints: LengthHints,
  ) {
    this.identity = model.identity;
    this.modes = model.modes;
  }

  formatOf(frame: Opening): Reading {
    const first = this.read(frame);
    const reading = this.hints.showsLookalike(first, frame) ? this.read(frame) : first;
    return this.hints.showsFourByteMode(reading, frame.clocks)
      ? this.read(frame)
      : this.hints.withShownGap(reading, frame);
  }

  lookUp(opcode: number): Reading | null {
    const command = this.identity.command(opcode);
    return command ? this.known(command, false) : null;
  }

  continuedRead(): Reading | null {
    const { continuous } = this.modes;
    return continuous && this.known(continuous.command, true);
  }

  io3IsHold(): boolean | null {
    return io3IsHold(this.model);
  }

  private read(frame: Opening): Reading {
    const { modes } = this;
    if (frame.cutAtStart) return this.bare('cut', 'Cut by the capture start');
    if (frame.clocks < (modes.qpi && modes.settings.doubleRate ? 1 : 2))
      return this.bare('stray', frame.clocks === 0 ? 'No clocks' : 'Stray clock');
    if (isRescueStep(this.model, frame)) return this.bare('mode-reset', 'Rescue Sequence', 0xff);
    if (modes.offered || modes.continuous) this.settleContinuous(frame);
    if (modes.plain && !modes.continuous) return this.byOpcode(frame);
    if (modes.continuous && this.isModeReset(frame, modes.layout(modes.continuous.command, true))) {
      return this.bare('mode-reset', MODE_RESET, 0xff);
    }
    const plain = this.plainCommand(frame);
    if (plain && ((!modes.sure && !outgrows(this.model, frame, plain)) || this.answersInSpi(frame))) {
      modes.toSpi();
      modes.setProtocol(false, false, null);
      return this.byOpcode(frame);
    }
    this.confirmModes(frame);
    const reading = modes.continuous
      ? this.known(modes.continuous.command, true)
      : this.byOpcode(frame, plain !== null);
    // On one lane, or two, what the host meant can't be told from what the mode expects.
    const wide =
      reading.layout.addressLanes === 4 || (reading.layout.addressLanes === 2 && (modes.plain || !reading.supported));
    return plain &&
      (wide || reading.layout.modeEnd > reading.layout.addressEnd) &&
      this.othersIdle(frame, reading.layout, plain)
      ? { ...reading, meant: plain }
      : reading;
  }

  /** Takes up or drops a continuous read that only some makers' parts would be in. */
  private settleContinuous(frame: Opening): void {
    const { model, modes } = this;
    const { offered, continuous } = modes;
    if (offered) modes.settleOffer(showsContinuous(model, frame, offered));
    else if (continuous && modes.qpi && this.identity.makerUnknown && !modes.hasKeptOn(continuous.mode)) {
      if (showsQpiCommand(model, frame, modes.layout(continuous.command, true))) modes.endContinuous();
      else modes.confirmBusMode();
    }
  }

  couldFollow(frame: Opening, before: Opening, reading: Reading, onBeat: boolean): boolean {
    const { modes } = this;
    const suits = (command: Command, layout: Layout) =>
      !frame.ended || fitOf(command, layout, frame.clocks) === 'whole';
    // A floating IO1 may pick up anything; where the clock has paused too, that is no sign of a read going on.
    const plain = this.plainCommand(frame, onBeat ? IO0 : IO0 | IO1);
    if (plain && suits(plain, modes.layout(plain, false, false))) return true;
    if (reading.command?.continuous) {
      const layout = modes.layout(reading.command, true);
      const mode = before.hasStart ? this.modeBits(before, reading.layout) : null;
      const asked = mode !== 0x00 && mode !== 0xff;
      if (asked && this.isModeReset(frame, layout) && !onBeat) return true;
      if (asked && suits(reading.command, layout) && (!onBeat || this.modeBits(frame, layout) === mode)) return true;
    }
    const command = modes.qpi ? this.identity.command(frame.bits(0, 2, 4) ?? -1) : undefined;
    if (!command || command.bus === 'spi' || !suits(command, modes.layout(command, false))) return false;
    return !onBeat || command === reading.command;
  }

  private modeBits(frame: Opening, { addressEnd, modeEnd, addressLanes, beatsPerClock }: Layout): number | null {
    return frame.bits(addressEnd, modeEnd, addressLanes, beatsPerClock);
  }

  /** The SPI command on IO0, if the other lanes keep still meanwhile as they do only in SPI. */
  private plainCommand(frame: Opening, mayMove = IO0): Command | null {
    const { modes } = this;
    const { high, low } = frame.steadyLanes(8);
    const command = (high | low | mayMove) === 0xf ? this.identity.command(frame.bits(0, 8, 1) ?? -1) : undefined;
    if (!command || command.bus === 'qpi') return null;
    // The upper half of a dual address often leaves IO1 still, but then the mode bits repeat.
    const { continuous } = modes;
    const repeats =
      continuous?.mode != null && this.modeBits(frame, modes.layout(continuous.command, true)) === continuous.mode;
    return repeats ? null : command;
  }

  /** IO1 moves while IO2 and IO3 stay high all through: a chip in a quad mode would be driving them. */
  private answersInSpi(frame: Opening): boolean {
    const quad = this.modes.qpi || this.modes.continuous?.command.dataLanes === 4;
    const idle = (this.model.captured.lanes & frame.firstWord & ~frame.moved & IO2_IO3) === IO2_IO3;
    return quad && idle && (frame.moved & IO1) !== 0;
  }

  /** The lanes that an SPI host leaves alone are high all through the header, which no likely address does. */
  private othersIdle(frame: Opening, layout: Layout, plain: Command): boolean {
    const watched =
      layout.addressLanes === 4 && (this.model.captured.lanes & IO2_IO3) === IO2_IO3 ? IO2_IO3 : IO1 | IO2_IO3;
    const { high, low } = frame.steadyLanes(Math.max(layout.modeEnd, 8));
    // IO1 may rest low. So it does in low addresses, but those don't spell 9Fh on IO0.
    const idle = plain.effect === 'read-jedec-id' ? high | (low & IO1) : high;
    return (this.model.captured.lanes & watched) !== 0 && (idle & watched) === watched;
  }

  /** Ones on IO0 right through the mode bits, and no read after them. */
  private isModeReset(frame: Opening, layout: Layout): boolean {
    const { high, low } = frame.steadyLanes(frame.clocks);
    if (!frame.ended || frame.clocks < layout.modeEnd || (high & IO0) === 0) return false;
    return frame.clocks === layout.modeEnd || (frame.clocks <= 2 * Math.max(layout.modeEnd, 8) && (high | low) === 0xf);
  }

  private confirmModes(frame: Opening): void {
    const { modes, identity } = this;
    const opcode = modes.continuous?.command.opcode;
    if (modes.sure || (opcode !== undefined && frame.clocks < 8)) return;
    modes.confirmBusMode();
    if (modes.qpi) identity.narrow((chip) => chip.hasQpi);
    if (opcode === undefined) return;
    identity.narrow((chip) => chip.commands.get(opcode)?.continuous === true);
  }

  /** `hostInSpi` says that the host seems to use IO0 alone, so that the other lanes have reason to float. */
  private byOpcode(frame: Opening, hostInSpi = false): Reading {
    const { modes, identity } = this;
    const width = busWidth(modes.settings, modes.qpi);
    const beats = modes.settings.doubleRate ? 2 : 1;
    const clocks = 8 / width / beats;
    if (frame.clocks < clocks) return this.bare('stray', 'Stray clocks');
    const opcode =
      (this.model.captured.lanes & ((1 << width) - 1)) === (1 << width) - 1
        ? frame.bits(0, clocks, width, beats)
        : null;
    const floats = frame.floatingLanes(0, clocks, hostInSpi ? 1 : width, beats) !== 0;
    if (opcode === null || floats) return this.bare('unreadable', 'Unreadable opcode');
    if (opcode === 0xff && modes.plain && identity.command(opcode)?.bus !== 'spi')
      return this.bare('mode-reset', MODE_RESET, opcode);
    const command = identity.command(opcode) ?? identity.learnOpcode(opcode) ?? identity.usualCommand(opcode);
    if (command?.quadAlternative && modes.plain && this.addressIsWide(frame))
      return this.describe(command.quadAlternative, false);
    // A word that goes on with a run is too short to hold an address.
    if (command?.nextWord && frame.clocks < 8 * (1 + command.addressBytes)) return this.known(command.nextWord, false);
    if (command) return this.known(command, false);
    const direction = frame.clocks <= clocks ? 'none' : width === 1 && frame.moved & IO1 ? 'read' : 'write';
    return this.bare('unknown', 'Unknown command', opcode, direction);
  }

  /** A host on one lane leaves /WP and /HOLD alone, though it may leave IO1 to float. */
  private addressIsWide(frame: Opening): boolean {
    const { high, low } = frame.steadyLanes(frame.clocks);
    return (this.model.captured.lanes & IO2_IO3 & ~(high | low)) !== 0;
  }

  private known(command: Command, continuous: boolean): Reading {
    const { modes, identity } = this;
    if (this.cachedSettings !== modes.settings || this.cachedChips !== identity.candidates)
      this.cache = new Array(8 * 256);
    this.cachedSettings = modes.settings;
    this.cachedChips = identity.candidates;
    const isNextWord = command.autoIncrement && command.addressBytes === 0;
    const slot = command.opcode + (isNextWord ? 1024 : 0) + (continuous ? 256 : 0) + (modes.qpi ? 512 : 0);
    this.cache[slot] ??= this.describe((modes.qpi && command.inQpi) || command, continuous);
    return this.cache[slot];
  }

  private describe(command: Command, continuous: boolean): Reading {
    const { modes, identity } = this;
    const layout = modes.layout(command, continuous);
    return {
      form: 'command',
      name: command.name,
      opcode: command.opcode,
      command,
      layout,
      isPoll: command.kind === 'poll',
      fit: (clocks) => fitOf(command, layout, clocks),
      continuous,
      supported:
        identity.command(command.opcode) !== undefined && isOnBus(command, busWidth(modes.settings, modes.qpi)),
      disputed: identity.agree((chip) => chip.commands.has(command.opcode)) === null,
      meant: null,
    };
  }

  private bare(
    form: Reading['form'],
    name: string,
    opcode: number | null = null,
    direction: Layout['direction'] = 'none',
  ): Reading {
    const layout = bareLayout(direction, this.modes.settings, this.modes.qpi);
    return {
      form,
      name,
      opcode,
      command: null,
      layout,
      isPoll: false,
      fit: (clocks) => fitOf(null, layout, clocks),
      continuous: false,
      supported: false,
      disputed: false,
      meant: null,
    };
  }
}
