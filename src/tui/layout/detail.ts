import { formatTime } from '../../export/text/time.js';
import type { Finding } from '../../findings.js';
import type { Decoded, Detail, Details, Meaning } from '../../transaction.js';
import { formatCount, formatDuration, formatSize, hex, hexAddress } from '../../units.js';
import { rowAt } from '../state/rows.js';
import { orderedFindings, type ViewContext } from '../state/view-context.js';
import { ascii, DOT, type LazyLines, label, MARKS, measurement, spacedBytes, transactionTitle } from './formatting.js';
import { block, gap, type Line, paneBorder, paragraph, span, widthOf, wrapItems } from './text.js';

const pair = (name: string, value: string, bold = false): Line => [
  span(`${name} `, bold ? 'bold' : 'dim'),
  span(value, bold ? 'bold' : null),
];

function findingLines(finding: Finding, width: number, pointed: boolean): Line[] {
  const measured = measurement(finding);
  const heading = [
    span(pointed ? '›' : ' '),
    span(`${MARKS[finding.severity]} ${finding.severity} ${finding.rule}`, finding.severity),
    ...(measured ? [gap(2), span(measured, 'bold')] : []),
  ];
  return [heading, ...paragraph(finding.message, width, [gap(3)])];
}

function frameFields(context: ViewContext, transaction: Decoded): Line[] {
  const { index, startNs, endNs, clocks, lanes, address, mode, dummyClocks, data, direction } = transaction;
  const store = context.loaded.transactions;
  const fields = [pair('at', formatTime(startNs)), pair('for', formatDuration(endNs - startNs))];
  fields.push(pair('clocks', formatCount(clocks)), pair('lanes', lanes));
  if (address !== null) fields.push(pair('address', hexAddress(address)));
  if (mode !== null) fields.push(pair('mode', hex(mode)));
  if (dummyClocks > 0) fields.push(pair('dummy clocks', String(dummyClocks)));
  if (data.length > 0) fields.push(pair(direction === 'read' ? 'read' : 'sent', formatCount(data.length, 'byte')));
  if (index > 0) fields.push(pair('gap before', formatDuration(startNs - store.endsNs.at(index - 1))));
  return fields;
}

function remarks(context: ViewContext, { index, continuous, ignored, doubtful, view }: Decoded): string[] {
  const { startsNs, endsNs } = context.loaded.transactions;
  const { first, last, count } = rowAt(context, index);
  const busy = view?.busy;
  return [
    count > 1 && `${formatCount(count)} equal polls in ${formatDuration(endsNs.at(last) - startsNs.at(first))}.`,
    continuous && 'Continuous read: the opcode was not sent.',
    ignored && 'The chip ignored this command.',
    doubtful && "The capture doesn't show this frame well enough for its fields to be trusted.",
    busy && `${busy.name} (#${busy.cause}) is over; it read busy for ${formatDuration(busy.endNs - busy.startNs)}.`,
  ].filter((remark) => typeof remark === 'string');
}

const isGroup = (detail: Detail): detail is Details | readonly Detail[] =>
  typeof detail === 'object' && detail !== null;

function valueText(name: string, value: Exclude<Detail, object>): string {
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  if (typeof value === 'number' && /(?:^|_)(?:address|start|end|first|last)$/.test(name)) return hexAddress(value);
  if (typeof value === 'number' && /(?:opcode|status|_id)$/.test(name)) return hex(value);
  if (typeof value === 'number' && name.endsWith('_bytes')) return formatSize(value);
  return value === null ? 'unknown' : String(value);
}

const isBitName = (key: string): boolean => key === key.toUpperCase();

/** A group's plain values share lines, and each group inside it gets its own. Set register bits stand out. */
function groupLines(group: Details | readonly Detail[], width: number, lead: Line): Line[] {
  const items: Line[] = [];
  const nested: Line[] = [];
  for (const [key, value] of Object.entries(group)) {
    const words = key.replace(/_bytes$/, '').replaceAll('_', ' ');
    const named = [...lead, span(`${words} `, 'dim')];
    if (isGroup(value)) nested.push(...groupLines(value, width, named));
    else if (Array.isArray(group)) items.push([span(valueText('', value))]);
    else if (widthOf(named) + String(value).length > width) nested.push(...paragraph(String(value), width, named));
    else items.push(pair(words, valueText(key, value), value === 1 && isBitName(key)));
  }
  return [...wrapItems(items, width, lead, Object.keys(group).every(isBitName) ? gap(2) : DOT), ...nested];
}

function meaningLines({ summary, details }: Meaning, width: number): Line[] {
  const room = width - widthOf(label(''));
  const fields = groupLines(details, room, []);
  const lines = fields.length > 0 ? fields : paragraph(summary, room);
  return lines.map((line, at) => [...label(at === 0 ? 'Meaning' : ''), ...line]);
}

function dump({ data, address, range }: Decoded, width: number): LazyLines {
  const perLine = [32, 16, 8].find((bytes) => 12 + bytes * 4 + bytes / 8 <= width) ?? 4;
  // Where a read or a program wraps, later bytes are not at the address that counting would give.
  const linear =
    address !== null && (range === null || (range.start === address && range.end >= address + data.length));
  const line = (offset: number): Line => {
    const bytes = data.subarray(offset, offset + perLine);
    const digits = spacedBytes(bytes).replace(/(?:\w\w ){8}/g, '$& ');
    const place = linear ? hexAddress(address + offset) : `+${hex(offset, 4)}`;
    return [
      span(` ${place.padEnd(8)} `, 'dim'),
      span(digits.padEnd(perLine * 3 + Math.ceil(perLine / 8))),
      span(ascii(bytes), 'info'),
    ];
  };
  const length = Math.ceil(data.length / perLine);
  return {
    length,
    slice: (from, to) => Array.from({ length: Math.min(to, length) - from }, (_, at) => line((from + at) * perLine)),
  };
}

/** All about one transaction. `brief` leaves the room to the data. */
export function detailDocument(context: ViewContext, transaction: Decoded, width: number, brief = false): LazyLines {
  const findings = orderedFindings(transaction);
  const first = brief ? context.state.finding : 0;
  const facts = (transaction.view?.state ?? []).map(([name, value]) => pair(name, value));
  const state = wrapItems(facts, width, label('Chip now'), DOT);
  const sections = [
    [...findings.slice(first), ...findings.slice(0, first)].flatMap((finding) =>
      findingLines(finding, width, findings.length > 1 && finding === findings[context.state.finding]),
    ),
    [
      ...wrapItems(frameFields(context, transaction), width, label('Frame'), DOT),
      ...paragraph(remarks(context, transaction).join(' '), width, label('')),
    ],
    meaningLines(transaction.meaning, width),
    brief && transaction.data.length > 4 ? [] : state,
  ];
  const head = sections.flatMap((lines) => (brief || lines.length === 0 ? lines : [...lines, []]));
  const bytes = dump(transaction, width);
  return {
    length: head.length + bytes.length,
    slice: (from, to) => [
      ...head.slice(from, to),
      ...bytes.slice(Math.max(0, from - head.length), Math.max(0, to - head.length)),
    ],
  };
}

/** The top of the detail, under or beside the list. */
export function detailPane(context: ViewContext, transaction: Decoded, width: number, height: number): Line[] {
  const document = detailDocument(context, transaction, width, height < 16);
  const more = document.length >= height ? [span('Enter', 'bold'), span(' more', 'dim')] : [];
  return block([paneBorder(transactionTitle(transaction), more, width), ...document.slice(0, height - 1)], height);
}
