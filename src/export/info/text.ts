import type { InfoReport, Sfdp, Traffic } from '../../report.js';
import { mapOption } from '../../shell.js';
import { formatCount, formatDuration, formatSize, formatVolts, hex, hexAddress, KiB, printable } from '../../units.js';
import { describeChip, describeContent, describeResolution } from '../text/describe.js';
import { field, namedTable, type Paint, section, table, wrap } from '../text/layout.js';

const bytes = (count: number): string => formatCount(count, 'byte') + (count < KiB ? '' : ` (${formatSize(count)})`);
const facts = (rows: [label: string, value: string | null][]): string[] =>
  table(
    'll',
    rows.flatMap(([label, value]) => (value ? [[label, value]] : [])),
  );

const fixed = (volts: number): string => `${(Math.round(volts * 100) / 100 + 0).toFixed(2)} V`;

function levelsOn(pin: string, { volts }: InfoReport): string {
  if (pin === 'vcc') return volts?.supply_volts ? formatVolts(volts.supply_volts) : '';
  const line = volts?.lines.find((each) => each.pin === pin);
  if (!line) return '';
  const { low_volts: low, high_volts: high } = line;
  const levels = low === null || high === null ? 'never switches' : `${fixed(low)} to ${fixed(high)}`;
  return `${levels}, threshold ${fixed(line.threshold_volts)}`;
}

function channels(info: InfoReport): string[] {
  const { channels, evidence, map, other_chips } = info;
  return [
    ...table(
      'lll',
      Object.entries(channels).map(([pin, name]) => [pin, name ?? 'not captured', levelsOn(pin, info)]),
    ),
    '',
    ...evidence.flatMap((sentence) => wrap(sentence, '  - ')),
    // These lines are for pasting, so they are never broken.
    `  To reuse: ${printable(mapOption(map))}`,
    ...other_chips.map((name) => `  Another flash chip on this bus: ${printable(mapOption(`cs=${name}`))}`),
  ];
}

function sfdpFacts(sfdp: Sfdp): string[] {
  return facts([
    ['Revision', sfdp.revision],
    ['Size', sfdp.size_bytes === null ? null : formatSize(sfdp.size_bytes)],
    ['Page', sfdp.page_bytes === null ? null : formatSize(sfdp.page_bytes)],
    ['Address', sfdp.address_bytes && `${sfdp.address_bytes} bytes`],
    ['Erase', sfdp.erase.map(({ opcode, size_bytes }) => `${hex(opcode)} ${formatSize(size_bytes)}`).join(', ')],
    ...sfdp.reads.map(({ lanes, opcode, mode_clocks, dummy_clocks }): [string, string] => [
      `Read ${lanes}`,
      `${hex(opcode)}, ${mode_clocks} mode and ${dummy_clocks} dummy clocks`,
    ]),
    ['Quad enable', sfdp.quad_enable],
  ]);
}

function totals(traffic: Traffic, durationNs: number): string[] {
  const share = (ns: number) =>
    formatDuration(ns) +
    (durationNs > 0 ? ` (${Number(((100 * ns) / durationNs).toPrecision(3))}% of the capture)` : '');
  return facts([
    ['Read', bytes(traffic.bytes_read)],
    ['Programmed', bytes(traffic.bytes_programmed)],
    ['Erased', bytes(traffic.bytes_erased)],
    ...Object.entries(traffic.lanes_ns).map(([lanes, ns]): [string, string] => [`Time in ${lanes}`, share(ns)]),
    ['Chip busy', traffic.waiting_ns > 0 ? share(traffic.waiting_ns) : null],
    [
      'Most erased',
      traffic.most_erased.map(({ address, count }) => `${hexAddress(address)} ×${formatCount(count)}`).join(', '),
    ],
  ]);
}

export function infoText(info: InfoReport, title: string, paint: Paint): string[] {
  const { chip, traffic } = info;
  const commands = traffic.commands.map(({ opcode, name, count }) => [
    formatCount(count),
    opcode === null ? '--' : hex(opcode),
    name,
  ]);
  const size = chip.source === 'none' || chip.size_bytes === null ? '' : `; ${formatSize(chip.size_bytes)}`;
  return [
    ...field('Capture', title),
    ...field('Content', describeContent(info)),
    ...field('Resolution', describeResolution(info)),
    ...field('Chip', describeChip(chip) + size),
    ...field('Opens in', info.start),
    ...section('Channels', channels(info), paint),
    ...section('SFDP', info.sfdp ? sfdpFacts(info.sfdp) : [], paint),
    ...section('Traffic', totals(traffic, info.duration_ns), paint),
    ...section('Commands', namedTable('rll', ['Count', 'Op', 'Name'], commands, paint), paint),
  ];
}
