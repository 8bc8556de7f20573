import type { Chip } from '../../chip/chip.js';
import { dataBits } from '../../demux/layout.js';
import { reviewSuspects } from '../gates/hindsight.js';
import { Operation } from '../operation.js';
import type { Shadow } from '../shadow.js';
import { BUSY, type Cause, maskOf, namesOf, WEL } from '../status.js';
import { flag, listed, type Step } from '../step.js';
import { flagSilence } from './ids.js';

export function readStatus(shadow: Shadow, step: Step): void {
  const { command, decoded } = step;
  const { data } = decoded;
  if (data.length === 0) return;
  const byte = data[data.length - 1];
  if (step.murky || byte === 0xff) {
    if (isSilence(shadow, step, byte)) flagSilence(step);
    return;
  }
  if (command.register === 1) noteBusy(shadow, step, byte);
  noteSettings(shadow, step, byte << (8 * command.register - 8));
}

function isSilence({ identity, running }: Shadow, { command, floating }: Step, byte: number): boolean {
  // An unknown part may have only one register.
  if (command.register !== 1) return floating && !identity.chip.generic;
  // A chip with every bit set does read FFh, but only while its status is being written.
  return floating || (byte === 0xff && running?.command?.effect !== 'write-status');
}

/** A poll may go on for many bytes, each of them fresh. */
function noteBusy(shadow: Shadow, step: Step, last: number): void {
  const { decoded, frame, reading } = step;
  const { data, index } = decoded;
  const { status } = shadow;
  const { dataStart } = reading.layout;
  const byteClocks = 8 / dataBits(reading.layout, dataStart + 1);
  const busyBytes = last & BUSY ? data.length : data.findLastIndex((byte) => byte & BUSY) + 1;
  if (busyBytes > 0) {
    shadow.running ??= new Operation(null, index, decoded.startNs, null, null);
    // The chip may have loaded the byte as much as one byte before it sent it.
    shadow.running.noteBusy(busyBytes === 1 ? decoded.startNs : frame.riseNs(dataStart + (busyBytes - 2) * byteClocks));
    if (shadow.suspects.length > 0) reviewSuspects(shadow, shadow.running, decoded);
  }
  status.set(BUSY, last, index, 'read');
  if (last & BUSY) return;
  const { running } = shadow;
  const enabled = (last & WEL) !== 0;
  if (running && !running.seenBusy && enabled && status.bit(WEL) === false) noteRefusal(shadow, step, running);
  else if (!running && !enabled && status.bit(WEL) === true && status.cause(WEL)?.how === 'written') {
    const message = `WEL reads 0 after Write Enable at #${status.cause(WEL)?.index}, so the chip missed that command or lost power. Check the supply and the signals.`;
    flag(decoded, 'protocol/status-mismatch', 'warning', message);
  }
  if (running) shadow.finish(decoded, frame.riseNs(dataStart + (busyBytes + 1) * byteClocks - 1));
  else if (shadow.suspects.length > 0) shadow.suspects = [];
  shadow.suspendWait = null;
  if (!enabled && status.bit(WEL) !== false) shadow.welReason = `, as #${index} read`;
  status.set(WEL, last, index, 'read');
}

/** WEL is still set and the chip never went busy: it did not take the write. */
function noteRefusal(shadow: Shadow, { decoded }: Step, operation: Operation): void {
  shadow.doubt(operation.command, operation.range);
  shadow.running = null;
  if (shadow.identity.chip.generic || decoded.findings.length > 0) return;
  const message = `WEL is still 1 and the chip isn't busy, so it did not carry out ${operation.label}. Check the write protection bits.`;
  flag(decoded, 'protocol/status-mismatch', 'warning', message);
}

function noteSettings(shadow: Shadow, step: Step, value: number): void {
  const { status, identity, running } = shadow;
  const { command, decoded } = step;
  // The bits are in flux while they are being written.
  if (running?.command?.effect === 'write-status' && (command.register === 1 || shadow.mayBeBusy(decoded.startNs)))
    return;
  const register = 0xff << (8 * command.register - 8);
  const settings = register & status.settings;
  const wrong = settings & status.known & (status.value ^ value);
  if (wrong !== 0) noteMismatch(shadow, step, wrong, value);
  const suspend = command.register === 2 ? status.mask('SUS') : 0;
  status.set(settings | (register & suspend), value, decoded.index, 'read');
  if (identity.candidates.length > 1 && command.register === 2)
    identity.narrow((chip) => allowsBits(chip, register, value));
}

const EARLIER: Record<Cause['how'], (index: number) => string> = {
  read: (index) => `#${index} read the opposite, and nothing was written since. Look for a power loss or a bad read.`,
  written: (index) =>
    `#${index} wrote the opposite. Check that SRP and /WP allowed that write, then look for a power loss.`,
  reset: (index) => `the reset at #${index} should have restored the opposite. Check that the chip took that reset.`,
};

function noteMismatch({ status, identity, locks }: Shadow, { decoded }: Step, wrong: number, value: number): void {
  const cause = status.cause(wrong);
  const chip = identity.candidates.find((each) => namesOf(each, wrong).length > 0) ?? identity.chip;
  const reads = listed(namesOf(chip, wrong).map((name) => `${name} reads ${value & status.mask(name) ? 1 : 0}`));
  if (cause) flag(decoded, 'protocol/status-mismatch', 'warning', `${reads}, but ${EARLIER[cause.how](cause.index)}`);
  // Whatever changed these bits may have changed the others too.
  status.forget(status.settings);
  locks.setAll(null);
}

function allowsBits(chip: Chip, register: number, value: number): boolean {
  return Object.entries(chip.status.fixed ?? {}).every(([name, level]) => {
    const mask = maskOf(chip, [name]) & register;
    return (value & mask) === (level ? mask : 0);
  });
}
