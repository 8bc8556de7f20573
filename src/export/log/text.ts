import type { Decoded, Kind } from '../../transaction.js';
import { formatCount, formatDuration, hex, hexAddress, printable } from '../../units.js';
import { findingText, type Paint, painter, previewBytes, type Style } from '../text/layout.js';
import { formatTime, TIME_WIDTH } from '../text/time.js';
import type { Log, LogOptions } from './log.js';
import { isRepeatedPoll } from './repeated-polls.js';

const INDEX_WIDTH = 6;
const COMMAND_WIDTH = 32;
const BYTES_BESIDE_MARK = 5;
const FINDING_LEAD = `${' '.repeat(INDEX_WIDTH + 2)}└ `;
const STYLES: Partial<Record<Kind, Style>> = { read: 'info', program: 'write', erase: 'write', poll: 'dim' };

interface PollRun {
  count: number;
  durationNs: number;
}

/** The columns up to the data. A cell that is too wide takes the padding of those after it. */
function columns(index: string, time: string, command: string, lanes: string, address: string, size: string): string[] {
  const place = `${index.padStart(INDEX_WIDTH)} ${time.padStart(TIME_WIDTH)}`;
  const named = `${command.padEnd(COMMAND_WIDTH - 1)} ${lanes}`;
  const cells = `${named.padEnd(COMMAND_WIDTH + 6)} ${address}`;
  return [place, `${cells} ${size.padStart(COMMAND_WIDTH + 19 - cells.length)}`];
}

/** An opcode in brackets is in effect but was not on the wire. */
function command({ opcode, continuous, name }: Decoded): string {
  const code = opcode === null ? ' -- ' : continuous ? `(${hex(opcode).slice(0, 2)})` : ` ${hex(opcode)}`;
  return `${code} ${printable(name)}`;
}

/** A run's count stands where other commands have their address, and its length follows the status. */
function row(t: Decoded, run: PollRun | null, paint: Paint, wraps: boolean): string {
  const address = run ? `×${formatCount(run.count)}` : t.address === null ? '' : hexAddress(t.address);
  const size = t.data.length === 0 ? '' : String(t.data.length);
  const [place, fields] = columns(String(t.index), formatTime(t.startNs), command(t), t.lanes, address, size);
  const mostBytes = t.ignored || t.doubtful ? BYTES_BESIDE_MARK : undefined;
  let note = t.meaning.summary === '' ? previewBytes(t.data, mostBytes) : printable(t.meaning.summary);
  if (run) note += ` ${paint('dim', formatDuration(run.durationNs))}`;
  if (t.doubtful) note = `${paint('warning', '[doubtful]')} ${note}`;
  if (t.ignored) note = `${paint('warning', '[ignored]')} ${note}`;
  const style = t.ignored ? 'dim' : (STYLES[t.kind] ?? null);
  const rest = note === '' ? paint(style, fields.trimEnd()) : `${paint(style, fields)}  ${note.trimEnd()}`;
  let text = `${paint('dim', place)} ${rest}\n`;
  for (const finding of t.findings) text += `${findingText(finding, FINDING_LEAD, paint, wraps)}\n`;
  return text;
}

/** One row for each frame, or for a run of equal polls, which is held back until it ends. */
export function textLog({ colour = false, wraps = false }: LogOptions): Log {
  const paint = painter(colour);
  let heading = `${paint('bold', `${columns('#', 'Time', ' Op  Command', 'Lanes', 'Address', 'Bytes').join(' ')}  Data`)}\n`;
  let first: Decoded | null = null;
  let count = 0;
  let endNs = 0;

  function endRun(): string {
    if (!first) return '';
    const run = count === 1 ? null : { count, durationNs: endNs - first.startNs };
    const text = row(first, run, paint, wraps);
    first = null;
    return text;
  }

  function headed(text: string): string {
    if (text === '') return '';
    const whole = heading + text;
    heading = '';
    return whole;
  }

  return {
    write(batch) {
      let text = '';
      for (const t of batch) {
        // Polls that a filter has made neighbours are not a run.
        if (first && t.index === first.index + count && isRepeatedPoll(first, t)) count++;
        else {
          text += endRun();
          if (isRepeatedPoll(t, t)) first = t;
          else text += row(t, null, paint, wraps);
          count = 1;
        }
        endNs = t.endNs;
      }
      return headed(text);
    },
    end: () => headed(endRun()),
  };
}
