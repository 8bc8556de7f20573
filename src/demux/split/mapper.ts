import { ALL_UNKNOWN, BANK_WIDTH, bankCountOf, type EdgeBlock } from '../../ingest/capture.js';
import { type BusBlock, CLK, CS, FLOATING_SHIFT, LANES, PINS, UNKNOWN_SHIFT } from '../bus.js';
import { busWordOf, type Wiring } from '../pin-mapper.js';
import { released, type SplitInputs, withLanes } from './inputs.js';
import { isSplit, wiresOf } from './lane.js';

const NO_SLOT = -1;
/** No chip answers before a frame's second falling edge. */
const FIRST_ANSWER_EDGES = 4;

/** Bus words of the host's side, and for people to look at, the same rows with the chip's answers. */
export interface SplitBlock extends BusBlock {
  readonly shown: Uint16Array;
}

/**
 * Does a PinMapper's job where some lanes are split. Their inputs go to `inputs`, and each change of one has a row,
 * though its word may be the same as the last.
 */
export class SplitMapper {
  private readonly banks: Int32Array;
  private readonly isWired: Uint8Array;
  /** For each of PINS, the slot of its wire or its output, of its input, and of its enable. */
  private readonly slots: [outputs: number[], inputs: number[], enables: number[]] = [[], [], []];
  private readonly hasSelect: boolean;
  private activeLow = 0;
  private timesNs = new Float64Array(1);
  private words = new Uint16Array(1);
  private shown = new Uint16Array(1);
  private count = 0;
  /** The time of the rows that haven't made a word yet, since more may share it. */
  private heldNs = Number.NaN;
  private lastHost = -1;
  private lastInput = -1;
  /** The lanes whose input has been at z, and so shows by itself when it is driven. */
  private triState = 0;
  /** In this frame: the clock's edges, and the lanes whose input has moved away from the output. */
  private clockEdges = 0;
  private answering = 0;

  constructor(
    wiring: Wiring,
    private readonly inputs: SplitInputs,
  ) {
    const wires = Object.values(wiring).flatMap(wiresOf);
    this.banks = new Int32Array(bankCountOf(wires)).fill(ALL_UNKNOWN);
    this.isWired = new Uint8Array(this.banks.length);
    for (const { slot } of wires) this.isWired[Math.floor(slot / BANK_WIDTH)] = 1;
    this.hasSelect = wiring.cs !== undefined;
    for (const [bit, pin] of PINS.entries()) {
      const channel = wiring[pin];
      const parts = channel ? wiresOf(channel) : [];
      for (const [part, slots] of this.slots.entries()) slots.push(parts[part]?.slot ?? NO_SLOT);
      if (!isSplit(channel)) continue;
      const lane = 1 << (bit - PINS.indexOf('io0'));
      inputs.lanes |= lane;
      if (!channel.parts.enable) inputs.unsure |= lane;
      if (channel.parts.activeLow) this.activeLow |= lane;
    }
  }

  map({ count, timesNs, words, banks }: EdgeBlock): SplitBlock {
    if (this.words.length <= count) {
      this.timesNs = new Float64Array(2 * count);
      this.words = new Uint16Array(2 * count);
      this.shown = new Uint16Array(2 * count);
    }
    for (let row = 0; row < count; row++) {
      const bank = banks ? banks[row] : 0;
      if (bank >= this.isWired.length || this.isWired[bank] === 0) continue;
      if (timesNs[row] !== this.heldNs) this.commit();
      this.heldNs = timesNs[row];
      this.banks[bank] = words[row];
    }
    return this.take();
  }

  /** The row that was waiting. */
  flush(): SplitBlock {
    this.commit();
    return this.take();
  }

  private take(): SplitBlock {
    const { count, timesNs, words, shown } = this;
    this.count = 0;
    return { count, timesNs, words, shown };
  }

  /** The bus word of one wire for each pin. */
  private read(slots: readonly number[]): number {
    let raw = 0;
    for (let pin = 0; pin < slots.length; pin++) {
      const slot = slots[pin];
      const bits = slot === NO_SLOT ? 1 : this.banks[slot >> 4] >> (slot & 15);
      raw |= ((bits & 1) | (((bits >> BANK_WIDTH) & 1) << slots.length)) << pin;
    }
    return busWordOf(raw);
  }

  private commit(): void {
    if (Number.isNaN(this.heldNs)) return;
    const { lanes, unsure } = this.inputs;
    const output = this.read(this.slots[0]);
    const input = this.read(this.slots[1]) & ~CS;
    const enable = this.read(this.slots[2]);
    const isIdle = this.hasSelect && (output & CS) !== 0;
    const unknown = ((enable >> FLOATING_SHIFT) | (enable >> UNKNOWN_SHIFT)) & LANES;
    const off = (~(enable ^ this.activeLow) & lanes & ~unknown) | (isIdle ? unsure : 0);
    this.triState |= (input >> FLOATING_SHIFT) & lanes;
    let host = withLanes(released(output, off), input, off & this.triState);
    host = withLanes(host, unknown << UNKNOWN_SHIFT, unknown);
    if (host === this.lastHost && input === this.lastInput) return;

    this.clockEdges = isIdle ? 0 : this.clockEdges + Number(((host ^ this.lastHost) & CLK) !== 0);
    if (this.clockEdges < FIRST_ANSWER_EDGES) this.answering = 0;
    else this.answering |= (input ^ this.lastInput) & (input ^ output) & unsure;
    const chips = this.answering | (isIdle ? 0 : off);
    this.inputs.add(this.heldNs, isIdle ? input | CS : input);
    this.timesNs[this.count] = this.heldNs;
    this.words[this.count] = this.lastHost = host;
    this.shown[this.count++] = withLanes(host, input, chips);
    this.lastInput = input;
  }
}
