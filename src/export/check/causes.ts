import type { Cause } from '../../report.js';
import { formatCount, printable } from '../../units.js';
import { type Paint, section, wrap } from '../text/layout.js';
import { formatPlace } from './finding-groups.js';

const MOST_SHOWN = 5;

function title(cause: Cause, paint: Paint): string {
  const { severity, rule, explains } = cause;
  const place = formatPlace(cause);
  const reach = explains > 1 ? `, explains ${formatCount(explains, 'transaction')}` : '';
  return `${paint(severity, `${severity} ${rule}`)}${place && ` at ${place}`}${reach}`;
}

/** The section that opens a check. Nothing on a healthy bus. */
export function causeLines(causes: readonly Cause[], paint: Paint): string[] {
  const lines = causes
    .slice(0, MOST_SHOWN)
    .flatMap((cause, at) => [
      `  ${at + 1}. ${title(cause, paint)}`,
      ...wrap(`${cause.message}.`, '     '),
      ...wrap(`${cause.fix}.`, '     Fix: '),
    ]);
  const rest = causes.slice(MOST_SHOWN).map(({ rule }) => rule);
  if (rest.length > 0) lines.push(...wrap(`Then, under Findings: ${rest.join(', ')}.`, '  '));
  return section(causes.length === 1 ? 'Cause' : 'Causes, in the order to fix them', lines, paint);
}

/** The lines that close a log. Unless they `wrap`, as for a screen, each part is one line. */
export function closingCause([first, ...others]: readonly Cause[], paint: Paint, wraps: boolean): string[] {
  if (!first) return [];
  const part = (text: string, lead: string) => (wraps ? wrap(text, lead) : [lead + printable(text)]);
  const label = others.length === 0 ? 'Cause:' : `First of ${others.length + 1} causes ("flashtrace check" has all):`;
  return [
    `${paint('bold', label)} ${title(first, paint)}`,
    ...part(`${first.message}.`, '  '),
    ...part(`${first.fix}.`, '  Fix: '),
  ];
}
