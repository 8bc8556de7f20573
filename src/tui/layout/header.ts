import { basename } from 'node:path';
import type { Severity } from '../../findings.js';
import type { ChipReport, InfoReport } from '../../report.js';
import { clamp } from '../../store/search.js';
import { formatCount, formatDuration, formatSampleRate } from '../../units.js';
import { VIEWS, type View } from '../state/state.js';
import { shownIndex, type ViewContext } from '../state/view-context.js';
import type { LoadedCapture } from '../store/loaded-capture.js';
import { DOT, MARKS } from './formatting.js';
import { Canvas, clip, gap, joined, justify, type Line, span, widthOf } from './text.js';

const TAB_NAMES: Record<View, string> = {
  list: 'List',
  detail: 'Detail',
  wave: 'Wave',
  timing: 'Timing',
  memory: 'Memory',
  findings: 'Findings',
  info: 'Info',
};
export const BARS = ' ▁▂▃▄▅▆▇█';

function chipName({ name, candidates, jedec_id }: ChipReport): string {
  if (name !== null) return name;
  if (candidates.length > 0) return candidates.join(' or ');
  return jedec_id === null ? 'unknown chip' : `ID ${jedec_id.toUpperCase()}`;
}

function resolution({ resolution_ns: ns, resolution_source: source }: InfoReport): string {
  if (ns === null) return 'no edges';
  if (source === 'timescale') return ns < 1 ? `${Number((ns * 1000).toPrecision(4))} ps` : formatDuration(ns);
  return formatSampleRate(1e9 / ns);
}

function status(loaded: LoadedCapture, short: boolean): Line {
  const totals = loaded.reports?.check.totals;
  const count = (severity: Severity, noun: string): Line => {
    const total = totals?.[severity] ?? 0;
    return [span(`${MARKS[severity]} ${formatCount(total, short ? undefined : noun)}`, total > 0 ? severity : 'dim')];
  };
  const parts = totals ? [count('error', 'error'), count('warning', 'warning')] : [];
  if (totals?.info) parts.push(count('info', 'note'));
  const share = loaded.progress === null ? '…' : ` ${Math.floor(loaded.progress * 100)}%`;
  if (loaded.loading) parts.unshift([span(`loading${share}`, 'bold')]);
  return [gap(2), ...joined(parts, gap(2)), gap(1)];
}

function titleLine(loaded: LoadedCapture, width: number): Line {
  const info = loaded.reports?.info;
  const facts = info ? [DOT, span(chipName(info.chip)), DOT, span(resolution(info))] : [];
  const name = [gap(1), span(basename(loaded.title), 'bold')];
  const end = status(loaded, widthOf([...name, ...facts, ...status(loaded, false)]) > width);
  return justify([...clip(name, Math.max(12, width - widthOf(end) - widthOf(facts))), ...facts], end, width);
}

/** The strip's cells, as stretches of the capture's time. */
export function overviewScale({ state, loaded }: ViewContext) {
  const { startNs, endNs } = loaded.extent;
  const length = ` ${formatDuration(endNs - startNs)} `;
  const cells = Math.max(1, state.columns - 1 - length.length);
  const cellNs = (endNs - startNs) / cells;
  const timeAt = (cell: number) => startNs + cell * cellNs;
  const { startsNs } = loaded.transactions;
  /** The first transaction that starts in this cell or later. */
  const firstIn = (cell: number) =>
    cell >= cells ? startsNs.length : cell > 0 ? startsNs.countBelow(timeAt(cell)) : 0;
  const cellOf = (index: number) => clamp(Math.floor((startsNs.at(index) - startNs) / cellNs), 0, cells - 1);
  return { cells, length, timeAt, firstIn, cellOf };
}

/** The whole capture: a bar for the time with /CS low, marks for findings, and the cursor. */
function overviewStrip(context: ViewContext): Line {
  const store = context.loaded.transactions;
  if (store.size === 0) return [];
  const { cells, length, timeAt, firstIn, cellOf } = overviewScale(context);
  const activeNs = Array.from({ length: cells }, (_, cell) => {
    return store.selectedUntil(timeAt(cell + 1)) - store.selectedUntil(timeAt(cell));
  });
  const mostNs = Math.max(...activeNs);
  const index = shownIndex(context);
  const cursor = index === null ? -1 : cellOf(index);
  const canvas = new Canvas(cells);
  activeNs.forEach((ns, cell) => {
    const [from, to] = [firstIn(cell), firstIn(cell + 1)];
    const severity = (['error', 'warning'] as const).find(
      (each) => store.flagged[each].countBelow(to) > store.flagged[each].countBelow(from),
    );
    if (severity) canvas.put(cell, MARKS[severity], severity, cell === cursor);
    else if (cell === cursor) canvas.put(cell, '▼', 'bold');
    else if (ns > 0) canvas.put(cell, BARS[Math.ceil((ns / mostNs) * 5)], 'info');
    else canvas.put(cell, '·', 'dim');
  });
  return [gap(1), ...canvas.toLine(), span(length, 'dim')];
}

function tabs(context: ViewContext): Line {
  const { view, columns, filtered } = context.state;
  const index = shownIndex(context);
  const place = index === null ? '' : `${formatCount(filtered.positionOf(index) + 1)}/${formatCount(filtered.size)} `;
  const names = (all: boolean): Line =>
    VIEWS.flatMap((each, at) => {
      if (each === view) return [span(`[${at + 1} ${TAB_NAMES[each]}]`, null, true)];
      return [span(` ${at + 1} `, 'dim'), span(all ? `${TAB_NAMES[each]}${VIEWS[at + 1] === view ? ' ' : ''}` : '')];
    });
  const line = widthOf(names(true)) + place.length < columns ? names(true) : names(false);
  return justify(line, [span(place, 'dim')], columns);
}

export const header = (context: ViewContext): Line[] => [
  titleLine(context.loaded, context.state.columns),
  overviewStrip(context),
  tabs(context),
];
