import { FILTER_HELP } from '../../export/log/filter.js';
import { beside, block, gap, type Line, left, span } from './text.js';

type Entries = readonly (readonly [keys: string, meaning: string])[];

const COLUMN_WIDTH = 68;

const KEYS: Record<string, Entries> = {
  Everywhere: [
    ['↑ ↓  j k', 'move by a row'],
    ['PgUp PgDn', 'move by a page; Ctrl-U and Ctrl-D by half'],
    ['g G', 'go to the first or last row'],
    ['c', 'go to the first cause, then to the next'],
    ['n N', 'go to the next or previous finding'],
    ['Tab  1-7', 'change the view; Shift-Tab goes back'],
    ['/', 'filter the transactions'],
    [':', 'go to a transaction by its number'],
    ['e', 'export the transactions that are shown'],
    ['Esc', 'go back to the list, then clear the filter'],
    ['q  Ctrl-C', 'leave'],
  ],
  'List and Detail': [
    ['Enter', 'open the detail, then the waveform'],
    ['← →  h l', 'List: along the strip. Detail: previous, next'],
    ['Space  z', 'fold or unfold these polls, or all'],
  ],
  Wave: [
    ['← →  h l', 'pan; H and L by a whole screen'],
    ['+ -', 'zoom in or out'],
    ['f  0', 'fit the whole frame; go back to the first view'],
    [', .', 'step to the previous or next edge'],
    ['m', 'mark this edge, and measure from it'],
  ],
  'Timing, Memory and Findings': [
    ['Enter', 'go to the worst case; filter to the cell or rule'],
    ['+ -  , .', 'Memory: zoom; previous or next area in use'],
  ],
};

const SIGNS: Entries = [
  ['✗ ! i', 'an error, a warning, a note'],
  ['▁▃▅  ▼', 'in the strip: time with /CS low; the cursor'],
  ['(EB)', 'continuous read: the opcode was not sent'],
  ['×120', 'equal status polls, folded'],
  ['╥  ...  ×××', 'several edges in a column; floating; unknown'],
];

const section = (title: string, entries: Entries): Line[] => [
  [span(` ${title}`, 'bold')],
  ...entries.map(([keys, meaning]) => [gap(2), ...left(keys, 16, 'info'), span(meaning)]),
  [],
];

export const filterHelp = (): Line[] => section('Filter', FILTER_HELP);

export function helpLines(width: number): Line[] {
  const keys = Object.entries(KEYS).flatMap(([title, entries]) => section(title, entries));
  const rest = [...filterHelp(), ...section('Signs', SIGNS)];
  if (width < 2 * COLUMN_WIDTH) return [...keys, ...rest];
  return beside(block(keys, Math.max(keys.length, rest.length)), COLUMN_WIDTH, rest);
}
