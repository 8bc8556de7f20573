import type { Chip } from '../../chip/chip.js';
import { hexRange } from '../meaning.js';
import type { Operation } from '../operation.js';
import { aligned, overlap } from '../protection.js';
import { because, WEL } from '../status.js';
import { flag, named } from '../step.js';
import type { Gate } from './gate.js';

function forbids(chip: Chip, operation: Operation | null, opcode: number): boolean {
  const { erase = [], program = erase } = chip.suspend ?? {};
  const effect = operation?.command?.effect;
  return (effect === 'program' || erase.includes(opcode)) && (effect === 'erase' || program.includes(opcode));
}

export const suspended: Gate = ({ status, identity, memory, suspended: operation }, { command, decoded }) => {
  if (status.named('SUS') !== true) return false;
  const cause = status.cause(status.mask('SUS'));
  const since = cause?.how === 'written' ? `has been suspended since #${cause.index}` : `is suspended${because(cause)}`;
  const what = `${operation?.label ?? 'an erase or program'} ${since}`;
  const advice = 'Resume it with 7Ah, and let it finish first.';
  if (identity.agree((chip) => forbids(chip, operation, command.opcode))) {
    flag(decoded, 'protocol/suspended', 'error', `${named(command)} was ignored: ${what}. ${advice}`);
    status.forget(WEL);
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
    status.forget(WEL);
    memory.forget(range.start, range.end);
  }
  return true;
};
