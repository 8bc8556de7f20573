import { isResetStep, named } from '../../chip/command.js';
import { inWords } from '../../chip/register.js';
import { flag } from '../../transaction.js';
import { hex } from '../../units.js';
import type { ChipModel } from '../chip-model.js';
import type { Instruction } from '../instruction.js';
import { turnToRelative } from './relatives.js';

/** What programmers and drivers try on every chip, and can do without. */
function isProbe({ identity }: ChipModel, { command, decoded }: Instruction): boolean {
  const { opcode, effect } = command;
  // It reads the ID of Atmel's AT25F.
  if (opcode === 0x15) return decoded.data.length === 2;
  if (identity.command(opcode)) return false;
  // These only bring a chip back to how it starts, and one that lacks them has never left that state.
  if (isResetStep(command)) return true;
  if (effect === 'exit-4-byte' || effect === 'exit-qpi' || effect === 'resume')
    return identity.opcodeFor(effect) === undefined;
  if (effect === 'read-sfdp') return decoded.address === 0;
  if (effect === 'release-power-down' && decoded.data.length === 0) return true;
  return (effect === 'release-power-down' || effect === 'read-device-id') && identity.jedecId !== null;
}

/** A family's list may be incomplete, but not in these, on which the reading of later frames rests. */
function familyLacks({ identity }: ChipModel, { command, decoded }: Instruction): boolean {
  const widens = command.effect === 'enter-4-byte';
  if (!(widens || isResetStep(command)) || identity.command(command.opcode)) return false;
  // A user's decoder that extends generic need not be whole.
  if (identity.chip.name !== 'generic') return false;
  const bit = identity.chip.roles.fourByte;
  const way = bit ? ` Use the four-byte opcodes, or set ${bit.name} in ${inWords(bit.register)}.` : '';
  const advice = widens ? `Addresses keep their width.${way}` : 'Many hosts try it on every chip.';
  const message = `This chip's family has no ${named(command)}, and ignores it. ${advice}`;
  flag(decoded, 'protocol/unsupported', widens ? 'warning' : 'info', message);
  return true;
}

export function unsupported(model: ChipModel, instruction: Instruction): boolean {
  const { identity, modes, registers } = model;
  const { command, reading, decoded, answered, floating } = instruction;
  if (answered && identity.lookalikes.length > 0)
    identity.narrowLookalikes((chip) => chip.commands.has(command.opcode));
  if (reading.supported) {
    if (!reading.disputed) return false;
    // A part that has the command is silent too while it is busy, or without QE.
    const couldAnswer = !model.operations.running && (!command.needsQuadEnable || registers.holds('quadEnable'));
    if (!answered && !(floating && couldAnswer)) return false;
    identity.narrow((chip) => chip.commands.has(command.opcode) === answered);
    if (identity.command(command.opcode)) return false;
  }
  if (answered || (identity.isIdPartial && !isResetStep(command)))
    turnToRelative(model, (chip) => chip.commands.has(command.opcode));
  if (identity.chip.generic) return familyLacks(model, instruction);
  const elsewhere = identity.command(command.opcode) !== undefined;
  const lacks = `The ${identity.label} has no ${named(command)}${elsewhere ? ` in ${modes.qpi ? 'QPI' : modes.settings.dpi ? 'dual' : 'SPI'} mode` : ''}`;
  if (answered) {
    const message = `${lacks}, yet the chip answered: it is another part. Use --chip generic, or a decoder of its own.`;
    flag(decoded, 'protocol/unsupported', 'warning', message);
    return false;
  }
  const opcode = identity.opcodeFor(modes.qpi ? 'exit-qpi' : 'enter-qpi');
  const advice =
    elsewhere && (modes.qpi || !modes.settings.dpi)
      ? `${modes.qpi ? 'Leave' : 'Enter'} QPI${opcode === undefined ? '' : ` with ${hex(opcode)}`} first.`
      : 'Check that the driver is set up for this part.';
  if (isProbe(model, instruction))
    flag(decoded, 'protocol/unsupported', 'info', `${lacks}, and ignores it. Many hosts try it on every chip.`);
  else flag(decoded, 'protocol/unsupported', 'warning', `${lacks}, and ignores it. ${advice}`);
  // A newer part with the same ID may have acted on it.
  if (command.effect === 'reset' && identity.relatives?.commands.has(command.opcode)) model.forget(decoded);
  if (identity.source === 'id' && command.needsWriteEnable && model.writeEnable.latch !== false) {
    if (command.kind === 'program' || command.kind === 'erase')
      model.possibleWrite.hold(decoded.range && [decoded.range], model.writeEnable.latch);
    model.forgetStatus();
    model.memory.distrust();
  }
  return true;
}
