import { PARAMETERS } from '../../chip/parameters.js';
import type { CheckReport, PlacedFinding, TimingRow, Verdict } from '../../report.js';
import { formatCount, formatQuantity } from '../../units.js';
import { describeDoubt, formatLimit, formatMeasured } from '../text/describe.js';
import { COLOURS } from './svg.js';

/** How many of the limits that were not violated are drawn. */
const CLOSEST = 3;
/** More than any margin. */
const UNLIMITED = 1e15;
const VERDICT_COLOURS: Partial<Record<Verdict, string>> = {
  violated: COLOURS.error,
  unresolved: COLOURS.warning,
  met: COLOURS.good,
};

/** A finding about a voltage. Without a time, it holds all along. */
export interface Level {
  volts: number;
  limit: number | null;
  isSupply: boolean;
  hasTime: boolean;
}

/** One instance of one limit, to be drawn. */
export interface Subject {
  name: string;
  description: string;
  verdict: string;
  colour: string;
  index: number | null;
  startNs: number;
  endNs: number;
  doubtNs: number;
  /** The measured value, in words. */
  value: string;
  /** Where the interval should end, if the limit is a time. */
  limit: { atNs: number; label: string } | null;
  level: Level | null;
  sentences: string[];
  /** Null for a finding about levels. */
  row: TimingRow | null;
}

/** The margin as a share of the limit. Rows without one come last, led by those that the fewest known parts allow. */
function closeness({ margin, limit, suits }: TimingRow): number {
  if (margin === null || limit === null) return UNLIMITED - ['all', 'some', 'none'].indexOf(suits ?? '');
  return margin / (Math.abs(limit) || 1);
}

function ofRow(row: TimingRow, { findings }: CheckReport, sampleNs: number): Subject {
  const { parameter, verdict, unit, limit, margin, count, violations } = row;
  const [startNs, endNs] = [row.at_ns ?? 0, row.end_ns ?? 0];
  const isPolled = Object.values(PARAMETERS).some(({ rule, polled }) => polled && rule === row.rule);
  // Where status polls show the end, their spacing is the doubt, and the sample period says nothing.
  const doubt = row.doubt ?? (unit === 'ns' && !isPolled ? sampleNs : 0);
  const value = formatMeasured(row.worst ?? 0, doubt, unit);
  const bound = limit === null ? null : `limit ${formatLimit(row.bound, limit, unit)}`;
  const figures = [`Worst ${value}`, bound, margin !== null && `margin ${formatQuantity(margin, unit)}`];
  const seen = `${violations > 0 ? `Broken in ${formatCount(violations)} of` : 'Measured in'} ${formatCount(count, 'transaction')}.`;
  const finding = findings.find((each) => each.parameter === parameter && each.index === row.index);
  const remark =
    verdict === 'met'
      ? null
      : verdict === 'violated'
        ? finding?.message
        : `No verdict: ${describeDoubt(row).replace(/\.$/, '')}.`;
  return {
    name: parameter,
    description: row.description,
    verdict: verdict.replace('-', ' '),
    colour: VERDICT_COLOURS[verdict] ?? COLOURS.quiet,
    index: row.index,
    startNs,
    endNs,
    doubtNs: unit === 'ns' ? doubt : 0,
    value,
    limit: limit !== null && bound !== null && unit === 'ns' ? { atNs: startNs + limit, label: bound } : null,
    level: null,
    sentences: [`${figures.filter(Boolean).join(', ')}. ${seen}`, ...(remark ? [remark] : [])],
    row,
  };
}

/** One about the whole record is drawn at `anyNs`. */
function ofFinding(finding: PlacedFinding, anyNs: number): Subject {
  const { rule, severity, index, at_ns, measured, limit, unit, message } = finding;
  return {
    name: rule,
    description: '',
    verdict: severity,
    colour: severity === 'error' ? COLOURS.error : COLOURS.warning,
    index,
    startNs: at_ns ?? anyNs,
    endNs: at_ns ?? anyNs,
    doubtNs: 0,
    value: measured === null || unit === null ? '' : formatQuantity(measured, unit),
    limit: null,
    level: { volts: measured ?? 0, limit, isSupply: rule === 'signal/supply', hasTime: at_ns !== null },
    sentences: [message],
    row: null,
  };
}

/** Of each electrical rule that fired, the finding that is furthest past its limit. */
function worstSignals({ findings }: CheckReport): PlacedFinding[] {
  const excess = ({ measured, limit }: PlacedFinding) => Math.abs((measured ?? 0) - (limit ?? 0));
  const worst = new Map<string, PlacedFinding>();
  for (const finding of findings) {
    const { rule, severity } = finding;
    if (!rule.startsWith('signal/') || severity === 'info') continue;
    const other = worst.get(rule);
    if (!other || excess(finding) > excess(other)) worst.set(rule, finding);
  }
  return [...worst.values()];
}

/** Every violated limit, then those that came closest. In volts the output delay is always among them. */
export function subjectsOf(report: CheckReport, sampleNs: number, isAnalog: boolean): Subject[] {
  const rows = report.timing.filter(({ at_ns }) => at_ns !== null).sort((a, b) => closeness(a) - closeness(b));
  const violated = rows.filter(({ verdict }) => verdict === 'violated');
  const delay = isAnalog ? rows.find(({ rule }) => rule === 'timing/tCLQV') : null;
  const closest = rows.filter((row) => row.verdict !== 'violated').filter((row, at) => at < CLOSEST || row === delay);
  return [
    ...worstSignals(report).map((finding) => ofFinding(finding, (delay ?? rows[0])?.at_ns ?? 0)),
    ...[...violated, ...closest].map((row) => ofRow(row, report, sampleNs)),
  ];
}
