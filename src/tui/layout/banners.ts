import type { Cause } from '../../report.js';
import { formatCount } from '../../units.js';
import type { ViewContext } from '../state/view-context.js';
import { DOT, mark } from './formatting.js';
import { gap, justify, type Line, paragraph, plain, span, widthOf } from './text.js';

const MORE: Line = [span('  press ', 'dim'), span('6 ', 'bold')];
const LEAST_ROWS_FOR_FIX = 16;
const ROOMY_ROWS = 24;

function filterBanner({ state: { filtered, columns, prompt }, loaded }: ViewContext): Line {
  const counts = `${formatCount(filtered.size)} of ${formatCount(loaded.transactions.size)}`;
  const searching = filtered.progress < 1 ? `, searching ${Math.floor(filtered.progress * 100)}%` : '';
  const clear = prompt ? [] : [DOT, span('Esc', 'bold'), span(' clears', 'dim')];
  const text = [span(' Filter ', 'dim'), span(filtered.text, 'bold')];
  return justify(text, [span(`  ${counts}${searching}`), ...clear, gap(1)], columns);
}

/** The evidence and the fix, each in as many lines as the screen can spare. */
function causeBanner(
  { severity, message, fix }: Cause,
  others: number,
  { columns, rows }: ViewContext['state'],
): Line[] {
  const key = [span('  press ', 'dim'), span('c ', 'bold')];
  const roomy = rows >= ROOMY_ROWS;
  const fitted = (text: string, lead: Line, end: Line, most: number): Line[] => {
    const lines = paragraph(text, columns - widthOf(end), lead);
    const rest = lines.slice(most).map((line) => span(` ${plain(line).trim()}`));
    const shown = lines.slice(0, most);
    return shown.map((line, at) => justify(at === most - 1 ? [...line, ...rest] : line, at === 0 ? end : [], columns));
  };
  const more = others > 0 ? [span(`  +${formatCount(others, 'cause')} `, 'dim')] : [];
  const cause = fitted(message, [gap(1), mark(severity), span(' Cause ', 'bold')], key, roomy ? 3 : 1);
  return rows < LEAST_ROWS_FOR_FIX
    ? cause
    : [...cause, ...fitted(fix, [gap(3), span('Fix   ', 'bold')], more, roomy ? 2 : 1)];
}

/** What the user must know about the rows below: a load that failed, a doubtful capture, the first cause, a filter. */
export function banners(context: ViewContext): Line[] {
  const { state, loaded } = context;
  const lines: Line[] = [];
  const [cause, ...others] = loaded.reports?.check.causes ?? [];
  const warnings =
    loaded.reports?.info.notices.filter(({ severity, rule }) => severity !== 'info' && rule !== cause?.rule) ?? [];
  // Swapped probes are put right by detection, so any other warning matters more.
  const notice = warnings.find(({ rule }) => rule !== 'capture/remapped') ?? warnings.at(0);
  if (loaded.failure !== null) {
    const text = span(` Loading stopped: ${loaded.failure}`, 'error');
    lines.push(justify([gap(1), mark('error'), text], MORE, state.columns));
  } else if (notice && state.view === 'list') {
    lines.push(justify([gap(1), mark(notice.severity), span(` ${notice.message}`)], MORE, state.columns));
  }
  if (cause && state.view === 'list') lines.push(...causeBanner(cause, others.length, state));
  if (state.filtered.text !== '') lines.push(filterBanner(context));
  return lines;
}
