import { because, WEL } from '../status.js';
import { flag, named } from '../step.js';
import type { Gate } from './gate.js';

export const noWriteEnable: Gate = ({ status, volatileEnabled, welReason }, { command, decoded }) => {
  if (!command.needsWriteEnable || status.bit(WEL) !== false) return false;
  if (command.effect === 'write-status' && volatileEnabled !== false) return false;
  const message = `${named(command)} was ignored: WEL is 0${welReason}. Send Write Enable (06h) before every program, erase and register write.`;
  flag(decoded, 'protocol/no-write-enable', 'error', message);
  return true;
};

export const enableConflict: Gate = ({ identity, status, volatileEnabled, volatileCause }, { command, decoded }) => {
  const pending =
    (command.effect === 'write-enable' && volatileEnabled === true && `the 50h at #${volatileCause} is pending`) ||
    (command.effect === 'write-enable-volatile' && status.bit(WEL) === true && `WEL is 1${because(status.cause(WEL))}`);
  if (!pending || !identity.agree((chip) => chip.status.exclusiveEnables === true)) return false;
  flag(
    decoded,
    'protocol/enable-conflict',
    'error',
    `${named(command)} was ignored: the ${identity.label} refuses it while ${pending}. Send Write Disable (04h) first.`,
  );
  return true;
};

export const resetNotEnabled: Gate = ({ resetEnabled }, { command, decoded }) => {
  if (command.effect !== 'reset' || resetEnabled !== false) return false;
  const message = `${named(command)} was ignored: the command before it, #${decoded.index - 1}, was not Enable Reset. Send 66h and 99h with nothing between them.`;
  flag(decoded, 'protocol/reset-not-enabled', 'error', message);
  return true;
};
