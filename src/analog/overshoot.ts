import type { LineLog } from './line-log.js';

/** How long nearly every datasheet lets a pin pass its absolute maximum. */
export const TRANSIENT_NS = 20;
/** No datasheet minds a brief peak of less than this. */
const SPIKE_VOLTS = 0.4;
const RUNG_VOLTS = 0.05;
const RUNGS = 64;

/** Follows one excursion beyond a line's levels. Its volts are true ones, negated under the low. */
export class Overshoot {
  isActive = false;
  private side = 0;
  private floor = 0;
  private peak = 0;
  private peakNs = 0;
  private firstNs = 0;
  private lastNs = 0;
  private last = 0;
  /** The time spent at each height above the floor. */
  private readonly rungsNs = new Float64Array(RUNGS);
  private readonly value = new Float64Array(1);

  constructor(private readonly log: LineLog) {}

  /** Takes a sample beyond the floor. Only the time between two such samples counts. */
  add(side: number, floor: number, timeNs: number, volts: number): void {
    if (this.isActive && side !== this.side) this.end();
    if (this.isActive) this.rungsNs[this.rungOf(Math.min(volts, this.last))] += timeNs - this.lastNs;
    else {
      this.isActive = true;
      this.side = side;
      this.floor = this.peak = floor;
      this.firstNs = timeNs;
    }
    if (volts >= this.peak) {
      this.peak = volts;
      this.peakNs = timeNs;
    }
    this.last = volts;
    this.lastNs = timeNs;
  }

  end(): void {
    const { rungsNs, value, side } = this;
    this.isActive = false;
    if (this.peak - this.floor > SPIKE_VOLTS) {
      value[0] = this.peak;
      this.log.spikes[side].add(this.peakNs, this.peakNs, value);
    }
    let heldNs = 0;
    for (let rung = this.rungOf(this.peak); rung >= 0; rung--) {
      const isLong = heldNs <= TRANSIENT_NS && heldNs + rungsNs[rung] > TRANSIENT_NS;
      heldNs += rungsNs[rung];
      rungsNs[rung] = 0;
      if (!isLong) continue;
      value[0] = this.floor + rung * RUNG_VOLTS;
      this.log.swells[side].add(this.firstNs, this.lastNs, value);
    }
  }

  private rungOf(volts: number): number {
    return Math.min(Math.max(Math.floor((volts - this.floor) / RUNG_VOLTS), 0), RUNGS - 1);
  }
}
