import { named } from '../../chip/command.js';
import { flag } from '../../transaction.js';
import type { ChipModel } from '../chip-model.js';
import type { Instruction } from '../instruction.js';

export function rpmcCommand(model: ChipModel, { command, decoded, unreadable }: Instruction): void {
  const { rpmc, operations } = model;
  const running = operations.rpmc;
  if (unreadable) {
    rpmc.forget();
    return;
  }
  if (running?.seenBusy && running.isLikelyBusy(decoded.startNs)) {
    const message = `${named(command)} was very likely ignored: a poll had just found ${running.label} still busy. Poll with 96h until BUSY reads 0.`;
    flag(decoded, 'protocol/busy', 'warning', message);
    decoded.ignored = true;
    decoded.meaning = rpmc.describe(decoded.data);
    rpmc.forget();
    return;
  }
  const { meaning, problems, busy } = rpmc.command(decoded.data, decoded.index);
  decoded.meaning = meaning;
  for (const { rule, severity, message } of problems) flag(decoded, rule, severity, message);
  operations.beginRpmc(command, decoded, busy);
}

export function rpmcRead(model: ChipModel, { command, decoded, floating, frame, reading }: Instruction): void {
  const { data, index } = decoded;
  if (data.length === 0 || data[0] === 0xff || floating) return;
  const { meaning, problems, busy } = model.rpmc.reply(data, index);
  decoded.meaning = meaning;
  for (const { rule, severity, message } of problems) flag(decoded, rule, severity, message);
  if (data[0] !== 0) model.identity.narrow((chip) => chip.commands.has(command.opcode));
  const running = model.operations.rpmc;
  if (!running || busy === null) return;
  if (busy) running.noteBusy(decoded.startNs);
  else model.operations.finishRpmc(decoded, frame.riseNs(reading.layout.dataStart + 7));
}
