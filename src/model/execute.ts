import { isBlank } from '../bytes.js';
import type { Effect } from '../chip/definition.js';
import { NO_MEANING } from '../transaction.js';
import type { ChipModel } from './chip-model.js';
import * as ids from './identity/read-ids.js';
import { unsupported } from './identity/support.js';
import type { Instruction } from './instruction.js';
import { isTakenWhole, wrongLength } from './length.js';
import { outOfRun } from './memory/auto-increment.js';
import { hasOtpArray, programOtpArray, readOtpArray } from './memory/otp-array.js';
import { reachesOtp } from './memory/otp-overlay.js';
import { readArray } from './memory/read.js';
import * as security from './memory/security.js';
import { eraseArray, programArray } from './memory/write.js';
import { followModeBits } from './modes/continuous.js';
import * as modes from './modes/rules.js';
import { busy } from './operations/busy.js';
import { setBusyOutput } from './operations/busy-output.js';
import { resume, suspend } from './operations/suspend.js';
import { whileSuspended } from './operations/while-suspended.js';
import * as power from './power/rules.js';
import { exemptSector, readLock, setLock } from './protection/lock-commands.js';
import { noteLockMap } from './protection/lock-map.js';
import { writeProtected } from './protection/rules.js';
import { readRegisters } from './registers/read.js';
import { applySets, setBits, writeAtOnce, writeStatus } from './registers/write.js';
import { rpmcCommand, rpmcRead } from './rpmc/rules.js';
import { endWait } from './waits.js';
import * as enables from './write-enable/rules.js';

/** One reason for which a chip ignores a command. Where it holds, it adds its finding and gives true. */
type Refusal = (model: ChipModel, instruction: Instruction) => boolean;

/** In the order in which a chip meets them, so that the first reason is the one reported. */
const REFUSALS: readonly Refusal[] = [
  power.poweredDown,
  unsupported,
  outOfRun,
  busy,
  whileSuspended,
  modes.quadDisabled,
  wrongLength,
  enables.noWriteEnable,
  enables.enableConflict,
  power.resetNotEnabled,
  writeProtected,
];

type Action = (model: ChipModel, instruction: Instruction) => void;

const otpOrArray =
  (inOtp: Action, inArray: Action): Action =>
  (model, instruction) =>
    (reachesOtp(model, instruction.decoded.address) ? inOtp : inArray)(model, instruction);

/** What the chip does with a command that it accepts. */
const EFFECTS: Readonly<Record<Effect, Action>> = {
  read: otpOrArray(security.readSecurity, readArray),
  program: otpOrArray(security.programSecurity, programArray),
  erase: otpOrArray(security.eraseInOtpMode, eraseArray),
  'read-security': (model, instruction) =>
    (hasOtpArray(model) ? readOtpArray : security.readSecurity)(model, instruction),
  'program-security': (model, instruction) =>
    (hasOtpArray(model) ? programOtpArray : security.programSecurity)(model, instruction),
  'erase-security': security.eraseSecurity,
  'enter-otp': modes.setOtpMode,
  'exit-otp': modes.setOtpMode,
  'write-enable': enables.enableWrite,
  'write-enable-volatile': enables.enableVolatileWrite,
  'write-disable': enables.disableWrite,
  'read-status': readRegisters,
  'write-status': writeStatus,
  'write-register': writeAtOnce,
  'set-read-parameters': writeAtOnce,
  'write-extended-address': writeAtOnce,
  'write-volatile-config': writeAtOnce,
  'set-bits': setBits,
  lock: setLock,
  unlock: setLock,
  'read-lock': readLock,
  'exempt-sector': exemptSector,
  'write-lock': setLock,
  'read-lock-map': noteLockMap,
  'write-lock-map': noteLockMap,
  'add-to-lock-map': noteLockMap,
  'enable-busy-output': setBusyOutput,
  'disable-busy-output': setBusyOutput,
  'access-bank': modes.accessBank,
  suspend,
  resume,
  'power-down': power.powerDown,
  'release-power-down': power.wake,
  'enable-reset': power.enableReset,
  reset: power.reset,
  'set-burst-wrap': modes.setBurstWrap,
  'enter-qpi': modes.enterQpi,
  'exit-qpi': modes.exitQpi,
  'enter-4-byte': modes.setAddressMode,
  'exit-4-byte': modes.setAddressMode,
  'read-jedec-id': ids.readJedecId,
  'read-device-id': ids.readDeviceId,
  'read-unique-id': ids.readUniqueId,
  'read-sfdp': ids.readSfdp,
  'rpmc-command': rpmcCommand,
  'rpmc-read': rpmcRead,
  none: onlyNamed,
};

const NO_OPERATION = 0x00;

/** A command that a decoder only names. One that sends something may have used up WEL, or changed the array. */
function onlyNamed(model: ChipModel, { command, decoded }: Instruction): void {
  if (command.direction === 'read' || command.opcode === NO_OPERATION || model.writeEnable.latch === false) return;
  model.forgetStatus();
  model.memory.distrust();
  if (command.busy !== null && command.needsWriteEnable) model.beginWrite(command, decoded, null);
}

function isRefused(model: ChipModel, instruction: Instruction): boolean {
  const { command, decoded, fit } = instruction;
  // Most frames are polls, which only these can stop.
  if (command.effect === 'read-status' && fit === 'whole')
    return power.poweredDown(model, instruction) || unsupported(model, instruction);
  const { operations } = model;
  const refused = REFUSALS.some((refuses) => refuses(model, instruction));
  // The next poll shows whether the chip really refused a write.
  const idle = !operations.running && model.power.downSince === null && !operations.paused;
  if (refused && command.busy !== null && idle) operations.unsettled.add(decoded, command);
  if (refused && command.busy !== null) operations.noteRefusedWrite();
  return refused;
}

/** A doubtful command that is likely right still sets how later frames are laid out. Nothing else of it is kept. */
export function followModes(model: ChipModel, instruction: Instruction): void {
  const { command, decoded, fit } = instruction;
  if (fit !== 'whole' || command.direction === 'read' || (command.kind !== 'control' && command.kind !== 'register'))
    return;
  const unheeded = { ...decoded, findings: [] };
  EFFECTS[command.effect](model, { ...instruction, decoded: unheeded });
  model.forget(unheeded);
}

/** Decides whether the chip acted on a command, and if so lets it act. */
export function execute(model: ChipModel, instruction: Instruction): void {
  const { command, decoded, reading, frame } = instruction;
  model.judge.bits.update(model.identity.candidates, model.registers);
  if (decoded.doubtful || reading.meant) {
    if (reading.meant) decoded.range = null;
    if (command.modeClocks > 0 || command.continuous) followModeBits(model, instruction);
    // Ones on IO0 may have spelled Exit QPI.
    if (decoded.doubtful || command.effect === 'exit-qpi') model.modes.doubtBusMode();
    return;
  }
  const wait = model.power.takeWait();
  const early = wait !== null && endWait(model.judge, wait, decoded);
  // A chip that isn't ready yet stays silent, and a write takes effect only when /CS rises.
  const unheard = early && command.direction === 'read' && decoded.data.length > 0 && isBlank(decoded.data);
  if (frame.cutAtEnd && command.direction !== 'read') {
    decoded.range = null;
    return;
  }
  decoded.ignored = unheard || isRefused(model, instruction);
  if (decoded.ignored) {
    if (command.direction === 'read') decoded.meaning = NO_MEANING;
    else if (command.effect === 'rpmc-command') decoded.meaning = model.rpmc.describe(decoded.data);
    return;
  }
  if (instruction.floating && command.effect === 'read') ids.flagSilence(instruction);
  if (command.sets) applySets(model, instruction);
  EFFECTS[command.effect](model, instruction);
  if (model.modes.fourByte) modes.followAddress(model, instruction);
  if (model.writeEnable.volatilePending) enables.lapseVolatileWrite(model, instruction);
  if (command.modeClocks > 0 || command.continuous) followModeBits(model, instruction);
  if (command.effect !== 'write-disable') model.writeEnable.noteCommand();
  // A control command of the wrong length may have been ignored, so what it set isn't known.
  if (!isTakenWhole(instruction) && command.direction === 'none') model.forget(decoded);
}
