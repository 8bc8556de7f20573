/** No analyzer is this fine, and times converted from seconds can be off by nearly as much. */
const LEAST_NOISE_NS = 1e-3;
/** The rows whose spacing proposes periods. Every row then has to fit. */
const PROPOSING_ROWS = 2048;
/** A span that could hold more different counts of samples than this says nothing about the period. */
const MOST_COUNTS = 16;
/** Bounds the search on times that lie on no grid. */
const MOST_STEPS = 2_000_000;
const PHASE_BINS = 16;

/** The coarsest sample period that explains these sorted times, each rounded to `tickNs`. */
export function inferPeriodNs(timesNs: Float64Array, tickNs: number): number {
  const rows = innerRows(timesNs);
  const largestNs = rows.length > 0 ? Math.max(-rows[0], rows[rows.length - 1]) : 0;
  const noiseNs = Math.max(LEAST_NOISE_NS, largestNs * 8 * Number.EPSILON);
  const search = new GridSearch(rows, tickNs, noiseNs);
  return search.aboveTwoTicks() ?? search.withinTwoTicks() ?? Math.max(tickNs, noiseNs);
}

/** The first and last times mark the ends of the recording, which need not be samples. */
function innerRows(timesNs: Float64Array): Float64Array {
  const start = timesNs.findIndex((time) => time > timesNs[0]);
  const last = timesNs.findLastIndex((time) => time < timesNs[timesNs.length - 1]);
  return start >= 0 && timesNs[start] < timesNs[last] ? timesNs.subarray(start, last + 1) : timesNs;
}

/** The distinct distances between rows, near and far, shortest first. Each is a whole number of samples. */
function spansOf(rows: Float64Array, noiseNs: number): Float64Array {
  const times: number[] = [];
  for (let i = 0; i < rows.length && times.length < PROPOSING_ROWS; i++) {
    if (i === 0 || rows[i] - rows[i - 1] > 2 * noiseNs) times.push(rows[i]);
  }
  const spans: number[] = [];
  for (let stride = 1; stride < times.length; stride *= 2) {
    for (let i = stride; i < times.length; i += Math.ceil(stride / 4)) spans.push(times[i] - times[i - stride]);
  }
  return Float64Array.from(spans)
    .sort()
    .filter((span, i, all) => i === 0 || span - all[i - 1] > noiseNs / 2);
}

/** The numbers of this many significant digits between two bounds, largest first; a few hundred at most. */
function roundNumbers(low: number, high: number, digits: number): number[] {
  const step = 10 ** (Math.floor(Math.log10(high)) - digits + 1);
  const numbers: number[] = [];
  for (let n = Math.floor(high / step + 1e-9); n >= low / step - 1e-9 && n > 0 && numbers.length < 999; n--) {
    numbers.push(Number((n * step).toPrecision(digits + 1)));
  }
  return numbers;
}

/** Periods that are round numbers themselves, or whose rates are. */
function roundPeriods(lowNs: number, highNs: number, digits: number): number[] {
  const ofRates = roundNumbers(1e9 / highNs, 1e9 / lowNs, digits).map((hertz) => 1e9 / hertz);
  return [...ofRates, ...roundNumbers(lowNs, highNs, digits)].sort((a, b) => b - a);
}

class GridSearch {
  private readonly spansNs: Float64Array;
  /** How far a span can be from a whole number of samples. */
  private readonly slackNs: number;
  private steps = 0;
  /** The row that last refuted a period; it usually refutes the next too. */
  private witness = 0;

  constructor(
    private readonly rows: Float64Array,
    private readonly tickNs: number,
    private readonly noiseNs: number,
  ) {
    this.spansNs = spansOf(rows, noiseNs);
    this.slackNs = tickNs + noiseNs;
  }

  /** Tries each count of samples in the shortest span, fewest first. */
  aboveTwoTicks(): number | null {
    const { slackNs } = this;
    const leastNs = 2.02 * slackNs;
    const shortestNs = this.spansNs[0] ?? 0;
    for (let count = 1; (shortestNs + slackNs) / count > leastNs && this.steps < MOST_STEPS; count++) {
      const found = this.narrow(Math.max(leastNs, (shortestNs - slackNs) / count), (shortestNs + slackNs) / count, 1);
      if (found !== null) return found;
    }
    return null;
  }

  /** Here every span fits every period, so only the rows' places on the grid of a round rate can tell. */
  withinTwoTicks(): number | null {
    const { tickNs, noiseNs } = this;
    if (tickNs < 100 * noiseNs || this.spansNs.length === 0) return null;
    const fits = (periodNs: number): boolean => {
      // On a grid of 1 + 1/n ticks, any times at all lie within exactly one tick; true samples lie closer.
      const excessNs = periodNs - tickNs;
      const n = tickNs / excessNs;
      const widthNs = Math.abs(n - Math.round(n)) < 1e-6 ? tickNs - excessNs / 2 : this.slackNs;
      return leavesGap(this.rows, periodNs, periodNs - widthNs);
    };
    const fitsWithoutTies = (periodNs: number): boolean => leavesGap(this.rows, periodNs, periodNs - 0.95 * tickNs);
    const periods = roundPeriods(1.2 * tickNs, 2.1 * tickNs, 3);
    return periods.find(fitsWithoutTies) ?? periods.find(fits) ?? null;
  }

  /** The coarsest period between two bounds that fits the spans from `first` on, and then all rows. */
  private narrow(fromNs: number, toNs: number, first: number): number | null {
    const { spansNs, slackNs } = this;
    let lowNs = fromNs;
    let highNs = toNs;
    for (let i = first; i < spansNs.length; i++) {
      if (++this.steps > MOST_STEPS) return null;
      const leastNs = spansNs[i] - slackNs;
      const mostNs = spansNs[i] + slackNs;
      const fewest = Math.ceil(leastNs / highNs);
      const most = Math.floor(mostNs / lowNs);
      if (most < fewest) return null;
      if (most - fewest >= MOST_COUNTS) break;
      for (let count = fewest; count < most; count++) {
        const found = this.narrow(Math.max(lowNs, leastNs / count), Math.min(highNs, mostNs / count), i + 1);
        if (found !== null) return found;
      }
      lowNs = Math.max(lowNs, leastNs / most);
      highNs = Math.min(highNs, mostNs / most);
    }
    return this.settle(lowNs, highNs);
  }

  private settle(lowNs: number, highNs: number): number | null {
    const { slackNs } = this;
    const middleNs = (lowNs + highNs) / 2;
    // The middle is not the exact period, so its grid holds only until it has drifted by a part of the slack.
    const reachNs = (slackNs / 2) * (middleNs / Math.max(highNs - lowNs, middleNs * 4 * Number.EPSILON));
    if (!this.fits(middleNs, 1.25 * slackNs, reachNs)) return null;
    for (let digits = 1; digits <= 6; digits++) {
      const periods = roundPeriods(lowNs, highNs, digits).slice(0, 8);
      const round = periods.find((periodNs) => this.fits(periodNs, slackNs, Number.POSITIVE_INFINITY));
      if (round !== undefined) return round;
    }
    return middleNs;
  }

  /** Whether the rows' offsets from a grid stay within `widthNs` of each other, over stretches of `reachNs`. */
  private fits(periodNs: number, widthNs: number, reachNs: number): boolean {
    const near = this.rows.subarray(Math.max(0, this.witness - 16), this.witness + 16);
    if (firstMisfit(near, periodNs, widthNs, reachNs) >= 0) return false;
    const misfit = firstMisfit(this.rows, periodNs, widthNs, reachNs);
    if (misfit >= 0) this.witness = misfit;
    return misfit < 0;
  }
}

/** For a period over twice the width, where each row has only one nearest sample. */
function firstMisfit(rows: Float64Array, periodNs: number, widthNs: number, reachNs: number): number {
  const perNs = 1 / periodNs;
  let originNs = rows[0];
  // The earliest and latest offsets so far, which bound where the grid can lie.
  let earlyNs = 0;
  let lateNs = 0;
  for (let i = 1; i < rows.length; i++) {
    const sinceNs = rows[i] - originNs;
    if (sinceNs > reachNs) {
      originNs = rows[i];
      earlyNs = 0;
      lateNs = 0;
      continue;
    }
    const offsetNs = sinceNs - Math.floor((sinceNs - (earlyNs + lateNs) / 2) * perNs + 0.5) * periodNs;
    if (offsetNs < earlyNs) earlyNs = offsetNs;
    else if (offsetNs > lateNs) lateNs = offsetNs;
    if (lateNs - earlyNs > widthNs) return i;
  }
  return -1;
}

/** Whether some stretch of `gapNs` within the period, longer than a bin, is free of rows in every period. */
function leavesGap(rows: Float64Array, periodNs: number, gapNs: number): boolean {
  const earliest = new Float64Array(PHASE_BINS).fill(Number.POSITIVE_INFINITY);
  const latest = new Float64Array(PHASE_BINS).fill(-1);
  for (let from = 0, to = 32; from < rows.length; from = to, to *= 2) {
    for (let i = from; i < Math.min(to, rows.length); i++) {
      const periods = (rows[i] - rows[0]) / periodNs;
      const phase = periods - Math.floor(periods);
      const bin = Math.floor(phase * PHASE_BINS);
      if (phase < earliest[bin]) earliest[bin] = phase;
      if (phase > latest[bin]) latest[bin] = phase;
    }
    const starts = [...earliest.filter(Number.isFinite), 1];
    const ends = latest.filter((phase) => phase >= 0);
    if (!ends.some((end, i) => (starts[i + 1] - end) * periodNs >= gapNs)) return false;
  }
  return true;
}
