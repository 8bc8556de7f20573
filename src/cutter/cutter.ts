import { type BusBlock, IO0, type Sampling } from '../demux/bus.js';
import type { Cut, SelectSource } from '../demux/select-source.js';
import type { Identity } from '../model/identity/identity.js';
import type { StartState } from '../model/modes/modes.js';
import { endCost, hidesCommand, isBetweenBytes, isComplete } from './costs.js';
import { Habits } from './habits.js';
import { HeldClocks } from './held-clocks.js';
import { type Opening, Openings } from './openings.js';
import { type Choice, Search } from './search.js';
import { SelectWriter } from './select-writer.js';

export interface CutterSetup {
  readonly sampling: Sampling;
  /** Its commands give the lengths. */
  readonly identity: Identity;
  readonly dummyClocks: ReadonlyMap<number, number>;
}

/** Frames are cut each time that this many more rows have come. */
const BATCH_ROWS = 1 << 15;
const MOST_ROWS = 1 << 17;
/** What must follow a rest before it is decided: enough for the longest header, and for a few frames. */
const AHEAD_CLOCKS = 64;
const AHEAD_RESTS = 32;
const MOST_PASSES = 3;

/**
 * Stands in for a /CS that wasn't captured. It takes bus words, whatever their /CS, and gives them on with one that is
 * low for each frame. A frame ends at a rest of the clock; which rests those are is told by the commands' lengths, by
 * what follows each, and by how long this host's sure pauses and sure cuts have been.
 */
export class Cutter implements SelectSource {
  private readonly held: HeldClocks;
  private readonly openings: Openings;
  private readonly search: Search;
  private readonly writer: SelectWriter;
  private readonly habits = new Habits();
  /** The latest frame, which is over once the writer isn't `selected`. */
  private frame: Opening;
  private current: Cut = { guess: null, opcode: null, opcodeLanes: 1 };
  /** The clocks before this one have their frames. */
  private decided = 0;
  private dueRows = BATCH_ROWS;
  /** By the time at which the frame starts, until it is taken. */
  private readonly cuts = new Map<number, Cut>();

  /** `lanes` are the captured ones, as bits of a bus word. Without IO0 there are no commands, and each burst is a frame. */
  constructor(
    { sampling, identity, dummyClocks }: CutterSetup,
    start: StartState,
    public lanes: number,
    sink: (block: BusBlock) => void,
  ) {
    this.held = new HeldClocks(sampling);
    this.openings = new Openings(this.held, identity, dummyClocks);
    this.search = new Search(this.held, this.openings);
    this.writer = new SelectWriter(this.held, sink);
    this.frame = this.openings.tail({ ...start, modeBits: null, gapColumn: null });
  }

  push(block: BusBlock): void {
    const { held } = this;
    held.add(block);
    if (held.rows < this.dueRows) return;
    held.findRests(held.total - 1);
    const patient = held.rows < MOST_ROWS ? (held.rests.at(-AHEAD_RESTS) ?? held.rests[0])?.clock : undefined;
    this.cut(Math.min(held.total - AHEAD_CLOCKS, patient ?? held.total), 0);
    // Other lines go on moving while the clock is still.
    if (held.rows >= MOST_ROWS) this.drain();
    this.dueRows = held.rows + BATCH_ROWS;
  }

  /** Gives on all that is held. The last frame stays open, unless it is complete or the clock has rested long by then. */
  drain(nowNs = Number.NEGATIVE_INFINITY): void {
    const { held, writer } = this;
    if (held.total > 0) {
      const last = held.total - 1;
      const periodNs = held.periodAt(last);
      const extraNs = Math.max(nowNs, held.lastNs) - held.riseNs(last) - periodNs;
      held.findRests(held.total);
      const endOdds = this.cut(held.total, Math.max(extraNs, 0));
      const over = this.lanes & IO0 ? isComplete(this.frame, held.total) || endOdds >= 2 : extraNs > periodNs;
      if (writer.selected && over) this.close(held.total);
    }
    this.release(held.rows);
  }

  takeCut(startNs: number): Cut | undefined {
    const cut = this.cuts.get(startNs);
    this.cuts.delete(startNs);
    return cut;
  }

  /** Decides the rests before this clock. Gives the odds that a last rest of `endNs` ends a frame. */
  private cut(to: number, endNs: number): number {
    const { held, writer } = this;
    const end = { extraNs: endNs, periodNs: held.periodAt(held.total - 1) };
    if (to <= this.decided) return this.habits.odds(end);
    // After a pause in a live capture, even a clock that is on the beat needs a frame.
    if (!writer.selected && held.rests[0]?.clock !== this.decided)
      held.rests.unshift({ clock: this.decided, extraNs: 0, periodNs: 0 });
    const choices = (this.lanes & IO0 ? this.choose(end) : this.bursts()).filter(({ rest }) => rest.clock < to);
    this.learn(this.habits, choices);
    for (const choice of choices) this.follow(choice);
    this.advance(to);
    this.release(held.rowOf(to - 1));
    return this.habits.odds(end);
  }

  /** While some choices are guesses, the search is run again with what it showed of the host's habits. */
  private choose(end: { extraNs: number; periodNs: number }): Choice[] {
    const over = !this.writer.selected && this.writer.hasWritten;
    let { habits } = this;
    for (let pass = 1; ; pass++) {
      const choices = this.search.run(this.frame, over, habits, habits.odds(end));
      const settled = (pass > 1 || this.decided > 0) && choices.slice(0, -2).every(({ guessed }) => !guessed);
      if (settled || pass === MOST_PASSES) return choices;
      habits = this.habits.copy();
      this.learn(habits, choices);
    }
  }

  private bursts(): Choice[] {
    return this.held.rests
      .filter(({ clock, extraNs, periodNs }) => clock === this.decided || extraNs > periodNs / 2)
      .map((rest) => ({ rest, cut: true, frame: { ...this.frame, start: rest.clock }, guessed: false }));
  }

  private learn(habits: Habits, choices: readonly Choice[]): void {
    for (const { rest, cut, frame, guessed } of choices) {
      if (rest.clock > 0 && (cut || isBetweenBytes(frame, rest.clock))) habits.learn(rest, cut, guessed ? 0.5 : 1);
    }
  }

  private follow({ rest: { clock }, cut, frame, guessed }: Choice): void {
    const { writer } = this;
    this.advance(clock);
    // The lengths say nothing about a frame whose command was missed.
    if ((guessed || (!cut && frame.form === 'tail')) && writer.selected) this.current.guess ??= 'rest';
    if (!cut && writer.selected) return;
    if (writer.selected) this.close(clock);
    this.frame = frame;
    const { command, layout } = frame;
    this.current = { guess: guessed ? 'rest' : null, opcode: command?.opcode ?? null, opcodeLanes: layout.opcodeLanes };
    this.cuts.set(cut ? writer.open(clock) : writer.openAtStart(), this.current);
  }

  private advance(to: number): void {
    const { current, frame } = this;
    if (!current.guess && hidesCommand(frame, this.decided, to, this.held)) current.guess = 'no-rest';
    this.decided = to;
  }

  private close(end: number): void {
    const { command } = this.frame;
    if (command && !this.current.guess && endCost(this.frame, end) === 0) this.openings.seen.add(command.opcode);
    this.writer.close(end - 1);
  }

  private release(rows: number): void {
    const { writer } = this;
    writer.copyTo(rows);
    writer.flush();
    this.held.drop(writer.row, this.decided);
    writer.row = 0;
  }
}
