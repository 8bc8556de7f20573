import { formatCount } from '../../units.js';
import type { ViewContext } from '../state/view-context.js';
import { DOT, mark } from './formatting.js';
import { gap, justify, type Line, span } from './text.js';

const MORE: Line = [span('  press ', 'dim'), span('6 ', 'bold')];

function filterBanner({ state: { filtered, columns, prompt }, loaded }: ViewContext): Line {
  const counts = `${formatCount(filtered.size)} of ${formatCount(loaded.transactions.size)}`;
  const searching = filtered.progress < 1 ? `, searching ${Math.floor(filtered.progress * 100)}%` : '';
  const clear = prompt ? [] : [DOT, span('Esc', 'bold'), span(' clears', 'dim')];
  const text = [span(' Filter ', 'dim'), span(filtered.text, 'bold')];
  return justify(text, [span(`  ${counts}${searching}`), ...clear, gap(1)], columns);
}

/** What the user must know to trust the rows below: a load that failed, a doubtful capture, a filter. */
export function banners(context: ViewContext): Line[] {
  const { state, loaded } = context;
  const lines: Line[] = [];
  const warnings = loaded.reports?.info.notices.filter(({ severity }) => severity !== 'info') ?? [];
  // Swapped probes are put right by detection, so any other warning matters more.
  const notice = warnings.find(({ rule }) => rule !== 'capture/remapped') ?? warnings.at(0);
  if (loaded.failure !== null) {
    const text = span(` Loading stopped: ${loaded.failure}`, 'error');
    lines.push(justify([gap(1), mark('error'), text], MORE, state.columns));
  } else if (notice && state.view === 'list') {
    lines.push(justify([gap(1), mark(notice.severity), span(` ${notice.message}`)], MORE, state.columns));
  }
  if (state.filtered.text !== '') lines.push(filterBanner(context));
  return lines;
}
