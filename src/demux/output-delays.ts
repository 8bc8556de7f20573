/** Hears of each output transition: the edge that launched it, that edge's number, and the delay. */
export interface DelayListener {
  add(launchNs: number, edge: number, delayNs: number): void;
  endFrame(): void;
}

const MOST_TRANSITIONS = 4096;

/** The first transitions of the chip's lanes in one frame. */
export class OutputDelays {
  /** Three numbers each. */
  private readonly transitions: Float64Array;
  private used = 0;

  /** Nothing is kept unless they are `wanted`. */
  constructor(wanted: boolean) {
    this.transitions = new Float64Array(wanted ? 3 * MOST_TRANSITIONS : 0);
  }

  get isFull(): boolean {
    return this.used === this.transitions.length;
  }

  clear(): void {
    this.used = 0;
  }

  add(launchNs: number, edge: number, delayNs: number): void {
    const { transitions } = this;
    if (this.isFull) return;
    transitions[this.used++] = launchNs;
    transitions[this.used++] = edge;
    transitions[this.used++] = delayNs;
  }

  /** The transitions, with their times counted from `startNs`; in `spare` if that is of their size. */
  save(startNs: number, spare: Float64Array): Float64Array {
    const saved = spare.length === this.used ? spare : new Float64Array(this.used);
    for (let at = 0; at < this.used; at++) saved[at] = this.transitions[at] - (at % 3 === 0 ? startNs : 0);
    return saved;
  }

  restore(saved: Float64Array, startNs: number): void {
    this.clear();
    for (let at = 0; at < saved.length; at += 3) this.add(startNs + saved[at], saved[at + 1], saved[at + 2]);
  }

  replay(listener: DelayListener): void {
    const { transitions, used } = this;
    if (used === 0) return;
    for (let at = 0; at < used; at += 3) listener.add(transitions[at], transitions[at + 1], transitions[at + 2]);
    listener.endFrame();
  }
}
