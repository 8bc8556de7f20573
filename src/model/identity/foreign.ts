import type { Chip } from '../../chip/chip.js';
import { type Command, named } from '../../chip/command.js';
import type { Effect } from '../../chip/definition.js';
import { inWords } from '../../chip/register.js';
import { IO2_IO3 } from '../../demux/bus.js';
import type { Finding } from '../../findings.js';
import { type Decoded, flag } from '../../transaction.js';
import { hex, listed } from '../../units.js';
import type { ChipModel } from '../chip-model.js';
import type { FrameFacts } from '../instruction.js';
import { layoutOf } from '../modes/layout.js';
import { fitOf, type Reading } from '../reading.js';
import { describedMakerOf, makerByteOf, makerOf } from './manufacturers.js';

/** What makers do each in their own way. A chip that lacks anything else, such as SFDP or a reset, is only simpler. */
const DIALECT = new Set<Effect>([
  'program',
  'read-status',
  'write-status',
  'write-register',
  'write-volatile-config',
  'write-extended-address',
  'set-read-parameters',
  'set-bits',
  'enter-qpi',
  'exit-4-byte',
  'suspend',
  'resume',
  'lock',
  'unlock',
]);
const MOST_MAKERS = 3;

const isRefusal = ({ rule, severity }: Finding) => rule === 'protocol/unsupported' && severity !== 'info';

/** The frame isn't what this chip's own command with that opcode looks like. */
function contradicts(reading: Reading, { clocks, data }: Decoded): boolean {
  const { command } = reading;
  if (!command) return false;
  if (command.effect === 'read-status') return data.length === 0;
  return command.direction === 'none'
    ? reading.fit(clocks) !== 'whole'
    : command.effect === 'program' && reading.fit(clocks) === 'short';
}

/** The frame has just the length, and uses the lanes, of a command on another chip. */
function suits(
  command: Command,
  chip: Chip,
  { modes }: ChipModel,
  qpi: boolean,
  { clocks }: Decoded,
  frame: FrameFacts,
): boolean {
  if (!DIALECT.has(command.effect) || command.bus === (qpi ? 'spi' : 'qpi')) return false;
  const layout = layoutOf(command, [chip], modes.settings, false, qpi);
  const hasData = command.direction === 'none' || clocks > layout.dataStart;
  const quad = (frame.moved & IO2_IO3) !== 0;
  return hasData && fitOf(command, layout, clocks) === 'whole' && (!quad || layout.dataLanes === 4);
}

/** What this chip wants in its place. */
function advice({ identity }: ChipModel, meant: Command): string {
  const { commands, roles } = identity.chip;
  const quadEnable = roles.quadEnable;
  if (meant.registers.includes('SR2') && quadEnable && quadEnable.register !== 'SR2')
    return `Set the driver up for this part, whose ${quadEnable.name} is bit ${Math.log2(quadEnable.mask)} of ${inWords(quadEnable.register)}.`;
  const alike = (own: Command) =>
    own.effect === meant.effect && own.dataLanes === meant.dataLanes && own.addressBytes === meant.addressBytes;
  const own = meant.registers.length > 0 ? undefined : [...commands.values()].find(alike);
  return `Set the driver up for this part${own ? `, which has ${named(own)} for that` : ''}.`;
}

/** Reports an opcode that is used as another maker's chips mean it. Call it after the chip's own verdict. */
export function noteForeign(model: ChipModel, decoded: Decoded, reading: Reading, frame: FrameFacts): void {
  const { identity } = model;
  const { opcode, command } = reading;
  if (opcode === null || frame.cutAtEnd || reading.continuous) return;
  const lacks = decoded.ignored && identity.command(opcode) === undefined;
  if (!(lacks ? decoded.findings.some(isRefusal) : contradicts(reading, decoded))) return;
  // Of a part with no decoder, only the opcodes that its family gives a meaning of its own are known for sure.
  if (identity.chip.generic && (!command || command.effect === identity.usualCommand(opcode)?.effect)) return;
  // The command itself may have changed the bus mode by now.
  const qpi = reading.layout.opcodeLanes === 4;
  const uses = identity.chipsWith(opcode).flatMap((chip) => {
    const meant = chip.commands.get(opcode);
    const differs = meant && (lacks || meant.effect !== command?.effect);
    return differs && suits(meant, chip, model, qpi, decoded, frame) ? [{ chip, meant }] : [];
  });
  const own = identity.jedecId === null ? makerByteOf(identity.chip) : identity.jedecId >> 16;
  // Micron and XMC have one byte between them.
  const maker = identity.chip.generic ? null : describedMakerOf(identity.chip);
  const isOwn = (chip: Chip) => makerByteOf(chip) === own && (maker === null || makerOf(chip) === maker);
  if (uses.length === 0 || uses.some(({ chip }) => isOwn(chip))) return;
  const [{ meant }] = uses;
  const makers = new Set(uses.flatMap((use) => (use.meant.effect === meant.effect && makerOf(use.chip)) || []));
  const whose = listed([...makers].slice(0, MOST_MAKERS)) || 'other';
  const chip = identity.chip.generic ? 'this chip' : `the ${identity.label}`;
  const here =
    lacks || !command ? `${chip} has no such command, and ignores it` : `to ${chip} it means ${command.name}`;
  const message = `The host uses ${hex(opcode)} as ${meant.name}, as on ${whose} parts, but ${here}. ${advice(model, meant)}`;
  flag(decoded, 'protocol/foreign-command', 'warning', message);
}
