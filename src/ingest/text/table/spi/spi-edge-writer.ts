import type { Channel } from '../../../capture.js';
import { HIGH, Levels, LOW, UNKNOWN } from '../../levels.js';

const [CS, CLK, FIRST_DATA] = [0, 1, 2];
/** Eight clocks, and room after them for /CS to rise. */
const HALF_CLOCKS = 18;
const LEAD_IN_NS = 1000;
/** Keeps edges apart where the table gives bytes no room. */
const LEAST_HALF_CLOCK_NS = 1 / 64;

/** Draws bytes as SPI mode 0. The edges keep the bytes' order and starts, and say nothing about timing. */
export class SpiEdgeWriter {
  readonly channels: Channel[];
  readonly levels: Levels;
  isSelected = false;
  /** The time of the last edge. */
  lastNs = Number.NEGATIVE_INFINITY;
  private pending: { startNs: number; spanNs: number; bytes: (number | null)[] } | null = null;
  private halfClockNs = LEAST_HALF_CLOCK_NS;

  constructor(dataNames: string[]) {
    this.channels = ['CS', 'CLK', ...dataNames].map((name, slot) => ({ name, aliases: [], index: slot, slot }));
    this.levels = new Levels(this.channels.length);
  }

  select(timeNs: number): void {
    if (this.isSelected) this.deselectBefore(timeNs);
    if (!Number.isFinite(this.lastNs)) {
      for (const { slot } of this.channels) this.levels.set(slot, slot === CLK ? LOW : HIGH);
      this.commit(timeNs > 0 ? 0 : timeNs - LEAD_IN_NS);
    }
    this.setSelect(true, timeNs);
  }

  deselect(timeNs: number): void {
    this.flush(timeNs);
    if (this.isSelected) this.setSelect(false, timeNs);
  }

  /** Ends a frame whose own end the table doesn't give. */
  deselectBefore(timeNs: number): void {
    this.flush(timeNs);
    this.deselect(this.lastNs + this.halfClockNs);
  }

  /** A byte for each data channel, null where unknown. It is drawn once the next event shows how much room it has. */
  transfer(startNs: number, spanNs: number, bytes: (number | null)[]): void {
    this.flush(startNs);
    this.pending = { startNs, spanNs, bytes };
  }

  flush(limitNs: number): void {
    if (!this.pending) return;
    const { levels } = this;
    const { bytes, spanNs } = this.pending;
    const startNs = Math.max(this.pending.startNs, this.lastNs + LEAST_HALF_CLOCK_NS);
    this.pending = null;
    this.halfClockNs = Math.max(Math.min(spanNs, limitNs - startNs) / HALF_CLOCKS, LEAST_HALF_CLOCK_NS);
    for (let half = 0; half <= 16; half++) {
      levels.set(CLK, half & 1);
      if (half % 2 === 0 && half < 16) {
        for (const [lane, byte] of bytes.entries()) {
          levels.set(FIRST_DATA + lane, byte === null ? UNKNOWN : (byte >> (7 - half / 2)) & 1);
        }
      }
      this.commit(startNs + half * this.halfClockNs);
    }
  }

  private setSelect(isSelected: boolean, timeNs: number): void {
    this.isSelected = isSelected;
    this.levels.set(CS, isSelected ? LOW : HIGH);
    this.commit(Math.max(timeNs, this.lastNs + LEAST_HALF_CLOCK_NS));
  }

  private commit(timeNs: number): void {
    this.levels.commit(timeNs);
    this.lastNs = timeNs;
  }
}
