import type { Chip } from '../../chip/chip.js';
import type { Command } from '../../chip/command.js';
import type { ConditionalLimit } from '../../chip/definition.js';
import { PARAMETERS } from '../../chip/parameters.js';
import { formatSize, hex } from '../../units.js';
import { formatLimit } from '../text/describe.js';
import { field, namedTable, type Paint, section, table } from '../text/layout.js';

const BUSES = { spi: 'SPI', qpi: 'QPI', both: 'both' } as const;

const ids = (jedecIds: readonly number[]): string => jedecIds.map((id) => hex(id, 6)).join(', ');
const size = ({ sizeBytes }: Chip): string => (sizeBytes === null ? '' : formatSize(sizeBytes));
const supply = ({ supplyVolts }: Chip): string => (supplyVolts ? `${supplyVolts[0]}-${supplyVolts[1]} V` : '');
const blankIfZero = (count: number): string => (count === 0 ? '' : String(count));

function notes(command: Command, hasLimits: boolean): string {
  return [
    command.eraseBytes !== null && formatSize(command.eraseBytes),
    command.needsWriteEnable && 'needs WEL',
    command.busy !== null && hasLimits && `busy ${command.busy}`,
    command.continuous && 'continuous',
    command.alignBytes > 1 && `aligned to ${command.alignBytes}`,
    command.bus === 'both' && command.qpiDummyClocks !== null && `${command.qpiDummyClocks} dummy in QPI`,
  ]
    .filter(Boolean)
    .join(', ');
}

function commandTable({ commands, hasQpi, timing }: Chip, paint: Paint): string[] {
  const rows = [...commands.values()]
    .flatMap((command) => (command.inQpi ? [command, command.inQpi] : [command]))
    .sort((a, b) => a.opcode - b.opcode)
    .map((command) => [
      hex(command.opcode),
      command.name,
      command.bus === 'qpi' ? '4-4-4' : command.lanes,
      hasQpi ? BUSES[command.bus] : '',
      blankIfZero(command.addressBytes),
      blankIfZero(command.modeClocks),
      blankIfZero(command.dummyClocks),
      notes(command, Object.keys(timing).length > 0),
    ]);
  return namedTable(
    'llllrrrl',
    ['Op', 'Name', 'Lanes', hasQpi ? 'Bus' : '', 'Addr', 'Mode', 'Dummy', 'Notes'],
    rows,
    paint,
  );
}

/** `4 or 6`, `8 to 15`. */
function spans(counts: readonly number[]): string {
  const isRun = counts.length > 2 && counts.every((count, at) => count === counts[0] + at);
  return isRun ? `${counts[0]} to ${counts.at(-1)}` : counts.join(' or ');
}

function conditions({
  fromVolts,
  opcodes,
  qpiDummyClocks,
  gapClocks,
  bus,
  alignBytes,
  when = {},
  interrupts,
  doubleRate,
  after,
}: ConditionalLimit): string {
  return [
    opcodes && `for ${opcodes.map((opcode) => hex(opcode)).join(' ')}`,
    qpiDummyClocks && `in QPI with ${qpiDummyClocks.join(' or ')} dummy clocks`,
    bus && `in ${bus.toUpperCase()}`,
    doubleRate !== undefined && `at ${doubleRate ? 'double' : 'single'} rate`,
    after && `after ${after.map((opcode) => hex(opcode)).join(' ')}`,
    gapClocks && `with a gap of ${spans(gapClocks)} clocks`,
    ...Object.entries(when).map(([bit, value]) => `with ${bit} = ${value}`),
    interrupts && `if it cut ${interrupts.map((opcode) => hex(opcode)).join(' ')} short`,
    alignBytes && `address aligned to ${alignBytes}`,
    fromVolts && `from ${fromVolts} V`,
  ]
    .filter(Boolean)
    .join(', ');
}

function limitTable({ timing, symbols }: Chip): string[] {
  const rows = Object.entries(PARAMETERS).flatMap(([symbol, { description, bound, unit }]) =>
    (timing[symbol] ?? []).map((each, i) => [
      each.symbol ?? (i === 0 ? (symbols[symbol] ?? symbol) : ''),
      i === 0 ? description : '',
      formatLimit(bound, each.limit, unit),
      conditions(each),
    ]),
  );
  if (rows.length === 0) return ['  None: timing is measured, and not judged.'];
  const precedence = '  Where several apply, one that names the command wins, then the supply band, then the loosest.';
  return [...table('llrl', rows), ...(rows.some(([symbol]) => symbol === '') ? ['', precedence] : [])];
}

/** A chip's page: its identity, commands and limits. */
export function chipText(chip: Chip, paint: Paint): string[] {
  const facts = {
    Chip: chip.name,
    About: chip.description,
    Size: [size(chip), chip.pageBytes === null ? '' : `pages of ${formatSize(chip.pageBytes)}`]
      .filter(Boolean)
      .join(', '),
    'JEDEC ID': ids(chip.jedecIds),
    'Device ID': chip.deviceId === null ? '' : hex(chip.deviceId),
    Supply: supply(chip),
  };
  return [
    ...Object.entries(facts).flatMap(([label, text]) => (text === '' ? [] : field(label, text))),
    ...section('Commands (address in bytes; mode and dummy in clocks)', commandTable(chip, paint), paint),
    ...section('Limits', limitTable(chip), paint),
    ...section('Not judged', table('ll', Object.entries(chip.unjudged)), paint),
  ];
}
