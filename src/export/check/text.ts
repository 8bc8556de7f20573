import type { CheckReport, ChipReport, DelayEstimate, TimingRow, Verdict } from '../../report.js';
import { formatCount, formatQuantity } from '../../units.js';
import {
  describeChip,
  describeContent,
  describeDoubt,
  describeResolution,
  describeSupply,
  formatLimit,
  formatMeasured,
  formatStep,
} from '../text/describe.js';
import { field, namedTable, PAGE_WIDTH, type Paint, type Style, section, table, wrap } from '../text/layout.js';
import { causeLines } from './causes.js';
import { type CheckContext, type FindingGroup, formatPlace, groupFindings } from './finding-groups.js';

const VERDICT_STYLES: Partial<Record<Verdict, Style>> = { violated: 'error', unresolved: 'warning' };
const VERDICT_WORDS: Record<Verdict, string> = {
  violated: 'violated',
  met: 'met',
  unresolved: 'unresolved',
  'not-seen': 'not seen',
  'no-limit': 'measured but not judged',
};

const styleOf = ({ verdict, suits }: TimingRow): Style | null =>
  suits === 'none' ? 'warning' : (VERDICT_STYLES[verdict] ?? null);

function chipAdvice({ source }: ChipReport): string[] {
  if (source === 'id') return field('', 'Newer and faster parts reuse IDs, so confirm it with --chip.');
  if (source === 'none')
    return field('', 'Its limits are unknown. Name it with --chip; "flashtrace chips" lists them.');
  return [];
}

function heading(
  { chip, timing }: CheckReport,
  { title, info, options: { vcc, ignore = [] } }: CheckContext,
): string[] {
  const given = vcc === undefined ? 'not given with --vcc, so the loosest limits apply' : `${vcc} V`;
  const supply = describeSupply(info) ?? given;
  return [
    ...field('Capture', title),
    ...field('Content', describeContent(info)),
    ...field('Resolution', describeResolution(info)),
    ...field('Channels', info.map.replaceAll(',', ', ')),
    ...field('Chip', describeChip(chip)),
    ...chipAdvice(chip),
    ...(timing.some(({ limit }) => limit !== null) ? field('Supply', supply) : []),
    ...(ignore.length > 0 ? field('Ignored', ignore.join(', ')) : []),
  ];
}

function timingCells(row: TimingRow, withTime: boolean, withDoubt: boolean): string[] {
  const { limit, worst, margin, unit, violations } = row;
  return [
    row.parameter,
    row.description,
    limit === null ? '' : formatLimit(row.bound, limit, unit),
    worst === null ? '' : formatQuantity(worst, unit),
    ...(withDoubt
      ? [row.doubt === undefined ? '' : `± ${formatQuantity(row.doubt, unit).replace(` ${unit}`, '')}`]
      : []),
    formatPlace({ index: row.index, at_ns: withTime ? row.at_ns : null }),
    margin === null ? '' : formatQuantity(Number(margin.toPrecision(3)), unit),
    violations > 0 ? `${formatCount(violations)}/${formatCount(row.count)}` : formatCount(row.count),
    row.verdict === 'violated' ? 'VIOLATED' : row.suits ? `suits ${row.suits}` : row.verdict.replace('-', ' '),
  ];
}

function timingTable(rows: TimingRow[], paint: Paint): string[] {
  const count = rows.some(({ violations }) => violations > 0) ? 'Bad/all' : 'Count';
  const ifJudged = (name: string) => (rows.some(({ limit }) => limit !== null) ? name : '');
  const withDoubt = rows.some(({ doubt }) => doubt !== undefined);
  const numbers = withDoubt ? 'llrrl' : 'llrr';
  const names = [
    'Symbol',
    '',
    ifJudged('Limit'),
    'Worst',
    ...(withDoubt ? [''] : []),
    'At',
    ifJudged('Margin'),
    count,
    'Verdict',
  ];
  const cells = (withTime: boolean) => rows.map((row) => timingCells(row, withTime, withDoubt));
  const timesFit = table(`${numbers}lrrr`, [names, ...cells(true)]).every((line) => line.length <= PAGE_WIDTH);
  return namedTable(`${numbers}lrrl`, names, cells(timesFit), paint).map((line, i) =>
    i === 0 ? line : paint(styleOf(rows[i - 1]), line),
  );
}

function unresolved(rows: TimingRow[]): string[] {
  const worst = (row: TimingRow) =>
    row.worst === null ? '' : `${formatMeasured(row.worst, row.doubt ?? 0, row.unit)} at ${formatPlace(row)}`;
  return table(
    'lll',
    rows.map((row) => [row.parameter, worst(row), describeDoubt(row)]),
  );
}

/** The rows of an unknown chip that not every known part allows. */
function unsuited({ chip, timing }: CheckReport): string[] {
  if (chip.source !== 'none') return [];
  const rows = timing.filter(({ verdict, suits, note }) => verdict === 'no-limit' && suits !== 'all' && note !== null);
  return table(
    'll',
    rows.map(({ parameter, note }) => [parameter, note ?? '']),
  );
}

/** The symbols, a line for each reason. */
function notSeen(timing: TimingRow[]): string[] {
  const byNote = new Map<string | null, string[]>([[null, []]]);
  for (const row of timing.filter(({ verdict }) => verdict === 'not-seen')) {
    const shared = timing.some((other) => other.parameter === row.parameter && other.verdict !== 'not-seen');
    const name = shared ? `${row.parameter} (${row.description})` : row.parameter;
    byNote.set(row.note, [...new Set([...(byNote.get(row.note) ?? []), name])]);
  }
  return [...byNote].flatMap(([note, names]) =>
    names.length === 0 ? [] : wrap((note ? `Since ${note}: ` : '') + names.join(', '), '  '),
  );
}

function estimate({ mean_ns, low_ns, high_ns, edges }: DelayEstimate): string[] {
  const [mean, low, high] = [mean_ns, low_ns, high_ns].map((ns) => ns.toFixed(2));
  return [
    `  ${mean} ns on average (95% confidence: ${low} to ${high} ns), from ${formatCount(edges, 'edge')}.`,
    '  This is no verdict: it is a mean, and the skew between the probes is in it.',
  ];
}

function findingLines({ rule, severity, count, entries }: FindingGroup, paint: Paint): string[] {
  return [
    `  ${paint(severity, `${severity} ${rule}`)}${count > 1 ? `, ${formatCount(count)} times` : ''}`,
    ...entries.flatMap(({ message, places }) => [
      ...wrap(message, '    '),
      ...(places === '' ? [] : wrap(places, '      ').map((line) => paint('dim', line))),
    ]),
  ];
}

/** Never says "passed": what the capture couldn't show is counted beside what it did. */
function result({ totals, timing }: CheckReport, { failed }: CheckContext, paint: Paint): string {
  const found = `${formatCount(totals.error, 'error')}, ${formatCount(totals.warning, 'warning')}.`;
  const verdicts = Object.entries(VERDICT_WORDS).flatMap(([verdict, words]) => {
    const count = timing.filter((row) => row.verdict === verdict).length;
    return count === 0 ? [] : [`${count} ${words}`];
  });
  const summary = paint('bold', failed ? paint('error', `FAILED: ${found}`) : found);
  return `${summary} Timing: ${verdicts.join(', ') || 'not measured'}.`;
}

export function checkText(report: CheckReport, context: CheckContext, paint: Paint): string[] {
  const { timing, tclqv_estimate, resolution_ns } = report;
  const doubt =
    resolution_ns && !context.info.volts?.lines.length
      ? ` (each interval is in doubt by ${formatStep(resolution_ns)})`
      : '';
  const findings = groupFindings(report, context).flatMap((group) => findingLines(group, paint));
  return [
    ...heading(report, context),
    ...causeLines(report.causes, paint),
    ...section(
      'Timing',
      timingTable(
        timing.filter(({ verdict }) => verdict !== 'not-seen'),
        paint,
      ),
      paint,
    ),
    ...section(`Unresolved${doubt}`, unresolved(timing.filter(({ verdict }) => verdict === 'unresolved')), paint),
    ...section('Against the known parts', unsuited(report), paint),
    ...section('Not seen', notSeen(timing), paint),
    ...section('Estimated output delay (tCLQV)', tclqv_estimate ? estimate(tclqv_estimate) : [], paint),
    ...section('Findings', findings, paint),
    '',
    result(report, context, paint),
  ];
}
