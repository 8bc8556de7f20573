import { because, WEL } from '../status.js';
import { flag, named } from '../step.js';
import type { Gate } from './gate.js';

export const poweredDown: Gate = (shadow, { command, decoded, answered }) => {
  const { poweredDownBy, identity } = shadow;
  if (poweredDownBy === null || command.effect === 'release-power-down' || command.effect === 'power-down')
    return false;
  const resets = command.effect === 'enable-reset' || command.effect === 'reset';
  // Parts that the generic decoder serves differ in what else wakes them.
  const mayWake = identity.chip.generic || (resets && identity.agree((chip) => chip.resetsInPowerDown) !== false);
  if (answered || (identity.chip.generic && command.direction !== 'read')) shadow.poweredDownBy = null;
  if (answered || (mayWake && command.direction !== 'read')) return false;
  const message = `${named(command)} was ignored: the chip has been powered down since #${poweredDownBy}. Wake it with ABh and wait tRES1.`;
  flag(decoded, 'protocol/powered-down', identity.chip.generic ? 'warning' : 'error', message);
  return true;
};

export const unsupported: Gate = ({ identity, modes, status, memory }, { command, reading, decoded, answered }) => {
  if (reading.supported) {
    if (answered && identity.candidates.length > 1) identity.narrow((chip) => chip.commands.has(command.opcode));
    return false;
  }
  if (identity.chip.generic) return false;
  const elsewhere = identity.command(command.opcode) !== undefined;
  const lacks = `${identity.label} has no ${named(command)}${elsewhere ? ` in ${modes.qpi ? 'QPI' : 'SPI'} mode` : ''}`;
  if (answered) {
    flag(
      decoded,
      'protocol/unsupported',
      'warning',
      `${lacks}, yet the chip answered: it is another part. Use --chip generic, or a decoder of its own.`,
    );
    return false;
  }
  flag(
    decoded,
    'protocol/unsupported',
    'warning',
    `${lacks}, and ignores it. Check that the driver is set up for this part.`,
  );
  // A newer part with the same ID may have acted on it.
  if (identity.source === 'id' && command.needsWriteEnable && status.bit(WEL) !== false) {
    status.forget();
    memory.distrust();
  }
  return true;
};

export const quadDisabled: Gate = ({ status, modes }, { command, decoded, answered }) => {
  const needsQuad = command.dataLanes === 4 || command.effect === 'enter-qpi';
  if (!needsQuad || modes.qpi || status.named('QE') !== false) return false;
  if (answered) {
    status.set(status.mask('QE'), -1, decoded.index, 'read');
    return false;
  }
  const cause = because(status.cause(status.mask('QE')));
  flag(
    decoded,
    'protocol/quad-disabled',
    'error',
    `${named(command)} was ignored: QE is 0${cause}. Set QE in status register 2 first.`,
  );
  return true;
};
