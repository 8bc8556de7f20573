import type { Command } from '../chip/command.js';
import type { Sampling } from '../demux/bus.js';
import { IO0, IO1, IO2_IO3 } from '../demux/bus.js';
import { joinedClocks, keepsBeat } from '../demux/clock.js';
import type { FieldReader } from '../demux/field-reader.js';
import type { Frame } from '../demux/frame.js';
import type { Layout } from '../demux/layout.js';
import type { Identity } from './identity.js';
import type { Modes } from './modes.js';
import { fitOf, type Reading } from './reading.js';
import type { Shadow } from './shadow.js';

const MODE_RESET = 'Continuous Read Mode Reset';

/** Decides what each frame is, and so how the demuxer must read it. */
export class Interpreter {
  private readonly identity: Identity;
  private readonly modes: Modes;
  /** By opcode, and from 256 on for continuous read. */
  private cache: (Reading | undefined)[] = [];
  private cachedModes = -1;
  private cachedChips: Identity['candidates'] = [];

  constructor(
    private readonly shadow: Shadow,
    private readonly reader: FieldReader,
    private readonly sampling: Sampling,
  ) {
    this.identity = shadow.identity;
    this.modes = shadow.modes;
  }

  read(frame: Frame): Reading {
    const { modes } = this;
    if (frame.cutAtStart) return this.bare('cut', 'Cut by the capture start');
    if (frame.clocks < 2) return this.bare('stray', frame.clocks === 0 ? 'No clocks' : 'Stray clock');
    if (!modes.qpi && !modes.continuous) return this.byOpcode(frame);
    if (modes.continuous && this.isModeReset(frame, modes.layout(modes.continuous.command, true))) {
      return this.bare('mode-reset', MODE_RESET, 0xff);
    }
    const plain = this.plainCommand(frame);
    if (plain && (!modes.sure || this.answersInSpi(frame))) {
      modes.toSpi();
      return this.byOpcode(frame);
    }
    this.confirmModes(frame);
    const reading = modes.continuous ? this.known(modes.continuous.command, true) : this.byOpcode(frame);
    return plain && this.othersIdle(frame, reading.layout) ? { ...reading, meant: plain } : reading;
  }

  /** Whether a /CS pulse of a sample or two, between two frames, is a glitch that splits one. */
  joins(first: Frame, reading: Reading, second: Frame): boolean {
    if (first.totalClocks === 0 || second.clocks === 0) return true;
    const fits = (clocks: number) => fitOf(reading.command, reading.layout, clocks) === 'whole';
    const whole = reading.form === 'cut' || reading.form === 'mode-reset' || fits(first.totalClocks);
    if (whole && reading.command?.direction === 'none') return false;
    const steady = keepsBeat(first, second, this.sampling);
    const fresh = this.opensCommand(second, first, reading, steady);
    if (whole && fresh) return false;
    return steady || (!fresh && (reading.command !== null || !whole) && fits(joinedClocks(first, second)));
  }

  /** Whether a frame makes sense by itself, after the one before it. */
  private opensCommand(frame: Frame, before: Frame, reading: Reading, steady: boolean): boolean {
    const { modes, reader } = this;
    const suits = (command: Command, layout: Layout) =>
      !frame.ended || fitOf(command, layout, frame.clocks) === 'whole';
    // A floating IO1 may pick up anything; where the clock has paused too, that is no sign of a read going on.
    const plain = this.plainCommand(frame, steady ? IO0 : IO0 | IO1);
    if (plain && suits(plain, modes.layout(plain, false, false))) return true;
    if (reading.command?.continuous) {
      const layout = modes.layout(reading.command, true);
      const mode = before.dropped === 0 ? this.modeBits(before, reading.layout) : null;
      const asked = mode !== 0x00 && mode !== 0xff;
      if (asked && this.isModeReset(frame, layout) && !steady) return true;
      if (asked && suits(reading.command, layout) && (!steady || this.modeBits(frame, layout) === mode)) return true;
    }
    const command = modes.qpi ? this.identity.command(reader.peek(frame, 0, 2, 4) ?? -1) : undefined;
    if (!command || command.bus === 'spi' || !suits(command, modes.layout(command, false))) return false;
    return !steady || command === reading.command;
  }

  private modeBits(frame: Frame, { addressEnd, modeEnd, addressLanes, beatsPerClock }: Layout): number | null {
    return this.reader.peek(frame, addressEnd, modeEnd, addressLanes, beatsPerClock);
  }

  /** The SPI command on IO0, if the other lanes keep still meanwhile as they do only in SPI. */
  private plainCommand(frame: Frame, mayMove = IO0): Command | null {
    const { reader, modes } = this;
    const { high, low } = reader.steadyLanes(frame, 8);
    const command =
      (high | low | mayMove) === 0xf ? this.identity.command(reader.peek(frame, 0, 8, 1) ?? -1) : undefined;
    if (!command || command.bus === 'qpi') return null;
    // The upper half of a dual address often leaves IO1 still, but then the mode bits repeat.
    const { continuous } = modes;
    const repeats =
      continuous?.mode != null && this.modeBits(frame, modes.layout(continuous.command, true)) === continuous.mode;
    return repeats ? null : command;
  }

  /** IO1 moves while IO2 and IO3 stay high all through: a chip in a quad mode would be driving them. */
  private answersInSpi(frame: Frame): boolean {
    const quad = this.modes.qpi || this.modes.continuous?.command.dataLanes === 4;
    const idle = (this.shadow.lanes & frame.firstWord & ~frame.moved & IO2_IO3) === IO2_IO3;
    return quad && idle && (frame.moved & IO1) !== 0;
  }

  /** The lanes that an SPI host leaves alone are high all through the header, which no likely address does. */
  private othersIdle(frame: Frame, layout: Layout): boolean {
    const watched = layout.addressLanes === 4 && (this.shadow.lanes & IO2_IO3) === IO2_IO3 ? IO2_IO3 : IO1 | IO2_IO3;
    const { high } = this.reader.steadyLanes(frame, Math.max(layout.modeEnd, 8));
    return (this.shadow.lanes & watched) !== 0 && (high & watched) === watched;
  }

  /** Ones on IO0 right through the mode bits, and no read after them. */
  private isModeReset(frame: Frame, layout: Layout): boolean {
    const { high, low } = this.reader.steadyLanes(frame, frame.clocks);
    if (!frame.ended || frame.clocks < layout.modeEnd || (high & IO0) === 0) return false;
    return frame.clocks === layout.modeEnd || (frame.clocks <= 2 * Math.max(layout.modeEnd, 8) && (high | low) === 0xf);
  }

  private confirmModes(frame: Frame): void {
    const { modes, identity } = this;
    const opcode = modes.continuous?.command.opcode;
    if (modes.sure || (opcode !== undefined && frame.clocks < 8)) return;
    modes.sure = true;
    if (modes.qpi) identity.narrow((chip) => chip.hasQpi);
    if (opcode === undefined) return;
    modes.continuousProven = true;
    identity.narrow((chip) => chip.commands.get(opcode)?.continuous === true);
  }

  private byOpcode(frame: Frame): Reading {
    const { modes, identity } = this;
    const width = modes.qpi ? 4 : 1;
    if (frame.clocks < 8 / width) return this.bare('stray', 'Stray clocks');
    const opcode =
      (this.shadow.lanes & ((1 << width) - 1)) === (1 << width) - 1
        ? this.reader.peek(frame, 0, 8 / width, width)
        : null;
    if (opcode === null) return this.bare('unreadable', 'Unreadable opcode');
    if (opcode === 0xff && !modes.qpi && identity.command(opcode)?.bus !== 'spi')
      return this.bare('mode-reset', MODE_RESET, opcode);
    const command = identity.command(opcode) ?? identity.usualCommand(opcode);
    if (command) return this.known(command, false);
    const direction = frame.clocks <= 8 / width ? 'none' : !modes.qpi && frame.moved & IO1 ? 'read' : 'write';
    return { ...this.bare('unknown', 'Unknown command', opcode), layout: modes.bareLayout(direction) };
  }

  private known(command: Command, continuous: boolean): Reading {
    const { modes, identity } = this;
    if (this.cachedModes !== modes.key || this.cachedChips !== identity.candidates) this.cache = new Array(2 * 256);
    this.cachedModes = modes.key;
    this.cachedChips = identity.candidates;
    const slot = command.opcode + (continuous ? 256 : 0);
    this.cache[slot] ??= this.describe(command, continuous);
    return this.cache[slot];
  }

  private describe(command: Command, continuous: boolean): Reading {
    const { modes, identity } = this;
    return {
      form: 'command',
      name: command.name,
      opcode: command.opcode,
      command,
      layout: modes.layout(command, continuous),
      continuous,
      supported: identity.command(command.opcode) !== undefined && command.bus !== (modes.qpi ? 'spi' : 'qpi'),
      disputed: identity.agree((chip) => chip.commands.has(command.opcode)) === null,
      meant: null,
    };
  }

  private bare(form: Reading['form'], name: string, opcode: number | null = null): Reading {
    const layout = this.modes.bareLayout('none');
    return {
      form,
      name,
      opcode,
      command: null,
      layout,
      continuous: false,
      supported: false,
      disputed: false,
      meant: null,
    };
  }
}
