import type { CheckReport, TimingRow } from '../../report.js';
import { formatCount, formatQuantity } from '../../units.js';
import { describeChip, describeDoubt, describeResolution, formatLimit } from '../text/describe.js';
import { xml } from '../text/xml.js';
import { type CheckContext, type FindingGroup, formatPlace, groupFindings } from './finding-groups.js';

interface TestCase {
  name: string;
  /** The child element; with `system-out`, the case has passed. */
  outcome: 'failure' | 'skipped' | 'system-out';
  message: string;
  details: string[];
}

const fails = ({ severity }: FindingGroup, { failOn }: CheckContext): boolean =>
  severity === 'error' || severity === failOn;
const explain = ({ entries }: FindingGroup): string[] =>
  entries.flatMap(({ message, places }) => (places ? [message, `  ${places}`] : [message]));

function timingCase(row: TimingRow, failing: FindingGroup[]): TestCase {
  const { limit, worst, unit, verdict } = row;
  const name = `${row.parameter} ${row.description}`;
  const figures = [
    ...(limit === null ? [] : [`limit ${formatLimit(row.bound, limit, unit)}`]),
    ...(worst === null ? [] : [`worst ${formatQuantity(worst, unit)} at ${formatPlace(row)}`]),
    ...(row.count === 0 ? [] : [`${formatCount(row.violations)} of ${formatCount(row.count)} proved outside`]),
  ].join('; ');
  if (verdict === 'met') return { name, outcome: 'system-out', message: `met: ${figures}`, details: [] };
  if (verdict !== 'violated')
    return { name, outcome: 'skipped', message: `${verdict}: ${describeDoubt(row)}`, details: [figures] };
  const groups = failing.filter(({ rule }) => rule === row.rule);
  if (groups.length === 0)
    return { name, outcome: 'skipped', message: 'violated, but ignored or below --fail-on', details: [figures] };
  return { name, outcome: 'failure', message: `violated: ${figures}`, details: groups.flatMap(explain) };
}

function findingCase(group: FindingGroup, context: CheckContext): TestCase {
  return {
    name: `${group.rule} ${group.severity}`,
    outcome: fails(group, context) ? 'failure' : 'system-out',
    message: formatCount(group.count, 'finding'),
    details: explain(group),
  };
}

function totals(cases: TestCase[]): string {
  const count = (outcome: TestCase['outcome']) => cases.filter((each) => each.outcome === outcome).length;
  return `tests="${cases.length}" failures="${count('failure')}" errors="0" skipped="${count('skipped')}"`;
}

function caseLines(cases: TestCase[], className: string): string[] {
  const seen = new Map<string, number>();
  return cases.flatMap(({ name, outcome, message, details }) => {
    // GitLab keeps only one of several cases with one name.
    const nth = (seen.get(name) ?? 0) + 1;
    seen.set(name, nth);
    const attribute = outcome === 'system-out' ? '' : ` message="${xml(message)}"`;
    return [
      `    <testcase classname="${xml(className)}" name="${xml(nth === 1 ? name : `${name} (${nth})`)}">`,
      `      <${outcome}${attribute}>${[message, ...details].filter(Boolean).map(xml).join('\n')}</${outcome}>`,
      '    </testcase>',
    ];
  });
}

/** A case for each timing limit and each rule that fired. There is a failure exactly where the command exits with 1. */
export function checkJunit(report: CheckReport, context: CheckContext): string[] {
  const groups = groupFindings(report, context);
  const failing = groups.filter((group) => fails(group, context));
  const inTable = (group: FindingGroup) =>
    failing.includes(group) && report.timing.some(({ rule, verdict }) => rule === group.rule && verdict === 'violated');
  const cases = [
    ...report.timing.map((row) => timingCase(row, failing)),
    ...groups.filter((group) => !inTable(group)).map((group) => findingCase(group, context)),
  ];
  if (!context.failed) {
    cases.push({
      name: `no ${context.failOn} found`,
      outcome: 'system-out',
      message: formatCount(report.transactions, 'transaction'),
      details: [],
    });
  }
  const properties = {
    chip: describeChip(report.chip),
    resolution: describeResolution(context.info),
    map: context.info.map,
  };
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites name="flashtrace" ${totals(cases)}>`,
    `  <testsuite name="${xml(context.title)}" ${totals(cases)}>`,
    '    <properties>',
    ...Object.entries(properties).map(([name, value]) => `      <property name="${name}" value="${xml(value)}"/>`),
    '    </properties>',
    ...caseLines(cases, context.title),
    '  </testsuite>',
    '</testsuites>',
  ];
}
