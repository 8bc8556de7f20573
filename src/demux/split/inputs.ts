import { CS, FLOATING_SHIFT, IO0, IO1, IO3, LANES } from '../bus.js';
import { type FrameEdges, UNTIMED } from '../frame-edges.js';
import { laneBits } from '../host-bits.js';
import { dataLaneMask, type Layout } from '../layout.js';

/** A word with these lanes at z. */
export const released = (word: number, lanes: number): number =>
  (word & ~laneBits(lanes)) | lanes | (lanes << FLOATING_SHIFT);

/** A word with these lanes as another has them. */
export const withLanes = (word: number, from: number, lanes: number): number =>
  word ^ ((word ^ from) & laneBits(lanes));

/** The clocks for which a frame keeps to one lane. */
function singleClocks({ opcodeLanes, addressLanes, dataLanes, opcodeEnd, modeEnd }: Layout): number {
  if (opcodeLanes !== 1) return 0;
  return addressLanes > 1 ? opcodeEnd : dataLanes > 1 ? modeEnd : Number.POSITIVE_INFINITY;
}

/**
 * Holds what came in on a design's split lanes, until a frame's layout says when the chip had them. No wire shows
 * that: an input that nothing drives reads 0 in a two-state simulator, and many designs have no enable.
 */
export class SplitInputs {
  /** The lanes that are split, and those of them that have no enable. */
  lanes = 0;
  unsure = 0;
  private timesNs = new Float64Array(256);
  private words = new Uint16Array(256);
  private first = 0;
  private count = 0;
  /** In the frame being read: when it leaves one lane, and when the chip takes over. */
  private widensNs = 0;
  private turnsNs = 0;

  /** Without an enable, what IO3's output carries in a single-lane frame may never reach the pin. */
  get showsHold(): boolean {
    return (this.unsure & IO3) === 0;
  }

  /** `word` has the inputs as the lanes of a bus word, and CS while no frame is open. */
  add(timeNs: number, word: number): void {
    const last = this.count > 0 ? this.words[this.count - 1] : -1;
    if (word === last) return;
    if (this.count > 0 && word & last & CS) this.count--;
    if (this.count === this.words.length) this.makeRoom();
    this.timesNs[this.count] = timeNs;
    this.words[this.count++] = word;
  }

  /** Comes before the layout is chosen, which may turn on whether the chip answers on IO1. */
  noteAnswer(edges: FrameEdges): void {
    const { timesNs, words, count } = this;
    this.forgetBefore(edges.startNs);
    for (let at = this.first + 1; at < count && timesNs[at] < edges.endNs; at++) {
      edges.moved |= (words[at] ^ words[at - 1]) & this.lanes & IO1;
    }
  }

  /** Gives the chip's lanes their inputs, in a frame or a piece that so far has the host's side alone. */
  join(edges: FrameEdges, layout: Layout): void {
    if (edges.dropped === 0) this.findTurns(edges, layout);
    const { timesNs, words, endRow } = edges;
    const width = Math.max(layout.opcodeLanes, layout.addressLanes, layout.dataLanes);
    const unused = this.unsure & LANES & ~((1 << width) - 1);
    const chips = this.lanes & (width === 1 ? IO1 : layout.direction === 'read' ? dataLaneMask(layout) : 0);
    this.forgetBefore(timesNs[0]);
    let at = this.first;
    for (let row = 0; row <= endRow; row++) {
      const timeNs = timesNs[row];
      while (at + 1 < this.count && this.timesNs[at + 1] <= timeNs) at++;
      let word = released(words[row], timeNs < this.widensNs ? this.unsure & ~IO0 : unused);
      if (timeNs >= this.turnsNs) word = withLanes(word, this.words[at], chips);
      // The moment of the turn is inferred.
      words[row] = timeNs === this.turnsNs && row < endRow ? word | UNTIMED : word;
    }
    edges.indexLanes();
    // Nor does an input show when the chip lets go.
    edges.releasedNs.fill(Number.NaN);
  }

  private findTurns({ timesNs, rises, falls, clocks }: FrameEdges, layout: Layout): void {
    const { modeEnd, dataStart } = layout;
    const endOf = (clock: number) => (clock > clocks ? Number.POSITIVE_INFINITY : timesNs[falls[clock - 1]]);
    const single = singleClocks(layout);
    this.widensNs = single === 0 ? Number.NEGATIVE_INFINITY : endOf(single);
    if (single === Number.POSITIVE_INFINITY) this.turnsNs = Number.NEGATIVE_INFINITY;
    // At double rate, the host's last bit must outlast the falling edge.
    else this.turnsNs = dataStart > modeEnd && clocks > modeEnd ? timesNs[rises[modeEnd]] : endOf(modeEnd);
  }

  private forgetBefore(timeNs: number): void {
    while (this.first + 1 < this.count && this.timesNs[this.first + 1] <= timeNs) this.first++;
  }

  private makeRoom(): void {
    const timesNs = this.timesNs.subarray(this.first);
    const words = this.words.subarray(this.first);
    if (this.first < this.count / 2) {
      this.timesNs = new Float64Array(2 * this.count);
      this.words = new Uint16Array(2 * this.count);
    }
    this.timesNs.set(timesNs);
    this.words.set(words);
    this.count -= this.first;
    this.first = 0;
  }
}
