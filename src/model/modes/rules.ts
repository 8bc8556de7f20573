import { named } from '../../chip/command.js';
import { type Field, holdsIn, inWords, type Register, valueIn } from '../../chip/register.js';
import type { ChipModel } from '../chip-model.js';
import type { Instruction } from '../instruction.js';
import { because } from '../known-bit.js';
import { isTakenWhole } from '../length.js';
import { flagUnlessAssumed } from '../operations/assumed-writes.js';
import { FOLLOWED } from './modes.js';

/** The fields of Set Burst with Wrap: W4 turns it off, and W6-5 give the length. */
export const burstWrapOf = (byte: number) => ({ wrap: (byte & 0x10) === 0, wrap_bytes: 8 << ((byte >> 5) & 3) });

export function setBurstWrap({ modes, registers }: ChipModel, { decoded, unreadable }: Instruction): void {
  // On some chips a register shows the same bits.
  const switched = registers.field('wrap');
  if (switched) registers.forget(switched.register, switched.mask | (registers.field('wrapLength')?.mask ?? 0));
  // Only W6-4 matter, so the rest of the byte may well float.
  const fields = decoded.data.length > 0 ? burstWrapOf(decoded.data[0]) : null;
  modes.setBurstWrap(fields?.wrap ?? unreadable, fields?.wrap_bytes ?? null);
}

export function enterQpi(model: ChipModel, { command, decoded, fit }: Instruction): void {
  const { registers, identity } = model;
  const enabled = !command.needsQuadEnable || registers.holds('quadEnable') === true;
  const able = !identity.chip.generic && identity.agree((chip) => chip.hasQpi) === true;
  model.modes.enterQpi(decoded.index, fit === 'whole' && !model.operations.running && enabled && able);
}

export function exitQpi({ modes }: ChipModel, instruction: Instruction): void {
  if (isTakenWhole(instruction)) modes.toSpi();
}

export function setAddressMode({ modes, writeEnable }: ChipModel, { command }: Instruction): void {
  modes.setFourByte(command.effect === 'enter-4-byte');
  writeEnable.mayBeUsedUp();
}

/** On some parts a four-byte address leaves its top byte in the bank register, for later three-byte addresses. */
export function followAddress({ identity, modes }: ChipModel, { decoded, reading }: Instruction): void {
  const { addressSetsBank, roles } = identity.chip;
  if (!addressSetsBank || !roles.bank || decoded.address === null) return;
  const { opcodeEnd, addressEnd, addressLanes, beatsPerClock } = reading.layout;
  if ((addressEnd - opcodeEnd) * addressLanes * beatsPerClock === 32)
    modes.follow('bank', (decoded.address >>> 24) % 2 ** roles.bank.masks.length);
}

/** The next frame, if it is a status write, goes to the bank bits. */
export function accessBank({ modes }: ChipModel, { decoded }: Instruction): void {
  modes.openBank(decoded.index + 1);
}

export function setOtpMode({ modes }: ChipModel, { command }: Instruction): void {
  modes.setOtp(command.effect === 'enter-otp');
}

const within = (mask: number, field: Field | undefined) =>
  field && (field.mask & mask) === field.mask ? field : undefined;

/** Takes up the settings in these bits of a register, but not the bus mode: a read shows that by being answered in it. */
export function followSettings({ modes }: ChipModel, { roles }: Register, mask: number, byte: number): void {
  for (const role of FOLLOWED) {
    const field = within(mask, roles[role]);
    if (field) modes.follow(role, valueIn(field, byte));
  }
}

/** Takes up the settings and the bus mode that these bits of a register were written as. */
export function followWrite(
  model: ChipModel,
  register: Register,
  mask: number,
  byte: number,
  { decoded }: Instruction,
): void {
  followSettings(model, register, mask, byte);
  const { modes, writeEnable } = model;
  const { roles } = register;
  const [qpi, dpi, doubleRate] = [roles.qpi, roles.dpi, roles.doubleRate].map((field) => within(mask, field));
  if (qpi && holdsIn(qpi, byte) !== modes.qpi) {
    if (modes.qpi) modes.toSpi();
    else modes.enterQpi(decoded.index, false);
  }
  if (!dpi && !doubleRate) return;
  const holds = (field: Field | undefined) => field !== undefined && holdsIn(field, byte);
  modes.setProtocol(holds(dpi), holds(doubleRate), decoded.index);
  if (!modes.plain && writeEnable.latch !== true) modes.doubtBusMode();
}

export function quadDisabled(model: ChipModel, { command, decoded, answered }: Instruction): boolean {
  const { registers, modes } = model;
  const field = command.needsQuadEnable && !modes.qpi ? registers.field('quadEnable') : undefined;
  if (!field || registers.holds('quadEnable') !== false) return false;
  if (answered) {
    registers.noteRead(field.register, field.mask, ~field.inverted, decoded.index);
    return false;
  }
  const message = `${named(command)} was ignored: ${field.name} is 0${because(registers.origin(field))}. Set ${field.name} in ${inWords(field.register)} first.`;
  const assumed = model.assumedBehind(field);
  flagUnlessAssumed(decoded, 'protocol/quad-disabled', assumed, message);
  if (assumed !== undefined) model.doubtRefusal(decoded);
  return true;
}
