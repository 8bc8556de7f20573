// What goes with the `xip-bit` rule: a register bit that allows the mode, and a rescue sequence that ends any mode.
import { IO0 } from '../../demux/bus.js';
import type { Opening } from '../../demux/opening.js';
import type { Decoded } from '../../transaction.js';
import type { ChipModel } from '../chip-model.js';
import type { Instruction } from '../instruction.js';

/** Each ends one clock after the address of some read. */
const XIP_STEPS = [7, 9, 13, 17, 25, 33];
/** Either ends the sequence, and the dual, quad and DTR protocols. */
const LAST_STEPS = [8, 16];

/** IO0 on the first clock after the address; null where the frame doesn't show it. */
function confirmationBit({ frame, reading: { layout } }: Instruction): number | null {
  const { addressEnd, modeEnd, addressLanes, beatsPerClock } = layout;
  if (modeEnd > addressEnd && frame.sampledMode !== null)
    return (frame.sampledMode >> (((modeEnd - addressEnd) * beatsPerClock - 1) * addressLanes)) & 1;
  return frame.opening.hasStart ? frame.opening.bits(addressEnd, addressEnd + 1, 1) : null;
}

export function followXipBit(model: ChipModel, instruction: Instruction): void {
  const { modes } = model;
  const { command, decoded, frame, reading } = instruction;
  const on = reading.continuous;
  // Most hosts hold IO0 low in the dummy clocks anyway. Unless XIP is known to be allowed, it is only followed where
  // the next frame can show that it is off: by an opcode on one lane, where an address would have more.
  const showsItself = modes.plain && reading.layout.addressLanes > 1;
  if (!on && !(command.continuous && (modes.continuousAllowed ?? showsItself))) return;
  const bit = confirmationBit(instruction);
  if (bit === 1) leaveXip(model, decoded.index);
  else if (bit === 0 || on || showsItself) {
    const sure = !modes.plain || (bit === 0 && (on || (modes.continuousAllowed === true && !model.operations.running)));
    modes.keepContinuous(command, frame.sampledMode, decoded.index, sure);
  }
}

/** A frame of ones on IO0, of a length that the rescue sequence has. */
export function isRescueStep({ identity, modes }: ChipModel, frame: Opening): boolean {
  const { clocks } = frame;
  if (clocks > 33 || identity.chip.continuousRule !== 'xip-bit' || !frame.ended) return false;
  const isLast = LAST_STEPS.includes(clocks);
  if (!isLast && !XIP_STEPS.includes(clocks)) return false;
  const { high, low } = frame.steadyLanes(clocks);
  return (high & IO0) !== 0 && ((high | low) === 0xf || (!isLast && modes.plain && !modes.continuous));
}

/** Ones on IO0 end continuous read once they reach the bit that keeps it on. */
export function resetContinuous(model: ChipModel, { clocks, index }: Decoded): void {
  const { modes, identity } = model;
  if (identity.chip.continuousRule !== 'xip-bit') {
    modes.endContinuous();
    return;
  }
  if (modes.continuous && clocks > modes.layout(modes.continuous.command, true).addressEnd) leaveXip(model, index);
  // Only the whole sequence ends a protocol, so the next frame shows whether it did.
  if (LAST_STEPS.includes(clocks) && !modes.plain) modes.doubtBusMode();
}

/** On leaving XIP the chip turns off the bit that allows it. */
function leaveXip({ modes, registers }: ChipModel, index: number): void {
  const field = modes.continuous && modes.sure ? registers.field('continuousAllowed') : undefined;
  modes.endContinuous();
  if (!field) return;
  registers.write(field.register, field.mask, field.inverted, index, true);
  modes.follow('continuousAllowed', 0);
}
