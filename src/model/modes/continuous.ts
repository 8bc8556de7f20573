import type { Chip } from '../../chip/chip.js';
import type { Command } from '../../chip/command.js';
import type { ChipModel } from '../chip-model.js';
import type { Identity } from '../identity/identity.js';
import type { Instruction } from '../instruction.js';
import { followXipBit } from './xip.js';

type StaysOn = (mode: number, command: Command) => boolean;

const inverseNibbles: StaysOn = (mode) => ((mode >> 4) ^ (mode & 0xf)) === 0xf;

const STAYS_ON: Record<Chip['continuousRule'], StaysOn> = {
  'm5-4': (mode) => (mode & 0x30) === 0x20,
  axh: (mode, command) => mode >> 4 === 0xa || (command.doubleRate && inverseNibbles(mode, command)),
  complement: inverseNibbles,
  // IO0 on the first clock after the address.
  'xip-bit': (mode, { addressLanes }) => (mode & (0x100 >> addressLanes)) === 0,
};

/** Whether these mode bits keep the chip in continuous read, by its own rule or by any likely one. */
export function asksToStay(identity: Identity, mode: number, command: Command): boolean {
  const rules = identity.makerUnknown
    ? [STAYS_ON['m5-4'], STAYS_ON.complement]
    : [STAYS_ON[command.continuousRule ?? identity.chip.continuousRule]];
  return rules.some((rule) => rule(mode, command));
}

const staysOnAny = (mode: number | null, command: Command): boolean =>
  mode !== null && Object.values(STAYS_ON).every((rule) => rule(mode, command));

/** Enters, keeps or leaves continuous read by a read's mode bits. */
export function followModeBits(model: ChipModel, instruction: Instruction): void {
  const {
    command,
    reading: { layout },
    decoded,
    frame,
  } = instruction;
  const bits = frame.sampledMode;
  const { modes, identity, captured } = model;
  if (command.effect !== 'read' || decoded.clocks <= layout.addressEnd) return;
  const { chip } = identity;
  if (chip.continuousRule === 'xip-bit') {
    followXipBit(model, instruction);
    return;
  }
  const able = identity.agree(({ commands }) => {
    const own = commands.get(command.opcode);
    return ((modes.qpi && own?.inQpi) || own)?.continuous === true;
  });
  // Parts that share an ID with one that lacks continuous read may have it, which the next frame shows.
  if (able === false && !modes.continuous && identity.source !== 'id') return;
  const bitCount = (layout.modeEnd - layout.addressEnd) * layout.addressLanes * layout.beatsPerClock;
  const mode = bits === null ? null : (bits << 8) >> bitCount;
  const { makerUnknown } = identity;
  const asked = mode === null || asksToStay(identity, mode, command);
  // Micron's rule takes the zeros that many hosts send for "no", so it counts only once a frame has borne it out.
  const xip = !asked && makerUnknown && modes.plain && layout.addressLanes > 1 && STAYS_ON['xip-bit'](mode, command);
  if (!asked && !(xip && modes.hasKeptOn(mode))) {
    if (xip) modes.offerContinuous(command, mode, decoded.index);
    else modes.endContinuous();
    return;
  }
  const addressMask = (1 << layout.addressLanes) - 1;
  const allCaptured = (captured.lanes & addressMask) === addressMask;
  const proven =
    modes.continuousProven && (!makerUnknown || (asked && (modes.hasKeptOn(mode) || staysOnAny(mode, command))));
  const certain = proven || (able === true && !chip.generic && !model.operations.running);
  modes.keepContinuous(command, bits, decoded.index, modes.qpi || (mode !== null && allCaptured && certain));
}
