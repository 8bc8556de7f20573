import { because, WEL } from '../status.js';
import { flag, named, type Step } from '../step.js';
import type { Gate } from './gate.js';
import { noteAwake } from './hindsight.js';

export const poweredDown: Gate = (shadow, { command, decoded, answered }) => {
  const { poweredDownBy, identity } = shadow;
  if (poweredDownBy === null || command.effect === 'release-power-down' || command.effect === 'power-down')
    return false;
  const { generic } = identity.chip;
  // Parts that the generic decoder serves differ in what else wakes them.
  if (answered || (generic && command.direction !== 'read')) {
    noteAwake(shadow, decoded);
    return false;
  }
  const resets = command.effect === 'enable-reset' || command.effect === 'reset';
  if (resets && identity.agree((chip) => chip.resetsInPowerDown) !== false) return false;
  const message = `${named(command)} was ignored: the chip has been powered down since #${poweredDownBy}. Wake it with ABh and wait tRES1.`;
  flag(decoded, 'protocol/powered-down', generic ? 'warning' : 'error', message);
  if (!shadow.running) shadow.suspects.push({ decoded, command });
  return true;
};

/** Programmers try 15h with two bytes on every chip: it reads the ID of Atmel's AT25F. */
const isProbe = ({ command, decoded }: Step): boolean => command.opcode === 0x15 && decoded.data.length === 2;

export const unsupported: Gate = ({ identity, modes, status, memory }, step) => {
  const { command, reading, decoded, answered, floating } = step;
  if (reading.supported) {
    if (!reading.disputed || !(answered || floating)) return false;
    identity.narrow((chip) => chip.commands.has(command.opcode) === answered);
    if (identity.command(command.opcode)) return false;
  }
  if (identity.chip.generic) return false;
  const elsewhere = identity.command(command.opcode) !== undefined;
  const lacks = `The ${identity.label} has no ${named(command)}${elsewhere ? ` in ${modes.qpi ? 'QPI' : 'SPI'} mode` : ''}`;
  if (answered) {
    const message = `${lacks}, yet the chip answered: it is another part. Use --chip generic, or a decoder of its own.`;
    flag(decoded, 'protocol/unsupported', 'warning', message);
    return false;
  }
  const advice = elsewhere
    ? `${modes.qpi ? 'Leave QPI with FFh' : 'Enter QPI with 38h'} first.`
    : 'Check that the driver is set up for this part.';
  flag(decoded, 'protocol/unsupported', isProbe(step) ? 'info' : 'warning', `${lacks}, and ignores it. ${advice}`);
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
