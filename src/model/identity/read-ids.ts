import { isBlank } from '../../bytes.js';
import type { Chip } from '../../chip/chip.js';
import { named } from '../../chip/command.js';
import { flag } from '../../transaction.js';
import { hex } from '../../units.js';
import type { ChipModel } from '../chip-model.js';
import type { Instruction } from '../instruction.js';
import { deviceIdOf, jedecIdOf } from './manufacturers.js';
import { hasDoubleRate, turnToLookalike, turnToRelative } from './relatives.js';

/** For a read whose answer can't be all ones or all zeros. */
export function flagSilence({ command, decoded, floating }: Instruction): void {
  const what = floating ? 'nothing drove the data line' : `it read ${hex(decoded.data[0])} throughout`;
  const message = `The chip did not answer ${named(command)}: ${what}.`;
  flag(decoded, 'protocol/no-response', floating ? 'error' : 'warning', message);
}

function isSilent(instruction: Instruction): boolean {
  const { data } = instruction.decoded;
  const silent = data.length > 0 && (isBlank(data) || isBlank(data, 0x00));
  if (silent) flagSilence(instruction);
  return silent || instruction.unreadable;
}

export function readJedecId({ identity, modes }: ChipModel, instruction: Instruction): void {
  const { decoded } = instruction;
  // A chip may let go of the line after its three bytes.
  const id = isSilent({ ...instruction, unreadable: false }) ? null : jedecIdOf(decoded.data);
  const before = identity.jedecId;
  if (id !== null) identity.learnJedecId(id, modes.qpi);
  if (id !== null || instruction.answered) identity.learnIdBytes(decoded.data);
  if (id === null) return;
  const listed = identity.agree((chip) => chip.jedecIds.length === 0 || chip.jedecIds.includes(id)) !== false;
  // An unknown part may have a second ID for QPI.
  const steady =
    (identity.chip.jedecIds.length > 0 && identity.jedecId === before) || modes.qpi || (before ?? id) === id;
  if (!listed && identity.source === 'option') {
    const own = hex(identity.chip.jedecIds[0], 6);
    flag(
      decoded,
      'protocol/wrong-id',
      'warning',
      `The chip's ID is ${hex(id, 6)}, but the ${identity.label} has ${own}, so its rules and limits may not apply. Check --chip.`,
    );
  } else if (!listed || !steady) {
    flag(
      decoded,
      'protocol/wrong-id',
      'warning',
      `The chip's ID reads ${hex(id, 6)} here and ${hex(before ?? 0, 6)} elsewhere. Check the clock rate and the signals.`,
    );
  }
}

export function readDeviceId({ identity }: ChipModel, instruction: Instruction): void {
  // Many parts lack 90h, so silence from one that has answered 9Fh means nothing.
  const optional = identity.chip.generic && identity.jedecId !== null;
  const id = (optional ? instruction.unreadable : isSilent(instruction)) ? null : deviceIdOf(instruction.decoded);
  if (id) identity.learnDeviceId(id.manufacturer, id.device);
}

export function readUniqueId({ identity }: ChipModel, { decoded, answered }: Instruction): void {
  // Where 4Bh takes an address, that picks the first byte. On an unknown part it may take one unseen.
  if (!answered || identity.chip.generic || (decoded.address ?? 0) % identity.chip.uniqueIdBytes !== 0) return;
  const bytes = decoded.data.subarray(0, identity.chip.uniqueIdBytes);
  const before = identity.uniqueId;
  if (before?.bytes.some((byte, offset) => offset < bytes.length && byte !== bytes[offset])) {
    flag(
      decoded,
      'protocol/read-mismatch',
      'error',
      `The unique ID differs from what #${before.index} read. Check the clock rate and the signals.`,
    );
  }
  identity.learnUniqueId(bytes, decoded.index);
}

const hasQuad = ({ commands }: Chip): boolean => [...commands.values()].some(({ dataLanes }) => dataLanes === 4);

/** Drops the candidates that lack what the chip's own table lists, or have a QPI that it denies. */
function narrowBySfdp(model: ChipModel): void {
  const { sfdp, identity } = model;
  const table = sfdp.parse();
  if (!table) return;
  const listed = [...table.erase, ...table.reads.filter(({ lanes }) => lanes.startsWith('1-'))];
  const hasListed = ({ commands }: Chip) => listed.every(({ opcode }) => commands.has(opcode));
  identity.narrow(hasListed);
  identity.narrowLookalikes(hasListed);
  if (sfdp.lacksDoubleRate) identity.narrowLookalikes((chip) => !hasDoubleRate(chip));
  const plain = sfdp.lacksQuad && identity.lookalikes.find(({ chip }) => !hasQuad(chip));
  if (plain && identity.agree(hasQuad)) turnToLookalike(model, plain, 'proof');
  if (sfdp.lacksQpi) identity.narrow(({ hasQpi }) => !hasQpi);
  if (sfdp.doubleRate) identity.narrow(hasDoubleRate);
}

export function readSfdp(model: ChipModel, instruction: Instruction): void {
  const { sfdp, identity, modes, operations } = model;
  const { decoded, unreadable } = instruction;
  if (decoded.address === null || unreadable || operations.running) return;
  decoded.meaning = sfdp.add(decoded.address, decoded.data);
  identity.learnSfdp(sfdp.parse());
  narrowBySfdp(model);
  if (sfdp.doubleRate) turnToRelative(model, hasDoubleRate);
  if (identity.chip.generic && identity.sfdp?.address_bytes === '4') modes.setFourByte(true);
}
