import type { Severity } from '../../findings.js';
import { SEVERITIES } from '../../findings.js';
import type { PlacedFinding } from '../../report.js';
import { formatCount } from '../../units.js';
import type { ViewContext } from '../state/view-context.js';
import type { LoadedCapture } from '../store/loaded-capture.js';
import { firstShown, mark } from './formatting.js';
import { block, gap, type Line, left, paneBorder, paragraph, right, span, tableRow } from './text.js';

interface RuleRow {
  rule: string;
  severity: Severity;
  count: number;
  /** Those about the whole capture come first. */
  examples: PlacedFinding[];
}

/** The rules that fired, the gravest first. */
export function ruleRows({ reports }: LoadedCapture): RuleRow[] {
  if (!reports) return [];
  const notices = reports.info.notices.map((notice) => ({ ...notice, index: null }));
  const all = [...notices, ...reports.check.findings.filter(({ index }) => index !== null)];
  const rules = new Set([...reports.tally.keys(), ...notices.map((notice) => notice.rule)]);
  return SEVERITIES.flatMap((severity) =>
    [...rules].flatMap((name) => {
      const examples = all.filter((finding) => finding.rule === name && finding.severity === severity);
      const count = Math.max(examples.length, reports.tally.get(name)?.[severity] ?? 0);
      return count > 0 ? [{ rule: name, severity, count, examples }] : [];
    }),
  );
}

function ruleLine({ rule: name, severity, count, examples }: RuleRow): Line {
  const example = span(examples[0]?.message ?? '', 'dim');
  return [mark(severity), gap(1), ...left(name, 28, severity), ...right(formatCount(count), 9), gap(2), example];
}

function exampleLines({ examples }: RuleRow, width: number, height: number): Line[] {
  const shown = examples.slice(0, height);
  const places = shown.map(({ index }) => (index === null ? 'capture' : `#${index}`));
  const placeWidth = Math.max(0, ...places.map(({ length }) => length));
  return shown.flatMap(({ message }, at) =>
    paragraph(message, width, [gap(1), ...left(places[at], placeWidth + 2, 'dim')]),
  );
}

export function findingsView({ state, loaded }: ViewContext, height: number): Line[] {
  const width = state.columns;
  const failure = loaded.failure === null ? [] : [...paragraph(loaded.failure, width, [gap(3)], 'error'), []];
  const rows = ruleRows(loaded);
  if (rows.length === 0) {
    const text = `No findings${loaded.loading ? ' so far' : ''}. The Timing view tells which limits this capture can judge.`;
    return [...failure, [], ...paragraph(text, width, [gap(2)])];
  }
  const selected = Math.min(state.ruleRow, rows.length - 1);
  const shown = Math.min(rows.length, Math.ceil((height - failure.length) / 2));
  const first = firstShown(selected, rows.length, shown);
  const row = rows[selected];
  const lines = [
    ...failure,
    [gap(3), ...left('Rule', 28, 'dim'), ...right('Count', 9, 'dim'), span('  First', 'dim')],
    ...rows.slice(first, first + shown).map((each) => tableRow(ruleLine(each), each === row, width)),
    paneBorder([span(`${row.severity} ${row.rule}`, 'bold')], [span(`${selected + 1}/${rows.length}`, 'dim')], width),
    ...exampleLines(row, width, height),
  ];
  return block(lines, height);
}
