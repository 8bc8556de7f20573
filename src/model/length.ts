import { named } from '../chip/command.js';
import { dataBits } from '../demux/layout.js';
import { flag } from '../transaction.js';
import { formatCount } from '../units.js';
import type { ChipModel } from './chip-model.js';
import type { Instruction } from './instruction.js';
import { isGuessed } from './memory/auto-increment.js';
import { mostDataBytes } from './reading.js';

const PARTIAL_ADVICE = 'Look for a lost or extra clock, or /CS released before the last byte is out.';

/** The frame has the command's length, or more bytes that this chip drops. */
export const isTakenWhole = ({ command, fit }: Instruction): boolean =>
  fit === 'whole' || (fit === 'long' && command.ignoresExtraBytes);

export function wrongLength(model: ChipModel, instruction: Instruction): boolean {
  const { command, decoded, fit, frame } = instruction;
  if (fit === 'whole' || frame.cutAtEnd) return false;
  if (command.direction === 'read') {
    // Drivers send a bare ABh to wake any chip, also one where it only reads an ID.
    const wakes = [command, model.identity.usualCommand(command.opcode)].some(
      (c) => c?.effect === 'release-power-down',
    );
    if (fit === 'short' && !wakes && !onlySetsMode(instruction))
      flag(decoded, 'protocol/wrong-length', 'warning', shortRead(instruction));
    return false;
  }
  if (command.effect === 'rpmc-command' && fit !== 'partial') return false;
  if (command.autoIncrement && isGuessed(model) && fit !== 'partial') return longOnGeneric(model, instruction);
  if (fit === 'long' && (command.ignoresExtraBytes || command.dataBytes !== null)) {
    flagExtraBytes(instruction);
    return false;
  }
  if (model.identity.chip.generic && fit === 'long') return longOnGeneric(model, instruction);
  if (fit === 'long' && suitsRelatives(model, instruction)) return false;
  if (fit === 'partial' && command.ignoresPartialByte && decoded.data.length > 0) {
    const message = `/CS rose inside a byte of ${named(command)}, so the chip dropped that byte and took the ${formatCount(decoded.data.length, 'byte')} before it. ${PARTIAL_ADVICE}`;
    flag(decoded, 'protocol/partial-byte', 'error', message);
    return false;
  }
  const discards = command.busy !== null;
  const outcome = discards ? 'so the chip discarded it' : 'so the chip may have ignored it';
  const severity = discards ? 'error' : 'warning';
  if (fit === 'partial') {
    const message = `/CS rose inside a byte of ${named(command)}, after ${decoded.clocks} clocks, ${outcome}. ${PARTIAL_ADVICE}`;
    flag(decoded, 'protocol/partial-byte', severity, message);
  } else
    flag(
      decoded,
      'protocol/wrong-length',
      severity,
      `${named(command)} ${lengthFault(instruction)}, ${outcome}. ${lengthAdvice(instruction)}`,
    );
  // Adesto's parts clear WEL as they discard a write, and others keep it.
  if (discards) model.writeEnable.mayBeUsedUp();
  // Either outcome is possible, so the bus mode follows the host and all else becomes unknown.
  else model.forget(decoded);
  return discards;
}

/** A status write that is too long for the assumed part, but not for others with its ID, may well have worked. */
function suitsRelatives(model: ChipModel, instruction: Instruction): boolean {
  const { command, decoded } = instruction;
  const theirs = model.identity.relatives?.commands.get(command.opcode);
  if (command.effect !== 'write-status' || !theirs || decoded.data.length > mostDataBytes(theirs)) return false;
  const message = `${named(command)} ${lengthFault(instruction)} for the ${model.identity.label}, which discards it; other parts with this ID take it. Read the registers back, or name the part with --chip.`;
  flag(decoded, 'protocol/wrong-length', 'info', message);
  model.forgetStatus();
  return true;
}

/** For a command that the chip carries out all the same. */
function flagExtraBytes(instruction: Instruction): void {
  const { command, decoded } = instruction;
  const fault = `${named(command)} ${lengthFault(instruction)}`;
  if (command.dataBytes !== null) {
    const message = `${fault}: this chip has no pages, and the command programs ${formatCount(command.dataBytes, 'byte')}. Send one for each ${command.dataBytes > 1 ? 'word' : 'byte, or use the word program'}.`;
    flag(decoded, 'protocol/wrong-length', 'error', message);
  } else if (command.opcode !== 0x00 && command.opcode !== 0xff)
    flag(decoded, 'protocol/wrong-length', 'warning', `${fault}, which the chip dropped. ${lengthAdvice(instruction)}`);
}

/** Controllers enter and leave continuous read with a frame that stops after its mode bits. */
const onlySetsMode = ({ command, decoded, reading }: Instruction): boolean =>
  command.modeClocks > 0 && decoded.clocks >= reading.layout.modeEnd;

function shortRead({ command, decoded, reading }: Instruction): string {
  const stops = `${named(command)} ended after ${decoded.clocks} clocks, before its data`;
  if (!reading.continuous) return `${stops}. Check that /CS stays low for the whole command.`;
  return `${stops} and its mode bits, so continuous read stays on. To end it, send ${reading.layout.modeEnd} clocks of ones on IO0.`;
}

function lengthFault({ command, decoded, fit, reading }: Instruction): string {
  const bytes = dataBits(reading.layout, decoded.clocks) / 8;
  if (fit === 'long') return `had ${formatCount(bytes - mostDataBytes(command), 'byte')} too many`;
  if (bytes > 0) return `had ${formatCount(mostDataBytes(command) - bytes, 'byte')} too few`;
  return decoded.clocks >= reading.layout.addressEnd ? 'had no data' : 'ended inside its address';
}

function lengthAdvice({ command, fit }: Instruction): string {
  if (fit === 'short') return 'Check that /CS stays low for the whole command.';
  if (command.addressBytes > 0) return `Check that the driver sends ${command.addressBytes} address bytes.`;
  return 'Raise /CS after its last byte, and between commands.';
}

/** Parts differ in how many registers a write may fill, and in what else an opcode means. */
function longOnGeneric(model: ChipModel, instruction: Instruction): boolean {
  if (instruction.command.effect === 'write-status') return false;
  flag(
    instruction.decoded,
    'protocol/wrong-length',
    'info',
    `${named(instruction.command)} ${lengthFault(instruction)}; on this part the opcode may mean something else.`,
  );
  model.forget(instruction.decoded);
  return true;
}
