import type { Chip } from '../../chip/chip.js';
import type { Shadow } from '../shadow.js';
import { because, maskOf, namesOf, settingBits, WEL } from '../status.js';
import { flag, listed, named, type Step } from '../step.js';
import { judgeInterval } from '../waits.js';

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
  judgeWriteProtectPin(shadow, step);
  const outcomes = identity.candidates.map((chip) => outcomeOn(chip, shadow, step, volatile));
  const mask = outcomes.reduce((all, each) => all | each.mask, 0);
  // With neither enable seen, the chip may have ignored it.
  if (step.murky || (shadow.volatileEnabled !== true && enabled !== true)) status.forget(mask);
  else {
    const [{ value }] = outcomes;
    const agreed = outcomes.reduce((all, each) => all & each.known & ~(each.value ^ value), -1);
    const cleared = outcomes.reduce((all, each) => all & each.cleared, -1);
    if (cleared !== 0) flagCleared(shadow, step, cleared);
    // After 50h and 06h both, the datasheets don't say whether the stored bits change.
    status.forget((volatile && enabled === true ? mask : 0) | (status.settings & ~agreed));
    status.write(mask & agreed, value, decoded.index, volatile);
  }
  if (!volatile) shadow.begin(command, decoded, null);
  else if (enabled !== false) status.forget(WEL);
  shadow.volatileEnabled = false;
}

function flagCleared({ identity, status }: Shadow, { command, decoded }: Step, cleared: number): void {
  const names = namesOf(identity.chip, cleared);
  const were = `${names.length > 1 ? 'They were' : 'It was'} 1${because(status.cause(cleared))}`;
  const message = `${named(command)} had one byte, so the ${identity.label} also cleared ${listed(names)} in status register 2. ${were}. Send both registers in one 01h.`;
  flag(decoded, 'protocol/status-cleared', 'warning', message);
}

/** /WP has limits only while it guards the status registers. */
function judgeWriteProtectPin({ status, judge, modes, identity }: Shadow, { frame, decoded }: Step): void {
  const guards = status.named('SRP0') === true && status.named('QE') === false && identity.chip.controlPins;
  if (!guards || modes.qpi) return;
  judgeInterval(
    judge,
    decoded,
    ['tWHSL'],
    [frame.idleBefore.io2RoseNs, frame.startNs],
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
