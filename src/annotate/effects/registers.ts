import type { Chip } from '../../chip/chip.js';
import { dataBits } from '../../demux/layout.js';
import { hexAddress } from '../../units.js';
import { convict } from '../gates/busy.js';
import { Operation } from '../operation.js';
import type { Shadow } from '../shadow.js';
import { BUSY, because, maskOf, namesOf, settingBits, WEL } from '../status.js';
import { flag, named, type Step } from '../step.js';
import { judgeInterval } from '../waits.js';
import { flagSilence } from './ids.js';

export function writeEnable({ status }: Shadow, { decoded }: Step): void {
  status.set(WEL, WEL, decoded.index, 'written');
}

export function enableVolatile(shadow: Shadow): void {
  shadow.volatileEnabled = true;
}

export function writeDisable(shadow: Shadow, { decoded }: Step): void {
  shadow.clearWriteEnable(decoded.index, `since Write Disable at #${decoded.index}`);
  // Only some datasheets say that it cancels 50h.
  if (shadow.volatileEnabled !== false)
    shadow.volatileEnabled = shadow.identity.chip.status.exclusiveEnables ? false : null;
}

export function readStatus(shadow: Shadow, step: Step): void {
  const { command, decoded } = step;
  const { data } = decoded;
  if (data.length === 0) return;
  const byte = data[data.length - 1];
  // No register of these chips reads FFh in use, but a line that nothing drives does.
  if (step.floating || (byte === 0xff && command.register === 1)) flagSilence(step);
  if (step.murky || byte === 0xff) return;
  if (command.register === 1) noteBusy(shadow, step, byte);
  noteSettings(shadow, step, byte << (8 * command.register - 8));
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
    if (shadow.suspects.length > 0) convictSuspects(shadow, shadow.running);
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
  shadow.suspendWait = null;
  if (!enabled && status.bit(WEL) !== false) shadow.welReason = `as #${index} read`;
  status.set(WEL, last, index, 'read');
}

function convictSuspects(shadow: Shadow, running: Operation): void {
  for (const { decoded, command } of shadow.suspects) convict(decoded, command, running);
  shadow.suspects = [];
  shadow.poweredDownBy = null;
  shadow.clearWriteEnable(running.index, `since ${running.label} cleared it, and a 06h sent meanwhile is ignored`);
}

/** WEL is still set and the chip never went busy: it did not take the write. */
function noteRefusal(shadow: Shadow, { decoded }: Step, operation: Operation): void {
  const { range, command } = operation;
  if (range) shadow.memory.forget(range.start, range.end);
  else if (command?.effect === 'write-status') shadow.status.forget();
  else shadow.security.distrust();
  shadow.running = null;
  if (shadow.identity.chip.generic || decoded.findings.length > 0) return;
  const message = `WEL is still 1 and the chip isn't busy, so it did not carry out ${operation.label}. Check the write protection bits.`;
  flag(decoded, 'protocol/status-mismatch', 'warning', message);
}

function noteSettings({ status, identity, running }: Shadow, { command, decoded }: Step, value: number): void {
  // The bits are in flux while they are being written.
  if (running?.command?.effect === 'write-status') return;
  const register = 0xff << (8 * command.register - 8);
  const settings = register & status.settings;
  const wrong = settings & status.known & (status.value ^ value);
  if (wrong !== 0) {
    const cause = status.cause(wrong);
    const names = [...new Set(identity.candidates.flatMap((chip) => namesOf(chip, wrong)))];
    const reads = names.map((name) => `${name} reads ${value & status.mask(name) ? 1 : 0}`).join(', ');
    const advice =
      cause?.how === 'written'
        ? 'The write did not take: check SRP, /WP and the write enable.'
        : 'Look for a power loss or a bad read.';
    flag(decoded, 'protocol/status-mismatch', 'warning', `${reads}, and should not${because(cause)}. ${advice}`);
  }
  const suspend = command.register === 2 ? status.mask('SUS') : 0;
  status.set(settings | (register & suspend), value, decoded.index, 'read');
  if (identity.candidates.length > 1 && command.register === 2)
    identity.narrow((chip) => allowsBits(chip, register, value));
}

function allowsBits(chip: Chip, register: number, value: number): boolean {
  return Object.entries(chip.status.fixed ?? {}).every(([name, level]) => {
    const mask = maskOf(chip, [name]) & register;
    return (value & mask) === (level ? mask : 0);
  });
}

/** The bits that a status write leaves on one chip, and which of them are known. */
function outcomeOn(chip: Chip, { status, modes }: Shadow, { command, decoded }: Step, volatile: boolean) {
  const bytes = decoded.data.subarray(0, command.registerCount);
  const shift = 8 * command.register - 8;
  const short = command.register === 1 && bytes.length === 1 ? maskOf(chip, chip.status.clearedByShortWrite ?? []) : 0;
  const fixed = maskOf(chip, Object.keys(chip.status.fixed ?? {})) | (modes.qpi ? maskOf(chip, ['QE']) : 0);
  const given = bytes.reduce((all, byte, offset) => all | (byte << (shift + 8 * offset)), 0);
  const written = chip.commands.has(command.opcode)
    ? (((2 ** (8 * bytes.length) - 1) << shift) | short) & settingBits(chip) & ~fixed
    : 0;
  const oneTime = maskOf(chip, chip.status.oneTime ?? []);
  // A one-time bit keeps its value unless it is set, and no datasheet says that a volatile write can set one.
  const mask = written & ~(oneTime & (volatile ? -1 : ~given));
  return {
    mask,
    value: (status.value & ~mask) | (given & mask),
    known: (status.known | mask) & ~(volatile ? oneTime & given & ~status.value : 0),
    cleared: short & mask & status.known & status.value,
  };
}

export function writeStatus(shadow: Shadow, step: Step): void {
  const { status, identity } = shadow;
  const { command, decoded } = step;
  const enabled = status.bit(WEL);
  const volatile = shadow.volatileEnabled === true || enabled === false;
  // After 50h and 06h both, the datasheets don't say which counts.
  const unsure =
    (shadow.volatileEnabled === true && enabled === true) || (shadow.volatileEnabled !== true && enabled !== true);
  judgeWriteProtectPin(shadow, step);
  const outcomes = identity.candidates.map((chip) => outcomeOn(chip, shadow, step, volatile));
  const [{ value }] = outcomes;
  const mask = outcomes.reduce((all, each) => all | each.mask, 0);
  const agreed = outcomes.reduce((all, each) => all & each.known & ~(each.value ^ value), -1);
  const cleared = outcomes.reduce((all, each) => all & each.cleared, -1);
  if (cleared !== 0) {
    const names = namesOf(identity.chip, cleared).join(' and ');
    const message = `${named(command)} had one byte, which on ${identity.label} also clears ${names} in status register 2${because(status.cause(cleared)).replace(', as', '; it was 1 as')}. Send both registers in one 01h.`;
    flag(decoded, 'protocol/status-cleared', 'warning', message);
  }
  const lost = step.murky || (unsure && enabled === false);
  status.forget(lost ? mask : (unsure ? mask : 0) | (status.settings & ~agreed));
  if (!lost) status.write(mask & agreed, value, decoded.index, volatile || unsure);
  if (!volatile) shadow.begin(command, decoded, null);
  else if (enabled !== false) status.forget(WEL);
  shadow.volatileEnabled = false;
}

/** /WP has limits only while it guards the status registers. */
function judgeWriteProtectPin({ status, judge, modes, identity }: Shadow, { frame, decoded }: Step): void {
  const guards = status.named('SRP0') === true && status.named('QE') === false && identity.chip.controlPins;
  if (!guards || modes.qpi) return;
  judgeInterval(
    judge,
    decoded,
    ['tWHSL'],
    [frame.lead.io2RoseNs, frame.startNs],
    (length) => `/CS fell ${length} after /WP rose`,
  );
  judgeInterval(
    judge,
    decoded,
    ['tSHWL'],
    [frame.endNs, frame.io2FellNs],
    (length) => `/WP fell ${length} after /CS rose`,
  );
}

export function setLock({ locks, status, identity }: Shadow, { command, decoded }: Step): void {
  const lock = { locked: command.effect === 'lock', index: decoded.index };
  const size = identity.sizeBytes;
  if (command.addressBytes === 0) locks.setAll(lock);
  else if (decoded.address === null || size === null) locks.setAll(null);
  else locks.set(decoded.address % size, size, lock);
  // The datasheets don't list these among the commands that clear WEL.
  status.forget(WEL);
}

export function readLock({ locks, identity, running }: Shadow, { decoded, murky }: Step): void {
  const { address, data, index } = decoded;
  const size = identity.sizeBytes;
  if (address === null || size === null || data.length === 0 || murky || running) return;
  const locked = (data[0] & 1) === 1;
  const before = locks.get(address % size, size);
  if (before?.locked === locked) return;
  if (before) {
    const message = `The block at ${hexAddress(address)} reads as ${locked ? 'locked' : 'unlocked'}, against #${before.index}. Lock commands need Write Enable (06h), and power-up locks every block.`;
    flag(decoded, 'protocol/status-mismatch', 'warning', message);
  }
  locks.set(address % size, size, { locked, index });
}
