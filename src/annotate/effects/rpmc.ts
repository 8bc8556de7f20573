import type { Shadow } from '../shadow.js';
import { flag, named, type Step } from '../step.js';

export function rpmcCommand(shadow: Shadow, { command, decoded, murky }: Step): void {
  const { rpmc, rpmcRunning: running } = shadow;
  if (murky) {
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
  if (running) shadow.conclude(running, decoded);
  shadow.rpmcRunning = busy && shadow.operation(command, decoded, busy, null);
}

export function rpmcRead(shadow: Shadow, { command, decoded, floating, frame, reading }: Step): void {
  const { data, index } = decoded;
  if (data.length === 0 || data[0] === 0xff || floating) return;
  const { meaning, problems, busy } = shadow.rpmc.reply(data, index);
  decoded.meaning = meaning;
  for (const { rule, severity, message } of problems) flag(decoded, rule, severity, message);
  if (data[0] !== 0) shadow.identity.narrow((chip) => chip.commands.has(command.opcode));
  const running = shadow.rpmcRunning;
  if (!running || busy === null) return;
  if (busy) running.noteBusy(decoded.startNs);
  else {
    shadow.conclude(running, decoded, frame.riseNs(reading.layout.dataStart + 7));
    shadow.rpmcRunning = null;
  }
}
