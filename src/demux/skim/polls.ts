import type { RawSamples } from '../../ingest/capture.js';
import { CLK, CS, IO2_IO3, RESET } from '../bus.js';
import type { Format } from '../format.js';
import type { FrameReader } from '../frame-reader.js';
import type { Framer } from '../framer.js';
import { HashSlots } from '../hash-slots.js';
import type { Shape } from '../poll-run.js';
import type { SamplePins } from './sample-pins.js';

/** A longer poll, or a longer gap, has few edges for its samples, and is better read by its edges. */
const MOST_SAMPLES = 2048;
/** So many samples with /CS high are a deselect, and no glitch. They count as part of a poll's looks. */
const DESELECT_SAMPLES = 3;
/** The polls that are given out together. */
const BATCH = 512;

/** The product doesn't wait for the hash before. */
const mixed = (hash: number, quad: number): number => (((hash << 5) | (hash >>> 27)) + Math.imul(quad, 0x2c9277b5)) | 0;

/** The samples of a poll that was found to have a shape, four bytes to a number. */
interface Looks {
  readonly hash: number;
  readonly quads: Int32Array;
  shape: Shape;
  version: number;
}

/** Knows a repeated busy poll by its samples, without finding its edges. Any other frame goes to the framer as rows. */
export class PollSkimmer<F extends Format> {
  private readonly known = new HashSlots<Looks>();
  private readonly quads = new Int32Array(MOST_SAMPLES);
  private used = 0;
  private hash = 0;
  private readonly cs: number;
  private readonly clk: number;
  private readonly controls: number;
  private readonly bus: number;
  /** Nothing in the latest gap has a limit or a meaning of its own. */
  private isStill = false;

  constructor(
    private readonly pins: SamplePins,
    private readonly framer: Framer,
    private readonly reader: FrameReader<F>,
  ) {
    this.cs = pins.maskOf(CS);
    this.clk = pins.maskOf(CLK);
    this.controls = pins.maskOf(IO2_IO3 | RESET);
    this.bus = pins.maskOf(-1);
  }

  /** Reads on while the run of polls lasts and the `spare` bits stay as they are. Says whether there may be more. */
  skim(samples: RawSamples, spare: number): boolean {
    const { framer, reader, pins } = this;
    const { levels } = samples;
    const view = new DataView(levels.buffer, levels.byteOffset, levels.byteLength);
    const stop = levels.length - 2 * DESELECT_SAMPLES - 4;
    let fall = this.firstFall(levels, samples.at, Math.min(stop, samples.at + MOST_SAMPLES), spare);
    if (fall < 0) return false;
    framer.push(pins.rows(samples, samples.at, fall));
    samples.at = fall;
    for (let count = 0; count < BATCH; count++) {
      if (!reader.polls.isSettled) return false;
      const rise = this.outline(view, levels, fall, Math.min(stop, fall + MOST_SAMPLES), spare);
      const next = rise < 0 ? -1 : this.nextFall(levels, rise, Math.min(stop, rise + MOST_SAMPLES), spare);
      if (next < 0) return false;
      const looks = this.isStill && framer.isAtRest ? this.recall() : null;
      if (looks && looks.version === looks.shape.version) {
        const endNs = samples.timeNs(rise);
        reader.repeat(looks.shape, samples.timeNs(fall), endNs, pins.words[levels[fall]], framer.idleBus);
        framer.restAfter(endNs, pins.words[levels[next - 1]]);
      } else {
        framer.push(pins.rows(samples, fall, next));
        if (this.isStill) this.learn();
      }
      samples.at = fall = next;
    }
    return true;
  }

  /** The first sample from `from` on in which /CS has just fallen; -1 if there is none, or a spare bit moves first. */
  private firstFall(levels: RawSamples['levels'], from: number, stop: number, spare: number): number {
    for (let at = from; at < stop && ((levels[at] ^ levels[at - 1]) & spare) === 0; at++)
      if (levels[at - 1] & ~levels[at] & this.cs) return at;
    return -1;
  }

  /** Takes down a frame's samples, with the one before and the first of its gap, and gives where /CS rose; or -1. */
  private outline(view: DataView, levels: RawSamples['levels'], fall: number, stop: number, spare: number): number {
    const { quads } = this;
    const width = levels.BYTES_PER_ELEMENT;
    const spread = width === 1 ? 0x01010101 : 0x00010001;
    const selects = Math.imul(this.cs, spread);
    const watched = Math.imul(this.bus | spare, spread);
    const spares = Math.imul(spare, spread);
    const first = Math.imul(levels[fall - 1], spread) & watched;
    const end = stop * width;
    let hash = first;
    let moved = 0;
    let used = 1;
    let at = fall * width;
    quads[0] = first;
    for (; at < end; at += 4) {
      const quad = view.getInt32(at, true) & watched;
      if (quad & selects) break;
      quads[used++] = quad;
      moved |= quad ^ first;
      hash = mixed(hash, quad);
    }
    if (at >= end) return -1;
    let rise = width === 1 ? at : at >> 1;
    let sample = rise;
    while ((levels[rise] & this.cs) === 0) rise++;
    for (; sample < rise + DESELECT_SAMPLES; sample++) {
      const own = Math.imul(levels[sample], spread) & watched;
      quads[used++] = own;
      moved |= own ^ first;
      hash = mixed(hash, own);
    }
    // The count of whole quads tells them from single samples.
    quads[used++] = rise - fall;
    this.used = used;
    this.hash = hash;
    return moved & spares ? -1 : rise;
  }

  /** Where /CS falls again after `rise`; -1 if that is too far off, or a spare bit moves first. */
  private nextFall(levels: RawSamples['levels'], rise: number, stop: number, spare: number): number {
    const { cs } = this;
    const rest = levels[rise];
    let moved = (rest ^ levels[rise - 1]) & ~this.clk;
    let at = rise;
    while (at < stop && levels[at] & cs) moved |= levels[at++] ^ rest;
    moved |= (levels[at] ^ rest) & ~this.clk;
    this.isStill = at - rise >= DESELECT_SAMPLES && (moved & (this.clk | this.controls)) === 0;
    return at >= stop || moved & spare ? -1 : at;
  }

  private recall(): Looks | null {
    const { used, quads } = this;
    const looks = this.known.get(this.hash);
    if (!looks || looks.quads.length !== used) return null;
    const known = looks.quads;
    for (let at = 0; at < used; at++) if (known[at] !== quads[at]) return null;
    return looks;
  }

  /** Has the frame read at once, and notes its samples if it turns out to have a poll's shape. */
  private learn(): void {
    const { polls } = this.reader;
    polls.latest = null;
    this.framer.flush();
    const shape = polls.latest as Shape | null;
    if (!shape) return;
    const looks = this.recall() ?? { hash: this.hash, quads: this.quads.slice(0, this.used), shape, version: 0 };
    looks.shape = shape;
    looks.version = shape.version;
    this.known.set(looks);
  }
}
