import { describeChip, describeResolution } from '../../export/text/describe.js';
import { type Finding, SEVERITIES, type Severity } from '../../findings.js';
import type { InfoReport } from '../../report.js';
import type { Decoded, Kind, Phase } from '../../transaction.js';
import { formatCount, hex, hexAddress, hexBytes, printable } from '../../units.js';
import type { Axis } from './request.js';

/** X11 colour names, dark enough for GTKWave's white text. */
const SEVERITY_COLOURS: Record<Severity, string> = { error: 'red3', warning: 'DarkOrange3', info: 'gray30' };
const KIND_COLOURS: Partial<Record<Kind, string>> = { read: 'navy', program: 'purple4', erase: 'purple4' };
const PLAIN = 'gray20';

/** GTKWave reads 1,023 bytes at a time, and would take the rest of a longer line for a line of its own. */
const TEXT_CHARS = 960;
const DATA_BYTES = 256;
const PIECE_LINES = 4096;
const ASCII: Record<string, string> = { µ: 'u', '≥': '>=', '≤': '<=', '×': 'x' };

/** GTKWave shortens a label byte by byte, which would split a character of several. */
function label(text: string): string {
  const ascii = printable(text).replace(/[^ -~]/gu, (character) => ASCII[character] ?? '?');
  return ascii.length > TEXT_CHARS ? `${ascii.slice(0, TEXT_CHARS - 3)}...` : ascii;
}

/** One row of boxes, added in time order. A box cuts short the one before it. */
class Trace {
  private readonly lines: string[];
  private startTick = Number.NEGATIVE_INFINITY;
  private endTick: number | null = null;

  constructor(name: string) {
    this.lines = [`$name ${name}`];
  }

  box(startTick: number, endTick: number, colour: string, text: string): void {
    // GTKWave drops an entry that is earlier than the last, and lets one at the same time replace it.
    this.startTick = Math.max(startTick, this.startTick + 1);
    if (this.endTick !== null && this.endTick < this.startTick) this.lines.push(`#${this.endTick}`);
    this.lines.push(`#${this.startTick} ?${colour}?${label(text)}`);
    this.endTick = Math.max(endTick, this.startTick + 1);
  }

  /** In pieces, since a long trace is more than one string can hold. */
  *text(lastLine: string): Generator<string> {
    const { lines, endTick } = this;
    for (let at = 0; at < lines.length; at += PIECE_LINES) yield `${lines.slice(at, at + PIECE_LINES).join('\n')}\n`;
    yield `${endTick === null ? '' : `#${endTick}\n`}${lastLine}\n`;
  }
}

const worstFirst = (findings: readonly Finding[]): Finding[] =>
  findings.toSorted((a, b) => SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity));

const findingText = ({ severity, rule, message }: Finding): string => `${severity} ${rule}: ${message}`;

/** The first trace is the only one that shows without blank rows, so it names the findings too. */
function commandText(t: Decoded, faults: readonly Finding[]): string {
  const words = [
    t.name,
    t.address !== null && hexAddress(t.address),
    t.meaning.summary || (t.data.length > 0 && `(${formatCount(t.data.length, 'byte')})`),
    t.ignored && '[ignored]',
    t.doubtful && '[doubtful]',
    ...faults.map(({ rule }) => `[${rule}]`),
  ];
  return words.filter(Boolean).join(' ');
}

function fieldText(t: Decoded, { name, clocks }: Phase): string {
  if (name === 'opcode' && t.opcode !== null) return hex(t.opcode);
  if (name === 'address' && t.address !== null) return hexAddress(t.address);
  if (name === 'mode' && t.mode !== null) return `M=${hex(t.mode)}`;
  if (name !== 'data' || t.data.length === 0) return `${name}, ${formatCount(clocks, 'clock')}`;
  const bytes = hexBytes(t.data.subarray(0, DATA_BYTES)).replace(/..(?!$)/g, '$& ');
  return t.data.length > DATA_BYTES ? `${bytes} ...` : bytes;
}

/** The answer to one request: traces of commands, fields, findings, and what holds for the whole capture. */
export class Reply {
  private readonly commands = new Trace('Flash');
  private readonly fields = new Trace('Flash fields');
  private readonly notes = new Trace('Flash notes');
  /** By the tick where they start, which may be in an earlier frame. */
  private readonly findings = new Map<number, { endTick: number; findings: Finding[] }>();
  private decodedTick: number;

  constructor(private readonly axis: Axis) {
    this.decodedTick = axis.firstTick;
  }

  add(t: Decoded): void {
    const { tickOf } = this.axis;
    const faults = worstFirst(t.findings).filter(({ severity }) => severity !== 'info');
    const colour = (!t.ignored && KIND_COLOURS[t.kind]) || PLAIN;
    const flagged = faults.length > 0 ? SEVERITY_COLOURS[faults[0].severity] : colour;
    this.decodedTick = tickOf(t.endNs);
    this.commands.box(tickOf(t.startNs), this.decodedTick, flagged, commandText(t, faults));
    for (const phase of t.view?.phases ?? []) {
      const fill = phase.name === 'data' ? colour : PLAIN;
      this.fields.box(tickOf(phase.startNs), tickOf(phase.endNs), fill, fieldText(t, phase));
    }
    // A finding's own interval is often too short to hold its text, so its box runs on to the frame's end.
    for (const finding of t.findings) {
      const startTick = tickOf(finding.at_ns ?? t.startNs);
      const earlier = this.findings.get(startTick)?.findings ?? [];
      this.findings.set(startTick, { endTick: this.decodedTick, findings: [...earlier, finding] });
    }
  }

  describe(info: InfoReport): void {
    const sorted = worstFirst(info.notices);
    const facts = [`Chip: ${describeChip(info.chip)}`, `Resolution: ${describeResolution(info)}`];
    const text = [...facts, ...sorted.map(findingText), info.map].join(' | ');
    this.notes.box(this.axis.firstTick, this.axis.lastTick, SEVERITY_COLOURS[sorted.at(0)?.severity ?? 'info'], text);
  }

  /** Covers what was not decoded. */
  fail(message: string): void {
    this.commands.box(this.decodedTick, this.axis.lastTick, SEVERITY_COLOURS.error, message);
  }

  *text(): Generator<string> {
    const trace = new Trace('Flash findings');
    for (const [startTick, { endTick, findings }] of [...this.findings].sort(([a], [b]) => a - b)) {
      const sorted = worstFirst(findings);
      trace.box(startTick, endTick, SEVERITY_COLOURS[sorted[0].severity], sorted.map(findingText).join(' | '));
    }
    for (const each of [this.commands, this.fields, trace]) yield* each.text('$next');
    yield* this.notes.text('$finish');
  }
}
