import { formatCount } from '../../units.js';
import { EXPORT_FORMATS } from '../state/prompt.js';
import { orderedFindings, type Scene, shownTransaction } from '../state/scene.js';
import { clamp } from '../store/search.js';
import { banners } from './banners.js';
import { detailDocument, detailPane } from './detail.js';
import { findingsView } from './findings.js';
import { footer } from './footer.js';
import { header } from './header.js';
import { filterHelp, helpLines } from './help.js';
import { infoLines } from './info.js';
import { listPane, nothingShown } from './list.js';
import { memoryView } from './memory.js';
import { bodyRows, DIVIDER_WIDTH, panes } from './panes.js';
import { type Document, mark, transactionTitle } from './parts.js';
import { beside, block, clip, gap, type Line, paragraph, rule, span } from './text.js';
import { timingView } from './timing.js';
import { wavePane } from './wave.js';

const LEAST_COLUMNS = 40;
const LEAST_ROWS = 10;

/** The text that scrolls in the present view, if it is one of those, under its title. */
export function scrollingText(scene: Scene): { title: Line; document: Document } | null {
  const { help, view, columns } = scene.state;
  if (help !== null) return { title: [span('Help', 'bold')], document: helpLines(columns) };
  if (view === 'info') return { title: [span('What was detected', 'bold')], document: infoLines(scene) };
  const transaction = view === 'detail' ? shownTransaction(scene) : null;
  return transaction && { title: transactionTitle(transaction), document: detailDocument(scene, transaction, columns) };
}

function scrolled(title: Line, document: Document, scroll: number, width: number, height: number): Line[] {
  const first = clamp(scroll, 0, document.length - height + 1);
  const end = Math.min(document.length, first + height - 1);
  const place = `lines ${formatCount(first + 1)}-${formatCount(end)} of ${formatCount(document.length)}`;
  return [rule(title, document.length >= height ? [span(place, 'dim')] : [], width), ...document.slice(first, end)];
}

function transactionsView(scene: Scene): Line[] {
  const { columns, view, finding } = scene.state;
  const transaction = shownTransaction(scene);
  if (!transaction) return nothingShown(scene, columns);
  const { listRows, listWidth, detailRows, sideBySide, waveRows } = panes(scene);
  const list = listPane(scene, listWidth, listRows);
  const wave = waveRows > 0 ? wavePane(scene, transaction, waveRows) : [];
  if (view === 'wave') {
    const findings = orderedFindings(transaction).slice(finding);
    const notes = findings.flatMap(({ severity, rule: name, message }) =>
      paragraph(`${name}: ${message}`, columns, [gap(1), mark(severity), gap(1)]),
    );
    return [...list, ...wave, ...notes];
  }
  if (!sideBySide) return [...list, ...detailPane(scene, transaction, columns, detailRows), ...wave];
  const detail = detailPane(scene, transaction, columns - listWidth - DIVIDER_WIDTH, detailRows);
  return [...beside(list, listWidth, detail), ...wave];
}

function viewLines(scene: Scene, height: number): Line[] {
  const { view, help, scroll, columns } = scene.state;
  const text = scrollingText(scene);
  if (!scene.model.reports && help === null) return nothingShown(scene, columns);
  if (text) return scrolled(text.title, text.document, help ?? scroll, columns, height);
  if (view === 'timing') return timingView(scene, height);
  if (view === 'memory') return memoryView(scene, height);
  if (view === 'findings') return findingsView(scene, height);
  return transactionsView(scene);
}

/** What a prompt takes, and what is wrong with its text. It covers the foot of the view. */
function promptGuide({ state: { prompt, selection, columns }, model }: Scene): Line[] {
  if (!prompt || prompt.kind === 'overwrite') return [];
  const error = prompt.error === null ? [] : paragraph(prompt.error, columns, [span(' ✗ ', 'error')], 'error');
  const titled = (title: string, lines: Line[]) => [rule([span(title, 'bold')], [], columns), ...lines, ...error];
  if (prompt.kind === 'filter') return titled('Filter terms', filterHelp().slice(1, -1));
  if (prompt.kind === 'goto') return error;
  const sofar = model.loading || selection.progress < 1 ? ' so far' : '';
  const formats = `The name's ending picks the format: ${Object.keys(EXPORT_FORMATS).join(', ')} (Perfetto).`;
  return titled(`Export ${formatCount(selection.size, 'transaction')}${sofar}`, paragraph(formats, columns, [gap(1)]));
}

/** The whole screen: as many lines as it has rows, none wider than it. */
export function screen(scene: Scene): Line[] {
  const { columns, rows } = scene.state;
  if (columns < LEAST_COLUMNS || rows < LEAST_ROWS) {
    return block(paragraph(`The viewer needs ${LEAST_COLUMNS}x${LEAST_ROWS} or more; q leaves.`, columns), rows);
  }
  const height = bodyRows(scene);
  const guide = promptGuide(scene).slice(-height);
  const body = [...block(viewLines(scene, height), height - guide.length), ...guide];
  return [...header(scene), ...banners(scene), ...body, footer(scene)].map((line) => clip(line, columns));
}
