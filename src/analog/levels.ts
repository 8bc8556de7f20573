/** Some samples of one channel. */
export interface Samples {
  readonly count: number;
  readonly timesNs: Float64Array;
  readonly volts: Float32Array;
}

/** What a channel that switches between two levels looks like. Volts are as the file has them. */
export interface Swing {
  readonly low: number;
  readonly high: number;
  /** The standard deviation at rest. */
  readonly noise: number;
  /** From 30% to 70%, for its sharper edges. */
  readonly spanNs: number;
  /** The usual time spent low, and high. */
  readonly dwellNs: readonly [low: number, high: number];
  /** Four pulses in five are no longer than this. */
  readonly pulseNs: number;
  readonly edges: number;
  readonly firstEdgeNs: number;
  /** The rising edges that a driver made, and no pull-up. */
  readonly drivenRises: number;
}

export interface Levels {
  /** NaN where there is no sample. */
  readonly least: number;
  readonly most: number;
  /** The commonest level. */
  readonly rest: number;
  readonly swing: Swing | null;
}

/** An edge this many times slower than its channel's sharper ones was not driven. */
export const RELEASE_RATIO = 5;
/** The shares of the swing between which an edge is measured. */
export const LOW_MARK = 0.3;
export const HIGH_MARK = 0.7;

/** Less than 1.2 V logic through a ×10 probe that the instrument doesn't know of. */
const LEAST_SWING = 0.1;
/** A supply's ripple is less than this share of its level, and logic's swing more. */
const LEAST_SHARE = 0.3;
const BINS = 256;
const PEAK_BINS = 7;
const PLATEAU_SAMPLES = 64;
const NOISE_SAMPLES = { least: 48, most: 1024 };
const EDGES_STUDIED = 256;

export const quantile = (values: readonly number[], share: number): number =>
  Float64Array.from(values).sort()[Math.floor(share * (values.length - 1))] ?? Number.NaN;

class Histogram {
  private readonly counts = new Uint32Array(BINS + 1);
  private readonly sums = new Float64Array(BINS + 1);
  private readonly scale: number;

  constructor(
    private readonly least: number,
    most: number,
  ) {
    this.scale = BINS / (most - least);
  }

  add(volts: Float32Array, from: number, to: number): void {
    const { counts, sums, least, scale } = this;
    for (let at = from; at < to; at++) {
      const place = (volts[at] - least) * scale;
      if (!(place >= 0 && place < BINS + 1)) continue;
      counts[place | 0]++;
      sums[place | 0] += volts[at];
    }
  }

  countNear(volts: number): number {
    return this.total(this.counts, volts, PEAK_BINS);
  }

  /** The level with the best score, given how many samples are near it. */
  peak(score: (count: number, volts: number) => number): number {
    let [best, bestScore] = [Number.NaN, 0];
    for (let bin = 0; bin <= BINS; bin++) {
      if (this.counts[bin] === 0) continue;
      const volts = this.sums[bin] / this.counts[bin];
      const own = score(this.countNear(volts), volts);
      if (own > bestScore) [best, bestScore] = [volts, own];
    }
    return best;
  }

  /** Moves a level to the mean of the samples around it. */
  settle(start: number, reachVolts: number): number {
    const bins = Math.max(Math.round(reachVolts * this.scale), PEAK_BINS);
    let volts = start;
    for (let round = 0; round < 3; round++)
      volts = this.total(this.sums, volts, bins) / this.total(this.counts, volts, bins);
    return volts;
  }

  private total(cells: ArrayLike<number>, volts: number, bins: number): number {
    const middle = Math.floor((volts - this.least) * this.scale);
    let sum = 0;
    for (let bin = Math.max(middle - bins, 0); bin <= Math.min(middle + bins, BINS); bin++) sum += cells[bin];
    return sum;
  }
}

/** Each edge: the samples before its 30% and after its 70%, and the time between the two marks. */
class Crossings {
  readonly starts: number[] = [];
  readonly ends: number[] = [];
  readonly timesNs: number[] = [];
  readonly spansNs: number[] = [];
  /** Whether the edges with even numbers rise. */
  readonly firstRises: boolean;
  readonly spanNs: number;

  constructor(samples: Samples, low: number, high: number) {
    const { count, volts, timesNs } = samples;
    const level = (share: number) => low + share * (high - low);
    const [lower, upper] = [level(0.4), level(0.6)];
    const found: number[] = [];
    const first = volts.findIndex((each) => each < lower || each > upper);
    this.firstRises = volts[first] < lower;
    for (let at = first; at < count; ) {
      if (this.rises(found.length)) while (at < count && !(volts[at] > upper)) at++;
      else while (at < count && !(volts[at] < lower)) at++;
      if (at < count) found.push(at);
    }
    const marks = [level(HIGH_MARK), level(LOW_MARK)];
    const crossNs = (at: number, mark: number) =>
      timesNs[at] + ((timesNs[at + 1] - timesNs[at]) * (mark - volts[at])) / (volts[at + 1] - volts[at]);
    for (let edge = 0; edge < found.length; edge++) {
      const rises = Number(this.rises(edge));
      const sign = 2 * rises - 1;
      const [near, far] = [marks[rises], marks[1 - rises]];
      const [floor, ceiling] = [found[edge - 1] ?? 0, (found[edge + 1] ?? count) - 1];
      let [start, end] = [found[edge] - 1, found[edge]];
      while (start > floor && !(sign * (volts[start] - near) < 0)) start--;
      while (end < ceiling && !(sign * (volts[end] - far) > 0)) end++;
      const isWhole = sign * (volts[start] - near) < 0 && sign * (volts[end] - far) > 0;
      const spanNs = isWhole ? crossNs(end - 1, far) - crossNs(start, near) : Number.NaN;
      this.starts.push(start);
      this.ends.push(end);
      this.timesNs.push(timesNs[found[edge]]);
      this.spansNs.push(Number.isNaN(spanNs) ? timesNs[end] - timesNs[start] : spanNs);
    }
    this.spanNs = quantile(this.spansNs, 0.25);
  }

  rises(edge: number): boolean {
    return (edge % 2 === 0) === this.firstRises;
  }

  /** The edges that a driver made, which leaves out a supply's ramp and a pull-up's rise. */
  driven(): number[] {
    return [...this.spansNs.keys()].filter((edge) => this.spansNs[edge] <= RELEASE_RATIO * this.spanNs);
  }
}

type Rest = { from: number; to: number };

/**
 * From the longest rests, where ringing has died away, and from samples two apart, so that noise which is slower than
 * the samples still shows.
 */
function noiseOf({ volts }: Samples, rests: Rest[], swing: number): number {
  const steps: number[] = [];
  let finest = 0.015 * swing;
  rests.sort((a, b) => b.to - b.from - (a.to - a.from));
  for (const { from, to } of rests) {
    const isShort = 2 * (to - from) < rests[0].to - rests[0].from;
    if (steps.length >= (isShort ? NOISE_SAMPLES.least : NOISE_SAMPLES.most)) break;
    for (let at = from + 2; at < to; at++) {
      const step = Math.abs(volts[at] - volts[at - 2]);
      if (step >= 0) steps.push(step);
      if (step > 0 && step < finest) finest = step;
    }
  }
  // Seven in ten such differences are within 1.47 deviations. Rounding to codes adds 0.29 of one.
  return steps.length < 8 ? 0.02 * swing : Math.max(quantile(steps, 0.7) / 1.47, 0.29 * finest);
}

/** The levels on either side of the driven edges, wherever else the channel spends its time. */
function settledLevels(samples: Samples, roughLow: number, roughHigh: number) {
  const crossings = new Crossings(samples, roughLow, roughHigh);
  const { starts, ends } = crossings;
  const driven = crossings.driven();
  const swing = roughHigh - roughLow;
  const histogram = new Histogram(roughLow - swing / 4, roughHigh + swing / 4);
  const rests: Rest[] = [];
  const step = Math.ceil(driven.length / EDGES_STUDIED);
  for (let at = 0; at < driven.length; at += step) {
    const edge = driven[at];
    const [start, end] = [starts[edge], ends[edge]];
    const reach = PLATEAU_SAMPLES + 16 * (end - start);
    const [before, after] = [ends[edge - 1] ?? 0, starts[edge + 1] ?? samples.count - 1];
    histogram.add(samples.volts, Math.max(before, start - reach), start + 1);
    histogram.add(samples.volts, end, Math.min(after, end + reach) + 1);
  }
  // The later half of each pulse, and of the time after the last edge.
  const last = starts.length;
  for (const edge of [...driven, last]) {
    const [before, start] = [ends[edge - 1] ?? 0, starts[edge] ?? samples.count - 1];
    const to = start + 1 - (edge === last ? 0 : ends[edge] - start);
    rests.push({ from: Math.max((before + start) >> 1, to - 4 * PLATEAU_SAMPLES), to });
  }
  const noise = noiseOf(samples, rests, swing);
  const middle = (roughLow + roughHigh) / 2;
  // Among equals, as on a triangle, the outermost wins.
  const side = (sign: number) =>
    histogram.settle(
      histogram.peak((count, volts) =>
        sign * (volts - middle) > 0 ? count * (1 + Math.abs(volts - middle) / swing) : 0,
      ),
      Math.min(2.5 * noise, swing / 8),
    );
  return { low: side(-1), high: side(1), noise };
}

const mayBeLogic = (low: number, high: number): boolean =>
  high - low >= Math.max(LEAST_SWING, LEAST_SHARE * Math.abs(high));

function swingOf(samples: Samples, roughLow: number, roughHigh: number): Swing | null {
  const { low, high, noise } = settledLevels(samples, roughLow, roughHigh);
  if (!mayBeLogic(low, high) || high - low < 5 * noise) return null;
  const crossings = new Crossings(samples, low, high);
  const { timesNs, spanNs } = crossings;
  if (timesNs.length === 0) return null;
  const bounds = [samples.timesNs[0], ...timesNs, samples.timesNs[samples.count - 1]];
  // Pulse n ends with edge n.
  const pulsesNs = bounds.slice(1).map((timeNs, pulse) => timeNs - bounds[pulse]);
  const dwellNs = (isLow: boolean) =>
    quantile(
      pulsesNs.filter((_, pulse) => crossings.rises(pulse) === isLow),
      0.5,
    );
  return {
    low,
    high,
    noise,
    spanNs,
    dwellNs: [dwellNs(true), dwellNs(false)],
    pulseNs: quantile(pulsesNs, 0.8),
    edges: timesNs.length,
    firstEdgeNs: timesNs[0],
    drivenRises: crossings.driven().filter((edge) => crossings.rises(edge)).length,
  };
}

function rangeOf({ count, volts }: Samples): [least: number, most: number] {
  let least = Number.POSITIVE_INFINITY;
  let most = Number.NEGATIVE_INFINITY;
  for (let at = 0; at < count; at++) {
    const value = volts[at];
    if (value < least) least = value;
    if (value > most) most = value;
  }
  return least <= most ? [least, most] : [Number.NaN, Number.NaN];
}

export function findLevels(samples: Samples): Levels {
  const [least, most] = rangeOf(samples);
  if (!(most > least)) return { least, most, rest: least, swing: null };
  const histogram = new Histogram(least, most);
  histogram.add(samples.volts, 0, samples.count);
  const rest = histogram.settle(
    histogram.peak((count) => count),
    0,
  );
  // The other level is far from the first, but a spike that is further has too few samples.
  const other = histogram.peak((count, volts) => Math.sqrt(count) * (volts - rest) ** 2);
  const [low, high] = [Math.min(rest, other), Math.max(rest, other)];
  // The tail of noise has far more samples halfway out.
  const isLevel = histogram.countNear((low + high) / 2) <= 4 * histogram.countNear(other);
  return { least, most, rest, swing: isLevel && mayBeLogic(low, high) ? swingOf(samples, low, high) : null };
}
