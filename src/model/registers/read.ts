import type { Chip } from '../../chip/chip.js';
import { holdsIn, maskOf, namesOf, type Register, valueIn } from '../../chip/register.js';
import { flag } from '../../transaction.js';
import { listed } from '../../units.js';
import type { ChipModel } from '../chip-model.js';
import { flagSilence } from '../identity/read-ids.js';
import { fixedOnRelatives, turnToRelative } from '../identity/relatives.js';
import type { Instruction } from '../instruction.js';
import type { Origin } from '../known-bit.js';
import { noteAutoIncrement } from '../memory/auto-increment.js';
import { readOverlayLock } from '../memory/otp-overlay.js';
import { followSettings } from '../modes/rules.js';
import { noteFailures } from '../operations/failures.js';
import { notePoll } from '../operations/poll.js';
import { noteWritable, reviewIdlePoll } from '../protection/no-effect.js';

/** A read of one register repeats it for as long as the clock runs. A read of several gives a byte of each. */
export function readRegisters(model: ChipModel, instruction: Instruction): void {
  const { registers: names } = instruction.command;
  const { data } = instruction.decoded;
  for (let at = 0; at < names.length && at < data.length; at++) {
    const register = model.registers.all.get(names[at]);
    if (register) readRegister(model, instruction, register, names.length === 1 ? data : data.subarray(at, at + 1));
  }
}

function readRegister(model: ChipModel, instruction: Instruction, register: Register, data: Uint8Array): void {
  const byte = data[data.length - 1];
  if (instruction.unreadable || byte === 0xff) {
    if (isSilence(model, instruction, register, byte)) flagSilence(instruction);
    return;
  }
  const { operations } = model;
  const write = operations.running?.seenBusy === false && register.roles.busy ? operations.running : null;
  notePoll(model, instruction, register, data);
  noteAutoIncrement(model, register, byte);
  // The bits are in flux while they are being written.
  const writing = operations.running?.command?.effect === 'write-status';
  if (writing && (register.roles.busy || operations.mayBeBusy(instruction.decoded.startNs))) return;
  noteFailures(model, instruction, register, byte);
  noteSettings(model, instruction, register, byte);
  if (write?.seenBusy) noteWritable(model, write, instruction.decoded.index);
  else if (write) reviewIdlePoll(model, instruction.decoded, write);
}

function isSilence(model: ChipModel, { floating }: Instruction, { roles }: Register, byte: number): boolean {
  // An unknown part may have only one register.
  if (!roles.busy) return floating && !model.identity.chip.generic;
  // A chip with every bit set does read FFh, but only while its status is being written.
  return floating || (byte === 0xff && model.operations.running?.command?.effect !== 'write-status');
}

function noteSettings(model: ChipModel, instruction: Instruction, register: Register, byte: number): void {
  const { registers, operations, identity } = model;
  const { index } = instruction.decoded;
  const { name, roles } = register;
  const settings = register.settings & ~readOverlayLock(model, register, byte, index);
  const { known, value } = registers.bits(name);
  const differs = settings & known & (value ^ byte);
  const wrong = differs && differs & ~fixedOnRelatives(model, name, byte);
  if (wrong !== 0) noteMismatch(model, instruction, register, wrong, byte);
  registers.noteRead(name, settings | register.flags, byte, index);
  const { suspended, eraseSuspended, programSuspended } = roles;
  if (suspended || eraseSuspended || programSuspended) {
    const any = [suspended, eraseSuspended, programSuspended].some((field) => field && holdsIn(field, byte));
    operations.noteSuspended(any, index, 'read');
  }
  // A chip that is busy may answer only its polls, and leave the line low.
  if (register.modes !== 0 && (!operations.running || instruction.answered))
    followSettings(model, register, register.modes, byte);
  if (instruction.answered && !operations.running) {
    assumeStoredGap(model, register, known, byte);
    ruleOutDoubleRate(model, instruction, register, byte);
  }
  if (identity.candidates.length > 1 && !operations.running) identity.narrow((chip) => canRead(chip, name, byte));
}

/** Until a write shows otherwise, the chip has the gap that it loaded at power-up. `known` is as before this read. */
function assumeStoredGap({ modes }: ChipModel, { resetRoles }: Register, known: number, byte: number): void {
  const field = resetRoles.dummyClocks;
  if (field && !(known & field.mask) && modes.settings.gapColumn === null)
    modes.follow('dummyClocks', valueIn(field, byte));
}

/** A bit that shows the DTR protocol, in a read at single rate, is a reserved one of an earlier part. */
function ruleOutDoubleRate(model: ChipModel, instruction: Instruction, { name }: Register, byte: number): void {
  if (instruction.reading.layout.beatsPerClock === 2 || !model.identity.isIdPartial) return;
  const fits = ({ roles: { doubleRate } }: Chip) => doubleRate?.register !== name || !holdsIn(doubleRate, byte);
  model.identity.narrow(fits);
  turnToRelative(model, fits);
}

const EARLIER: Record<Origin['how'], (index: number) => string> = {
  read: (index) => `#${index} read the opposite, and nothing was written since. Look for a power loss or a bad read.`,
  written: (index) =>
    `#${index} wrote the opposite. Check that the register's protection allowed that write, then look for a power loss.`,
  reset: (index) => `the reset at #${index} should have restored the opposite. Check that the chip took that reset.`,
};

function noteMismatch(model: ChipModel, { decoded }: Instruction, register: Register, wrong: number, byte: number) {
  const origin = model.registers.bits(register.name).origin(wrong);
  const readAs = (name: string) => `${name} reads ${byte & maskOf(register.bits, [name]) ? 1 : 0}`;
  const reads = listed(namesOf(register, wrong).map(readAs));
  if (origin)
    flag(decoded, 'protocol/status-mismatch', 'warning', `${reads}, but ${EARLIER[origin.how](origin.index)}`);
  // Whatever changed these bits may have changed the others too.
  model.registers.forgetAll();
  model.locks.setAll(null);
}

function canRead({ registers }: Chip, name: string, byte: number): boolean {
  const register = registers.get(name);
  return !register || (byte & register.fixed) === register.fixedValue;
}
