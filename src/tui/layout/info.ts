import type { ChipReport, InfoReport } from '../../report.js';
import { formatCount, formatDuration, formatSize, hex } from '../../units.js';
import type { Scene } from '../state/scene.js';
import { chipName, resolution } from './header.js';
import { label } from './parts.js';
import { type Line, left, paragraph, right, span } from './text.js';

const CHIP_SOURCES: Record<ChipReport['source'], string> = {
  option: 'named with --chip',
  id: 'assumed from its ID',
  none: 'no limits are known; name one with --chip',
};

function facts(info: InfoReport): (readonly [name: string, text: string])[] {
  const { chip, traffic } = info;
  const size = chip.size_bytes === null ? null : formatSize(chip.size_bytes);
  const chipFacts = [chipName(chip), chip.manufacturer, size, CHIP_SOURCES[chip.source]];
  const source = info.resolution_ns === null ? '' : ` (${info.resolution_source})`;
  const lanes = Object.entries(traffic.lanes_ns).map(([mode, ns]) => `${formatDuration(ns)} in ${mode}`);
  return [
    ['File', `${info.format}, ${formatDuration(info.duration_ns)}, ${resolution(info)}${source}`],
    ['Chip', chipFacts.filter((fact) => fact !== null).join(', ')],
    ['Pins', `--map ${info.map}`],
    ['Opens in', info.start],
    ['Others', info.other_chips.length > 0 ? `Other chips answer on ${info.other_chips.join(', ')}` : ''],
    ...info.evidence.map((sentence, at) => [at === 0 ? 'Evidence' : '', sentence] as const),
    ['Bus time', [...lanes, `${formatDuration(traffic.waiting_ns)} waiting for the chip`].join(', ')],
  ];
}

/** What was detected and why, and the commands by number. */
export function infoLines({ state, model }: Scene): Line[] {
  const info = model.reports?.info;
  if (!info) return [];
  const digits = formatCount(info.traffic.transactions).length;
  const commands = info.traffic.commands.map(({ opcode, name, count }, at) => [
    ...label(at === 0 ? 'Commands' : ''),
    ...right(formatCount(count), digits),
    ...left(`  ${opcode === null ? '--' : hex(opcode)}`, 6, 'dim'),
    span(name),
  ]);
  return [...facts(info).flatMap(([name, text]) => paragraph(text, state.columns, label(name))), [], ...commands];
}
