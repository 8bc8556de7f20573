import type { StateView } from '../transaction.js';
import { hex } from '../units.js';
import { hexRange } from './meaning.js';
import { protectedRange, protectionBits } from './protection.js';
import type { Shadow } from './shadow.js';
import { BUSY, namesOf, WEL } from './status.js';

const tristate = (bit: boolean | null) => (bit === null ? 'unknown' : bit ? '1' : '0');

function busMode({ modes }: Shadow): string {
  const parts = [
    modes.qpi ? `QPI, ${modes.qpiDummyClocks} dummy clocks` : 'SPI',
    modes.continuous && `continuous ${hex(modes.continuous.command.opcode)}`,
    modes.fourByte && '4-byte addresses',
    modes.burstWrap && `wrap at ${modes.wrapBytes ?? 'unknown'}`,
    !modes.sure && (modes.qpi || modes.continuous) && 'unconfirmed',
  ];
  return parts.filter(Boolean).join(', ');
}

function activity({ running, paused, poweredDownBy, status }: Shadow): string {
  if (poweredDownBy !== null) return 'powered down';
  if (running) return `${running.seenBusy ? 'busy with' : 'started'} ${running.label}`;
  if (paused) return `suspended ${paused.label}`;
  return status.bit(BUSY) === false ? 'ready' : 'unknown';
}

function protection({ identity: { chip }, status }: Shadow): string {
  if (status.named('WPS')) return 'by block locks';
  const bits = protectionBits(chip);
  const range = (status.known & bits) === bits ? protectedRange(chip, status.value) : null;
  return !range ? 'unknown' : range.start < range.end ? hexRange(range) : 'nothing';
}

/** Describes the shadow chip for viewers, anew only when it has changed. */
export class StateViewer {
  private key: unknown[] = [];
  private view: StateView = [];

  constructor(private readonly shadow: Shadow) {}

  current(): StateView {
    const { shadow } = this;
    const { status, modes, running, identity } = shadow;
    const key = [
      ...[
        status.value,
        status.known,
        shadow.poweredDownBy,
        running,
        running?.seenBusy,
        shadow.suspended,
        identity.candidates,
      ],
      ...[modes.key, modes.continuous?.command, modes.sure, modes.burstWrap, modes.wrapBytes],
    ];
    if (key.every((part, at) => part === this.key[at])) return this.view;
    this.key = key;
    const set = namesOf(identity.chip, status.value & status.known & status.settings);
    this.view = [
      ['Mode', busMode(shadow)],
      ['Activity', activity(shadow)],
      ['WEL', running?.seenBusy ? 'clears when done' : tristate(status.bit(WEL))],
      ['QE', tristate(status.named('QE'))],
      ['Protected', protection(shadow)],
      ...(set.length > 0 ? [['Bits set', set.join(' ')] as const] : []),
    ];
    return this.view;
  }
}
