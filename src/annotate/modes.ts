import type { Command } from '../chip/command.js';
import type { Effect } from '../chip/definition.js';
import type { Layout } from '../demux/layout.js';

/** The mode that the chip is in at the first sample. */
export interface StartState {
  readonly qpi: boolean;
  /** The opcode of the continuous read that is on. */
  readonly continuous: number | null;
  /** The clocks between address and data of reads in QPI. */
  readonly qpiDummyClocks: number | null;
  readonly fourByte: boolean;
}

export const PLAIN_START: StartState = { qpi: false, continuous: null, qpiDummyClocks: null, fourByte: false };

const DEFAULT_QPI_DUMMY_CLOCKS = 2;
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

/** The state that decides how the next frame is laid out. */
export class Modes {
  qpi: boolean;
  /** The read that the next frame continues, with the mode bits that asked for it and the transaction that sent them. */
  continuous: { command: Command; mode: number | null; cause: number | null } | null;
  /** False where the chip may just as well be in plain SPI; the next frame settles it. */
  sure = true;
  /** The transaction that entered QPI. */
  qpiCause: number | null = null;
  qpiDummyClocks: number;
  /** Null until something shows it; three bytes are read meanwhile. */
  fourByte: boolean | null;
  /** The address bits above 24, from an extended address register. */
  bank = 0;
  burstWrap = false;
  wrapBytes: number | null;
  /** Micron's switch for continuous read. */
  xipAllowed: boolean | null = null;
  /** A frame has shown that this chip does continuous read by its rule. */
  continuousProven: boolean;

  constructor(
    start: StartState,
    continued: Command | undefined,
    private readonly dummyOverrides: ReadonlyMap<number, number>,
  ) {
    this.qpi = start.qpi;
    this.continuous = continued ? { command: continued, mode: null, cause: null } : null;
    this.continuousProven = continued !== undefined;
    this.qpiDummyClocks = start.qpiDummyClocks ?? DEFAULT_QPI_DUMMY_CLOCKS;
    this.fourByte = start.fourByte ? true : null;
    this.wrapBytes = start.qpi ? null : 8;
  }

  /** Changes whenever `layout` would. */
  get key(): number {
    return (this.qpi ? 1 : 0) + (this.fourByte ? 2 : 0) + 4 * this.qpiDummyClocks;
  }

  reset(): void {
    this.toSpi();
    this.qpiDummyClocks = DEFAULT_QPI_DUMMY_CLOCKS;
    this.fourByte = this.xipAllowed = null;
    this.bank = 0;
    this.burstWrap = false;
    this.wrapBytes = 8;
  }

  toSpi(): void {
    this.qpi = false;
    this.continuous = null;
    this.sure = true;
  }

  followsAddressMode(command: Command): boolean {
    return command.addressBytes === 3 && FOLLOW_ADDRESS_MODE.has(command.effect);
  }

  layout(command: Command, continued: boolean, qpi = this.qpi): Layout {
    const width = qpi ? 4 : 1;
    const addressLanes = qpi ? 4 : command.addressLanes;
    const dataLanes = qpi ? 4 : command.dataLanes;
    const beatsPerClock = command.doubleRate ? 2 : 1;
    const addressBytes = this.fourByte && this.followsAddressMode(command) ? 4 : command.addressBytes;
    const opcodeEnd = continued ? 0 : 8 / width;
    const addressEnd = opcodeEnd + (addressBytes * 8) / addressLanes / beatsPerClock;
    const modeEnd = addressEnd + (command.modeClocks * command.addressLanes) / addressLanes;
    const usualDummy = qpi ? this.dummyInQpi(command) : command.dummyClocks;
    const rate = command.doubleRate ? 'D' : '';
    return {
      lanes: `${width}-${addressLanes}${rate}-${dataLanes}${rate}`,
      opcodeLanes: continued ? 0 : width,
      addressLanes,
      dataLanes,
      beatsPerClock,
      opcodeEnd,
      addressEnd,
      modeEnd: Math.ceil(modeEnd),
      dataStart: Math.ceil(modeEnd) + (this.dummyOverrides.get(command.opcode) ?? usualDummy),
      direction: command.direction,
      drivenBytes: DRIVEN_BYTES[command.effect] ?? Number.POSITIVE_INFINITY,
    };
  }

  /** A frame with no known command: an opcode, if it is long enough, and then plain bytes. */
  bareLayout(direction: Layout['direction']): Layout {
    const width = this.qpi ? 4 : 1;
    const end = 8 / width;
    const ends = { opcodeEnd: end, addressEnd: end, modeEnd: end, dataStart: end };
    const widths = { opcodeLanes: width, addressLanes: width, dataLanes: width, beatsPerClock: 1 };
    return { lanes: `${width}-${width}-${width}`, ...widths, ...ends, direction, drivenBytes: 0 };
  }

  private dummyInQpi(command: Command): number {
    if (command.qpiDummyClocks !== null) return command.qpiDummyClocks;
    if (command.doubleRate) return command.dummyClocks;
    // Set Read Parameters counts the mode clocks among its dummy clocks.
    if (command.effect === 'read') return Math.max(this.qpiDummyClocks - command.modeClocks, 0);
    return Math.ceil((command.dummyClocks * command.addressLanes) / 4);
  }
}
