import type { TimingRow, Verdict } from '../report.js';
import { tidy } from '../units.js';
import { PARAMETERS, type Parameter } from './parameters.js';

/** One measurement, with the range that its true value lies in. */
export interface Measurement {
  value: number;
  low: number;
  high: number;
  startNs: number;
  endNs: number;
}

const MET = 0;
const UNRESOLVED = 1;
const VIOLATED = 2;
/** Half a picosecond: times are sums of binary fractions, and a value on the limit must stay on it. */
const NOISE = 5e-4;

/** All measurements against one limit. */
export class Row {
  readonly parameter: Parameter;
  count = 0;
  /** By value, to three significant digits; kept only for viewers. */
  readonly histogram: Map<number, number> | null;
  /** 1 for a maximum and -1 for a minimum, so that larger is always worse. */
  private readonly sign: number;
  private violations = 0;
  private grade = -1;
  private rank = 0;
  private index = 0;
  private betweenCandidates = false;
  private readonly worst: Measurement = { value: 0, low: 0, high: 0, startNs: 0, endNs: 0 };

  constructor(
    readonly symbol: string,
    readonly limit: number | null,
    keepHistogram: boolean,
  ) {
    this.parameter = PARAMETERS[symbol];
    this.sign = this.parameter.bound === 'max' ? 1 : -1;
    this.histogram = keepHistogram ? new Map() : null;
  }

  /** Counts a measurement, and says whether it proves a violation. */
  record(measurement: Measurement, strictest: number | null, index: number): boolean {
    const { sign, limit } = this;
    const atBest = sign > 0 ? measurement.low : -measurement.high;
    const atWorst = sign > 0 ? measurement.high : -measurement.low;
    let grade = MET;
    if (limit !== null && strictest !== null) {
      if (atBest > sign * limit + NOISE) grade = VIOLATED;
      else if (atWorst > sign * strictest + NOISE) grade = UNRESOLVED;
    }
    // A rate from a few periods can read far too high, so rates are ranked by what they prove.
    const rank = this.parameter.unit === 'MHz' ? atBest : sign * measurement.value;
    if (grade > this.grade || (grade === this.grade && rank > this.rank + NOISE)) {
      this.grade = grade;
      this.rank = rank;
      this.index = index;
      this.betweenCandidates = limit !== null && atWorst <= sign * limit + NOISE;
      Object.assign(this.worst, measurement);
    }
    this.count++;
    if (this.histogram) {
      const bin = Number(measurement.value.toPrecision(3));
      this.histogram.set(bin, (this.histogram.get(bin) ?? 0) + 1);
    }
    if (grade === VIOLATED) this.violations++;
    return grade === VIOLATED;
  }

  /** `blindness` says why a pass can't be trusted, where part of the capture couldn't be measured. */
  report(doubtNs: number, blindness: string | null, unseen: string | null): TimingRow {
    const { parameter, limit, worst, count } = this;
    const seen = count > 0;
    const blind = blindness !== null && this.grade === MET && limit !== null;
    const verdict = blind ? 'unresolved' : this.verdict();
    const note = !seen ? unseen : blind ? blindness : verdict === 'unresolved' ? this.otherCause(doubtNs) : null;
    return {
      rule: parameter.rule,
      parameter: this.symbol,
      description: parameter.description,
      bound: parameter.bound,
      limit,
      worst: seen ? tidy(worst.value) : null,
      unit: parameter.unit,
      margin: seen && limit !== null ? tidy(this.sign * (limit - worst.value)) + 0 : null,
      index: seen ? this.index : null,
      at_ns: seen ? tidy(worst.startNs) : null,
      end_ns: seen ? tidy(worst.endNs) : null,
      count,
      violations: this.violations,
      verdict,
      needs_sample_rate_hz: verdict === 'unresolved' && note === null ? this.settlingRateHz(doubtNs) : null,
      note,
    };
  }

  private verdict(): Verdict {
    if (this.count === 0) return 'not-seen';
    if (this.limit === null) return 'no-limit';
    return this.grade === VIOLATED ? 'violated' : this.grade === UNRESOLVED ? 'unresolved' : 'met';
  }

  private otherCause(doubtNs: number): string | null {
    if (this.betweenCandidates) return 'only some of the candidate chips allow it; name the chip with --chip';
    const { low, high } = this.worst;
    const polled = this.parameter.unit === 'ns' && high - low > 2 * doubtNs + 1;
    return polled ? 'the status polls around its end are too far apart' : null;
  }

  /** The doubt must fit twice in the margin. A value on the limit is taken to be a few percent from it. */
  private settlingRateHz(doubtNs: number): number {
    const { value, startNs, endNs } = this.worst;
    const limit = this.limit ?? 0;
    const margin = Math.abs(value - limit);
    const wantedNs =
      this.parameter.unit === 'MHz'
        ? ((endNs - startNs) * Math.max(margin / limit, 0.02)) / 2
        : Math.min(Math.max(margin, limit / 5) / 2, limit / 3) || 1;
    const hertz = 1e9 / Math.min(wantedNs, doubtNs / 2);
    const decade = 10 ** Math.floor(Math.log10(hertz));
    return ([1, 2, 5].find((step) => step * decade >= hertz * 0.999) ?? 10) * decade;
  }
}
