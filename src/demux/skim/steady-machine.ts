import { CLK } from '../bus.js';
import type { SamplePins } from './sample-pins.js';

/** The least and the most, in samples. */
export type Range = readonly [number, number];

/** What a read may do and still be steady. */
export interface Steadiness {
  readonly width: number;
  readonly low: Range;
  readonly high: Range;
  readonly period: Range;
  /** From a falling edge to the one change of the lanes that may follow it. */
  readonly delay: Range;
  /** The bits of a sample that must stay, and their levels. */
  readonly still: number;
  readonly stillLevels: number;
}

/** The clock and the lanes after some sample, with as much of their past as the rules need. Counts are of samples. */
interface State {
  clock: number;
  lanes: number;
  sinceEdge: number;
  /** -1 before the first falling edge. */
  sinceFall: number;
  /** While the clock is low, how long it was high; else, or if that wasn't seen, 0. */
  high: number;
  changed: boolean;
}

const MOST_STATES = 1024;
/** A step is looked up by its state and the codes of its samples, which take this many bits. */
const CODE_BITS = 10;
const UNSTEADY = -1;

const within = (count: number, [least, most]: Range): boolean => count >= least && count <= most;

/**
 * Checks and reads a steady read several samples at a step. Each kind of step is worked out by the rules when it is first
 * met, and is looked up from then on.
 */
export class SteadyMachine {
  /** The bits that were read, from the top of byte 0 on. */
  bytes = new Uint8Array(0);
  bits = 0;
  /** For each value of a sample: its lanes above its clock, or -1 if something else has moved. */
  private readonly codes: Int8Array;
  private readonly stepSamples: number;
  /** The next state above 12 bits, then the count of bits read above 8, then those bits. 0 until it is worked out. */
  private steps = new Int32Array(16 << CODE_BITS);
  /** State 0 is left out, so that no step is 0. */
  private readonly states: State[] = [];
  private readonly numbers = new Map<string, number>();

  constructor(
    { words }: SamplePins,
    private readonly rules: Steadiness,
  ) {
    const { width, still, stillLevels } = rules;
    const shift = width === 1 ? 1 : 0;
    this.stepSamples = width === 1 ? 4 : 2;
    this.codes = new Int8Array(words.length);
    for (let levels = 0; levels < words.length; levels++) {
      const lanes = (words[levels] >> shift) & ((1 << width) - 1);
      this.codes[levels] = (levels & still) === stillLevels ? (lanes << 1) | (words[levels] & CLK ? 1 : 0) : -1;
    }
  }

  /**
   * Reads from the falling edge `first` on, after the bits of `unfinished`, which are under a leading 1. Each later
   * falling edge adds the lanes' levels before it. Gives the first sample that isn't known to be steady.
   */
  read(levels: Uint8Array | Uint16Array, first: number, unfinished: number): number {
    const lanes = this.codes[levels[first - 1]] >> 1;
    const state = this.numberOf({ clock: 1, lanes, sinceEdge: 0, sinceFall: -1, high: 0, changed: false });
    if (this.bytes.length < (levels.length >> 2) + 2) this.bytes = new Uint8Array((levels.length >> 2) + 2);
    this.bits = 0;
    return state === UNSTEADY ? first : this.run(levels, first, state, unfinished);
  }

  private run(levels: Uint8Array | Uint16Array, first: number, firstState: number, unfinished: number): number {
    const { codes, bytes, stepSamples } = this;
    const codeBits = (this.rules.width + 1) | 0;
    const end = levels.length - stepSamples;
    let { steps } = this;
    let state = firstState;
    let held = unfinished;
    let heldBits = 31 - Math.clz32(unfinished);
    let length = 0;
    let at = first | 0;
    for (; at <= end; at += stepSamples) {
      let code = (codes[levels[at]] << codeBits) | codes[levels[at + 1]];
      if (stepSamples === 4) code = (code << 4) | (codes[levels[at + 2]] << 2) | codes[levels[at + 3]];
      if (code < 0) break;
      let step = steps[(state << CODE_BITS) | code];
      if (step <= 0) {
        step = this.workOut(state, code);
        steps = this.steps;
        if (step < 0) break;
      }
      state = step >> 12;
      const count = (step >> 8) & 15;
      held = (held << count) | (step & 0xff);
      heldBits += count;
      if (heldBits < 8) continue;
      heldBits -= 8;
      bytes[length++] = held >> heldBits;
    }
    this.bits = 8 * length + heldBits;
    return at;
  }

  private workOut(from: number, code: number): number {
    const { width } = this.rules;
    const state = { ...this.states[from] };
    let bits = 0;
    let count = 0;
    for (let sample = this.stepSamples - 1; sample >= 0; sample--) {
      const own = (code >> (sample * (width + 1))) & ((2 << width) - 1);
      if (state.clock > (own & 1) && state.sinceFall >= 0) {
        bits = (bits << width) | state.lanes;
        count += width;
      }
      if (!this.advance(state, own & 1, own >> 1)) return UNSTEADY;
    }
    const next = this.numberOf(state);
    if (next === UNSTEADY) return UNSTEADY;
    const step = (next << 12) | (count << 8) | bits;
    this.steps[(from << CODE_BITS) | code] = step;
    return step;
  }

  /** Takes one sample, and says whether it keeps the rules. */
  private advance(state: State, clock: number, lanes: number): boolean {
    const { rules } = this;
    const pulse = state.sinceEdge;
    if (clock < state.clock) {
      const isFirst = state.sinceFall < 0;
      if (!isFirst && !within(pulse, rules.high)) return false;
      Object.assign(state, { sinceEdge: 0, sinceFall: 0, high: isFirst ? 0 : pulse, changed: false });
    } else if (clock > state.clock) {
      if (!within(pulse, rules.low) || (state.high > 0 && !within(state.high + pulse, rules.period))) return false;
      state.sinceEdge = state.high = 0;
    }
    if (lanes !== state.lanes) {
      if (state.changed || !within(state.sinceFall, rules.delay)) return false;
      state.changed = true;
    }
    Object.assign(state, { clock, lanes, sinceEdge: state.sinceEdge + 1, sinceFall: state.sinceFall + 1 });
    return state.sinceEdge < rules.period[1];
  }

  private numberOf(state: State): number {
    const key = Object.values(state).join();
    const known = this.numbers.get(key);
    if (known !== undefined) return known;
    const number = this.numbers.size + 1;
    if (number >= MOST_STATES) return UNSTEADY;
    if (number << CODE_BITS >= this.steps.length) {
      const steps = new Int32Array(2 * this.steps.length);
      steps.set(this.steps);
      this.steps = steps;
    }
    this.numbers.set(key, number);
    this.states[number] = state;
    return number;
  }
}
