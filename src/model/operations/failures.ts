import { holdsIn, type Register } from '../../chip/register.js';
import { flag } from '../../transaction.js';
import { listed } from '../../units.js';
import type { ChipModel } from '../chip-model.js';
import type { Instruction } from '../instruction.js';

/** Reports the fail bits that a register read shows for the first time, and takes back the write that they speak of. */
export function noteFailures(model: ChipModel, { decoded }: Instruction, register: Register, byte: number): void {
  const { programFailed, eraseFailed, protectionFailed } = register.roles;
  if (!programFailed && !eraseFailed && !protectionFailed) return;
  const { registers, operations } = model;
  const fields = [programFailed, eraseFailed, protectionFailed].filter((field) => field !== undefined);
  // They stay set until they are cleared.
  const wasSet = fields.map((field) => registers.value(field));
  const fresh = fields.filter((field, at) => holdsIn(field, byte) && wasSet[at] !== 1);
  const clearAt = fresh.every((field) => registers.value(field) === 0) ? registers.origin(...fresh)?.index : undefined;
  for (const { mask } of fields) registers.noteRead(register.name, mask, byte, decoded.index);
  const { lastWrite, running } = operations;
  if (running && fresh.length > 0) running.failed = true;
  // A write that the model refused has its finding already.
  if (fresh.length === 0 || lastWrite === 'refused') return;
  const { last: write, earlierIndex } = lastWrite;
  // One bit may speak for programs and erases both.
  const names = [...new Set(fresh.map(({ name }) => name))];
  const bits = `${listed(names)} ${names.length > 1 ? 'read' : 'reads'} 1`;
  const field = write?.command?.effect === 'erase' ? eraseFailed : programFailed;
  const guarded = protectionFailed !== undefined && fresh.includes(protectionFailed);
  if (!write || !(guarded || (field && fresh.includes(field)))) {
    flag(decoded, 'protocol/write-failed', 'info', `${bits}: an earlier program or erase failed.`);
    return;
  }
  model.doubtWrite(write.command, write.range);
  const isSure = clearAt !== undefined && clearAt > earlierIndex;
  const severity = isSure ? 'error' : 'warning';
  const age = isSure ? '' : ', unless an earlier write did';
  if (guarded) {
    const message = `${bits}, so ${write.label} met write protection${age}. Clear the protection bits or locks first.`;
    flag(decoded, 'protocol/protected', severity, message);
  } else {
    const advice = `Check ${protectionFailed ? '' : 'the write protection, '}the supply during the write, and the block's wear.`;
    flag(decoded, 'protocol/write-failed', severity, `${bits}, so ${write.label} failed${age}. ${advice}`);
  }
}
