import { formatCount } from '../../units.js';
import type { Scene } from '../state/scene.js';
import { DOT, mark } from './parts.js';
import { gap, type Line, span, spread } from './text.js';

const MORE: Line = [span('  press ', 'dim'), span('6 ', 'bold')];

function filterBanner({ state: { selection, columns, prompt }, model }: Scene): Line {
  const counts = `${formatCount(selection.size)} of ${formatCount(model.transactions.size)}`;
  const searching = selection.progress < 1 ? `, searching ${Math.floor(selection.progress * 100)}%` : '';
  const clear = prompt ? [] : [DOT, span('Esc', 'bold'), span(' clears', 'dim')];
  const text = [span(' Filter ', 'dim'), span(selection.text, 'bold')];
  return spread(text, [span(`  ${counts}${searching}`), ...clear, gap(1)], columns);
}

/** What the user must know to trust the rows below: a load that failed, a doubtful capture, a filter. */
export function banners(scene: Scene): Line[] {
  const { state, model } = scene;
  const lines: Line[] = [];
  const warnings = model.reports?.info.notices.filter(({ severity }) => severity !== 'info') ?? [];
  // Swapped probes are put right by detection, so any other warning matters more.
  const notice = warnings.find(({ rule }) => rule !== 'capture/remapped') ?? warnings.at(0);
  if (model.failure !== null) {
    const text = span(` Loading stopped: ${model.failure}`, 'error');
    lines.push(spread([gap(1), mark('error'), text], MORE, state.columns));
  } else if (notice && state.view === 'list') {
    lines.push(spread([gap(1), mark(notice.severity), span(` ${notice.message}`)], MORE, state.columns));
  }
  if (state.selection.text !== '') lines.push(filterBanner(scene));
  return lines;
}
