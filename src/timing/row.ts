import { PARAMETERS, type Parameter } from '../chip/parameters.js';
import type { Sampling } from '../demux/bus.js';
import type { TimingRow, Verdict } from '../report.js';
import { formatQuantity, listed, tidy } from '../units.js';
import { because, type Doubt, gradeOf, type Measurement, NOISE, remedy, UNRESOLVED, VIOLATED } from './doubt.js';
import type { Bounds } from './limits.js';

/** Why a row lacks something. Each is null where there is no more to say. */
interface Gaps {
  /** Why a pass doesn't hold for the whole capture. */
  readonly blind: string | null;
  /** Why it could not be measured. */
  readonly unseen: string | null;
  /** Why it has no limit. */
  readonly unlimited: string | null;
}

const SKEWED = 'data changes before the clock edge: the probes are skewed, or a bit is nearly a period late';

/** How often each value was measured for a row of the report, in rising order of value. */
export function histogramOf(rows: Iterable<Row>, { parameter, limit }: TimingRow): { value: number; count: number }[] {
  const bins = [...rows].find((row) => row.shown === parameter && row.limit === limit)?.histogram ?? [];
  return [...bins].map(([value, count]) => ({ value, count })).sort((a, b) => a.value - b.value);
}

/** All measurements against one limit. */
export class Row {
  readonly symbol: string;
  /** As the datasheet spells it. */
  readonly shown: string;
  readonly limit: number | null;
  readonly parameter: Parameter;
  readonly scope: string | null;
  count = 0;
  /** Some value was exactly 0 in a simulation, and was left out. */
  sawZeroDelay = false;
  /** Some effect came before its cause, and was left out. */
  sawSkew = false;
  /** By value, to three significant digits; kept only for viewers. */
  readonly histogram: Map<number, number> | null;
  /** 1 for a maximum and -1 for a minimum, so that larger is always worse. */
  readonly sign: number;
  private violations = 0;
  private grade = -1;
  private rank = 0;
  private index = 0;
  private candidatesDiffer = false;
  /** The candidates on which it would be violated, each with its limit. */
  private readonly wouldBreak = new Map<string, number>();
  private widthNs = 0;
  private readonly worst: Measurement = { value: 0, low: 0, high: 0, startNs: 0, endNs: 0 };

  constructor({ symbol, shown, loosest, scope }: Bounds, keepHistogram: boolean, parameter = PARAMETERS[symbol]) {
    this.symbol = symbol;
    this.shown = shown;
    this.limit = loosest;
    this.scope = scope;
    this.parameter = parameter;
    this.sign = this.parameter.bound === 'max' ? 1 : -1;
    this.histogram = keepHistogram ? new Map() : null;
  }

  record(measurement: Measurement, grade: number, rank: number, bounds: Bounds, index: number): void {
    if (grade === UNRESOLVED) this.noteDoubt(measurement, bounds);
    if (grade > this.grade || (grade === this.grade && rank > this.rank + NOISE)) {
      this.grade = grade;
      this.rank = rank;
      this.index = index;
      Object.assign(this.worst, measurement);
    }
    this.count++;
    if (this.histogram) {
      const bin = Number(measurement.value.toPrecision(3));
      this.histogram.set(bin, (this.histogram.get(bin) ?? 0) + 1);
    }
    if (grade === VIOLATED) this.violations++;
  }

  report(sampling: Sampling, gaps: Gaps): TimingRow {
    const { parameter, limit, worst, count } = this;
    const seen = count > 0;
    const [verdict, { note, rateHz }] = this.verdict(sampling, gaps);
    const doubt = Math.max(worst.high - worst.value, worst.value - worst.low);
    const hasDoubt = sampling.edges && seen && !parameter.polled && Number.isFinite(doubt);
    return {
      rule: parameter.rule,
      parameter: this.shown,
      description: this.scope ? `${parameter.description}, ${this.scope}` : parameter.description,
      bound: parameter.bound,
      limit,
      worst: seen ? tidy(worst.value) : null,
      unit: parameter.unit,
      ...(hasDoubt && { doubt: Number(doubt.toPrecision(2)) }),
      margin: seen && limit !== null ? tidy(this.sign * (limit - worst.value)) + 0 : null,
      index: seen ? this.index : null,
      at_ns: seen ? tidy(worst.startNs) : null,
      end_ns: seen ? tidy(worst.endNs) : null,
      count,
      violations: this.violations,
      verdict,
      needs_sample_rate_hz: rateHz,
      note,
      suits: null,
    };
  }

  private noteDoubt(measurement: Measurement, { strictest, stricter }: Bounds): void {
    const { low, high } = measurement;
    for (const { name, limit } of stricter)
      if (gradeOf(measurement, this.parameter.bound, limit, limit) === VIOLATED) this.wouldBreak.set(name, limit);
    this.candidatesDiffer ||= strictest !== this.limit;
    this.widthNs = Math.max(this.widthNs, this.parameter.unit === 'MHz' ? 1e3 / low - 1e3 / high : high - low);
  }

  private verdict(sampling: Sampling, { blind, unseen, unlimited }: Gaps): [Verdict, Doubt] {
    const { limit, sawZeroDelay } = this;
    const skew = this.sawSkew ? SKEWED : null;
    if (this.count === 0)
      return ['not-seen', because(sawZeroDelay ? 'the simulation has no delays' : (skew ?? unseen))];
    if (limit === null) return ['no-limit', because(unlimited)];
    if (this.grade === VIOLATED) return ['violated', because(null)];
    if (this.grade === UNRESOLVED) return ['unresolved', this.doubt(limit, sampling)];
    if (blind !== null || skew !== null) return ['unresolved', because(blind ?? skew)];
    // A time of 0 keeps any maximum, and a minimum of 0.
    if (sawZeroDelay && this.sign < 0 && limit > 0)
      return ['unresolved', because('part of the simulation has no delays, and was not judged')];
    return ['met', because(null)];
  }

  private doubt(limit: number, sampling: Sampling): Doubt {
    const { worst, widthNs } = this;
    const { unit, polled } = this.parameter;
    const broken = [...this.wouldBreak].map(([name, own]) => `${name} (${formatQuantity(own, unit)})`);
    const differ =
      broken.length > 0 ? `would be violated on the ${listed(broken)}` : 'the candidate chips have different limits';
    const candidates = `${differ}; name the chip with --chip`;
    if (this.candidatesDiffer && this.sign * ((this.sign > 0 ? worst.high : worst.low) - limit) <= NOISE)
      return because(candidates);
    if (polled && !Number.isFinite(worst.high)) return because('no status poll saw it end');
    if (polled && !Number.isFinite(worst.low)) return because('an earlier operation may have been what kept it busy');
    if (polled) return because('the status polls around its end are too far apart');
    const doubt = remedy({ unit, limit, worst, widthNs }, sampling);
    // Naming the chip settles nothing while the doubt spans every candidate's limit.
    return broken.length > 0 ? { ...doubt, note: candidates } : doubt;
  }
}
