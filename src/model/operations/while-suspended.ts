import type { Chip } from '../../chip/chip.js';
import { named } from '../../chip/command.js';
import { flag } from '../../transaction.js';
import { hex } from '../../units.js';
import type { ChipModel } from '../chip-model.js';
import type { Instruction } from '../instruction.js';
import { because } from '../known-bit.js';
import { aligned, hexRange, overlap } from '../range.js';
import { flagUnlessAssumed } from './assumed-writes.js';
import type { Operation } from './operation.js';

function forbids(chip: Chip, operation: Operation | null, opcode: number): boolean {
  const { erase = [], program = erase, likeProgram = [] } = chip.suspend ?? {};
  const command = operation?.command;
  const effect = command && likeProgram.includes(command.opcode) ? 'program' : command?.effect;
  return (effect === 'program' || erase.includes(opcode)) && (effect === 'erase' || program.includes(opcode));
}

export function whileSuspended(model: ChipModel, { command, decoded }: Instruction): boolean {
  const { identity, memory, writeEnable } = model;
  const { isSuspended, suspended: operation, suspendOrigin: origin } = model.operations;
  if (isSuspended !== true) return false;
  const since =
    origin?.how === 'written' ? `has been suspended since #${origin.index}` : `is suspended${because(origin)}`;
  const what = `${operation?.label ?? 'an erase or program'} ${since}`;
  const advice = `Resume it with ${hex(identity.opcodeFor('resume') ?? 0x7a)}, and let it finish first.`;
  if (identity.agree((chip) => forbids(chip, operation, command.opcode))) {
    const assumed = model.operations.assumed.among(operation?.index);
    flagUnlessAssumed(decoded, 'protocol/suspended', assumed, `${named(command)} was ignored: ${what}. ${advice}`);
    writeEnable.forgetLatch();
    return true;
  }
  const { range } = decoded;
  if (!operation?.range || !range) return false;
  const size = identity.chip.suspend?.regionBytes;
  const region = size ? aligned(operation.range.start, size) : operation.range;
  if (!overlap(region, range)) return false;
  const message = `${named(command)} has an undefined result: ${hexRange(region)} can't be used, because ${what}. ${advice}`;
  flag(decoded, 'protocol/suspended', 'warning', message);
  if (command.needsWriteEnable) {
    writeEnable.forgetLatch();
    memory.forget(range.start, range.end);
  }
  return true;
}
