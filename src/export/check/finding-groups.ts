import { SEVERITIES, type Severity } from '../../findings.js';
import type { Options } from '../../options.js';
import type { CheckReport, InfoReport, PlacedFinding } from '../../report.js';
import { formatCount } from '../../units.js';
import { formatTime } from '../text/time.js';

/** What the written forms of a check show beside the report. */
export interface CheckContext {
  title: string;
  options: Pick<Options, 'vcc' | 'ignore'>;
  failOn: 'error' | 'warning';
  failed: boolean;
  info: InfoReport;
  tally: ReadonlyMap<string, Record<Severity, number>>;
}

/** All findings of one rule and severity. */
export interface FindingGroup {
  rule: string;
  severity: Severity;
  count: number;
  /** Each different message, and where it applies; `places` is empty for the capture as a whole. */
  entries: { message: string; places: string }[];
}

const MOST_ENTRIES = 5;
const MOST_PLACES = 3;

export function formatPlace({ index, at_ns }: Pick<PlacedFinding, 'index' | 'at_ns'>): string {
  if (index === null) return at_ns === null ? '' : formatTime(at_ns);
  return at_ns === null ? `#${index}` : `#${index} (${formatTime(at_ns)})`;
}

function groupBy(findings: PlacedFinding[], keyOf: (finding: PlacedFinding) => string): PlacedFinding[][] {
  const groups = new Map<string, PlacedFinding[]>();
  for (const finding of findings) {
    const group = groups.get(keyOf(finding));
    if (group) group.push(finding);
    else groups.set(keyOf(finding), [finding]);
  }
  return [...groups.values()];
}

const withoutFigures = ({ parameter, message }: PlacedFinding): string =>
  `${parameter} ${message.replace(/\b(?:[\dA-F]+h|\d[\d.,]*(?: [nµm]?s)?)\b/g, '')}`;
const distanceFromLimit = ({ measured, limit }: PlacedFinding): number =>
  Math.abs((measured ?? 0) - (limit ?? measured ?? 0));

/** `allListed` is false where the report holds only the first findings of the rule, so that the rest can't be counted here. */
function entry(findings: PlacedFinding[], allListed: boolean): FindingGroup['entries'][number] {
  const worst = findings.reduce((a, b) => (distanceFromLimit(b) > distanceFromLimit(a) ? b : a));
  const equal = findings.every(({ message }) => message === worst.message);
  const rest = equal ? findings : findings.filter((finding) => finding !== worst);
  const first = rest.slice(0, MOST_PLACES).map(formatPlace).filter(Boolean).join(', ');
  const more =
    rest.length <= MOST_PLACES ? '' : allListed ? ` and ${formatCount(rest.length - MOST_PLACES)} more` : ' and more';
  const places = equal ? first : `${formatPlace(worst)}; likewise ${first}`;
  return { message: worst.message, places: first && `at ${places}${more}` };
}

function entries(rule: string, findings: PlacedFinding[], count: number): FindingGroup['entries'] {
  const equal = groupBy(findings, ({ message }) => message);
  const groups = equal.length <= MOST_ENTRIES ? equal : groupBy(findings, withoutFigures);
  const shown = groups.slice(0, MOST_ENTRIES).map((group) => entry(group, findings.length === count));
  if (groups.length === shown.length && shown.length > 0) return shown;
  return [...shown, { message: `"flashtrace decode --filter rule:${rule}" lists them all.`, places: '' }];
}

/** The gravest first. */
export function groupFindings({ findings }: CheckReport, { tally }: CheckContext): FindingGroup[] {
  return SEVERITIES.flatMap((severity) =>
    [...tally].flatMap(([rule, counts]) => {
      const count = counts[severity];
      if (count === 0) return [];
      const listed = findings.filter((finding) => finding.rule === rule && finding.severity === severity);
      return [{ rule, severity, count, entries: entries(rule, listed, count) }];
    }),
  );
}
