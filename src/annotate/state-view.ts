import { namesOf } from '../chip/register.js';
import { gapOf } from '../demux/layout.js';
import type { ChipModel } from '../model/chip-model.js';
import { protectedRange } from '../model/protection/table.js';
import { hexRange } from '../model/range.js';
import type { StateView } from '../transaction.js';
import { hex } from '../units.js';

const tristate = (bit: boolean | null) => (bit === null ? 'unknown' : bit ? '1' : '0');

function busMode({ modes, identity, autoIncrement }: ChipModel): string {
  const read = identity.command(0x0b);
  const layout = modes.qpi && read && modes.layout(read, false);
  const parts = [
    layout ? `QPI, ${gapOf(layout)} dummy clocks` : modes.qpi ? 'QPI' : 'SPI',
    modes.continuous && `continuous ${hex(modes.continuous.command.opcode)}`,
    modes.fourByte && '4-byte addresses',
    modes.otp && 'OTP',
    autoIncrement.on && 'auto-increment',
    modes.burstWrap && `wrap at ${modes.wrapBytes ?? 'unknown'}`,
    !modes.sure && (modes.qpi || modes.continuous) && 'unconfirmed',
  ];
  return parts.filter(Boolean).join(', ');
}

function activity({ operations: { running, paused, isBusy }, power }: ChipModel): string {
  if (power.downSince !== null) return 'powered down';
  if (running) return `${running.seenBusy ? 'busy with' : 'started'} ${running.label}`;
  if (paused) return `suspended ${paused.label}`;
  return isBusy === false ? 'ready' : 'unknown';
}

function protection({ identity: { chip }, registers }: ChipModel): string {
  if (registers.holds('blockLocks')) return 'by block locks';
  const range = protectedRange(chip, registers);
  return !range ? 'unknown' : range.start < range.end ? hexRange(range) : 'nothing';
}

/** Describes the chip model for viewers, anew only when it has changed. */
export class StateViewer {
  private key: unknown[] = [];
  private view: StateView = [];

  constructor(private readonly model: ChipModel) {}

  current(): StateView {
    const { model } = this;
    const { registers, modes, operations, writeEnable, power, identity } = model;
    const { running } = operations;
    const key = [
      ...[registers.version, writeEnable.latch, power.downSince, identity.candidates],
      ...[running, running?.seenBusy, operations.paused, operations.isBusy],
      ...[
        modes.qpi,
        modes.settings,
        modes.continuous?.command,
        modes.sure,
        modes.burstWrap,
        modes.wrapBytes,
        modes.otp,
        this.model.autoIncrement.on,
      ],
    ];
    if (key.every((part, at) => part === this.key[at])) return this.view;
    this.key = key;
    const set = [...registers.all.values()].flatMap((register) => {
      const { value, known } = registers.bits(register.name);
      return namesOf(register, value & known & register.settings & ~register.modes);
    });
    this.view = [
      ['Mode', busMode(model)],
      ['Activity', activity(model)],
      ['WEL', running?.seenBusy ? 'clears when done' : tristate(writeEnable.latch)],
      ['QE', tristate(registers.holds('quadEnable'))],
      ['Protected', protection(model)],
      ...(set.length > 0 ? [['Bits set', set.join(' ')] as const] : []),
    ];
    return this.view;
  }
}
