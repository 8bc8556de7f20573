import { builtIn } from '../../decoders/index.js';
import { fitOf, type Reading } from '../annotate/reading.js';
import { IO2_IO3 } from '../demux/bus.js';
import type { FieldReader } from '../demux/field-reader.js';
import type { Frame } from '../demux/frame.js';
import type { Decoded } from '../transaction.js';

/**
 * How much one frame looks like flash traffic. `sensible` is a whole, known command; `familiar` has a flash chip's
 * opcode on IO0, whatever follows; `possible` would be a command, but so would much else.
 */
export type Grade = 'sensible' | 'familiar' | 'possible' | 'nonsense';

const FLASH_OPCODES = new Set(builtIn.flatMap(({ commands = [] }) => commands.map(({ opcode }) => opcode)));
/** What hosts send as mode bits. */
export const USUAL_MODES = new Set([0xa0, 0xa5, 0x20, 0x5a, 0xf0, 0x0f, 0xff, 0x00]);

export const laneCount = (lanes: number): number =>
  (lanes & 1) + ((lanes >> 1) & 1) + ((lanes >> 2) & 1) + ((lanes >> 3) & 1);

/** How many of IO1-3 move during an SPI opcode. One may be drifting; two are carrying an address. */
export function restlessLanes({ layout }: Reading, frame: Frame, reader: FieldReader): number {
  const { high, low } = reader.steadyLanes(frame, 8);
  return layout.opcodeLanes === 1 && frame.dropped === 0 ? laneCount(0b1110 & ~(high | low)) : 0;
}

/** `lanes` are the wired ones, and `lastMode` the mode bits of the read before. */
export function gradeFrame(
  decoded: Decoded,
  reading: Reading,
  frame: Frame,
  lanes: number,
  lastMode: number | null,
): Grade {
  const { command, layout } = reading;
  const { clocks, mode } = decoded;
  const whole = frame.cutAtEnd ? clocks >= layout.dataStart : fitOf(command, layout, clocks) === 'whole';
  if (layout.opcodeLanes === 1) {
    if (command && whole) return 'sensible';
    return reading.form !== 'mode-reset' && FLASH_OPCODES.has(decoded.opcode ?? -1) ? 'familiar' : 'nonsense';
  }
  // An SPI frame, read as quad, leaves IO2 and IO3 still from end to end.
  const hollow =
    layout.addressLanes === 4 && decoded.data.length > 0 && (lanes & IO2_IO3) !== 0 && (frame.moved & IO2_IO3) === 0;
  if (!reading.supported || reading.meant || hollow) return 'nonsense';
  if (!reading.continuous) return whole ? 'sensible' : 'possible';
  // Any bits make an address, so only the mode bits speak for a continuous read.
  if (mode === null) return whole ? 'possible' : 'nonsense';
  if (mode !== lastMode && !USUAL_MODES.has(mode)) return 'nonsense';
  return whole ? 'sensible' : 'possible';
}
