import type { Command } from '../../chip/command.js';

/** One command as the host sent it on a single lane, whatever the chip made of it. */
export interface Sent {
  readonly startNs: number;
  endNs: number;
  clocks: number;
  /** Its first whole bytes. */
  readonly bytes: number[];
  /** What the other data line carried during each of those. */
  readonly heard: number[];
  /** The capture ended first. */
  open: boolean;
}

/** Enough for any header and a few bytes of data. */
export const KEPT_BYTES = 16;

/** A way to read the host's bits. */
export interface Framing {
  /** The level of /CS at which the host clocks; `any` takes no notice of /CS. */
  readonly selected: 'low' | 'high' | 'any';
  /** Commands are told apart by their own lengths and by pauses, since /CS doesn't do it. */
  readonly joinsBytes: boolean;
  readonly lowBitFirst: boolean;
  readonly edge: 'rising' | 'falling';
  /** Where a bit changes in the very instant of the clock's edge, the level before it counts. */
  readonly takesOldLevel: boolean;
  /** The lane that the host sends on. */
  readonly lane: 0 | 1;
}

/** As a flash chip reads: in SPI mode 0 or 3, the high bit first (W25Q128FV 6.1.1 and 8). */
export const AS_FLASH: Framing = {
  selected: 'low',
  joinsBytes: false,
  lowBitFirst: false,
  edge: 'rising',
  takesOldLevel: false,
  lane: 0,
};

/** Where a command's layout is looked up. */
export interface Commands {
  command(opcode: number): Command | undefined;
  usualCommand(opcode: number): Command | undefined;
}

/** The command that an opcode is in SPI mode, on this chip or on most. */
export function spiCommand(commands: Commands, opcode: number | undefined): Command | undefined {
  const command = opcode === undefined ? undefined : (commands.command(opcode) ?? commands.usualCommand(opcode));
  return command?.bus === 'qpi' ? undefined : command;
}

/** The clocks before a command's data, with three address bytes unless it always has four. */
export const headerClocks = ({ addressBytes, addressLanes, doubleRate, modeClocks, dummyClocks }: Command): number =>
  8 + (8 * addressBytes) / addressLanes / (doubleRate ? 2 : 1) + modeClocks + dummyClocks;

/** Null where the command has none, or it isn't all on the one lane. */
export function addressOf({ bytes }: Sent, { addressBytes, addressLanes, doubleRate }: Command): number | null {
  if (addressBytes === 0 || addressLanes > 1 || doubleRate || bytes.length <= addressBytes) return null;
  return bytes.slice(1, 1 + addressBytes).reduce((address, byte) => address * 256 + byte);
}
