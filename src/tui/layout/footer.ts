import type { Prompt, View } from '../state/state.js';
import { shownIndex, type ViewContext } from '../state/view-context.js';
import { shownPins } from './panes.js';
import { gap, joined, justify, type Line, span, widthOf } from './text.js';

/** Each is `key action`. The last give way when the terminal is narrow. */
const HINTS: Record<View, readonly string[]> = {
  list: ['Enter detail', 'n finding', '/ filter', 'Tab view', 'e export', '↑↓ move', '←→ skip', ': go to'],
  detail: ['↑↓ scroll', '←→ transaction', 'Enter wave', 'n finding', 'Esc list', 'Tab view'],
  wave: ['←→ pan', '+- zoom', 'f fit', ',. edge', 'm mark', 'n finding', '↑↓ transaction', '0 reset', 'Tab view'],
  timing: ['↑↓ parameter', 'Enter worst case', 'n finding', 'Tab view'],
  memory: ['←↓↑→ move', '+- zoom', ',. next in use', 'Enter filter', 'Tab view'],
  findings: ['↑↓ rule', 'Enter filter', 'n finding', 'Tab view'],
  info: ['↑↓ scroll', 'Tab view'],
};
const PROMPTS: Record<Prompt['kind'], readonly [lead: string, ...hints: string[]]> = {
  filter: ['Filter: ', 'Enter keep', 'Esc cancel'],
  goto: ['Go to #', 'Enter go', 'Esc cancel'],
  export: ['Export to: ', 'Enter write', 'Esc cancel'],
  overwrite: ['Replace ', 'y replace', 'n keep it'],
};

const hints = (items: readonly string[]): Line =>
  joined(
    items.map((item) => [span(item.slice(0, item.indexOf(' ')), 'bold'), span(item.slice(item.indexOf(' ')), 'dim')]),
    gap(2),
  );

function promptLine({ kind, text, caret }: Prompt, width: number): Line {
  const [lead, ...keys] = PROMPTS[kind];
  const end = [gap(2), ...hints(keys), gap(1)];
  if (kind === 'overwrite')
    return justify([span(` The file exists. ${lead}`, 'warning'), span(`${text}?`)], end, width);
  const characters = [...text];
  const first = Math.max(0, caret - (width - widthOf(end) - lead.length - 3));
  const [before, after] = [characters.slice(first, caret).join(''), characters.slice(caret + 1).join('')];
  const typed = [span(before), span(characters[caret] ?? ' ', null, true), span(after)];
  return justify([span(` ${lead}`, 'bold'), ...typed], end, width);
}

function viewHints(context: ViewContext): string[] {
  const { view, help } = context.state;
  if (help !== null) return ['↑↓ scroll', 'Esc close'];
  if (view === 'wave' && shownPins(context.loaded).length === 0) return ['↑↓ transaction', 'Tab view'];
  const index = shownIndex(context);
  const inRun = view === 'list' && index !== null && context.loaded.transactions.runAround(index) !== null;
  return inRun ? ['Space fold/unfold', ...HINTS.list] : [...HINTS[view]];
}

export function footer(context: ViewContext): Line {
  const { prompt, message, columns, help } = context.state;
  if (prompt) return promptLine(prompt, columns);
  if (message) return [span(` ${message.text}`, message.style)];
  const end = [gap(2), ...hints(help === null ? ['? help', 'q quit'] : []), gap(1)];
  const items = viewHints(context);
  while (items.length > 0 && 1 + widthOf(hints(items)) + widthOf(end) > columns) items.pop();
  return justify([gap(1), ...hints(items)], end, columns);
}
