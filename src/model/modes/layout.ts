import type { Chip } from '../../chip/chip.js';
import type { Command } from '../../chip/command.js';
import type { Effect } from '../../chip/definition.js';
import { valueIn } from '../../chip/register.js';
import type { GapDefinition } from '../../chip/register-definition.js';
import type { Layout } from '../../demux/layout.js';

/** What a frame's layout depends on, beside its command and the bus mode. */
export interface FrameSettings {
  readonly fourByte: boolean | null;
  /** The value of the chip's dummy clock field; null while the factory's is assumed. */
  readonly gapColumn: number | null;
  /** The same for QPI, on a chip with a field for each bus mode. */
  readonly qpiGapColumn: number | null;
  /** The gap of QPI reads when the capture opens, until that field is known. */
  readonly qpiGap: number | null;
  /** Every phase has two lanes outside QPI; every phase uses both clock edges. */
  readonly dpi: boolean;
  readonly doubleRate: boolean;
  /** From `--dummy`, by `dummyKey`. */
  readonly dummyOverrides: ReadonlyMap<number, number>;
}

export const dummyKey = (opcode: number, qpi: boolean): number => opcode + (qpi ? 256 : 0);

export const overriddenDummyClocks = (settings: FrameSettings, opcode: number, qpi: boolean): number | undefined =>
  settings.dummyOverrides.get(dummyKey(opcode, qpi));

const USUAL_QPI_GAP = 2;
const DRIVEN_BYTES: Partial<Record<Effect, number>> = {
  'read-jedec-id': 3,
  'read-device-id': 2,
  'release-power-down': 1,
  'read-unique-id': 8,
  'read-lock': 1,
  'rpmc-read': 49,
  none: 1,
};

/** A read with no count of its own for QPI. */
const leavesQpiGapOpen = ({ effect, qpiDummyClocks, doubleRate }: Command): boolean =>
  effect === 'read' && qpiDummyClocks === null && !doubleRate;

function fits({ opcodes, bus }: GapDefinition, command: Command, qpi: boolean): boolean {
  return (!bus || bus === (qpi ? 'qpi' : 'spi')) && (opcodes?.includes(command.opcode) ?? leavesQpiGapOpen(command));
}

function factoryColumn({ roles, registers }: Chip): number {
  const dummyClocks = roles.qpiDummyClocks ?? roles.dummyClocks;
  return dummyClocks ? valueIn(dummyClocks, registers.get(dummyClocks.register)?.resetValue ?? 0) : 0;
}

/** The clocks from address to data that a register sets; null where the command's own count holds. */
function setGap(command: Command, chips: readonly Chip[], settings: FrameSettings, qpi: boolean): number | null {
  const open = qpi && leavesQpiGapOpen(command);
  if (open && settings.qpiGap !== null) return settings.qpiGap;
  if (open && settings.gapColumn === null && command.firstQpiGap !== undefined) return command.firstQpiGap;
  for (const chip of chips) {
    const row = chip.gaps.find((each) => fits(each, command, qpi));
    const column = qpi && chip.roles.qpiDummyClocks ? settings.qpiGapColumn : settings.gapColumn;
    const gap = row?.clocks[column ?? (open ? factoryColumn(chip) : -1)] ?? null;
    if (gap !== null) return gap;
  }
  return open ? (command.firstQpiGap ?? USUAL_QPI_GAP) : null;
}

function ownDummyClocks(command: Command, { fourByte }: FrameSettings, qpi: boolean): number {
  if (!qpi) return fourByte ? command.fourByteDummyClocks : command.dummyClocks;
  if (command.qpiDummyClocks !== null) return command.qpiDummyClocks;
  return command.doubleRate ? command.dummyClocks : Math.ceil((command.dummyClocks * command.addressLanes) / 4);
}

const modeBits = ({ modeClocks, addressLanes, doubleRate }: Command): number =>
  modeClocks * addressLanes * (doubleRate ? 2 : 1);

/** The lanes that carry an opcode. */
export const busWidth = ({ dpi }: FrameSettings, qpi: boolean): number => (qpi ? 4 : dpi ? 2 : 1);

/** Whether a chip takes a command in this bus mode. With two lanes it takes the dual ones, and QPI's but the quad ones. */
export function isOnBus({ bus, dataLanes }: Command, width: number): boolean {
  if (width === 2) return dataLanes === 2 || (bus !== 'spi' && dataLanes === 1);
  return bus !== (width === 4 ? 'spi' : 'qpi');
}

/** In the DTR protocol a fast read has the gap of the double-rate read with its lanes. */
function gapAtDoubleRate(
  command: Command,
  [chip]: readonly Chip[],
  settings: FrameSettings,
  qpi: boolean,
): number | null {
  if (command.dummyClocks === 0 || (command.effect !== 'read' && command.effect !== 'read-security')) return null;
  const twin = [...chip.commands.values()].find(
    (each) => each.doubleRate && each.addressLanes === command.addressLanes && each.dataLanes === command.dataLanes,
  );
  return twin ? twin.modeClocks + ownDummyClocks(twin, settings, qpi) : null;
}

export function layoutOf(
  command: Command,
  chips: readonly Chip[],
  settings: FrameSettings,
  continued: boolean,
  qpi: boolean,
): Layout {
  const width = busWidth(settings, qpi);
  const addressLanes = width > 1 ? width : command.addressLanes;
  const dataLanes = width > 1 ? width : command.dataLanes;
  const opcodeBeats = settings.doubleRate ? 2 : 1;
  const beatsPerClock = command.doubleRate ? 2 : opcodeBeats;
  const widened = settings.fourByte && command.followsAddressMode;
  const opcodeEnd = continued ? 0 : 8 / width / opcodeBeats;
  const addressEnd = opcodeEnd + ((widened ? 4 : command.addressBytes) * 8) / addressLanes / beatsPerClock;
  const gap =
    setGap(command, chips, settings, qpi) ??
    (settings.doubleRate ? gapAtDoubleRate(command, chips, settings, qpi) : null);
  const ownModeClocks = Math.ceil(modeBits(command) / addressLanes / beatsPerClock);
  const modeClocks = Math.min(ownModeClocks, gap ?? ownModeClocks);
  const dummyClocks = gap === null ? ownDummyClocks(command, settings, qpi) : gap - modeClocks;
  const rate = beatsPerClock === 2 ? 'D' : '';
  return {
    lanes: `${width}${opcodeBeats === 2 ? 'D' : ''}-${addressLanes}${rate}-${dataLanes}${rate}`,
    opcodeLanes: continued ? 0 : width,
    addressLanes,
    dataLanes,
    beatsPerClock,
    opcodeBeats,
    opcodeEnd,
    addressEnd,
    modeEnd: addressEnd + modeClocks,
    dataStart: addressEnd + modeClocks + (overriddenDummyClocks(settings, command.opcode, qpi) ?? dummyClocks),
    direction: command.direction,
    drivenBytes: DRIVEN_BYTES[command.effect] ?? Number.POSITIVE_INFINITY,
  };
}

/** A frame with no known command: an opcode, if it is long enough, and then plain bytes. */
export function bareLayout(direction: Layout['direction'], settings: FrameSettings, qpi: boolean): Layout {
  const width = busWidth(settings, qpi);
  const beats = settings.doubleRate ? 2 : 1;
  const end = 8 / width / beats;
  const phase = `${width}${settings.doubleRate ? 'D' : ''}`;
  const ends = { opcodeEnd: end, addressEnd: end, modeEnd: end, dataStart: end };
  const widths = {
    opcodeLanes: width,
    addressLanes: width,
    dataLanes: width,
    beatsPerClock: beats,
    opcodeBeats: beats,
  };
  return { lanes: `${phase}-${phase}-${phase}`, ...widths, ...ends, direction, drivenBytes: 0 };
}
