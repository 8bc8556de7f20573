// Makers differ in the mode bits that keep continuous read on. With the maker unknown, the next frame shows it.
import type { Command } from '../chip/command.js';
import { IO1, IO2_IO3 } from '../demux/bus.js';
import { dataBits, type Layout } from '../demux/layout.js';
import type { Opening } from '../demux/opening.js';
import type { ChipModel } from '../model/chip-model.js';
import type { ContinuousRead } from '../model/modes/modes.js';
import { fitOf } from '../model/reading.js';

/** How far into the data the lanes are watched. */
const DATA_CLOCKS = 32;
const MOST_SPIKES = 2;

/** Whether any of these lanes does more in the first clocks than drift to its rest, or pick up a spike or two. */
function carriesBits(frame: Opening, lanes: number, most: number): boolean {
  const clocks = Math.min(most, frame.clocks);
  for (let lane = IO1; lane <= lanes; lane <<= 1) {
    if ((lane & lanes) === 0) continue;
    let [changes, highs, before] = [0, 0, 0];
    for (let clock = 0; clock < clocks; clock++) {
      const level = (frame.bits(clock, clock + 1, 4) ?? before) & lane;
      if (clock > 0 && level !== before) changes++;
      if (level !== 0) highs++;
      before = level;
    }
    if (changes > 1 && Math.min(highs, clocks - highs) > MOST_SPIKES) return true;
  }
  return false;
}

/** Whether a frame is a read with no opcode, where that takes evidence: it can't be a command on IO0. */
export function showsContinuous(
  { identity, modes, captured }: ChipModel,
  frame: Opening,
  offer: ContinuousRead,
): boolean {
  const { command: read, mode } = offer;
  const layout = modes.layout(read, true);
  const lanes = (1 << layout.addressLanes) - 1;
  if (frame.clocks <= layout.dataStart || (captured.lanes & lanes) !== lanes) return false;
  const command = identity.command(frame.bits(0, 8, 1) ?? -1);
  if (command === read) return false;
  const { addressEnd, modeEnd, addressLanes, beatsPerClock } = layout;
  if (command && frame.bits(addressEnd, modeEnd, addressLanes, beatsPerClock) !== mode) return false;
  // IO1 may float and pick up anything, so on two lanes an opcode is always believed.
  if (layout.addressLanes === 2) return !command && carriesBits(frame, IO1, modeEnd);
  return carriesBits(frame, IO2_IO3, command?.dataLanes === 4 ? 8 : layout.dataStart + DATA_CLOCKS);
}

/** Whether a frame that opens like this command moves lanes which only the continued read would use. */
export function outgrows({ modes }: ChipModel, frame: Opening, command: Command): boolean {
  if (!modes.continuous || !modes.continuousProven) return false;
  const { dataLanes, dataStart } = modes.layout(modes.continuous.command, true);
  if (command.dataLanes >= dataLanes || (dataLanes === 2 && command.direction === 'read')) return false;
  return carriesBits(frame, dataLanes === 4 ? IO2_IO3 : IO1, dataStart + DATA_CLOCKS);
}

/** Whether a frame in QPI is a command, where mode bits had asked for continuous read. */
export function showsQpiCommand({ identity, modes }: ChipModel, frame: Opening, continued: Layout): boolean {
  const command = identity.command(frame.bits(0, 2, 4) ?? -1);
  if (!command || command.bus === 'spi' || !modes.continuous) return false;
  const { addressEnd, modeEnd, beatsPerClock } = continued;
  const mode = frame.bits(addressEnd, modeEnd, 4, beatsPerClock);
  if (mode === modes.continuous.mode) return false;
  // A read that ends the mode has data, and no mode bits where a read with an opcode has them.
  if (command === modes.continuous.command)
    return frame.bits(addressEnd + 2, modeEnd + 2, 4, beatsPerClock) === modes.continuous.mode;
  const hasData = dataBits(continued, frame.clocks) > 0;
  return !hasData && fitOf(command, modes.layout(command, false), frame.clocks) === 'whole';
}
