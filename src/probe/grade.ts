import { catalog } from '../../decoders/index.js';
import { IO2_IO3 } from '../demux/bus.js';
import type { Frame } from '../demux/frame.js';
import type { Reading } from '../model/reading.js';

/**
 * How much one frame looks like flash traffic. `sensible` is a whole, known command; `familiar` has a flash chip's
 * opcode on IO0, whatever follows; `possible` would be a command, but so would much else.
 */
export type Grade = 'sensible' | 'familiar' | 'possible' | 'nonsense';

const FLASH_OPCODES = new Set(
  [...catalog.parts, catalog.generic].flatMap(({ commands = [] }) => commands.map(({ opcode }) => opcode)),
);
/** What hosts send as mode bits. */
export const USUAL_MODES = new Set([0xa0, 0xa5, 0x20, 0x5a, 0xf0, 0x0f, 0xff, 0x00]);

export const laneCount = (lanes: number): number =>
  (lanes & 1) + ((lanes >> 1) & 1) + ((lanes >> 2) & 1) + ((lanes >> 3) & 1);

/** How many of IO1-3 move during an SPI opcode. One may be drifting; two are carrying an address. */
export function restlessLanes({ format: { layout }, opening }: Frame): number {
  const { high, low } = opening.steadyLanes(8);
  return layout.opcodeLanes === 1 && opening.hasStart ? laneCount(0b1110 & ~(high | low)) : 0;
}

/** `lanes` are the wired ones, and `lastMode` the mode bits of the read before. */
export function gradeFrame(frame: Frame<Reading>, lanes: number, lastMode: number | null): Grade {
  const { format: reading, clocks, mode } = frame;
  const { command, layout } = reading;
  const whole = frame.cutAtEnd ? clocks >= layout.dataStart : frame.fit === 'whole';
  if (layout.opcodeLanes === 1) {
    if (command && whole) return 'sensible';
    return reading.form !== 'mode-reset' && FLASH_OPCODES.has(reading.opcode ?? -1) ? 'familiar' : 'nonsense';
  }
  // An SPI frame, read as quad, leaves IO2 and IO3 still from end to end.
  const hollow =
    layout.addressLanes === 4 && frame.data.length > 0 && (lanes & IO2_IO3) !== 0 && (frame.moved & IO2_IO3) === 0;
  if (!reading.supported || reading.meant || hollow || frame.undriven) return 'nonsense';
  if (!reading.continuous) return whole ? 'sensible' : 'possible';
  // Any bits make an address, so only the mode bits speak for a continuous read.
  if (mode === null) return whole ? 'possible' : 'nonsense';
  if (mode !== lastMode && !USUAL_MODES.has(mode)) return 'nonsense';
  return whole ? 'sensible' : 'possible';
}
