import { type Field, holdsIn, type Register } from '../../chip/register.js';
import { dataBits } from '../../demux/layout.js';
import { flag } from '../../transaction.js';
import type { ChipModel } from '../chip-model.js';
import type { Instruction } from '../instruction.js';
import { reviewUnsettled } from './later-proof.js';
import type { Operation } from './operation.js';

/** Follows the busy bit and WEL through a status read. A poll may go on for many bytes, each of them fresh. */
export function notePoll(model: ChipModel, instruction: Instruction, { roles }: Register, data: Uint8Array): void {
  const { decoded, frame, reading } = instruction;
  const { operations, writeEnable } = model;
  const { busy } = roles;
  if (!busy) return;
  const last = data[data.length - 1];
  const { dataStart } = reading.layout;
  const byteClocks = 8 / dataBits(reading.layout, dataStart + 1);
  const busyBytes = countBusyBytes(busy, data);
  const enabled = roles.writeEnable ? holdsIn(roles.writeEnable, last) : null;
  model.possibleWrite.settle(busyBytes > 0 ? true : enabled ? false : null);
  if (busyBytes > 0) {
    // The chip may have loaded the byte as much as one byte before it sent it.
    const atNs = busyBytes === 1 ? decoded.startNs : frame.riseNs(dataStart + (busyBytes - 2) * byteClocks);
    const running = operations.noteBusy(decoded, atNs);
    if (operations.unsettled.oldest !== null) reviewUnsettled(model, running, decoded);
  }
  operations.noteStatus(busyBytes === data.length, decoded.index);
  if (busyBytes === data.length) return;
  const { running } = operations;
  const { latch, origin } = writeEnable;
  if (running && !running.seenBusy && enabled && latch === false) noteRefusal(model, instruction, running);
  else if (!running && enabled === false && latch === true && origin?.how === 'written') {
    const message = `WEL reads 0 after Write Enable at #${origin.index}, so the chip missed that command or lost power. Check the supply and the signals.`;
    flag(decoded, 'protocol/status-mismatch', 'warning', message);
  }
  if (running) operations.finish(decoded, frame.riseNs(dataStart + (busyBytes + 1) * byteClocks - 1));
  else operations.unsettled.clear();
  if (enabled !== null) writeEnable.noteRead(enabled, decoded.index);
}

/** Up to and including the last that reads busy. */
function countBusyBytes(busy: Field, data: Uint8Array): number {
  let count = data.length;
  while (count > 0 && !holdsIn(busy, data[count - 1])) count--;
  return count;
}

/** WEL is still set and the chip never went busy: it did not take the write. */
function noteRefusal(model: ChipModel, { decoded }: Instruction, operation: Operation): void {
  model.doubtWrite(operation.command, operation.range);
  model.operations.cancel();
  if (model.identity.chip.generic || decoded.findings.length > 0) return;
  const mayLackQuad = operation.command?.needsQuadEnable && model.registers.holds('quadEnable') === null;
  const message = `WEL is still 1 and the chip isn't busy, so it did not carry out ${operation.label}. Check ${mayLackQuad ? 'QE, then ' : ''}the write protection bits.`;
  flag(decoded, 'protocol/status-mismatch', 'warning', message);
}
