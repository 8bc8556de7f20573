import type { Chip } from '../../chip/chip.js';
import { named } from '../../chip/command.js';
import { holdsIn, inWords, maskOf, namesOf, type Register } from '../../chip/register.js';
import { flag } from '../../transaction.js';
import { hex, listed } from '../../units.js';
import type { ChipModel } from '../chip-model.js';
import { followSetUp } from '../identity/relatives.js';
import type { Instruction } from '../instruction.js';
import { because } from '../known-bit.js';
import { writesOverlayLock } from '../memory/otp-overlay.js';
import { followWrite } from '../modes/rules.js';
import { judgeWriteProtectPin } from '../power/control-pins.js';

const UNTOUCHED = { mask: 0, given: 0, spoiled: 0, short: 0 };

/** The bits of a register that a write sets on one chip, to what, and those that it leaves unknown. */
function writtenOn(chip: Chip, name: string, model: ChipModel, { command, decoded }: Instruction, volatile: boolean) {
  const register = chip.registers.get(name);
  const throughBank = model.modes.isBankOpen(decoded.index);
  const own = throughBank || command.addressBytes > 0 ? command : chip.commands.get(command.opcode);
  const place = own?.registers.indexOf(name) ?? -1;
  if (!register || place < 0) return UNTOUCHED;
  const { oneTime, roles } = register;
  const { value, known } = model.registers.bits(name);
  // A bit that has been read as the opposite isn't fixed on this chip, whatever its datasheet says.
  const fixed = register.fixed & ~(known & (value ^ register.fixedValue));
  const maybeFixed = register.maybeFixed & ~(known & (value ^ register.maybeFixedValue));
  const writable = throughBank ? (roles.bank?.mask ?? 0) : register.writable;
  const reached = place < decoded.data.length;
  const given = reached ? decoded.data[place] : 0;
  const short = reached ? 0 : register.clearedByShortWrite;
  // Where QPI needs QE, a write in QPI can't clear it.
  const needsQuad = [...chip.commands.values()].some((each) => each.effect === 'enter-qpi' && each.needsQuadEnable);
  const held = fixed | (model.modes.qpi && needsQuad ? (roles.quadEnable?.mask ?? 0) : 0);
  // A one-time bit keeps its value unless it is set, and no datasheet says that a volatile write can set one.
  const mask = (reached ? 0xff : short) & writable & ~held & ~(oneTime & (volatile ? 0xff : ~given));
  const spoiled = (volatile ? oneTime & given & ~value : 0) | (mask & maybeFixed & (given ^ register.maybeFixedValue));
  return { mask, given, spoiled, short: short & mask };
}

/** Writes one register. `sure` is false where the chip may have ignored the write, or its data is unknown. */
function writeOne(model: ChipModel, instruction: Instruction, register: Register, volatile: boolean, sure: boolean) {
  const { registers, identity, writeEnable } = model;
  const { name, settings } = register;
  const { value: old, known } = registers.bits(name);
  const outcomes = identity.candidates.map((chip) => writtenOn(chip, name, model, instruction, volatile));
  const mask = outcomes.reduce((all, each) => all | each.mask, 0);
  const values = outcomes.map((each) => (old & ~each.mask) | (each.given & each.mask));
  const agreed = outcomes.reduce(
    (all, each, at) => all & (known | each.mask) & ~each.spoiled & ~(values[at] ^ values[0]),
    0xff,
  );
  // The host goes on in the mode that it asked for, so that is followed also where the bits are in doubt.
  const asked = outcomes.find((each) => each.mask & register.modes);
  if (asked && !instruction.unreadable) followWrite(model, register, asked.mask, asked.given, instruction);
  // A register that keeps both takes the stored address width at once.
  const stored =
    !volatile && asked && asked.mask & (register.roles.fourByte?.mask ?? 0) && register.resetRoles.fourByte;
  if (stored) model.modes.setFourByte(holdsIn(stored, asked.given));
  if (!sure) {
    registers.forget(name, mask);
    return;
  }
  const cleared = outcomes.reduce((all, each) => all & each.short, known & old);
  if (cleared !== 0) flagCleared(model, instruction, register, cleared);
  // After 50h and 06h both, the datasheets don't say whether the stored bits change.
  registers.forget(name, (volatile && writeEnable.latch === true ? mask : 0) | (known & ~agreed));
  if (mask !== 0) registers.write(name, mask & agreed & settings, values[0], instruction.decoded.index, volatile);
}

function flagCleared(model: ChipModel, { command, decoded }: Instruction, register: Register, cleared: number): void {
  const names = namesOf(register, cleared);
  const origin = model.registers.bits(register.name).origin(cleared);
  const were = `${names.length > 1 ? 'They were' : 'It was'} 1${because(origin)}`;
  const message = `${named(command)} had one byte, so the ${model.identity.label} also cleared ${listed(names)} in ${inWords(register.name)}. ${were}. Send both registers in one ${hex(command.opcode)}.`;
  flag(decoded, 'protocol/status-cleared', 'warning', message);
}

/** A write that is stored, and keeps the chip busy, unless 50h came before it. */
export function writeStatus(model: ChipModel, instruction: Instruction): void {
  const { writeEnable, registers } = model;
  const { command, decoded } = instruction;
  if (writesOverlayLock(model, instruction)) return;
  const { latch, volatilePending } = writeEnable;
  const volatile = volatilePending === true || latch === false;
  // With neither enable seen, the chip may have ignored it.
  const sure = !instruction.unreadable && (volatilePending === true || latch === true);
  judgeWriteProtectPin(model, instruction);
  for (const register of registers.all.values()) writeOne(model, instruction, register, volatile, sure);
  const instant =
    command.busy === null && command.registers.every((name) => registers.all.get(name)?.volatile === 0xff);
  model.operations.assumed.add(decoded.index);
  if (volatile) writeEnable.mayBeUsedUp();
  else if (instant) writeEnable.spend(decoded.index, `since ${command.name} at #${decoded.index} cleared it`);
  else model.beginWrite(command, decoded, null);
  writeEnable.endVolatile();
}

/** A volatile write that takes no time. */
export function writeAtOnce(model: ChipModel, instruction: Instruction): void {
  const { writeEnable, registers } = model;
  const { command, unreadable } = instruction;
  const sure = !unreadable && (!command.needsWriteEnable || writeEnable.latch === true);
  for (const register of registers.all.values()) writeOne(model, instruction, register, true, sure);
  if (command.effect !== 'set-read-parameters') writeEnable.mayBeUsedUp();
  followSetUp(model, instruction);
}

/** Sets and clears the bits that the command's `sets` names. */
export function applySets(model: ChipModel, instruction: Instruction): void {
  const { registers, writeEnable } = model;
  const { command, decoded } = instruction;
  const names = Object.keys(command.sets ?? {});
  const ones = names.filter((name) => command.sets?.[name] === 1);
  for (const register of registers.all.values()) {
    const mask = maskOf(register.bits, names);
    const value = maskOf(register.bits, ones);
    if (mask === 0) continue;
    if (mask & ~value & (register.roles.writeEnable?.mask ?? 0))
      writeEnable.clear(decoded.index, `since ${command.name} at #${decoded.index} cleared it`);
    followWrite(model, register, mask, value, instruction);
    if (command.needsWriteEnable && writeEnable.latch !== true) registers.forget(register.name, mask);
    else registers.write(register.name, mask, value, decoded.index, false);
  }
}

/** A command with no data, which does nothing but set or clear bits. */
export function setBits(model: ChipModel, { command, decoded }: Instruction): void {
  if (command.whileBusy) model.operations.clearFailure(decoded);
  if (command.busy !== null) model.beginWrite(command, decoded, null);
  else model.writeEnable.mayBeUsedUp();
}
