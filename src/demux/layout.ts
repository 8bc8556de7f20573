/** The phases of a frame: how wide each is, and the clock at which each ends. */
export interface Layout {
  /** Such as `1-4-4`. */
  readonly lanes: string;
  /** 0 in continuous read. */
  readonly opcodeLanes: number;
  readonly addressLanes: number;
  readonly dataLanes: number;
  /** 2 where address, mode and data use both clock edges. */
  readonly beatsPerClock: number;
  /** The opcode does too. */
  readonly opcodeBeats: number;
  readonly opcodeEnd: number;
  readonly addressEnd: number;
  readonly modeEnd: number;
  readonly dataStart: number;
  readonly direction: 'read' | 'write' | 'none';
  /** How many bytes the chip is sure to drive. Beyond them a lane may drift, which is no output delay. */
  readonly drivenBytes: number;
}

/** The clocks between address and data: mode bits and dummy clocks together. */
export const gapOf = ({ dataStart, addressEnd }: Layout): number => dataStart - addressEnd;

/** The bits that a frame of this many clocks has after its header. */
export const dataBits = (layout: Layout, clocks: number): number =>
  (clocks - layout.dataStart) * layout.dataLanes * layout.beatsPerClock;

/** The lanes that carry the payload, as bits of a bus word. A single lane is IO0 from the host and IO1 from the chip. */
export const dataLaneMask = ({ dataLanes, direction }: Layout): number =>
  dataLanes === 1 && direction === 'read' ? 2 : (1 << dataLanes) - 1;
