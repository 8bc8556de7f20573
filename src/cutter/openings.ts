import type { Command } from '../chip/command.js';
import { valueIn } from '../chip/register.js';
import { IO0, IO1 } from '../demux/bus.js';
import type { Layout } from '../demux/layout.js';
import type { Identity } from '../model/identity/identity.js';
import { asksToStay } from '../model/modes/continuous.js';
import { bareLayout, layoutOf } from '../model/modes/layout.js';
import type { StartState } from '../model/modes/modes.js';
import type { HeldClocks } from './held-clocks.js';

/** The chip's modes as far as they set a frame's length. Each way of cutting has its own. */
export interface BusState extends StartState {
  /** The mode bits that asked for continuous read. */
  readonly modeBits: number | null;
  /** The value of the chip's dummy clock field; null for the factory's. */
  readonly gapColumn: number | null;
}

/** A frame as its first clocks announce it. */
export interface Opening {
  /** `tail` began before the capture, and `ones` ends a continuous read. */
  readonly form: 'command' | 'unknown' | 'ones' | 'tail';
  readonly start: number;
  readonly command: Command | null;
  readonly layout: Layout;
  /** The modes before it, and once its header is through. */
  readonly before: BusState;
  readonly after: BusState;
  /** IO1 kept still through its header, so it doesn't pick up noise. */
  readonly isQuiet?: boolean;
  /** How unlikely its first clocks are as the start of a frame, in bits, against their being data. */
  readonly cost: number;
}

/** What nearly every driver sends. Only 1 in 14 bytes of data looks like one of them. */
export const EVERYDAY = new Set([
  0x02, 0x03, 0x04, 0x05, 0x06, 0x0b, 0x20, 0x35, 0x3b, 0x5a, 0x66, 0x6b, 0x99, 0x9f, 0xab, 0xbb, 0xd8, 0xeb,
]);
const EXPECTED = -5;
const RARE = 1;
const UNKNOWN = 6;
/** In SPI nothing drives IO1-3 during an opcode. They may pick up noise, but data seldom spells the last read again. */
const RESTLESS = 8;

/** Reads what a frame would be if it began at a given clock. */
export class Openings {
  /** The opcodes that began frames whose cuts were sure. */
  readonly seen = new Set<number>();
  private readonly layouts = new Map<Command | null, Map<number, Layout>>();

  constructor(
    private readonly held: HeldClocks,
    private readonly identity: Identity,
    private readonly dummyClocks: ReadonlyMap<number, number>,
  ) {}

  tail(state: BusState): Opening {
    return this.bare('tail', 0, state, state, 0);
  }

  /** Each thing that it may be. `last` is the command of the frame before. */
  at(start: number, state: BusState, last: Command | null): Opening[] {
    const continued = state.continuous === null ? undefined : this.identity.command(state.continuous);
    if (!continued && !state.qpi) {
      const plain = this.byOpcode(start, state, last);
      const command = plain.command?.nextWord;
      if (!command) return [plain];
      return [
        plain,
        { ...plain, command, layout: this.layoutOf(command, state, false), cost: Math.min(plain.cost, -1) },
      ];
    }
    const left = { ...state, continuous: null, modeBits: null };
    // The host may have restarted, or the chip not have entered the mode.
    const others = [...(continued ? [left] : []), ...(state.qpi ? [{ ...left, qpi: false }] : [])].map((other) => {
      const plain = this.byOpcode(start, other, last);
      return { ...plain, cost: plain.cost + (this.identity.chip.generic && !state.qpi ? 1 : 4) };
    });
    if (!continued) return [this.byOpcode(start, state, last), ...others];
    const layout = this.layoutOf(continued, state, true);
    const mode = this.modeBits(start, layout);
    if (this.held.bits(start, layout.modeEnd) === 2 ** layout.modeEnd - 1)
      others.push(this.bare('ones', start, state, left, -3));
    const stays = mode === null || asksToStay(this.identity, mode, continued);
    const usual = mode === null || mode === 0 || mode === 0xff || (stays && state.modeBits === null);
    const cost = mode !== null && mode === state.modeBits ? EXPECTED : usual ? -1 : stays ? 0 : 2;
    const after = stays ? { ...state, modeBits: mode } : left;
    return [{ form: 'command', start, command: continued, layout, before: state, after, cost }, ...others];
  }

  private byOpcode(start: number, state: BusState, last: Command | null): Opening {
    const { held, identity } = this;
    const opcode = (state.qpi ? held.bits(start, 2, 4) : held.bits(start, 8)) ?? -1;
    const restless = !state.qpi && held.livelyLanes(start, start + 8) & ~IO0 ? RESTLESS : 0;
    // After a read, FFh is more likely its filler.
    const forOnes = last?.direction === 'read' ? UNKNOWN : 3;
    if (opcode === 0xff && !state.qpi) return this.bare('ones', start, state, state, forOnes + restless);
    const command = identity.command(opcode) ?? identity.usualCommand(opcode);
    if (!command || command.bus === (state.qpi ? 'spi' : 'qpi'))
      return this.bare('unknown', start, state, state, UNKNOWN + restless);
    const layout = this.layoutOf(command, state, false);
    const after = this.after(command, start, layout, state);
    const isQuiet = (held.livelyLanes(start, start + layout.dataStart + 8) & IO1) === 0;
    return {
      form: 'command',
      start,
      command,
      layout,
      before: state,
      after,
      isQuiet,
      cost:
        this.costOf(command, last) +
        (command === last && command.direction === 'read' ? Math.min(restless, 1) - 1 : restless),
    };
  }

  private costOf(command: Command, last: Command | null): number {
    const enabled = last?.effect === 'write-enable' || last?.effect === 'write-enable-volatile';
    if (command.needsWriteEnable && enabled) return EXPECTED;
    const familiar =
      EVERYDAY.has(command.opcode) ||
      (command.bus === 'qpi' && command.kind !== 'read') ||
      this.seen.has(command.opcode);
    // A write is followed by polls, and is seldom sent without an enable or a poll just before it.
    const odd = last?.busy
      ? command.kind !== 'poll'
      : command.needsWriteEnable && last !== null && last.kind !== 'poll';
    return (familiar ? EXPECTED : RARE) + (odd ? 4 : 0);
  }

  private after(command: Command, start: number, layout: Layout, state: BusState): BusState {
    switch (command.effect) {
      case 'enter-qpi':
      case 'exit-qpi':
        return { ...state, qpi: command.effect === 'enter-qpi' };
      case 'enter-4-byte':
      case 'exit-4-byte':
        return { ...state, fourByte: command.effect === 'enter-4-byte' };
      case 'reset':
        return { ...state, qpi: false, fourByte: false, qpiDummyClocks: null, gapColumn: null };
      default: {
        if (command.direction === 'write') return this.afterWrite(command, start, layout, state);
        const modeBits = command.effect === 'read' && command.modeClocks > 0 ? this.modeBits(start, layout) : null;
        const stays =
          command.continuous && (modeBits === null ? command.doubleRate : asksToStay(this.identity, modeBits, command));
        return stays ? { ...state, continuous: command.opcode, modeBits } : state;
      }
    }
  }

  private afterWrite(
    { registers }: Command,
    start: number,
    { dataStart, dataLanes }: Layout,
    state: BusState,
  ): BusState {
    const { roles, gaps } = this.identity.chip;
    const forQpi = roles.qpiDummyClocks && registers.includes(roles.qpiDummyClocks.register);
    const field = forQpi ? roles.qpiDummyClocks : roles.dummyClocks;
    const place = field ? registers.indexOf(field.register) : -1;
    const from = start + dataStart + (8 * place) / dataLanes;
    // Whether a write reaches a later register shows only in whether the clock goes on.
    const isReached = place === 0 || (place > 0 && !this.held.rests.some(({ clock }) => clock === from));
    const byte = isReached ? this.held.bits(from, 8 / dataLanes, dataLanes) : null;
    if (!field || byte === null) return state;
    const column = valueIn(field, byte);
    if (forQpi) return { ...state, qpiDummyClocks: gaps.find(({ bus }) => bus === 'qpi')?.clocks[column] ?? null };
    return { ...state, gapColumn: column, qpiDummyClocks: null };
  }

  /** Null at double rate, where half of them are on falling edges. */
  private modeBits(start: number, { addressEnd, modeEnd, addressLanes, beatsPerClock }: Layout): number | null {
    const count = modeEnd - addressEnd;
    const bits = beatsPerClock === 1 ? this.held.bits(start + addressEnd, count, addressLanes) : null;
    return bits === null ? null : (bits << 8) >> (count * addressLanes);
  }

  private bare(form: Opening['form'], start: number, before: BusState, after: BusState, cost: number): Opening {
    return { form, start, command: null, layout: this.layoutOf(null, before, false), before, after, cost };
  }

  private layoutOf(command: Command | null, state: BusState, continued: boolean): Layout {
    const { qpi, fourByte, qpiDummyClocks: qpiGap, gapColumn } = state;
    const known = this.layouts.get(command) ?? new Map<number, Layout>();
    const key =
      Number(continued) + 2 * Number(qpi) + 4 * Number(fourByte) + 8 * (qpiGap ?? -1) + 1024 * (gapColumn ?? -1);
    const settings = {
      fourByte,
      gapColumn,
      qpiGapColumn: null,
      qpiGap,
      dpi: false,
      doubleRate: false,
      dummyOverrides: this.dummyClocks,
    };
    const layout =
      known.get(key) ??
      (command
        ? layoutOf(command, this.identity.candidates, settings, continued, qpi)
        : bareLayout('none', settings, qpi));
    this.layouts.set(command, known.set(key, layout));
    return layout;
  }
}

/** The modes that a frame leaves if it ends before this clock. */
export const stateAfter = ({ start, layout, before, after }: Opening, end: number): BusState =>
  end - start >= layout.modeEnd ? after : before;
