const MOST_BINS = 1 << 13;
const [FROM, TO, AT, VALUES] = [0, 1, 2, 3];

/**
 * The largest of some values in each stretch of time, kept until the frames of that time have been judged. When there
 * are too many bins, neighbours merge: that blurs when a peak came, and never lowers it.
 */
export class Peaks {
  count = 0;
  private cells = new Float64Array(0);
  private readonly stride: number;

  constructor(width = 1) {
    this.stride = VALUES + width;
  }

  fromNs(bin: number): number {
    return this.cells[bin * this.stride + FROM];
  }

  toNs(bin: number): number {
    return this.cells[bin * this.stride + TO];
  }

  /** When the bin's first value peaked. */
  atNs(bin: number): number {
    return this.cells[bin * this.stride + AT];
  }

  value(bin: number, which = 0): number {
    return this.cells[bin * this.stride + VALUES + which];
  }

  /** Starts a bin. */
  add(fromNs: number, toNs: number, values: Float64Array): void {
    const { stride } = this;
    if (this.count === MOST_BINS) this.coarsen();
    if (this.count * stride === this.cells.length) {
      const cells = new Float64Array(Math.max(2 * this.cells.length, 16 * stride));
      cells.set(this.cells);
      this.cells = cells;
    }
    const { cells } = this;
    const base = this.count++ * stride;
    cells[base + FROM] = cells[base + AT] = fromNs;
    cells[base + TO] = toNs;
    for (let which = 0; which < values.length; which++) cells[base + VALUES + which] = values[which];
  }

  /** Stretches the last bin. */
  extend(toNs: number, values: Float64Array): void {
    const { cells } = this;
    const base = (this.count - 1) * this.stride;
    cells[base + TO] = toNs;
    if (values[0] > cells[base + VALUES]) cells[base + AT] = toNs;
    for (let which = 0; which < values.length; which++) {
      if (values[which] > cells[base + VALUES + which]) cells[base + VALUES + which] = values[which];
    }
  }

  /** The first bin that lasts until this time; `count` if none does. */
  find(timeNs: number): number {
    let low = 0;
    let high = this.count;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.toNs(middle) < timeNs) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** Of the bins that peak after one time and up to another, the highest; -1 if there is none. */
  highest(afterNs: number, untilNs: number): number {
    let best = -1;
    for (let bin = this.find(afterNs); bin < this.count && this.fromNs(bin) <= untilNs; bin++) {
      const isWithin = this.atNs(bin) > afterNs && this.atNs(bin) <= untilNs;
      if (isWithin && (best < 0 || this.value(bin) > this.value(best))) best = bin;
    }
    return best;
  }

  /** Makes room by forgetting bins that ended before this time, once that is worth the copying. */
  forget(beforeNs: number): void {
    if (this.count < 64 || this.toNs(this.count >> 1) >= beforeNs) return;
    const gone = Math.min(this.find(beforeNs), this.count - 1);
    this.cells.copyWithin(0, gone * this.stride, this.count * this.stride);
    this.count -= gone;
  }

  private coarsen(): void {
    const { cells, stride } = this;
    const firstNs = this.fromNs(0);
    const grainNs = (this.fromNs(this.count - 1) - firstNs) / (MOST_BINS / 2) || 1;
    let kept = 0;
    for (let bin = 0, lastGrain = -1; bin < this.count; bin++) {
      const grain = Math.floor((this.fromNs(bin) - firstNs) / grainNs);
      const [from, into] = [bin * stride, (kept - 1) * stride];
      if (grain === lastGrain) {
        cells[into + TO] = cells[from + TO];
        if (cells[from + VALUES] > cells[into + VALUES]) cells[into + AT] = cells[from + AT];
        for (let at = VALUES; at < stride; at++) cells[into + at] = Math.max(cells[into + at], cells[from + at]);
      } else cells.copyWithin(kept++ * stride, from, from + stride);
      lastGrain = grain;
    }
    this.count = kept;
  }
}
