/** What the idle bus did before a frame. A time is NaN where it didn't happen. */
export class IdleBus {
  previousEndNs = Number.NaN;
  lastClockNs = Number.NaN;
  io2RoseNs = Number.NaN;
  /** The last low pulse on the /RESET pin, and on IO3, which can take that role. */
  readonly reset = { fellNs: Number.NaN, roseNs: Number.NaN };
  readonly io3 = { fellNs: Number.NaN, roseNs: Number.NaN };

  /** Neither the clock nor a pin that can reset the chip has risen. */
  get isStill(): boolean {
    return Number.isNaN(this.lastClockNs) && Number.isNaN(this.reset.roseNs) && Number.isNaN(this.io3.roseNs);
  }

  clear(previousEndNs: number): void {
    this.previousEndNs = previousEndNs;
    this.lastClockNs = this.io2RoseNs = Number.NaN;
    this.reset.fellNs = this.reset.roseNs = this.io3.fellNs = this.io3.roseNs = Number.NaN;
  }
}
