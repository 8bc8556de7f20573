import { named } from '../../chip/command.js';
import { flag } from '../../transaction.js';
import type { ChipModel } from '../chip-model.js';
import type { Instruction } from '../instruction.js';
import { because } from '../known-bit.js';
import { flagUnlessAssumed } from '../operations/assumed-writes.js';

export function enableWrite({ writeEnable }: ChipModel, { decoded }: Instruction): void {
  writeEnable.set(decoded.index);
}

export function enableVolatileWrite({ writeEnable }: ChipModel, { decoded }: Instruction): void {
  writeEnable.enableVolatile(decoded.index);
}

/** On some parts 50h counts only for the command right after it. */
export function lapseVolatileWrite({ writeEnable, identity }: ChipModel, { command, decoded }: Instruction): void {
  if (command.effect === 'write-enable-volatile') return;
  const lapses = identity.agree((chip) => chip.immediateVolatileEnable);
  if (lapses) writeEnable.lapseVolatile(decoded.index);
  else if (lapses === null) writeEnable.doubtVolatile();
}

export function disableWrite(model: ChipModel, { decoded }: Instruction): void {
  const { writeEnable, identity } = model;
  model.autoIncrement.end(false);
  if (identity.chip.otpOverlay) model.modes.setOtp(false);
  writeEnable.clear(decoded.index, `since Write Disable at #${decoded.index}`);
  if (writeEnable.volatilePending === false) return;
  // Only some datasheets say that it cancels 50h.
  if (identity.agree((chip) => chip.cancellableVolatileEnable)) writeEnable.endVolatile();
  else writeEnable.doubtVolatile();
}

export function noWriteEnable(model: ChipModel, { command, decoded }: Instruction): boolean {
  const { writeEnable, operations } = model;
  if (!command.needsWriteEnable || writeEnable.latch !== false) return false;
  if (command.effect === 'write-status' && writeEnable.volatilePending !== false) return false;
  const lapsed = command.effect === 'write-status' ? writeEnable.volatileLapsedAt : null;
  const message =
    lapsed === null
      ? `${named(command)} was ignored: WEL is 0${writeEnable.reason}. Send Write Enable (06h) before every program, erase and register write.`
      : `${named(command)} was ignored: WEL is 0, and #${lapsed} cancelled the 50h at #${writeEnable.volatileSince}. Send the write right after 50h, with no poll between them.`;
  const assumed = operations.assumed.among(writeEnable.usedBy);
  flagUnlessAssumed(decoded, 'protocol/no-write-enable', assumed, message);
  if (assumed !== undefined) model.doubtRefusal(decoded);
  return true;
}

export function enableConflict({ identity, writeEnable }: ChipModel, { command, decoded }: Instruction): boolean {
  const { volatilePending, volatileSince, latch, origin } = writeEnable;
  const pending =
    (command.effect === 'write-enable' && volatilePending === true && `the 50h at #${volatileSince} is pending`) ||
    (command.effect === 'write-enable-volatile' && latch === true && `WEL is 1${because(origin)}`);
  if (!pending || !identity.agree((chip) => chip.exclusiveEnables)) return false;
  const message = `${named(command)} was ignored: the ${identity.label} refuses it while ${pending}. Send Write Disable (04h) first.`;
  flag(decoded, 'protocol/enable-conflict', 'error', message);
  return true;
}
