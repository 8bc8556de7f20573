import Papa from 'papaparse';
import type { Decoded } from '../../transaction.js';
import { bareHex, hexBytes, printable, tidy } from '../../units.js';
import { digits, type Log } from './log.js';
import { hasSameFields } from './repeated-polls.js';

/** Without the prefix, a spreadsheet reads `0012` as 12 and `1e10` as ten billion. */
const hexCell = (value: number | null, width: number): string => (value === null ? '' : `0x${bareHex(value, width)}`);

/** Those after the index and the times, which a repeated poll shares with the one before. */
const COLUMNS: Record<string, (t: Decoded) => string | number | boolean> = {
  clocks: (t) => t.clocks,
  opcode: (t) => hexCell(t.opcode, 2),
  name: (t) => printable(t.name),
  lanes: (t) => t.lanes,
  continuous: (t) => t.continuous,
  address: (t) => hexCell(t.address, 6),
  mode: (t) => hexCell(t.mode, 2),
  dummy_clocks: (t) => t.dummyClocks,
  direction: (t) => t.direction,
  length: (t) => t.data.length,
  data: (t) => (t.data.length === 0 ? '' : `0x${hexBytes(t.data)}`),
  ignored: (t) => t.ignored,
  doubtful: (t) => t.doubtful,
  summary: (t) => printable(t.meaning.summary),
  findings: (t) =>
    t.findings.map(({ severity, rule, message }) => `${severity} ${rule}: ${printable(message)}`).join(' | '),
};

const lines = (rows: unknown[][]): string =>
  `${Papa.unparse(rows, { newline: '\n', escapeFormulae: /^\s*[=+\-@]/ })}\n`;

export function csvLog(): Log {
  const cells = Object.values(COLUMNS);
  let heading = lines([['index', 'start_ns', 'end_ns', ...Object.keys(COLUMNS)]]);
  let last: Decoded | null = null;
  let tail = '';
  function write(batch: Decoded[]): string {
    let text = heading;
    heading = '';
    for (const t of batch) {
      if (!last || !hasSameFields(last, t)) {
        last = t;
        tail = lines([cells.map((cell) => cell(t))]);
      }
      text += `${digits(t.index)},${digits(tidy(t.startNs))},${digits(tidy(t.endNs))},${tail}`;
    }
    return text;
  }
  return { write, end: () => write([]) };
}
