import Papa from 'papaparse';
import type { Decoded } from '../../transaction.js';
import { bareHex, hexBytes, printable, tidy } from '../../units.js';
import type { Log } from './log.js';

/** Without the prefix, a spreadsheet reads `0012` as 12 and `1e10` as ten billion. */
const hexCell = (value: number | null, digits: number): string => (value === null ? '' : `0x${bareHex(value, digits)}`);

const COLUMNS: Record<string, (t: Decoded) => string | number | boolean> = {
  index: (t) => t.index,
  start_ns: (t) => tidy(t.startNs),
  end_ns: (t) => tidy(t.endNs),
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
  rows.length === 0 ? '' : `${Papa.unparse(rows, { newline: '\n', escapeFormulae: /^\s*[=+\-@]/ })}\n`;

export function csvLog(): Log {
  const cells = Object.values(COLUMNS);
  let heading = lines([Object.keys(COLUMNS)]);
  function write(batch: Decoded[]): string {
    const text = heading + lines(batch.map((t) => cells.map((cell) => cell(t))));
    heading = '';
    return text;
  }
  return { write, end: () => write([]) };
}
