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
  /** The gap of QPI reads when the capture opens, until that field is known. */
  readonly qpiGap: number | null;
  /** From `--dummy`, by opcode. */
  readonly dummyOverrides: ReadonlyMap<number, number>;
}

const USUAL_QPI_GAP = 2;
const FOLLOW_ADDRESS_MODE = new Set<Effect>([
  'read',
  'program',
  'erase',
  'read-security',
  'program-security',
  'erase-security',
  'lock',
  'unlock',
  'read-lock',
  'exempt-sector',
]);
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

function factoryColumn({ roles: { dummyClocks }, registers }: Chip): number {
  return dummyClocks ? valueIn(dummyClocks, registers.get(dummyClocks.register)?.resetValue ?? 0) : 0;
}

/** The clocks from address to data that a register sets; null where the command's own count holds. */
function setGap(command: Command, chips: readonly Chip[], settings: FrameSettings, qpi: boolean): number | null {
  const open = qpi && leavesQpiGapOpen(command);
  if (open && settings.qpiGap !== null) return settings.qpiGap;
  for (const chip of chips) {
    const row = chip.gaps.find((each) => fits(each, command, qpi));
    const gap = row?.clocks[settings.gapColumn ?? (open ? factoryColumn(chip) : -1)] ?? null;
    if (gap !== null) return gap;
  }
  return open ? USUAL_QPI_GAP : null;
}

function ownDummyClocks(command: Command, { fourByte }: FrameSettings, qpi: boolean): number {
  if (!qpi) return fourByte ? command.fourByteDummyClocks : command.dummyClocks;
  if (command.qpiDummyClocks !== null) return command.qpiDummyClocks;
  return command.doubleRate ? command.dummyClocks : Math.ceil((command.dummyClocks * command.addressLanes) / 4);
}

export function layoutOf(
  command: Command,
  chips: readonly Chip[],
  settings: FrameSettings,
  continued: boolean,
  qpi: boolean,
): Layout {
  const width = qpi ? 4 : 1;
  const addressLanes = qpi ? 4 : command.addressLanes;
  const dataLanes = qpi ? 4 : command.dataLanes;
  const beatsPerClock = command.doubleRate ? 2 : 1;
  const widened =
    settings.fourByte && command.addressBytes === 3 && command.bank === null && FOLLOW_ADDRESS_MODE.has(command.effect);
  const opcodeEnd = continued ? 0 : 8 / width;
  const addressEnd = opcodeEnd + ((widened ? 4 : command.addressBytes) * 8) / addressLanes / beatsPerClock;
  const gap = setGap(command, chips, settings, qpi);
  const ownModeClocks = Math.ceil((command.modeClocks * command.addressLanes) / addressLanes);
  const modeClocks = Math.min(ownModeClocks, gap ?? ownModeClocks);
  const dummyClocks = gap === null ? ownDummyClocks(command, settings, qpi) : gap - modeClocks;
  const rate = command.doubleRate ? 'D' : '';
  return {
    lanes: `${width}-${addressLanes}${rate}-${dataLanes}${rate}`,
    opcodeLanes: continued ? 0 : width,
    addressLanes,
    dataLanes,
    beatsPerClock,
    opcodeEnd,
    addressEnd,
    modeEnd: addressEnd + modeClocks,
    dataStart: addressEnd + modeClocks + (settings.dummyOverrides.get(command.opcode) ?? dummyClocks),
    direction: command.direction,
    drivenBytes: DRIVEN_BYTES[command.effect] ?? Number.POSITIVE_INFINITY,
  };
}

/** A frame with no known command: an opcode, if it is long enough, and then plain bytes. */
export function bareLayout(direction: Layout['direction'], qpi: boolean): Layout {
  const width = qpi ? 4 : 1;
  const end = 8 / width;
  const ends = { opcodeEnd: end, addressEnd: end, modeEnd: end, dataStart: end };
  const widths = { opcodeLanes: width, addressLanes: width, dataLanes: width, beatsPerClock: 1 };
  return { lanes: `${width}-${width}-${width}`, ...widths, ...ends, direction, drivenBytes: 0 };
}
