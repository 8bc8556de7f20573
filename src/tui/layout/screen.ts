import { clamp } from '../../store/search.js';
import { formatCount } from '../../units.js';
import { EXPORT_FORMATS } from '../state/prompt.js';
import { orderedFindings, shownTransaction, type ViewContext } from '../state/view-context.js';
import { banners } from './banners.js';
import { detailDocument, detailPane } from './detail.js';
import { findingsView } from './findings.js';
import { footer } from './footer.js';
import { type LazyLines, mark, transactionTitle } from './formatting.js';
import { header } from './header.js';
import { filterHelp, helpLines } from './help.js';
import { infoLines } from './info.js';
import { listPane, nothingShown } from './list.js';
import { memoryView } from './memory.js';
import { bodyRows, DIVIDER_WIDTH, panes } from './panes.js';
import { beside, block, clip, gap, type Line, paneBorder, paragraph, span } from './text.js';
import { timingView } from './timing.js';
import { wavePane } from './wave.js';

const LEAST_COLUMNS = 40;
const LEAST_ROWS = 10;

/** The text that scrolls in the present view, if it is one of those, under its title. */
export function scrollingText(context: ViewContext): { title: Line; document: LazyLines } | null {
  const { help, view, columns } = context.state;
  if (help !== null) return { title: [span('Help', 'bold')], document: helpLines(columns) };
  if (view === 'info') return { title: [span('What was detected', 'bold')], document: infoLines(context) };
  const transaction = view === 'detail' ? shownTransaction(context) : null;
  return (
    transaction && { title: transactionTitle(transaction), document: detailDocument(context, transaction, columns) }
  );
}

function scrolled(title: Line, document: LazyLines, scroll: number, width: number, height: number): Line[] {
  const first = clamp(scroll, 0, document.length - height + 1);
  const end = Math.min(document.length, first + height - 1);
  const place = `lines ${formatCount(first + 1)}-${formatCount(end)} of ${formatCount(document.length)}`;
  return [
    paneBorder(title, document.length >= height ? [span(place, 'dim')] : [], width),
    ...document.slice(first, end),
  ];
}

function transactionsView(context: ViewContext): Line[] {
  const { columns, view, finding } = context.state;
  const transaction = shownTransaction(context);
  if (!transaction) return nothingShown(context, columns);
  const { listRows, listWidth, detailRows, sideBySide, waveRows } = panes(context);
  const list = listPane(context, listWidth, listRows);
  const wave = waveRows > 0 ? wavePane(context, transaction, waveRows) : [];
  if (view === 'wave') {
    const findings = orderedFindings(transaction).slice(finding);
    const notes = findings.flatMap(({ severity, rule: name, message }) =>
      paragraph(`${name}: ${message}`, columns, [gap(1), mark(severity), gap(1)]),
    );
    return [...list, ...wave, ...notes];
  }
  if (!sideBySide) return [...list, ...detailPane(context, transaction, columns, detailRows), ...wave];
  const detail = detailPane(context, transaction, columns - listWidth - DIVIDER_WIDTH, detailRows);
  return [...beside(list, listWidth, detail), ...wave];
}

function viewLines(context: ViewContext, height: number): Line[] {
  const { view, help, scroll, columns } = context.state;
  const text = scrollingText(context);
  if (!context.loaded.reports && help === null) return nothingShown(context, columns);
  if (text) return scrolled(text.title, text.document, help ?? scroll, columns, height);
  if (view === 'timing') return timingView(context, height);
  if (view === 'memory') return memoryView(context, height);
  if (view === 'findings') return findingsView(context, height);
  return transactionsView(context);
}

/** What a prompt takes, and what is wrong with its text. It covers the foot of the view. */
function promptGuide({ state: { prompt, filtered, columns }, loaded }: ViewContext): Line[] {
  if (!prompt || prompt.kind === 'overwrite') return [];
  const error = prompt.error === null ? [] : paragraph(prompt.error, columns, [span(' ✗ ', 'error')], 'error');
  const titled = (title: string, lines: Line[]) => [paneBorder([span(title, 'bold')], [], columns), ...lines, ...error];
  if (prompt.kind === 'filter') return titled('Filter terms', filterHelp().slice(1, -1));
  if (prompt.kind === 'goto') return error;
  const sofar = loaded.loading || filtered.progress < 1 ? ' so far' : '';
  const formats = `The name's ending picks the format: ${Object.keys(EXPORT_FORMATS).join(', ')} (Perfetto).`;
  return titled(`Export ${formatCount(filtered.size, 'transaction')}${sofar}`, paragraph(formats, columns, [gap(1)]));
}

/** The whole screen: as many lines as it has rows, none wider than it. */
export function screen(context: ViewContext): Line[] {
  const { columns, rows } = context.state;
  if (columns < LEAST_COLUMNS || rows < LEAST_ROWS) {
    return block(paragraph(`The viewer needs ${LEAST_COLUMNS}x${LEAST_ROWS} or more; q leaves.`, columns), rows);
  }
  const height = bodyRows(context);
  const guide = promptGuide(context).slice(-height);
  const body = [...block(viewLines(context, height), height - guide.length), ...guide];
  return [...header(context), ...banners(context), ...body, footer(context)].map((line) => clip(line, columns));
}
